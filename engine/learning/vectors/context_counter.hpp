// Counts words and their pairs in a text that streams by.
#pragma once

#include <array>
#include <cotag/sdk/spelling.hpp>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/document/document.hpp"
#include "engine/learning/vectors/context_counts.hpp"
#include "engine/learning/vectors/pair_table.hpp"

namespace cotag {

class ContextCounter {
 public:
  // Within these, counts are exact. Beyond them, the rarest words and the pairs that say least are forgotten.
  struct Bounds {
    size_t words = std::numeric_limits<size_t>::max();
    size_t pairs = std::numeric_limits<size_t>::max();  // at each distance
  };
  // With these, a run on a billion words stays under 800 MB.
  static constexpr Bounds usual_bounds{1'000'000, 5'500'000};

  explicit ContextCounter(Bounds bounds);

  // These two count words, on the calling thread, and leave the pairs for count_pairs.
  void add(const Document& document);
  void add(const Runtime& runtime, const Corpus& corpus);
  // The bounds hold after each call.
  void count_pairs(const Runtime& runtime);
  ContextCounts finish(const Runtime& runtime) &&;

 private:
  struct Form {
    uint32_t word = ContextCounts::boundary;
    uint32_t capitalized = 0;
  };

  Form form_of(std::string_view spelling);
  void note(Form form, bool inner);
  void end_sentence();
  void forget_words(const Runtime& runtime);
  void forget_pairs(PairTable& pairs) const;

  Bounds bounds_;
  sdk::Spelling parts_;
  std::string folded_;
  StringTable spellings_;    // as they are written
  std::vector<Form> forms_;  // of each
  StringTable words_;
  std::vector<cotag_word_use> uses_;
  std::vector<uint32_t> waiting_;  // words, with boundaries around each sentence
  std::array<PairTable, ContextCounts::farthest> pairs_;
};

}  // namespace cotag
