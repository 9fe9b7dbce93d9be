// A word with what earlier layers say of it, as a tagger with COTAG_EXTENSION_FIELDS gets it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace cotag::sdk {

inline void append_field(std::string& unit, std::string_view name, std::string_view value) {
  unit.append(1, '\t').append(name).append(1, '=').append(value);
}

inline std::string_view word_of(std::string_view unit) { return unit.substr(0, unit.find('\t')); }

// visit(name, value)
template <class Visit>
void each_field(std::string_view unit, const Visit& visit) {
  for (size_t at = unit.find('\t'); at < unit.size();) {
    const size_t end = std::min(unit.find('\t', at + 1), unit.size());
    const std::string_view item = unit.substr(at + 1, end - at - 1);
    const size_t equals = std::min(item.find('='), item.size());
    visit(item.substr(0, equals), item.substr(std::min(equals + 1, item.size())));
    at = end;
  }
}

// Empty when the unit has no such field.
inline std::string_view field_of(std::string_view unit, std::string_view name) {
  std::string_view found;
  each_field(unit, [&](std::string_view each, std::string_view value) {
    if (each == name) found = value;
  });
  return found;
}

// visit(part) for each part of a composite value, such as "Case=Nom|Number=Sing" or "N;SG;NOM".
template <class Visit>
void each_part(std::string_view value, const Visit& visit) {
  for (size_t at = 0; at < value.size();) {
    const size_t end = std::min(value.find_first_of("|;+", at), value.size());
    if (end > at) visit(value.substr(at, end - at));
    at = end + 1;
  }
}

}  // namespace cotag::sdk
