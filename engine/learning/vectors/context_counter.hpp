// Counts words and their pairs in a text that streams by.
#pragma once

#include <algorithm>
#include <array>
#include <cotag/sdk/prefetch.hpp>
#include <cotag/sdk/spelling.hpp>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/document/document.hpp"
#include "engine/learning/vectors/context_counts.hpp"

namespace cotag {

// How often each pair of word ids has been seen.
class PairTable {
 public:
  struct Cell {
    uint32_t first = 0;
    uint32_t second = 0;
    uint32_t count = 0;  // 0 in a free slot
  };

  size_t size() const { return size_; }

  // Counts the ids that stand `distance` apart, unless both are 0.
  void count(std::span<const uint32_t> ids, size_t distance) {
    constexpr size_t ahead = 24;
    for (size_t at = 0; at + distance < ids.size(); ++at) {
      if (at + ahead + distance < ids.size())
        sdk::prefetch_line(&slots_[home(ids[at + ahead], ids[at + ahead + distance])]);
      if ((ids[at] | ids[at + distance]) != 0) add({ids[at], ids[at + distance], 1});
    }
  }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const Cell& cell : slots_) {
      if (cell.count != 0) visit(cell);
    }
  }

  // Keeps the cells for which keeps(cell) is true. It may change their ids.
  template <class Keeps>
  void filter(const Keeps& keeps) {
    std::vector<Cell> kept;
    kept.reserve(size_);
    for_each([&](Cell cell) {
      if (keeps(cell)) kept.push_back(cell);
    });
    std::ranges::fill(slots_, Cell{});
    size_ = 0;
    for (const Cell& cell : kept) add(cell);
  }

 private:
  // The top bits, so that cells in the order of one table are in that of a larger one too.
  size_t home(uint32_t first, uint32_t second) const {
    const uint64_t key = (uint64_t{first} << 32U | second) * 0x9E3779B97F4A7C15ULL;
    return (key ^ key >> 32U) * 0xBF58476D1CE4E5B9ULL >> shift_;
  }

  void add(const Cell& more) {
    for (size_t at = home(more.first, more.second);; at = (at + 1) & (slots_.size() - 1)) {
      Cell& cell = slots_[at];
      if (cell.first == more.first && cell.second == more.second) {
        cell.count += more.count;
        return;
      }
      if (cell.count != 0) continue;
      cell = more;
      if (4 * ++size_ > 3 * slots_.size()) grow();
      return;
    }
  }

  void grow() {
    std::vector<Cell> old(2 * slots_.size());
    old.swap(slots_);
    --shift_;
    size_ = 0;
    for (const Cell& cell : old) {
      if (cell.count != 0) add(cell);
    }
  }

  std::vector<Cell> slots_ = std::vector<Cell>(256);
  unsigned shift_ = 56;
  size_t size_ = 0;
};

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
