#include "engine/learning/eval/morpheme_score.hpp"

#include <algorithm>
#include <cotag/sdk/morphemes.hpp>
#include <iterator>
#include <vector>

#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/layers/kind.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

// Underlying forms need not spell the word, so a cut is where the two sides of the word are nearest to theirs.
std::vector<size_t> cuts_in(std::string_view written, std::string_view line) {
  // In bytes. The work grows with the cube.
  constexpr size_t longest = 200;
  const auto letters = [](std::string_view text) {
    std::u32string all = code_points(lower_case(
        composed_if_different(clipped(text, longest)).value_or(std::string(clipped(text, longest)))));
    std::erase_if(all, [](char32_t each) { return each == '-' || each == '=' || each == '~'; });
    return all;
  };
  const std::u32string word = letters(written);
  const std::vector<sdk::Item> items = sdk::items_of(clipped(line, longest));
  std::vector<size_t> cuts;
  for (size_t index = 1; index < items.size(); ++index) {
    const auto offset = static_cast<size_t>(items[index].text.data() - line.data());
    const std::u32string before = letters(line.substr(0, offset));
    const std::u32string after = letters(line.substr(offset));
    std::pair<size_t, size_t> best{npos, 0};
    for (size_t at = 0; at <= word.size(); ++at)
      best = std::min(best,
                      {edit_distance(before, word.substr(0, at)) + edit_distance(after, word.substr(at)), at});
    cuts.push_back(best.second);
  }
  std::sort(cuts.begin(), cuts.end());
  return cuts;
}

}  // namespace

MorphemeScore score_morphemes(const Document& gold, const Document& attempt) {
  const auto line_of = [&](MorphemeLine line) {
    const std::string name(morpheme_layers.at(line));
    const Annotation* ours = find_layer(attempt.guesses, name);
    return ours == nullptr ? std::pair<Annotation, Annotation>()
                           : std::pair(labels_of(gold, {name, std::string(kinds::morphemes)}), *ours);
  };
  const auto [right_forms, our_forms] = line_of(morpheme_line);
  const auto [right_glosses, our_glosses] = line_of(gloss_line);
  MorphemeScore score;
  for (size_t word = 0; word < gold.words.size(); ++word) {
    if (!right_glosses[word].empty()) {
      score.words += {right_glosses[word] == our_glosses[word] ? 1U : 0U, 1, 1};
      const std::vector<sdk::Item> right = sdk::items_of(right_glosses[word]);
      const std::vector<sdk::Item> ours = sdk::items_of(our_glosses[word]);
      for (size_t at = 0; at < right.size(); ++at)
        score.morphemes += {at < ours.size() && ours[at].text == right[at].text ? 1U : 0U, 1, 1};
    }
    if (right_forms[word].empty()) continue;
    const std::vector<size_t> right = cuts_in(gold.word(word), right_forms[word]);
    const std::vector<size_t> ours =
        our_forms[word] == right_forms[word] ? right : cuts_in(gold.word(word), our_forms[word]);
    std::vector<size_t> shared;
    std::set_intersection(right.begin(), right.end(), ours.begin(), ours.end(), std::back_inserter(shared));
    score.cuts += {shared.size(), ours.size(), right.size()};
  }
  return score;
}

Json to_json(const MorphemeScore& score) {
  return {{"word_accuracy", score.words.gold > 0 ? Json(score.words.f1()) : Json()},
          {"morpheme_accuracy", score.morphemes.gold > 0 ? Json(score.morphemes.f1()) : Json()},
          {"words", score.words.gold},
          {"morphemes", score.morphemes.gold},
          {"cuts", to_json(score.cuts)}};
}

std::string in_words(const MorphemeScore& score) {
  std::string text = "\ninterlinear\n";
  if (score.words.gold > 0) {
    text +=
        fmt::format("{:<14}{:6.2f}  (accuracy of whole glosses)\n{:<14}{:6.2f}  (accuracy of their glosses)\n",
                    "words", score.words.f1(), "morphemes", score.morphemes.f1());
  }
  if (score.cuts.gold > 0) text += fmt::format("{:<14}{:6.2f}  (F1)\n", "cuts", score.cuts.f1());
  return text;
}

}  // namespace cotag
