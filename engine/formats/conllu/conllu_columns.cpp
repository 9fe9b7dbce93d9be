#include "engine/formats/conllu/conllu_columns.hpp"

#include <array>
#include <charconv>
#include <cotag/sdk/spelling.hpp>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/corpus/span_schemes.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/terms/column_names.hpp"
#include "engine/formats/terms/layer_names.hpp"

namespace cotag {

namespace {

// cotag writes the first.
constexpr std::array<std::string_view, 5> name_keys{"NER", "NE", "name", "ner", "ne"};

// The key under which the first name in these rows stands. Only a span tag counts, since `name` says little.
std::string_view key_of_names(std::string_view rows) {
  size_t earliest = npos;
  std::string_view found = name_keys[0];
  for (const std::string_view key : name_keys) {
    for (size_t at = 1; (at = rows.find(std::string(key) + '=', at)) < earliest; ++at) {
      const std::string_view rest = rows.substr(at + key.size() + 1);
      const std::string_view value = rest.substr(0, rest.find_first_of("|\t\n"));
      if (!has("\t|", rows[at - 1]) || value.empty() || !parse_span_tag(value)) continue;
      earliest = at;
      found = key;
    }
  }
  return found;
}

}  // namespace

std::string_view ConlluPlace::value_in(const std::vector<std::string_view>& fields) const {
  const std::string_view field = strip_blanks(fields[column]);
  return key.empty() ? field : attribute(field, key).value_or(field.substr(0, 0));
}

ConlluColumns::ConlluColumns(std::string_view names) {
  for (const std::string_view name :
       split_at_blanks(names.empty() ? "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC" : names))
    names_.emplace_back(name);
  misc = index_of("misc");
}

size_t ConlluColumns::index_of(std::string_view name) const {
  const std::string wanted = ascii_lower(name);
  const auto found = std::find_if(names_.begin(), names_.end(), [&](const std::string& each) {
    return ascii_lower(each) == wanted || canonical_column(each) == name;
  });
  return found == names_.end() ? npos : static_cast<size_t>(found - names_.begin());
}

ConlluPlace ConlluColumns::place_of(std::string_view name, std::string_view rows) const {
  if (const size_t column = index_of(name); column != npos && column > form) return {column, ""};
  std::string key(name == "names" ? key_of_names(rows) : name);
  std::replace_if(
      key.begin(), key.end(), [](char byte) { return is_blank(byte) || has("=|", byte); }, '_');
  return {misc, key};
}

ConlluPlace ConlluColumns::place_of_tags(const std::string& wanted, std::string_view rows) const {
  ConlluPlace place{index_of(wanted.empty() ? "upos" : wanted), ""};
  if (wanted.empty() && place.column == npos) place.column = count() - 1;
  if (has_only(wanted, is_digit)) {
    place.column = static_cast<size_t>(std::min(parse_number(wanted).value_or(0), 1e6)) - 1;
  } else if (place.column == npos && wanted.find_first_of("=|\t\n\r") == npos) {
    place = {misc, wanted == "names" ? std::string(key_of_names(rows)) : wanted};
  }
  if (place.column >= count() || place.column <= form) {
    fail(Fault::usage,
         "--column {} cannot be the tags of CoNLL-U. Give upos, xpos, a key of MISC, or a number from 3 to {}.",
         shown(wanted), count());
  }
  return place;
}

std::string ConlluColumns::layer_at(const ConlluPlace& place) const {
  if (place.key.empty()) return canonical_column(ascii_lower(names_[place.column]));
  return std::find(name_keys.begin(), name_keys.end(), place.key) != name_keys.end() ? "names" : place.key;
}

std::string ConlluColumns::describe(const ConlluPlace& place) const {
  return place.key.empty() ? names_[place.column] : place.key + "= of MISC";
}

std::string ConlluColumns::near_name(std::string_view key) const {
  const std::string lower = ascii_lower(key);
  for (const std::string& each : names_) {
    std::string name = ascii_lower(each);
    if (name.size() > 3 && (edit_distance(name, lower) == 1 ||
                            std::is_permutation(name.begin(), name.end(), lower.begin(), lower.end())))
      return name;
  }
  return "";
}

std::optional<std::string_view> name_attribute(std::string_view misc) {
  if (!has(misc, '=')) return std::nullopt;
  for (const std::string_view key : name_keys) {
    const auto value = attribute(misc, key);
    if (value && parse_span_tag(*value)) return value;
  }
  return std::nullopt;
}

bool is_users_key(std::string_view key) {
  return !key.empty() && !key.starts_with("Space") && !is_among(key, "TokenRange Unsure") &&
         !is_about_tagging(key) && std::find(name_keys.begin(), name_keys.end(), key) == name_keys.end();
}

std::string unescaped_from_misc(std::string value) {
  for (size_t at = 0; (at = value.find('\\', at)) < value.size() - 1; ++at) {
    if (has("p\\", value[at + 1])) value.replace(at, 2, value[at + 1] == 'p' ? "|" : "\\");
  }
  return value;
}

std::string unescaped_gap(std::string_view value) {
  std::string gap;
  for (size_t at = 0; at < value.size(); ++at) {
    const std::string_view rest = value.substr(at);
    const size_t plain = rest.size() > 1 && rest[0] == '\\' ? std::string_view("stnr").find(rest[1]) : npos;
    uint32_t code = 0;
    if (rest.size() >= 6 && rest.starts_with("\\u")) std::from_chars(&rest[2], &rest[2] + 4, code, 16);
    code > 0 ? sdk::append_utf8(gap, code) : void(gap += plain != npos ? " \t\n\r"[plain] : rest[0]);
    at += code > 0 ? 5 : plain != npos ? 1 : 0;
  }
  return gap;
}

std::optional<std::string_view> comment_value(std::string_view line, std::string_view key) {
  if (!line.starts_with('#')) return std::nullopt;
  line = strip_blanks(line.substr(1));
  if (!line.starts_with(key)) return std::nullopt;
  line = strip_blanks(line.substr(key.size()));
  return line.starts_with('=') ? std::optional(strip_blanks(line.substr(1))) : std::nullopt;
}

void split_fields(std::string_view row, std::vector<std::string_view>& fields) {
  constexpr size_t most_fields = 256;
  fields.clear();
  size_t begin = 0;
  for (size_t at = 0; at < row.size() && fields.size() < most_fields; ++at) {
    if (row[at] != '\t') continue;
    fields.push_back(row.substr(begin, at - begin));
    begin = at + 1;
  }
  fields.push_back(row.substr(begin));
}

std::optional<std::string_view> attribute(std::string_view attributes, std::string_view key) {
  for (size_t begin = 0, end = 0; begin < attributes.size(); begin = end + 1) {
    end = std::min(attributes.find('|', begin), attributes.size());
    const std::string_view item = attributes.substr(begin, end - begin);
    if (item.size() > key.size() && item[key.size()] == '=' && item.starts_with(key))
      return item.substr(key.size() + 1);
  }
  return std::nullopt;
}

void set_attribute(std::string& attributes, std::string_view key, std::string_view value) {
  if (const auto old = attribute(attributes, key)) {
    const auto at = static_cast<size_t>(old->data() - attributes.data());
    const size_t begin = at - key.size() - 1;
    value.empty() ? attributes.erase(begin - (begin > 0 ? 1 : 0), key.size() + old->size() + 2)
                  : attributes.replace(at, old->size(), value);
  } else if (!value.empty()) {
    attributes = attributes == "_" || attributes.empty() ? "" : attributes + '|';
    attributes.append(key).append("=").append(value);
  }
  if (attributes.empty()) attributes = "_";
}

}  // namespace cotag
