// How often each word stands next to each other. It is all that word vectors need of a pool.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/base/runtime.hpp"
#include "engine/core/corpus/corpus.hpp"
#include "engine/learning/vectors/sparse_rows.hpp"

namespace cotag {

// Words are in lower case with digits folded. Counts merged over the parts of a text, in any order, equal the
// counts of the whole, byte for byte.
class ContextCounts {
 public:
  using Pairs = SparseRows<uint32_t>;
  static constexpr uint32_t farthest = 2;
  // The word that stands before and after every sentence. The others follow, the commonest first.
  static constexpr uint32_t boundary = 0;

  ContextCounts();
  static ContextCounts count(const Runtime& runtime, const Corpus& corpus);
  void merge(const Runtime& runtime, const ContextCounts& other);
  // Takes out these sentences, as often as they have been counted. It goes by their pairs of words, so it needs
  // no text of the pool.
  void leave_out(const Runtime& runtime, const Corpus& corpus);

  std::string save() const;
  static ContextCounts load(const Runtime& runtime, std::string_view bytes, const std::string& name);

  const StringTable& words() const { return words_; }
  const cotag_word_use& use(uint32_t word) const { return uses_[word]; }
  const std::vector<cotag_word_use>& uses() const { return uses_; }
  uint64_t token_count() const;
  // A word's row has the words that come `distance` places after it.
  const Pairs& followers(uint32_t distance) const { return followers_[distance - 1]; }

 private:
  friend class ContextCounter;

  // How often each sentence can have been counted.
  std::vector<uint32_t> copies_of(const Runtime& runtime, const Corpus& corpus) const;
  void subtract(const Runtime& runtime, const ContextCounts& other);
  // Takes the words in their final order, and returns the new id of each. Unused ones are dropped.
  std::vector<uint32_t> adopt(const StringTable& words, const std::vector<cotag_word_use>& uses);

  StringTable words_;
  std::vector<cotag_word_use> uses_;
  std::array<Pairs, farthest> followers_;
};

[[noreturn]] void refuse_too_many_uses();

// For each word id of the text, that of its folded form in the table, or `absent`.
std::vector<uint32_t> folded_ids(const Runtime& runtime, const Sentences& text,
                                 const StringTable& folded_words);

}  // namespace cotag
