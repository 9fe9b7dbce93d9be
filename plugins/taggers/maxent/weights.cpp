#include "plugins/taggers/maxent/weights.hpp"

namespace cotag::maxent {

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

std::vector<int16_t> Weights::narrowed() const {
  std::vector<int16_t> stored(values.size());
  kernels::narrow(stored.data(), values.data(), resolution, values.size());
  return stored;
}

void Weights::widen(const std::vector<int16_t>& stored) {
  std::transform(stored.begin(), stored.end(), values.begin(),
                 [](int16_t steps) { return static_cast<float>(steps) / resolution; });
}

void Weights::round() { widen(narrowed()); }

void Weights::save(PayloadWriter& out) const {
  out.put(keys_);
  out.put(squares);
  out.put(narrowed());
}

void Weights::load(PayloadReader& in) {
  const auto keys = in.get_vector<uint64_t>();
  require(!keys.empty(), "it has no predicates");
  auto stored_squares = in.get_vector<float>(keys.size());
  require(*std::min_element(stored_squares.begin(), stored_squares.end()) >= 0, "a square is negative");
  const auto stored = in.get_vector<int16_t>(cells_for(keys.size()));
  append(std::span(keys).subspan(1));
  squares = std::move(stored_squares);
  widen(stored);
}

}  // namespace cotag::maxent
