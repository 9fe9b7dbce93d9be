#include "engine/learning/cross_validation.hpp"

#include <algorithm>
#include <cotag/sdk/random.hpp>

#include "engine/base/error.hpp"
#include "engine/base/strings.hpp"
#include "engine/corpus/punctuation.hpp"
#include "engine/host/scoring.hpp"

namespace cotag {
namespace {

// The fold of each seed sentence, or `folds` for one that is never held out. Documents stay whole where there
// are enough, since their sentences share words.
std::vector<uint32_t> assign_folds(const Material& material, uint32_t folds, uint64_t random_seed) {
  const std::vector<uint32_t> own = material.own_seed();
  if (own.size() < folds) {
    fail(Fault::input, "cannot make {} folds of a seed of {}. Ask for fewer.", folds,
         counted(own.size(), "sentence"));
  }
  const Corpus part = material.seed.subset(own);
  const Sentences text = part.view();
  const bool documents = text.document_count() >= 4 * folds;
  std::vector<uint32_t> fold_of(material.seed.size(), folds);
  uint32_t dealt = 0;
  for (const uint32_t unit :
       sdk::Random(random_seed).permutation(documents ? text.document_count() : text.size())) {
    const uint32_t end = documents ? text.document_start(unit + 1) : unit + 1;
    for (uint32_t at = documents ? text.document_start(unit) : unit; at < end; ++at)
      fold_of[own[at]] = dealt % folds;
    ++dealt;
  }
  return fold_of;
}

Corpus in_user_tags(const Corpus& corpus, const Tagset& tagset) {
  const UserTags user_tags(tagset);
  Corpus restored(user_tags.tagset());
  restored.append(corpus);
  std::vector<Tag> tags(corpus.view().tags().begin(), corpus.view().tags().end());
  user_tags.restore(tags);
  restored.set_tags(std::move(tags));
  return restored;
}

}  // namespace

Evaluation cross_validate(const Runtime& runtime, const Settings& settings, const Material& material,
                          uint32_t folds, uint32_t folds_run) {
  const std::vector<uint32_t> fold_of = assign_folds(material, folds, settings.random_seed);
  std::vector<Evaluation> evaluations(folds_run);
  std::atomic<uint32_t> done = 0;
  runtime.parallel_for(folds_run, [&](size_t fold, uint32_t) {
    std::vector<uint32_t> held_out;
    std::vector<uint32_t> rest;
    for (uint32_t at = 0; at < fold_of.size(); ++at) (fold_of[at] == fold ? held_out : rest).push_back(at);
    auto part = std::make_shared<Material>(material);
    part->seed = material.seed.subset(rest);
    Loop loop(runtime.silent(), settings, part);
    loop.start();
    while (!loop.ending()) loop.step();
    const Model model = loop.model();
    evaluations[fold] =
        score_tagger(runtime.silent(), model.tagger(),
                     in_user_tags(material.seed.subset(held_out), material.tagset), &model.known_words)
            .evaluation;
    runtime.progress("cross-validating", ++done, folds_run);
  });
  Evaluation total;
  for (const Evaluation& evaluation : evaluations) total += evaluation;
  return total;
}

}  // namespace cotag
