// A selector written with the SDK's C++ helpers. It keeps the sentences that bring the student a few new words:
// one with none has little to teach, and on one with many the teacher is likely to be wrong.
#include <cotag/sdk/selector.hpp>

namespace {

using namespace cotag::sdk;

class Novelty {
 public:
  static constexpr const char* name = "novelty";
  static constexpr const char* summary = "keeps sentences with a few words that the student has not seen";
  static constexpr std::array options{integer_option("most", "2", 1, 1000, "the most new words in a sentence")};
  static constexpr Needs needs{.purposes = COTAG_SELECTS_FOR_STUDENT};

  explicit Novelty(Setup setup) : most_(setup.integer("most")) {}

  void select(Host /*host*/, const Selection& selection) const {
    const Sentences cache = selection.cache();
    // All the sentences of a selection share their word ids.
    std::vector<bool> seen(cache.type_count());
    if (const auto labelled = selection.labelled()) {
      for (const WordId word : labelled->words()) seen[word] = true;
    }
    for (const uint32_t sentence : selection.candidates()) {
      uint32_t unseen = 0;
      for (const WordId word : cache.words(sentence)) unseen += seen[word] ? 0 : 1;
      if (unseen == 0 || unseen > most_) selection.keep()[sentence] = 0;
    }
  }

 private:
  uint32_t most_;
};

}  // namespace

COTAG_EXPORT_SELECTOR(Novelty)
