// Markup in which users' text cannot be anything but text.
#pragma once

#include <fmt/format.h>

#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace cotag::report {

class Html {
 public:
  Html() = default;
  // Escapes. Control characters, marks that would turn the text around them, and bytes that are not UTF-8
  // become U+FFFD.
  static Html text(std::string_view text);
  static Html trusted(std::string markup) { return Html(std::move(markup)); }

  void operator+=(const Html& more) { markup_ += more.markup_; }
  bool empty() const { return markup_.empty(); }
  const std::string& markup() const { return markup_; }
  // Without its elements, for a terminal.
  std::string plain() const;

 private:
  explicit Html(std::string markup) : markup_(std::move(markup)) {}

  std::string markup_;
};

template <class Value>
auto as_markup(const Value& value) {
  if constexpr (std::is_arithmetic_v<Value>) {
    return value;
  } else if constexpr (std::is_same_v<Value, Html>) {
    return std::string_view(value.markup());
  } else {
    return std::string(Html::text(value).markup());
  }
}

// The pattern is markup. A value is escaped unless it is Html.
template <class... Values>
Html html(fmt::format_string<decltype(as_markup(std::declval<Values>()))...> pattern, const Values&... values) {
  return Html::trusted(fmt::format(pattern, as_markup(values)...));
}

// A word, tag or name of the user's, in its own direction.
Html name(std::string_view text);
// Two decimals, or a dash.
std::string figure(std::optional<double> value);
// With + or −.
std::string signed_figure(double value);
// Whether most of its letters are written from right to left.
bool runs_right_to_left(std::string_view text);

// A figure beside a bar of that many percent.
Html bar(std::optional<double> percent);
// Scrolls sideways where it does not fit.
Html table(std::string_view label, std::string_view kind, const Html& head, const Html& rows);
Html folded(const Html& summary, const Html& content);
// Nothing when there is no content.
Html section(std::string_view heading, const Html& remark, const Html& content);

}  // namespace cotag::report
