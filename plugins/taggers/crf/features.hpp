// Features as 64-bit keys. Most depend on one word alone, and are worked out once for each word type.
#pragma once

#include <array>
#include <cotag/sdk/lexicon.hpp>
#include <cotag/sdk/spelling.hpp>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cotag::crf {

using namespace sdk;

// A word has a say in the tags of this many words on each side.
inline constexpr uint32_t reach = 2;
inline constexpr uint32_t window = 2 * reach + 1;

// Models store keys made of these numbers, so new kinds go at the end.
enum class Kind : uint8_t {
  bias = 1,
  word,
  folded,
  shape,
  suffix,
  prefix,
  length,
  ideograph,
  capital_use,
  stem,
  listed,
  boundary,
  word_pair,
  word_and_class,
  shapes,
  listed_name,
  hidden
};

constexpr uint64_t feature(Kind kind, uint64_t hash) {
  return uint64_t{static_cast<uint8_t>(kind)} << 56U | hash >> 8U;
}
constexpr Kind kind_of(uint64_t key) { return static_cast<Kind>(key >> 56U); }

// What features of several words need to know of each. All zero outside the sentence.
struct WordSigns {
  uint32_t word = 0;
  uint32_t folded = 0;
  uint32_t shape = 0;
  uint32_t word_class = 0;
};

// A word's vector stands twice, the second time only if it is capitalized, since a capital changes what it
// means.
inline uint32_t dense_size(const cotag_word_vectors* vectors) {
  return vectors == nullptr ? 0 : 2 * vectors->dimensions;
}
inline constexpr float capital_share = 0.7F;  // the length of the second

// Reuse one for many words.
class WordFeatures {
 public:
  WordFeatures(Unicode unicode, const cotag_word_vectors* vectors, const Lexicon& lexicon);

  void assign(std::string_view word);
  // As if neither the labelled sentences nor the pool had the word.
  void assign_as_new(std::string_view word);
  // The place before and after a sentence.
  void assign_boundary();

  std::vector<uint64_t> own;      // bear on the word's own tag
  std::vector<uint64_t> context;  // bear on each tag of its window
  std::vector<float> vector;      // so does this; empty without word vectors
  bool capitalized = false;
  uint32_t pool_count = 0;
  WordSigns signs;
  CountRow listed;  // the only tags that the lexicon allows it; empty for any

 private:
  void add_affixes();
  void describe(std::string_view word, bool as_new);
  void add_pool_use(uint64_t shape, bool as_new);
  void add_stems();

  const cotag_word_vectors* vectors_;
  const Lexicon& lexicon_;
  Spelling spelling_;
  Spelling folded_spelling_;
  std::string folded_;
  std::string shape_;
};

inline constexpr uint32_t token_feature_count = 5;
// The first so many have the word itself in them: the very first with the word before, the second with the
// next.
inline constexpr uint32_t word_feature_count = 4;

// The features of a word together with its neighbours.
inline void token_features(const WordSigns& before, const WordSigns& word, const WordSigns& after,
                           uint64_t* keys) {
  const auto pair = [](Kind kind, uint64_t variant, uint64_t first, uint64_t second) {
    return feature(kind, ((first << 32U | second) + variant * 0x632BE59BD9B4E019ULL) * 0x9E3779B97F4A7C15ULL);
  };
  keys[0] = pair(Kind::word_pair, 1, before.folded, word.folded);
  keys[1] = pair(Kind::word_pair, 2, word.folded, after.folded);
  keys[2] = pair(Kind::word_and_class, 1, before.word_class, word.folded);
  keys[3] = pair(Kind::word_and_class, 2, word.folded, after.word_class);
  keys[4] = pair(Kind::shapes, word.shape, before.shape, after.shape);
}

// The variances were tuned on the dev sets of the tasks of 50 sentences, and hold for names too. A larger one
// lets few labels move a weight further. The variance of a feature's weights under the prior, against that of a
// plain one.
float prior_variance(uint64_t key);
inline constexpr float transition_variance = 0.4F;
// The same for each place of the window, of the context features and of the word vector.
float context_variance(uint32_t place);
float vector_variance(uint32_t place);

}  // namespace cotag::crf
