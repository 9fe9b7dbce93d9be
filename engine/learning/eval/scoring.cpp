#include "engine/learning/eval/scoring.hpp"

#include "engine/core/corpus/punctuation.hpp"
#include "engine/core/layers/kind.hpp"
#include "engine/core/layers/morphemes/morphemes.hpp"
#include "engine/learning/eval/text_score.hpp"

namespace cotag {
namespace {

// By its glosses, or by its morphemes where the gold has no others.
Scoring score_analyser(const Runtime& runtime, const Tagger& tagger, const Corpus& gold,
                       const StringTable* known_words) {
  const Document text = document_of(gold);
  const auto labels = [&](MorphemeLine line) {
    Annotation right = labels_of(text, {std::string(morpheme_layers.at(line)), std::string(kinds::morphemes)});
    for (uint32_t word = 0; word < right.ids.size(); ++word) {
      if (gold.tag_name(word).empty()) right.ids[word] = 0;
    }
    return right;
  };
  const MorphemeLine line = labels(gloss_line).is_filled() ? gloss_line : morpheme_line;
  Analyser analyser(runtime, tagger);
  return {std::vector<Tag>(gold.token_count()),
          evaluate_values(gold, labels(line), guess_morphemes(analyser, text, {})[line], known_words)};
}

}  // namespace

Corpus without_tags(Corpus gold) {
  gold.clear_tags();
  return gold;
}

Scoring score_tagger(const Runtime& runtime, const Tagger& tagger, const Corpus& gold,
                     const StringTable* known_words) {
  if (analyses_words(*tagger.setup())) return score_analyser(runtime, tagger, gold, known_words);
  const UserTags user_tags(tagger.tagset());
  Scoring scoring{tagger.tag(runtime, without_tags(gold).view())};
  user_tags.restore(scoring.predicted);
  scoring.evaluation = evaluate(runtime, gold, user_tags.tagset(), scoring.predicted, known_words);
  return scoring;
}

}  // namespace cotag
