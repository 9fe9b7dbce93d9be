// Which stretch of a word each of its morphemes has. These stretches are the allomorphs.
#include <algorithm>
#include <cmath>
#include <cotag/sdk/key_table.hpp>
#include <numeric>

#include "plugins/taggers/glosser/inventory.hpp"
#include "plugins/taggers/glosser/stretches.hpp"

namespace cotag::glosser {
namespace {

constexpr int alignment_passes = 3;
// Against an edit, what it is worth that many other words have the same allomorph.
constexpr float familiar_weight = 0.15F;

// Of `form` to each start of `text`. A stem changes less readily than an affix.
std::vector<float> distances_to_starts(const Morpheme& morpheme, LettersView text) {
  const float added = morpheme.role == stem ? 1.1F : 1;
  std::vector<float> row(text.size() + 1);
  for (size_t at = 0; at < row.size(); ++at) row[at] = added * static_cast<float>(at);
  for (const char32_t letter : LettersView(morpheme.letters).substr(0, longest_word)) {
    float diagonal = row[0]++;
    for (size_t at = 1; at < row.size(); ++at) {
      const float changed = diagonal + (letter == text[at - 1] ? 0 : added);
      diagonal = row[at];
      row[at] = std::min({changed, row[at] + 1, row[at - 1] + added});
    }
  }
  return row;
}

void align_word(const Inventory& inventory, const KeyTable<float>& uses, const Letters& word,
                std::vector<Morph>& morphs) {
  const Stretches stretches(word);
  const size_t width = word.size() + 1;
  std::vector<float> costs((morphs.size() + 1) * width, 1e9F);
  std::vector<uint8_t> begins(costs.size());
  costs[0] = 0;
  for (size_t index = 0; index < morphs.size(); ++index) {
    const Morph& morph = morphs[index];
    const Morpheme& morpheme = inventory.morphemes[morph.morpheme];
    for (size_t begin = 0; begin < (index == 0 ? 1 : width); ++begin) {
      const std::vector<float> distances = distances_to_starts(morpheme, LettersView(word).substr(begin));
      for (size_t end = begin; end < width; ++end) {
        const float distance =
            morpheme.copies()
                ? std::abs(static_cast<float>(end - begin) - static_cast<float>(morph.end - morph.begin))
                : distances[end - begin];
        const float cost =
            costs[index * width + begin] + distance + (end == begin && morpheme.role == stem ? 3.0F : 0) -
            familiar_weight * std::log1p(uses[combine(morph.morpheme, stretches.key(begin, end))]);
        if (cost >= costs[(index + 1) * width + end]) continue;
        costs[(index + 1) * width + end] = cost;
        begins[(index + 1) * width + end] = static_cast<uint8_t>(begin);
      }
    }
  }
  auto end = static_cast<uint8_t>(word.size());
  for (size_t index = morphs.size(); index-- > 0; end = morphs[index].begin)
    morphs[index] = {morphs[index].morpheme, begins[(index + 1) * width + end], end};
}

}  // namespace

void align(Host host, Inventory& inventory) {
  KeyTable<float> uses;
  for (int pass = 0; pass < alignment_passes; ++pass) {
    KeyTable<float> next;
    for (auto& [written, analysis] : inventory.examples) {
      host.stop_if_cancelled();
      const Letters word = without_infix(written, analysis).substr(0, longest_word);
      if (analysis.morphs.size() == 1) analysis.morphs[0].end = static_cast<uint8_t>(word.size());
      if (analysis.morphs.size() > 1) align_word(inventory, uses, word, analysis.morphs);
      for (const Morph& morph : analysis.morphs)
        ++next.change(
            combine(morph.morpheme, key_of(LettersView(word).substr(morph.begin, morph.end - morph.begin))));
    }
    uses = std::move(next);
  }
}

}  // namespace cotag::glosser
