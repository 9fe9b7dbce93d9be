#include "engine/vectors/vector_file.hpp"

#include <cmath>

#include "engine/base/error.hpp"
#include "engine/base/strings.hpp"
#include "engine/text/characters.hpp"
#include "engine/text/lines.hpp"
#include "engine/text/unicode.hpp"
#include "engine/vectors/word_parts.hpp"

namespace cotag {
namespace {

constexpr uint32_t words_always_kept = 100'000;
constexpr uint32_t fitted_file_words = 20'000;
constexpr size_t longest_vector = 4096;

class VectorLines {
 public:
  VectorLines(const std::string& path, const sdk::StringTable& wanted) : path_(path), wanted_(wanted) {}

  void read(std::string_view line, uint32_t number) {
    const std::vector<std::string_view> fields = split_at_blanks(line);
    if (fields.empty()) return;
    if (size == 0) {
      const bool header = fields.size() == 2 && parse_number(fields[0]) && parse_number(fields[1]) >= 1.0;
      size = header ? static_cast<size_t>(std::min(1e9, *parse_number(fields[1]))) : fields.size() - 1;
      if (size == 0 || size > longest_vector)
        refuse(number, fmt::format("a vector has from 1 to {} numbers", longest_vector));
      if (header) return;
    }
    // GloVe has a few words with spaces in them, which no tokenized text has.
    if (fields.size() > size + 1 && !parse_number(fields[fields.size() - size - 1])) return;
    if (fields.size() != size + 1)
      refuse(number, fmt::format("this line has {}, not {}", counted(fields.size() - 1, "number"), size));
    const std::string word = composed_if_different(fields[0]).value_or(std::string(fields[0]));
    spelling_.assign(word);
    spelling_.fold(folded_);
    const bool kept = words.size() < words_always_kept || wanted_.find(folded_) != sdk::StringTable::absent;
    if (!kept || words.find(folded_) != sdk::StringTable::absent) return;
    words.intern(folded_);
    for (size_t at = 1; at <= size; ++at) {
      const std::optional<double> value = parse_number(fields[at]);
      if (!value || std::abs(*value) > 1e9)
        refuse(number, fmt::format("'{}' is not a usable number", fields[at].substr(0, 40)));
      values.push_back(static_cast<float>(*value));
    }
  }

  [[noreturn]] void refuse(uint32_t number, const std::string& fault) const {
    fail(Fault::input, "{}:{}: {}. --vectors takes the text format: a word and its numbers on each line.",
         path_, number, fault);
  }

  size_t size = 0;
  sdk::StringTable words;
  std::vector<float> values;

 private:
  const std::string& path_;
  const sdk::StringTable& wanted_;
  sdk::Spelling spelling_{unicode()};
  std::string folded_;
};

}  // namespace

WordVectors read_vector_file(const Runtime& runtime, const std::string& path, const sdk::StringTable& wanted,
                             uint32_t dimensions) {
  Lines lines(runtime, open_bytes(runtime, path), path, "");
  VectorLines found(path, wanted);
  for (std::string_view line; lines.next(line);) {
    runtime.stop_if_cancelled();
    found.read(line, lines.number());
  }
  const uint32_t count = found.words.size();
  if (count == 0) found.refuse(1, "there is no vector");
  Matrix vectors(count, static_cast<uint32_t>(found.size));
  for (uint32_t word = 0; word < count; ++word) {
    std::copy_n(found.values.data() + word * found.size, found.size, vectors[word]);
    set_length(vectors[word], vectors.width());
  }
  if (vectors.columns() > dimensions) {
    const std::vector<float> weights(std::min(count, fitted_file_words), 1);
    vectors = multiply(runtime, vectors, principal_axes(runtime, vectors, weights, dimensions, 0));
  }
  return {runtime, found.words, vectors, std::vector<cotag_word_use>(count), WordParts(found.words)};
}

WordVectors join_vectors(const Runtime& runtime, const WordVectors& first, const WordVectors& second) {
  sdk::StringTable words = first.words();
  for (uint32_t word = 0; word < second.size(); ++word) words.intern(second.words()[word]);
  Matrix vectors(words.size(), first.dimensions() + second.dimensions());
  std::vector<cotag_word_use> uses(words.size());
  for_each_row(runtime, words.size(), [&](uint32_t word) {
    first.lookup(words[word], vectors[word], &uses[word]);
    second.lookup(words[word], vectors[word] + first.dimensions(), nullptr);
    set_length(vectors[word], vectors.width());
  });
  return {runtime, words, vectors, std::move(uses), WordParts(words)};
}

}  // namespace cotag
