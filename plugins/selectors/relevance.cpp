// Section 5.3 of Ji and Grishman 2006.
#include <cotag/sdk/names/query_set.hpp>
#include <cotag/sdk/ranking.hpp>
#include <cotag/sdk/selector.hpp>

namespace {

using namespace cotag::sdk;

class Relevance {
 public:
  static constexpr const char* name = "relevance";
  static constexpr const char* summary =
      "keeps the documents that share most name candidates with --target (Ji and Grishman 2006)";
  static constexpr std::array options{
      number_option("share", "0.5", 0, 1,
                    "of the documents with enough names, the share to keep, by cross entropy"),
      number_option("bits", "1000", 0, 1000, "the highest cross entropy to keep"),
      integer_option("nbest", "5", 1, 100, "how many taggings of each target sentence give name candidates"),
      integer_option("names", "5", 0, 1e6, "the fewest names in a document")};
  static constexpr Needs needs{.inputs = COTAG_NEEDS_SPANS | COTAG_NEEDS_DOCUMENTS | COTAG_NEEDS_TARGET,
                               .teacher = COTAG_EXTENSION_NBEST};

  explicit Relevance(Setup setup)
      : tags_(setup.tags()),
        share_(setup.number("share")),
        bits_(setup.number("bits")),
        nbest_(setup.integer("nbest")),
        names_(setup.integer("names")) {}

  void select(Host host, const Selection& selection) const {
    const Sentences cache = selection.cache();
    const std::vector<double> entropies = cross_entropies(host, selection);
    std::vector<uint32_t> documents = with_enough_names(selection);
    std::stable_sort(documents.begin(), documents.end(),
                     [&](uint32_t one, uint32_t other) { return entropies[one] < entropies[other]; });
    documents.resize(share_of(documents.size(), share_));
    std::erase_if(documents, [&](uint32_t document) { return entropies[document] > bits_; });

    std::vector<uint32_t> kept;
    for (const uint32_t document : documents) {
      for (uint32_t sentence = cache.document_start(document); sentence < cache.document_start(document + 1);
           ++sentence) {
        if (selection.keep()[sentence] != 0) kept.push_back(sentence);
      }
    }
    selection.keep_only(kept);
    if (documents.empty()) return;
    host.log(COTAG_LOG_DETAIL, "kept " + std::to_string(documents.size()) + " of " +
                                   std::to_string(cache.document_count()) + " documents, up to " +
                                   std::to_string(entropies[documents.back()]) + " bits");
  }

 private:
  std::vector<double> cross_entropies(Host host, const Selection& selection) const {
    const std::optional<Sentences> target = selection.target();
    if (!target)
      throw std::invalid_argument("it needs the text that you mean to tag. Give it with --target FILE.");
    const NBest best = selection.teacher().nbest(*target, nbest_);
    QuerySet queries;
    QuerySet::Bag candidates;
    for (uint32_t sentence = 0; sentence < target->size(); ++sentence) {
      if (sentence % 1024 == 0) host.stop_if_cancelled();
      queries.add(*target, sentence, best, tags_, candidates);
    }
    return DocumentModels(queries, selection.cache()).cross_entropies(candidates);
  }

  // Of those that the chain has not dropped whole.
  std::vector<uint32_t> with_enough_names(const Selection& selection) const {
    const Sentences cache = selection.cache();
    std::vector<uint32_t> documents;
    for (uint32_t document = 0; document < cache.document_count(); ++document) {
      size_t names = 0;
      bool kept = false;
      for (uint32_t sentence = cache.document_start(document); sentence < cache.document_start(document + 1);
           ++sentence) {
        names += tags_.spans(cache.tags(sentence)).size();
        kept = kept || selection.keep()[sentence] != 0;
      }
      if (kept && names >= names_) documents.push_back(document);
    }
    return documents;
  }

  Tags tags_;
  double share_;
  double bits_;
  uint32_t nbest_;
  uint32_t names_;
};

}  // namespace

COTAG_EXPORT_SELECTOR(Relevance)
