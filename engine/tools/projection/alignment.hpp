// Sentences and their translations, the links between their words, and the "0-0 1-2" files that hold those.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include "engine/formats/stream/reader.hpp"

namespace cotag {

// Sentence i of `target` translates sentence i of `source`.
struct ParallelText {
  // Refuses sides of different lengths, and leaves out each row that is empty on one side.
  static ParallelText pair_up(const ParallelSide& source, const ParallelSide& target);

  uint32_t size() const { return source.size(); }

  Corpus source;
  Corpus target;
  std::vector<uint32_t> rows;  // of each pair in the files, from 0
  uint32_t row_count = 0;
};

// For each word id, its id in `folded`, where case makes no difference.
std::vector<WordId> fold_case(const Corpus& corpus, StringTable& folded);

// Positions in the two sentences, from 0.
struct Link {
  uint32_t source = 0;
  uint32_t target = 0;
  auto operator<=>(const Link&) const = default;
};

// Of one pair: sorted, and each link once.
using Links = std::vector<Link>;
// One for each pair.
using Alignment = std::vector<Links>;

// In the order of the option's choices.
enum class Symmetrization : uint8_t { intersect, grow, unite };

// Joins the links of the two directions. `grow` is Koehn's grow-diag-final-and.
Links symmetrize(const Links& forward, const Links& backward, Symmetrization how);

// The file has a line for each row of the text, with the empty ones.
Alignment read_alignment(const Runtime& runtime, const std::string& path, const ParallelText& text);
std::string format_alignment(const Runtime& runtime, const Alignment& alignment, const ParallelText& text);

// Time grows with the product of a pair's lengths, so a pair with a longer side gets no links.
inline constexpr uint32_t longest_aligned_sentence = 1000;

// The built-in aligner trains Model 1 and then Model 2 in each direction, on words in lower case.
Alignment align(const Runtime& runtime, const ParallelText& text, Symmetrization symmetrization);

}  // namespace cotag
