// Analyses and morphemes as people write them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "plugins/taggers/glosser/model.hpp"

namespace cotag::glosser {

struct Lines {
  cotag_analysis raw() const { return {morphemes.c_str(), gloss.c_str(), categories.c_str()}; }

  std::string morphemes;
  std::string gloss;
  std::string categories;
};

// `guess` is the gloss of an unknown stem, or empty.
Lines lines_of(const Inventory& inventory, const Subject& subject, const Candidate& candidate,
               std::string_view guess = {});
// The same with all that is `given` in the place of its own.
Lines with_given(Lines lines, const Subject& subject, const cotag_analysis& given);

// For each word that has chosen an unknown stem, a marked word of the translation that no other accounts for.
// Empty where that leaves doubt.
std::vector<std::string> guess_stems(const Model& model, std::span<const WordType* const> words,
                                     std::span<const uint32_t> chosen, const Translation& translation);

void list_morphemes(const Model& model, const cotag_analysis_sink& sink);

}  // namespace cotag::glosser
