#include "engine/core/host/labeller.hpp"

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {

Labeller::Labeller(Runtime runtime, Tagger tagger, const LabelOptions& options)
    : runtime_(std::move(runtime)),
      tagger_(std::move(tagger)),
      options_(options),
      user_tags_(tagger_.tagset()),
      ids_(tagger_.tagset()),
      memo_(tagger_.new_memo(runtime_)) {
  if (options.confidence) require_extension(tagger_.plugin(), COTAG_EXTENSION_MARGINALS, "--confidence");
  if (options.nbest > 0) require_extension(tagger_.plugin(), COTAG_EXTENSION_NBEST, "--nbest");
}

Corpus Labeller::new_batch() {
  // Forgetting the types now and then keeps memory the same for any length of input.
  constexpr size_t most_types = 100'000;
  constexpr size_t most_cells = 6'000'000;
  constexpr size_t most_bytes = 8'000'000;
  const cotag_strings types = ids_.vocabulary().view();
  if (types.count > std::min(most_types, most_cells / tagger_.tagset().size()) ||
      types.offsets[types.count] > most_bytes) {
    // Neither changes unless both can.
    Corpus fresh(tagger_.tagset());
    memo_ = tagger_.new_memo(runtime_);
    ids_ = std::move(fresh);
  }
  return ids_.sibling();
}

void Labeller::check_held(std::string_view tag, const std::function<std::string()>& place) const {
  if (tag.empty() || tagset().find(composed_if_different(tag).value_or(std::string(tag))) != no_tag) return;
  fail(Fault::input,
       "{}: cannot keep the tag '{}' of this sentence, since the model does not have it. {} If it is meant, "
       "train again with this file as a further seed.",
       place(), tag, suggest_name(tag, tagset().names()));
}

Tagging Labeller::label(const Corpus& corpus) {
  for (uint32_t sentence = 0; options_.keep_tags && sentence < corpus.size(); ++sentence) {
    for (const Tag tag : corpus.view().tags(sentence)) {
      if (tag != no_tag) check_held(corpus.tag_names()[tag], [&] { return corpus.place(sentence); });
    }
  }
  Corpus batch = new_batch();
  batch.append(corpus);
  return predict(batch);
}

Tagger::Batch Labeller::request(const Corpus& batch) const {
  return {batch.view(), options_.keep_tags ? batch.view().tags().data() : nullptr, memo_};
}

std::vector<float> Labeller::marginals(const Corpus& batch) const {
  std::vector<float> rows = tagger_.marginals(runtime_, request(batch));
  user_tags_.restore(rows);
  return rows;
}

Tagging Labeller::predict(Corpus& batch) {
  if (options_.keep_tags && tagset().size() < tagger_.tagset().size())
    split_punctuation(batch, tagger_.tagset());
  Tagging tagging{&tagset(), tagger_.tag(runtime_, request(batch))};
  user_tags_.restore(tagging.tags);
  if (options_.confidence) {
    const std::vector<float> rows = marginals(batch);
    for (size_t token = 0; token < tagging.tags.size(); ++token)
      tagging.confidences.push_back(std::min(1.0F, rows[token * tagset().size() + tagging.tags[token]]));
  }
  if (options_.nbest > 0) {
    tagging.nbest = tagger_.nbest(runtime_, request(batch), options_.nbest);
    user_tags_.restore(batch.view(), tagging.nbest);
  }
  return tagging;
}

}  // namespace cotag
