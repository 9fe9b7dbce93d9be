#include "plugins/taggers/maxent/weights.hpp"

namespace cotag::maxent {
namespace {

constexpr float resolution = 1024;

int16_t narrow(float weight) {
  const float scaled = std::clamp(weight * resolution, -32767.0F, 32767.0F);
  return static_cast<int16_t>(scaled + std::copysign(0.5F, scaled));
}

float widen(int16_t stored) { return static_cast<float>(stored) / resolution; }

}  // namespace

Weights::Weights(uint32_t tag_count)
    : values(kernels::padded(tag_count)),
      squares(1),
      tag_count_(tag_count),
      width_(kernels::padded(tag_count)),
      own_rows_(static_cast<uint32_t>(own_cells / width_)),
      keys_(1) {}

size_t Weights::cells_for(size_t predicates) const {
  return predicates <= own_rows_ ? predicates * width_ : (size_t{own_rows_} + 1) * width_ + shared_cells;
}

void Weights::append(std::span<const uint64_t> keys) {
  if (size() == 1) ids_.reserve(keys.size());
  for (size_t index = 0; index < keys.size(); ++index) {
    ids_.prefetch(keys[std::min(index + 16, keys.size() - 1)]);
    ids_.change(keys[index]) = size();
    keys_.push_back(keys[index]);
  }
  values.resize(cells_for(size()));
  squares.resize(size());
}

void Weights::truncate(uint32_t size) {
  for (; keys_.size() > size; keys_.pop_back()) ids_.change(keys_.back()) = absent;
  values.resize(cells_for(size));
  squares.resize(size);
}

void Weights::round() {
  for (float& value : values) value = widen(narrow(value));
}

void Weights::save(PayloadWriter& out) const {
  std::vector<int16_t> stored(values.size());
  std::transform(values.begin(), values.end(), stored.begin(), narrow);
  out.put(keys_);
  out.put(squares);
  out.put(stored);
}

void Weights::load(PayloadReader& in) {
  const auto keys = in.get_vector<uint64_t>();
  require(!keys.empty(), "it has no predicates");
  auto stored_squares = in.get_vector<float>(keys.size());
  require(*std::min_element(stored_squares.begin(), stored_squares.end()) >= 0, "a square is negative");
  const auto stored = in.get_vector<int16_t>(cells_for(keys.size()));
  append(std::span(keys).subspan(1));
  squares = std::move(stored_squares);
  std::transform(stored.begin(), stored.end(), values.begin(), widen);
}

}  // namespace cotag::maxent
