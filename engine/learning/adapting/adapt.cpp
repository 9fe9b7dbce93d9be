#include "engine/learning/adapting/adapt.hpp"

#include <algorithm>
#include <cmath>
#include <cotag/sdk/names/coreference.hpp>

#include "engine/core/base/error.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

// In sentences. A longer document is cut, and so is text that marks none.
constexpr uint32_t longest_document = 500;
constexpr uint32_t unmarked_document = 50;

// Learning a sentence without names would only make the names that it missed harder to find.
bool teaches(const Tagset& tagset, std::span<const Tag> tags) {
  return !tagset.are_spans() || !tagset.view().spans(tags).empty();
}

Tagging blank_like(const Tagging& model, uint32_t sentences, uint32_t tokens) {
  Tagging blank{model.tagset, std::vector<Tag>(tokens)};
  blank.confidences.resize(model.confidences.empty() ? 0 : tokens);
  blank.nbest.n = model.nbest.n;
  blank.nbest.tags.resize(size_t{tokens} * model.nbest.n);
  blank.nbest.scores.resize(size_t{sentences} * model.nbest.n);
  return blank;
}

void copy_stretch(const Tagging& from, const Stretch& stretch, Tagging& to, uint32_t sentence, uint32_t token) {
  const size_t ranks = from.nbest.n;
  std::copy_n(from.tags.data() + stretch.first_token, stretch.tokens, to.tags.data() + token);
  if (!from.confidences.empty())
    std::copy_n(from.confidences.data() + stretch.first_token, stretch.tokens, to.confidences.data() + token);
  for (size_t rank = 0; rank < ranks; ++rank) {
    std::copy_n(from.nbest.tags.data() + rank * from.tags.size() + stretch.first_token, stretch.tokens,
                to.nbest.tags.data() + rank * to.tags.size() + token);
  }
  std::copy_n(from.nbest.scores.data() + stretch.first_sentence * ranks, stretch.sentences * ranks,
              to.nbest.scores.data() + sentence * ranks);
}

}  // namespace

Tagging part_of(const Tagging& whole, const Stretch& stretch) {
  Tagging part = blank_like(whole, stretch.sentences, stretch.tokens);
  copy_stretch(whole, stretch, part, 0, 0);
  return part;
}

double FallingThreshold::lower(std::vector<double> margins) {
  constexpr double steps_in_one = 10;
  std::ranges::sort(margins, std::greater());
  const auto passing = [&](double threshold) {
    return static_cast<size_t>(std::ranges::count_if(margins, [&](double each) { return each >= threshold; }));
  };
  const double last_wanted = margins[std::min(margins.size(), (sentences_ + 19) / 20) - 1];
  const double step = std::floor(last_wanted * steps_in_one);
  const double lowered = std::min({threshold_, step / steps_in_one, last_wanted});
  const double raised = std::min(threshold_, (step + 1) / steps_in_one);
  threshold_ = passing(lowered) * 5 > sentences_ && passing(raised) > 0 ? raised : lowered;
  return threshold_;
}

Adapter::Adapter(Runtime runtime, Tagger tagger, const LabelOptions& options, Confidence confidence)
    : runtime_(std::move(runtime)),
      tagger_(std::move(tagger)),
      options_(options),
      confidence_(tagger_.tagset().are_spans() ? confidence : Confidence::margin),
      user_tags_(tagger_.tagset()) {
  require_extension(tagger_.plugin(), COTAG_EXTENSION_UPDATE, "--adapt");
  require_extension(tagger_.plugin(), COTAG_EXTENSION_NBEST, "--adapt");
}

// With the model's tag ids, only the tags that are to be kept, and documents of a bounded length.
Corpus Adapter::prepared(const Corpus& corpus) const {
  const Sentences text = corpus.view();
  const bool marked = text.document_count() > 0;
  if (!marked && text.size() > unmarked_document) {
    runtime_.note(fmt::format(
        "the text marks no documents, so --adapt takes each {} sentences for one. End a document with a blank "
        "line in plain text, or start it with -DOCSTART- in columns or '# newdoc' in CoNLL-U.",
        unmarked_document));
  }
  Corpus cut(tagger_.tagset());
  for (uint32_t document = 0; cut.size() < text.size(); ++document) {
    runtime_.stop_if_cancelled();
    for (uint32_t length = 0; cut.size() < text.document_start(document + 1); ++length) {
      if (length % (marked ? longest_document : unmarked_document) == 0) cut.begin_document();
      cut.append(corpus, cut.size());
    }
  }
  if (!options_.keep_tags) cut.clear_tags();
  return cut;
}

std::vector<bool> Adapter::coreferent(const Corpus& cluster, const std::vector<Tag>& tags) const {
  const Sentences text = cluster.view();
  const sdk::Tags tagset = tagger_.tagset().view();
  std::vector<bool> passes(text.size());
  if (confidence_ == Confidence::margin) return passes;
  std::vector<double> averages;
  double threshold = sdk::reliable_ave_coref;
  if (confidence_ == Confidence::cross_document) {
    sdk::Coreference(text, tags.data(), 0, text.size(), tagset, unicode()).append_averages(averages);
    threshold *= text.document_count();
  } else {
    averages = sdk::ave_coref(text, tags.data(), tagset, unicode());
  }
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence)
    passes[sentence] = averages[sentence] > threshold;
  return passes;
}

Tagger Adapter::adapted_to(const Runtime& runtime, const Corpus& cluster) const {
  Tagger tagger = tagger_.clone(runtime);
  Corpus held = cluster;
  if (options_.keep_tags) split_punctuation(held, tagger.tagset());
  std::vector<Tag> tags(cluster.token_count(), no_tag);
  std::vector<uint32_t> waiting = numbers_between(0, cluster.size());
  FallingThreshold falling(cluster.size());
  while (!waiting.empty()) {
    Corpus rest = held.subset(waiting);
    const Sentences text = rest.view();
    sdk::NBest best = tagger.nbest(runtime, {text, options_.keep_tags ? text.tags().data() : nullptr}, 2);
    std::vector<double> margins;
    for (uint32_t index = 0; index < waiting.size(); ++index) {
      std::copy_n(best.sequence(text, index, 0).data(), text.length(index),
                  &tags[cluster.view().start(waiting[index])]);
      // A plugin's scores are not trusted to be numbers, since the loop must end.
      margins.push_back(best.margin(index) > 0 ? best.margin(index) : 0);
    }
    const double threshold = falling.lower(margins);
    const std::vector<bool> repeated = coreferent(cluster, tags);
    std::vector<uint32_t> sure;
    std::vector<uint32_t> unsure;
    for (uint32_t index = 0; index < waiting.size(); ++index) {
      if (margins[index] < threshold && !repeated[waiting[index]]) {
        unsure.push_back(waiting[index]);
      } else if (teaches(tagger.tagset(), best.sequence(text, index, 0))) {
        sure.push_back(index);
      }
    }
    best.tags.resize(rest.token_count());
    rest.set_tags(std::move(best.tags));
    rest.set_origin(Origin::automatic);
    tagger.add(runtime, rest.subset(sure));
    waiting = std::move(unsure);
  }
  return tagger;
}

Tagging Adapter::label(const Corpus& corpus) const {
  if (corpus.empty()) return {&user_tags_.tagset()};
  const Corpus text = prepared(corpus);
  const Clusters clusters = cluster_documents(runtime_, tagger_, text);
  runtime_.note(fmt::format("adapting to {} in {}", counted(text.view().document_count(), "document"),
                            counted(clusters.size(), "cluster")));
  std::vector<Tagging> parts(clusters.size());
  std::atomic<uint64_t> done = 0;
  runtime_.parallel_for(clusters.size(), [&](size_t index, uint32_t /*worker*/) {
    const Corpus cluster = text.subset(clusters[index]);
    const Runtime quiet = runtime_.silent();
    parts[index] = Labeller(quiet, adapted_to(quiet, cluster), options_).label(cluster);
    parts[index].tagset = &user_tags_.tagset();
    runtime_.progress("adapting", done += cluster.size(), text.size());
  });

  Tagging whole = blank_like(parts[0], text.size(), text.token_count());
  for (size_t index = 0; index < clusters.size(); ++index) {
    Stretch stretch{.sentences = 1};
    for (const uint32_t sentence : clusters[index]) {
      stretch.tokens = text.view().length(sentence);
      copy_stretch(parts[index], stretch, whole, sentence, text.view().start(sentence));
      ++stretch.first_sentence;
      stretch.first_token += stretch.tokens;
    }
  }
  return whole;
}

}  // namespace cotag
