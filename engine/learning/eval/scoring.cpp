#include "engine/learning/eval/scoring.hpp"

#include "engine/core/corpus/punctuation.hpp"

namespace cotag {

Corpus without_tags(Corpus gold) {
  gold.clear_tags();
  return gold;
}

Scoring score_tagger(const Runtime& runtime, const Tagger& tagger, const Corpus& gold,
                     const StringTable* known_words) {
  const UserTags user_tags(tagger.tagset());
  Scoring scoring{tagger.tag(runtime, without_tags(gold).view())};
  user_tags.restore(scoring.predicted);
  scoring.evaluation = evaluate(runtime, gold, user_tags.tagset(), scoring.predicted, known_words);
  return scoring;
}

}  // namespace cotag
