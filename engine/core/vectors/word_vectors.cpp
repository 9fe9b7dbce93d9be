#include "engine/core/vectors/word_vectors.hpp"

#include <cmath>
#include <cotag/sdk/payload.hpp>
#include <numeric>

#include "engine/core/base/os/per_thread.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {

std::vector<uint32_t> flatten_uses(const std::vector<cotag_word_use>& uses) {
  std::vector<uint32_t> numbers;
  for (const cotag_word_use& use : uses)
    numbers.insert(numbers.end(), {use.count, use.inner_count, use.inner_capitalized});
  return numbers;
}

std::vector<cotag_word_use> gather_uses(const std::vector<uint32_t>& numbers) {
  std::vector<cotag_word_use> uses(numbers.size() / 3);
  for (size_t at = 0; at < uses.size(); ++at)
    uses[at] = {numbers[3 * at], numbers[3 * at + 1], numbers[3 * at + 2]};
  return uses;
}

void append_part_keys(const sdk::Spelling& word, std::vector<uint64_t>& keys) {
  // Models store these keys, so the numbers never change.
  enum Kind : uint64_t { suffix = 1, prefix = 2, ideograph = 3, shape = 4, length = 5 };
  const size_t size = word.length();
  uint64_t key = suffix;
  for (size_t taken = 1; taken <= std::min<size_t>(4, size); ++taken)
    keys.push_back(key = sdk::combine(key, word.character(size - taken)));
  key = prefix;
  for (size_t at = 0; at < std::min<size_t>(3, size); ++at)
    keys.push_back(key = sdk::combine(key, word.character(at)));
  for (size_t at = 0; word.has(COTAG_CHAR_IDEOGRAPH) && at < std::min<size_t>(6, size); ++at) {
    keys.push_back(sdk::combine(ideograph, word.character(at)));
  }
  std::string signs;
  word.shape(signs);
  keys.push_back(sdk::combine(shape, sdk::stable_hash(signs)));
  keys.push_back(sdk::combine(length, std::min<size_t>(8, size)));
}

WordVectors::Rows::Rows(const Matrix& matrix) {
  std::string bytes;
  bytes.reserve(size_t{matrix.rows()} * matrix.columns());
  for (uint32_t row = 0; row < matrix.rows(); ++row) {
    const std::span own(matrix[row], matrix.columns());
    float largest = 1e-9F;
    for (const float value : own) largest = std::max(largest, std::abs(value));
    scales.push_back(largest / 127);
    for (const float value : own) bytes.push_back(static_cast<char>(std::lrint(value / scales.back())));
  }
  store = std::make_shared<const std::string>(std::move(bytes));
  values = *store;
}

void WordVectors::Rows::prefetch(uint32_t row, uint32_t dimensions) const {
  sdk::prefetch_bytes(values.data() + size_t{row} * dimensions, dimensions);
  sdk::prefetch_line(&scales[row]);
}

void WordVectors::Rows::add_to(float* vector, uint32_t row, uint32_t dimensions) const {
  const auto* bytes = reinterpret_cast<const int8_t*>(values.data());
  kernels::add_scaled_bytes(vector, bytes + size_t{row} * dimensions, scales[row], dimensions);
}

WordVectors::WordVectors(sdk::StringTable words, const Matrix& vectors, std::vector<cotag_word_use> uses,
                         sdk::KeyIndex parts, const Matrix& part_vectors)
    : dimensions_(vectors.columns()),
      words_(std::move(words)),
      uses_(std::move(uses)),
      word_rows_(vectors),
      parts_(std::move(parts)),
      part_rows_(part_vectors) {}

void WordVectors::lookup(std::string_view word, float* vector, cotag_word_use* use) const {
  struct Scratch {
    sdk::Spelling spelling{unicode()};
    std::string folded;
    std::vector<uint64_t> keys;
    std::vector<uint32_t> parts;
  };
  auto& [spelling, folded, keys, parts] = os::per_thread<Scratch>();
  const auto is_folded = [](char byte) { return byte >= 'a' && byte <= 'z'; };
  if (!std::all_of(word.begin(), word.end(), is_folded)) {
    spelling.assign(word);
    spelling.fold(folded);
    word = folded;
  }
  // A tagger that takes a word's vector is likely to ask next whether its stems are words.
  for (size_t cut = 1; vector != nullptr && cut <= 3 && cut + 3 <= word.size(); ++cut)
    words_.prefetch(word.substr(0, word.size() - cut));
  const uint32_t id = words_.find(word);
  if (vector != nullptr && id != sdk::StringTable::absent) word_rows_.prefetch(id, dimensions_);
  if (use != nullptr) *use = id == sdk::StringTable::absent ? cotag_word_use{} : uses_[id];
  if (vector == nullptr) return;
  std::fill_n(vector, dimensions_, 0.0F);
  if (id != sdk::StringTable::absent) return word_rows_.add_to(vector, id, dimensions_);

  spelling.assign(word);
  keys.clear();
  append_part_keys(spelling, keys);
  for (const uint64_t key : keys) parts_.prefetch(key);
  parts.clear();
  for (const uint64_t key : keys) {
    if (const uint32_t part = parts_.find(key); part != sdk::KeyIndex::absent)
      part_rows_.prefetch(parts.emplace_back(part), dimensions_);
  }
  for (const uint32_t part : parts) part_rows_.add_to(vector, part, dimensions_);
  // A guess from spelling gets less say than a vector from use.
  constexpr float guess_length = 0.8F;
  const float length = std::sqrt(std::inner_product(vector, vector + dimensions_, vector, 1e-12F));
  for (uint32_t at = 0; at < dimensions_; ++at) vector[at] *= guess_length / length;
}

cotag_word_vectors WordVectors::raw() const {
  return {
      sizeof(cotag_word_vectors), this, dimensions_,
      [](const cotag_word_vectors* self, const char* word, size_t length, float* vector, cotag_word_use* use) {
        static_cast<const WordVectors*>(self->state)->lookup({word, length}, vector, use);
      }};
}

std::string WordVectors::save() const {
  sdk::PayloadWriter out;
  out.put(dimensions_);
  out.put(words_);
  out.put(flatten_uses(uses_));
  out.put(parts_.keys());
  for (const Rows* rows : {&word_rows_, &part_rows_}) {
    out.put(rows->values);
    out.put(rows->scales);
  }
  return out.take();
}

WordVectors WordVectors::load(std::string_view bytes, const std::shared_ptr<const std::string>& file) {
  sdk::PayloadReader in(bytes);
  WordVectors loaded;
  loaded.dimensions_ = in.get<uint32_t>();
  sdk::require(loaded.dimensions_ > 0 && loaded.dimensions_ <= most_dimensions,
               "its vectors have no sound size");
  loaded.words_ = in.get_strings();
  loaded.uses_ = gather_uses(in.get_vector<uint32_t>(3 * size_t{loaded.size()}));
  loaded.parts_ = sdk::KeyIndex(in.get_vector<uint64_t>());
  const auto get_rows = [&](Rows& rows, size_t count) {
    const std::string_view values = in.get_text();
    sdk::require(values.size() == count * loaded.dimensions_, "a table has the wrong size");
    rows.store = file ? file : std::make_shared<const std::string>(values);
    rows.values = file ? values : *rows.store;
    rows.scales = in.get_vector<float>(count);
    for (const float scale : rows.scales) sdk::require(std::abs(scale) <= 1, "a vector is too long");
  };
  get_rows(loaded.word_rows_, loaded.size());
  get_rows(loaded.part_rows_, loaded.parts_.size());
  in.finish();
  return loaded;
}

}  // namespace cotag
