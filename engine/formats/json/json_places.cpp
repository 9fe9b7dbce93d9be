#include "engine/formats/json/json_places.hpp"

#include "engine/formats/json/json_text.hpp"

namespace cotag {
namespace {

// Of the string or the bracket that opens here.
size_t end_of(std::string_view json, size_t at) {
  for (size_t depth = 0; at < json.size();) {
    const char byte = json[at++];
    for (; byte == '"' && at < json.size() && json[at++] != '"';) at += json[at - 1] == '\\' ? 1 : 0;
    depth += has("[{", byte) ? 1 : 0;
    depth -= has("]}", byte) && depth > 0 ? 1 : 0;
    if (depth == 0) break;
  }
  return std::min(at, json.size());
}

}  // namespace

JsonPlaces::JsonPlaces(std::string& json, size_t offset) {
  const std::string quoted_key = fmt::format("\"{}\"", own_key);
  std::vector<size_t> open;
  size_t last_end = 0;  // of anything but blanks
  for (size_t at = 0; at < json.size();) {
    const char byte = json[at];
    size_t end = byte == '"' ? end_of(json, at) : at + 1;
    if (byte == '{') open.push_back(places_.size());
    if (byte == '{') places_.emplace_back();
    Place* place = open.empty() ? nullptr : &places_[open.back()];
    if (place != nullptr && byte == '}') {
      if (place->end == 0) *place = {offset + last_end, offset + last_end, json[last_end - 1] != '{'};
      open.pop_back();
    }
    const size_t colon =
        json.compare(at, end - at, quoted_key) == 0 ? json.find_first_not_of(" \t\n", end) : npos;
    const size_t value =
        colon != npos && json[colon] == ':' ? json.find_first_not_of(" \t\n", colon + 1) : npos;
    if (place != nullptr && value != npos && json[value] == '{') {
      end = end_of(json, value);
      *place = {offset + value, offset + end};
      std::replace_if(json.begin() + static_cast<ptrdiff_t>(value), json.begin() + static_cast<ptrdiff_t>(end),
                      std::not_fn(is_blank), ' ');
      json.replace(value, 2, "[]");
    }
    if (!is_blank(byte)) last_end = end;
    at = end;
  }
}

void JsonPlaces::number(const Json& value) {
  if (value.is_object()) numbers_.emplace(&value, numbers_.size());
  for (auto item = value.begin(); value.is_structured() && item != value.end(); ++item) number(*item);
}

bool JsonPlaces::match(const Json& value) {
  number(value);
  return numbers_.size() == places_.size();
}

Annotate JsonPlaces::annotator(const Json& record, const Json* text) const {
  const Place place = places_[numbers_.at(&record)];
  return [place, has_text = text != nullptr, own = std::string(text != nullptr ? string_of(*text) : "")](
             const PieceWords& words, Splice& splice) {
    const std::string key =
        place.begin < place.end ? "" : fmt::format("{}\"{}\": ", place.has_members ? ", " : "", own_key);
    splice.replace(place.begin, place.end, key + as_object(lists_for(words, has_text ? &own : nullptr)));
  };
}

}  // namespace cotag
