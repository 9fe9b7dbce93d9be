#include "engine/formats/vectors/vector_file.hpp"

#include <algorithm>

#include "engine/core/text/unicode.hpp"
#include "engine/formats/vectors/vector_rows.hpp"
#include "engine/learning/vectors/word_parts.hpp"

namespace cotag {
namespace {

constexpr uint32_t words_always_kept = 100'000;
constexpr uint32_t fitted_file_words = 20'000;

}  // namespace

WordVectors read_vector_file(const Runtime& runtime, const std::string& path, const sdk::StringTable& wanted,
                             uint32_t dimensions) {
  sdk::StringTable words;
  std::vector<float> values;
  sdk::Spelling spelling(unicode());
  std::string folded;
  const auto wants = [&](std::string_view written) {
    const std::string word = composed_if_different(written).value_or(std::string(written));
    spelling.assign(word);
    spelling.fold(folded);
    const bool kept = words.size() < words_always_kept || wanted.find(folded) != sdk::StringTable::absent;
    return kept && words.find(folded) == sdk::StringTable::absent;
  };
  const auto take = [&](std::span<const float> vector) {
    words.intern(folded);
    values.insert(values.end(), vector.begin(), vector.end());
  };
  read_vector_rows(runtime, path, {wants, take});

  const uint32_t count = words.size();
  const size_t size = values.size() / count;
  Matrix vectors(count, static_cast<uint32_t>(size));
  for (uint32_t word = 0; word < count; ++word) {
    std::copy_n(values.data() + word * size, size, vectors[word]);
    set_length(vectors[word], vectors.width());
  }
  if (vectors.columns() > dimensions) {
    const std::vector<float> weights(std::min(count, fitted_file_words), 1);
    vectors = multiply(runtime, vectors, principal_axes(runtime, vectors, weights, dimensions, 0));
  }
  return WordParts(words).with_vectors(runtime, words, vectors, std::vector<cotag_word_use>(count));
}

}  // namespace cotag
