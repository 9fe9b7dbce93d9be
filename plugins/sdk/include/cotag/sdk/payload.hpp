// Bytes to store, through cereal's portable archive. Needs cereal; the rest of the SDK does not.
#pragma once

#include <cereal/archives/portable_binary.hpp>
#include <cmath>
#include <cotag/sdk/host.hpp>
#include <cotag/sdk/string_table.hpp>
#include <cstddef>
#include <cstdint>
#include <ios>
#include <istream>
#include <ostream>
#include <span>
#include <stdexcept>
#include <streambuf>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace cotag::sdk {

struct DamagedPayload : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// For what a loader must verify before it trusts an index or a size.
inline void require(bool sound, const char* what) {
  if (!sound) throw DamagedPayload(what);
}

template <class Value>
concept Storable = std::is_arithmetic_v<Value> && !std::is_same_v<Value, bool>;

class PayloadWriter : private std::streambuf {
 public:
  PayloadWriter() : stream_(this), archive_(stream_) {}

  template <Storable Value>
  void put(Value value) {
    archive_(value);
  }
  void put(std::string_view text) { put_array(text.data(), text.size()); }
  template <Storable Value>
  void put(const std::vector<Value>& values) {
    put_array(values.data(), values.size());
  }
  void put(const StringTable& table) {
    put(table.size());
    for (uint32_t id = 0; id < table.size(); ++id) put(static_cast<uint32_t>(table[id].size()));
    for (uint32_t id = 0; id < table.size(); ++id) bytes_.append(table[id]);
  }

  std::string take() { return std::move(bytes_); }

 private:
  template <class Value>
  void put_array(const Value* values, size_t count) {
    put(static_cast<uint64_t>(count));
    if (count > 0) archive_(cereal::binary_data(static_cast<const Value*>(values), count * sizeof(Value)));
  }

  std::streamsize xsputn(const char* bytes, std::streamsize count) override {
    bytes_.append(bytes, static_cast<size_t>(count));
    return count;
  }

  std::string bytes_;
  std::ostream stream_;
  cereal::PortableBinaryOutputArchive archive_;
};

// Bounds every length by the bytes that are left, and refuses numbers that are not finite.
class PayloadReader : private std::streambuf {
 public:
  explicit PayloadReader(std::string_view bytes) : left_(bytes), stream_(this), archive_(stream_) {}

  template <Storable Value>
  Value get() {
    Value value{};
    archive_(value);
    require_finite(std::span<const Value>(&value, 1));
    return value;
  }

  // A view of the input.
  std::string_view get_text() { return take(get_count(1)); }

  template <Storable Value>
  std::vector<Value> get_vector() {
    std::vector<Value> values(get_count(sizeof(Value)));
    if (!values.empty()) archive_(cereal::binary_data(values.data(), values.size() * sizeof(Value)));
    require_finite(std::span<const Value>(values));
    return values;
  }

  template <Storable Value>
  std::vector<Value> get_vector(size_t expected_size) {
    std::vector<Value> values = get_vector<Value>();
    require(values.size() == expected_size, "a table has the wrong size");
    return values;
  }

  StringTable get_strings() {
    const auto count = get<uint32_t>();
    require(count <= left_.size() / sizeof(uint32_t), "a length runs past the end");
    std::vector<uint32_t> lengths(count);
    if (count > 0) archive_(cereal::binary_data(lengths.data(), lengths.size() * sizeof(uint32_t)));
    std::vector<std::string_view> strings(count);
    for (uint32_t id = 0; id < count; ++id) strings[id] = take(lengths[id]);
    StringTable table;
    table.intern_all(strings);
    require(table.size() == count, "a string stands twice");
    return table;
  }

  void finish() const { require(left_.empty(), "bytes are left over"); }

 private:
  template <class Value>
  static void require_finite(std::span<const Value> values) {
    if constexpr (std::is_floating_point_v<Value>) {
      bool finite = true;
      for (const Value value : values) finite &= std::isfinite(value);
      require(finite, "a number is not finite");
    }
  }

  size_t get_count(size_t item_size) {
    const auto count = get<uint64_t>();
    require(count <= left_.size() / item_size, "a length runs past the end");
    return count;
  }

  std::string_view take(size_t count) {
    require(count <= left_.size(), "it ends early");
    const std::string_view taken = left_.substr(0, count);
    left_.remove_prefix(count);
    return taken;
  }

  std::streamsize xsgetn(char* bytes, std::streamsize count) override {
    take(static_cast<size_t>(count)).copy(bytes, static_cast<size_t>(count));
    return count;
  }

  std::string_view left_;
  std::istream stream_;
  cereal::PortableBinaryInputArchive archive_;
};

}  // namespace cotag::sdk
