#include "engine/learning/vectors/word_parts.hpp"

#include "engine/core/text/unicode.hpp"

namespace cotag {

WordParts::WordParts(const sdk::StringTable& words) {
  constexpr uint32_t fewest_words = 2;
  sdk::Spelling spelling(unicode());
  sdk::KeyIndex all;
  std::vector<uint32_t> counts;
  std::vector<uint64_t> keys;
  std::vector<size_t> ends;
  for (uint32_t word = 0; word < words.size(); ++word) {
    spelling.assign(words[word]);
    if (spelling.length() > 0) append_part_keys(spelling, keys);
    ends.push_back(keys.size());
  }
  for (const uint64_t key : keys) {
    const uint32_t id = all.intern(key);
    counts.resize(all.size());
    if (++counts[id] == fewest_words) keys_.intern(key);
  }
  size_t at = 0;
  for (const size_t end : ends) {
    for (; at < end; ++at) {
      if (const uint32_t id = keys_.find(keys[at]); id != sdk::KeyIndex::absent)
        parts_of_words_.cells.push_back({id, 1});
    }
    parts_of_words_.starts.push_back(parts_of_words_.cells.size());
  }
  words_of_parts_ = parts_of_words_.transposed(Runtime(1), keys_.size());
  for (uint32_t part = 0; part < keys_.size(); ++part) {
    const auto share = 1 / static_cast<float>(words_of_parts_.row(part).size() + 2);
    for (uint64_t cell = words_of_parts_.starts[part]; cell < words_of_parts_.starts[part + 1]; ++cell) {
      words_of_parts_.cells[cell].value = share;
    }
  }
}

Matrix WordParts::means(const Runtime& runtime, const Matrix& vectors) const {
  return multiply(runtime, words_of_parts_, vectors);
}

void WordParts::smooth(const Runtime& runtime, Matrix& vectors, std::span<const float> counts) const {
  // The spelling counts as much as this many uses of the word.
  constexpr float trust = 3;
  for_each_row(runtime, vectors.rows(), [&](uint32_t word) { set_length(vectors[word], vectors.width()); });
  Matrix spelled = multiply(runtime, parts_of_words_, means(runtime, vectors));
  for_each_row(runtime, vectors.rows(), [&](uint32_t word) {
    set_length(spelled[word], vectors.width());
    kernels::add_scaled(vectors[word], spelled[word], trust / std::max(1.0F, counts[word]), vectors.width());
    set_length(vectors[word], vectors.width());
  });
}

}  // namespace cotag
