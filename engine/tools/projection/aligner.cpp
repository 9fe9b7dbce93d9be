// The built-in word aligner.
#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/tools/projection/alignment.hpp"
#include "engine/tools/projection/translation_model.hpp"

namespace cotag {
namespace {

constexpr uint32_t model1_steps = 1;
constexpr uint32_t steps = 6;
constexpr double first_tension = 4;

std::vector<uint32_t> pairs_to_align(const Runtime& runtime, const ParallelText& text) {
  std::vector<uint32_t> pairs;
  std::string first_place;
  for (uint32_t pair = 0; pair < text.size(); ++pair) {
    if (std::max(text.source.view().length(pair), text.target.view().length(pair)) <=
        longest_aligned_sentence) {
      pairs.push_back(pair);
    } else if (first_place.empty()) {
      first_place = text.target.place(pair);
    }
  }
  if (!first_place.empty()) {
    runtime.warn(
        fmt::format("{}: {} with more than {} words on a side will get no links. Put one sentence on a line.",
                    first_place, counted(text.size() - pairs.size(), "pair"), longest_aligned_sentence));
  }
  return pairs;
}

// Rare forms align better together, so "villages" counts as "village" where the side has both. Cutting every
// word to a prefix would instead harm languages that inflect at the front.
void shorten_to_stems(std::vector<WordId>& words, const StringTable& types) {
  constexpr size_t shortest_stem = 4;
  constexpr size_t longest_ending = 2;
  std::vector<bool> present(types.size());
  for (const WordId word : words) present[word] = true;
  sdk::Spelling spelling(unicode());
  for (WordId& word : words) {
    spelling.assign(types[word]);
    if (spelling.has(COTAG_CHAR_DIGIT)) continue;
    const size_t length = spelling.length();
    for (size_t kept = length; kept-- > shortest_stem && kept + longest_ending >= length;) {
      const WordId stem = types.find(spelling.prefix(kept));
      if (stem != StringTable::absent && present[stem]) word = stem;
    }
  }
}

AlignedSide folded_side(const Corpus& corpus, const std::vector<uint32_t>& pairs, StringTable& types) {
  std::vector<WordId> folded = fold_case(corpus, types);
  shorten_to_stems(folded, types);
  AlignedSide side;
  for (const uint32_t pair : pairs) {
    for (const WordId word : corpus.view().words(pair)) side.words.push_back(folded[word]);
    side.starts.push_back(static_cast<uint32_t>(side.words.size()));
  }
  return side;
}

std::vector<uint32_t> align_one_way(const Runtime& runtime, const AlignedSide& given, const AlignedSide& made,
                                    uint32_t type_count, uint32_t steps_before) {
  TranslationModel model(runtime, given, made, type_count);
  double tension = first_tension;
  for (uint32_t step = 0; step < steps; ++step) {
    const double likeliest = model.train(step < model1_steps ? 0 : tension);
    if (step >= model1_steps) tension = likeliest;
    runtime.progress("aligning", steps_before + step + 1, 2 * steps);
  }
  runtime.log(Level::detail, fmt::format("diagonal tension {:.1f}", tension));
  return model.best_links(tension);
}

Links links_of(const std::vector<uint32_t>& best, const AlignedSide& made, uint32_t index,
               bool made_is_target) {
  Links links;
  for (uint32_t position = 0; position < made.length(index); ++position) {
    const uint32_t other = best[made.starts[index] + position];
    if (other == TranslationModel::unlinked) continue;
    links.push_back(made_is_target ? Link{other, position} : Link{position, other});
  }
  std::ranges::sort(links);
  return links;
}

}  // namespace

Alignment align(const Runtime& runtime, const ParallelText& text, Symmetrization symmetrization) {
  const std::vector<uint32_t> pairs = pairs_to_align(runtime, text);
  StringTable types;
  const AlignedSide source = folded_side(text.source, pairs, types);
  const AlignedSide target = folded_side(text.target, pairs, types);
  const std::vector<uint32_t> forward = align_one_way(runtime, source, target, types.size(), 0);
  const std::vector<uint32_t> backward = align_one_way(runtime, target, source, types.size(), steps);
  Alignment alignment(text.size());
  runtime.parallel_for(pairs.size(), [&](size_t index, uint32_t /*worker*/) {
    alignment[pairs[index]] = symmetrize(links_of(forward, target, index, true),
                                         links_of(backward, source, index, false), symmetrization);
  });
  return alignment;
}

}  // namespace cotag
