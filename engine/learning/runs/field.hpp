// A value in a JSON file that anyone may have written. Asking for what is not there fails, naming the place.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cotag {

class Field {
 public:
  // `place` is FILE or FILE:LINE.
  static Field parse(std::string_view text, const std::string& place);

  // A member that is absent is null.
  Field operator[](const std::string& key) const;
  bool is_null() const;
  std::vector<Field> items(size_t most = SIZE_MAX) const;
  std::vector<std::pair<std::string, Field>> members() const;

  std::string text() const;
  bool flag() const;
  // Bounded, so that sums of counts cannot overflow.
  uint32_t count() const;
  // Null is nothing.
  std::optional<double> number() const;
  std::optional<double> percent() const;
  std::optional<uint32_t> count_if_there() const { return is_null() ? std::nullopt : std::optional(count()); }
  std::string text_if_there() const { return is_null() ? "" : text(); }

  [[noreturn]] void refuse(std::string_view complaint) const;

 private:
  struct Document;

  Field(std::shared_ptr<const Document> document, const nlohmann::json* value, std::string path)
      : document_(std::move(document)), value_(value), path_(std::move(path)) {}

  std::shared_ptr<const Document> document_;
  const nlohmann::json* value_;  // null when absent
  std::string path_;
};

[[noreturn]] void fail_as_damaged(const std::string& place, std::string_view cause);

}  // namespace cotag
