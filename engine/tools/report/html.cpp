#include "engine/tools/report/html.hpp"

#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace cotag::report {
namespace {

constexpr std::array<std::pair<char, std::string_view>, 5> entities{
    {{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}}};

// visit(code point, its bytes); the code point is negative for bytes that are not UTF-8.
template <class Visit>
void for_each_character(std::string_view text, const Visit& visit) {
  const auto* bytes = reinterpret_cast<const uint8_t*>(text.data());
  for (size_t at = 0; at < text.size();) {
    const size_t start = at;
    UChar32 code = 0;
    U8_NEXT(bytes, at, text.size(), code);
    visit(code, text.substr(start, at - start));
  }
}

bool cannot_be_shown(UChar32 code) {
  const bool turns_text = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || turns_text;
}

}  // namespace

Html Html::text(std::string_view text) {
  std::string markup;
  for_each_character(text, [&](UChar32 code, std::string_view bytes) {
    for (const auto& [character, entity] : entities) {
      if (code == character) bytes = entity;
    }
    markup += cannot_be_shown(code) ? "\uFFFD" : bytes;
  });
  return trusted(std::move(markup));
}

std::string Html::plain() const {
  std::string text;
  for (std::string_view rest = markup_; !rest.empty();) {
    const auto starts = [&](const auto& entity) { return rest.starts_with(entity.second); };
    if (const auto* entity = std::ranges::find_if(entities, starts); entity != entities.end()) {
      text += entity->first;
      rest.remove_prefix(entity->second.size());
    } else if (rest[0] == '<') {
      rest.remove_prefix(rest.find('>') + 1);
    } else {
      text += rest[0];
      rest.remove_prefix(1);
    }
  }
  return text;
}

Html name(std::string_view text) { return html("<bdi>{}</bdi>", text); }

std::string figure(std::optional<double> value) { return value ? fmt::format("{:.2f}", *value) : "–"; }

std::string signed_figure(double value) {
  const std::string size = figure(std::abs(value));
  return size == "0.00" ? size : (value < 0 ? "−" : "+") + size;
}

bool runs_right_to_left(std::string_view text) {
  int64_t lead = 0;
  for_each_character(text, [&](UChar32 code, std::string_view) {
    const UCharDirection direction = code < 0 ? U_OTHER_NEUTRAL : u_charDirection(code);
    if (direction == U_RIGHT_TO_LEFT || direction == U_RIGHT_TO_LEFT_ARABIC) ++lead;
    if (direction == U_LEFT_TO_RIGHT) --lead;
  });
  return lead > 0;
}

Html bar(std::optional<double> percent) {
  return html("<span class='bar'><b>{}</b><span><i style='width:{:.1f}%'></i></span></span>", figure(percent),
              percent.value_or(0));
}

Html table(std::string_view label, std::string_view kind, const Html& head, const Html& rows) {
  return html(
      "<div class='scroll' role='region' tabindex='0' aria-label='{}'><table class='{}'>"
      "<thead><tr>{}</tr></thead>\n<tbody>{}</tbody></table></div>\n",
      label, kind, head, rows);
}

Html folded(const Html& summary, const Html& content) {
  return content.empty() ? content : html("<details><summary>{}</summary>\n{}</details>\n", summary, content);
}

Html section(std::string_view heading, const Html& remark, const Html& content) {
  if (content.empty()) return content;
  return html("<section><h2>{}</h2>\n{}{}</section>\n", heading,
              remark.empty() ? remark : html("<p class='remark'>{}</p>\n", remark), content);
}

}  // namespace cotag::report
