#include "engine/formats/standoff/webanno_cells.hpp"

#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag {
namespace {

constexpr std::string_view reserved_in_cells = "\\[]|_;*";
constexpr std::string_view control_letters = "tnrfb";
constexpr std::string_view controls = "\t\n\r\f\b";

}  // namespace

std::string_view WebAnnoColumn::meaning() const {
  if (layer == "POS") return feature == "coarseValue" ? "upos" : feature == "PosValue" ? "xpos" : "";
  if (feature != "value") return "";
  return layer == "NamedEntity"             ? "names"
         : layer == "Lemma"                 ? "lemma"
         : layer == "MorphologicalFeatures" ? "feats"
                                            : "";
}

std::vector<WebAnnoColumn> webanno_columns(std::string_view line) {
  std::vector<std::string> parts = split(strip_blanks(line.substr(line.find('=') + 1)), '|');
  // A layer without features still has a column.
  parts.resize(std::max<size_t>(parts.size(), 2));
  const std::string layer = parts[0].substr(parts[0].rfind('.') + 1);
  std::vector<WebAnnoColumn> columns;
  for (size_t index = 1; index < parts.size(); ++index) {
    if (index > 1 && parts[index].empty()) continue;
    const bool links = parts[index].starts_with("ROLE_") || parts[index - 1].starts_with("ROLE_");
    columns.push_back({layer, parts[index], line.starts_with("#T_SP") && !links});
  }
  return columns;
}

std::vector<WebAnnoValue> webanno_values(std::string_view cell) {
  std::vector<WebAnnoValue> values;
  if (cell == "_") return values;
  for (size_t begin = 0, end = 0; begin < cell.size(); begin = ++end) {
    size_t bracket = npos;
    for (; end < cell.size() && cell[end] != '|'; end += cell[end] == '\\' ? 2 : 1) {
      if (cell[end] == '[') bracket = end - begin;
    }
    std::string_view label = cell.substr(begin, end - begin);
    std::string_view span;
    if (bracket != npos && label.ends_with(']')) span = label.substr(bracket + 1, label.size() - bracket - 2);
    has_only(span, is_digit) ? label = label.substr(0, bracket) : span = {};
    values.push_back({label == "*" || label == "_" ? "" : webanno_unescaped(label), span});
  }
  return values;
}

std::string webanno_unescaped(std::string_view text) {
  std::string plain;
  for (size_t at = 0; at < text.size(); ++at) {
    const char next = text[at] == '\\' && at + 1 < text.size() ? text[at + 1] : ' ';
    const size_t control = control_letters.find(next);
    const bool escapes = control != npos || has(reserved_in_cells, next) || next == '-';
    plain += control != npos ? controls[control] : escapes ? next : text[at];
    at += escapes ? 1 : 0;
  }
  return plain;
}

std::string webanno_escaped(std::string_view text) {
  std::string escaped;
  for (size_t at = 0; at < text.size(); ++at) {
    const size_t control = controls.find(text[at]);
    if (control != npos || has(reserved_in_cells, text[at]) || text.substr(at).starts_with("->"))
      escaped += '\\';
    escaped += control != npos ? control_letters[control] : text[at];
  }
  return escaped;
}

size_t utf16_length(std::string_view text) {
  const auto leads_four_bytes = [](char byte) { return static_cast<unsigned char>(byte) >= 0xF0; };
  return count_characters(text) + static_cast<size_t>(std::ranges::count_if(text, leads_four_bytes));
}

}  // namespace cotag
