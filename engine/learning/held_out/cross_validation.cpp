#include "engine/learning/held_out/cross_validation.hpp"

#include <algorithm>
#include <cotag/sdk/random.hpp>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/corpus/punctuation.hpp"
#include "engine/learning/eval/folds.hpp"
#include "engine/learning/eval/scoring.hpp"

namespace cotag {
namespace {

Corpus in_user_tags(const Corpus& corpus, const Tagset& tagset) {
  const UserTags user_tags(tagset);
  Corpus restored(user_tags.tagset());
  restored.append(corpus);
  std::vector<Tag> tags(corpus.view().tags().begin(), corpus.view().tags().end());
  user_tags.restore(tags);
  restored.set_tags(std::move(tags));
  return restored;
}

// Of the sentences with the wanted fold or without it, keeps the labels that are held out or those that are
// not.
Corpus part_of_seed(const Corpus& seed, const std::vector<bool>& sample, const std::vector<uint32_t>& fold_of,
                    uint32_t fold, bool held_out) {
  const Sentences text = seed.view();
  std::vector<uint32_t> sentences;
  std::vector<Tag> tags;
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    const size_t start = tags.size();
    bool labelled = false;
    for (uint32_t token = text.start(sentence); token < text.start(sentence + 1); ++token) {
      tags.push_back((fold_of[sentence] == fold && sample[token]) == held_out ? text.tags()[token] : no_tag);
      labelled = labelled || tags.back() != no_tag;
    }
    labelled ? sentences.push_back(sentence) : tags.resize(start);
  }
  Corpus part = seed.subset(sentences);
  part.set_tags(std::move(tags));
  return part;
}

}  // namespace

std::vector<bool> own_tokens(const Material& material) {
  const Sentences text = material.seed.view();
  std::vector<bool> sample(text.token_count());
  for (const uint32_t sentence : material.own_seed())
    std::fill_n(sample.begin() + text.start(sentence), text.length(sentence), true);
  return sample;
}

std::vector<uint32_t> shuffled_folds(const Corpus& seed, const std::vector<bool>& sample, uint32_t folds,
                                     uint64_t random_seed) {
  const std::vector<uint32_t> own = sentences_of(seed, sample);
  if (own.size() < folds) {
    fail(Fault::input, "cannot make {} folds of a seed of {}. Ask for fewer.", folds,
         counted(own.size(), "sentence"));
  }
  std::vector<uint32_t> fold_of(seed.size(), folds);
  for (const auto [sentence, fold] : deal_folds(seed.subset(own).view(), folds, random_seed))
    fold_of[own[sentence]] = fold;
  return fold_of;
}

std::vector<uint32_t> stretch_folds(const Corpus& seed, const std::vector<bool>& sample, uint32_t folds) {
  const std::vector<uint32_t> own = sentences_of(seed, sample);
  if (seed.subset(own).view().document_count() >= documents_per_fold * folds)
    return shuffled_folds(seed, sample, folds, 1);
  std::vector<uint32_t> fold_of(seed.size(), folds);
  for (size_t at = 0; at < own.size(); ++at) fold_of[own[at]] = static_cast<uint32_t>(at * folds / own.size());
  return fold_of;
}

std::vector<SeedFold> seed_folds(const Material& material, uint32_t folds, uint64_t random_seed) {
  const std::vector<bool> sample = own_tokens(material);
  const std::vector<uint32_t> fold_of = shuffled_folds(material.seed, sample, folds, random_seed);
  std::vector<SeedFold> parts;
  parts.reserve(folds);
  for (uint32_t fold = 0; fold < folds; ++fold) {
    parts.push_back({part_of_seed(material.seed, sample, fold_of, fold, false),
                     part_of_seed(material.seed, sample, fold_of, fold, true)});
  }
  return parts;
}

std::vector<uint32_t> sentences_of(const Corpus& seed, const std::vector<bool>& sample) {
  const Sentences text = seed.view();
  std::vector<uint32_t> sentences;
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    const auto end = sample.begin() + text.start(sentence + 1);
    if (std::find(sample.begin() + text.start(sentence), end, true) != end) sentences.push_back(sentence);
  }
  return sentences;
}

Evaluation cross_validate(const Runtime& runtime, const Settings& settings, const Material& material,
                          const Derived& derived, const std::vector<bool>& sample,
                          const std::vector<uint32_t>& fold_of, uint32_t folds_run, PoolShift* shift) {
  std::vector<Evaluation> evaluations(folds_run);
  std::atomic<uint32_t> done = 0;
  runtime.parallel_for(folds_run, [&](size_t fold, uint32_t) {
    const auto part_with = [&](bool is_held_out) {
      return part_of_seed(material.seed, sample, fold_of, static_cast<uint32_t>(fold), is_held_out);
    };
    auto part = std::make_shared<Material>(material);
    part->seed = part_with(false);
    const Layer layer = Loop(runtime.silent(), settings, part, derived).grow();
    const Corpus held_out = part_with(true);
    const StringTable known_words = part->known_words(settings.tagger_names());
    evaluations[fold] =
        score_tagger(runtime.silent(), layer.tagger(), in_user_tags(held_out, material.tagset), &known_words)
            .evaluation;
    if (shift != nullptr) shift->count(runtime.silent(), static_cast<uint32_t>(fold), layer.tagger(), held_out);
    runtime.progress("cross-validating", ++done, folds_run);
  });
  Evaluation total;
  for (const Evaluation& evaluation : evaluations) total += evaluation;
  return total;
}

}  // namespace cotag
