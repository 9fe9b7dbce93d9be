#include "engine/formats/conllu/conllu_columns.hpp"

#include "engine/base/error.hpp"
#include "engine/base/strings.hpp"
#include "engine/text/characters.hpp"

namespace cotag {

ConlluColumns::ConlluColumns(std::string_view names, const std::string& wanted) {
  const auto all =
      split_at_blanks(names.empty() ? "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC" : names);
  const auto index_of = [&](std::string_view name) {
    const auto found = std::find_if(
        all.begin(), all.end(), [&](std::string_view each) { return ascii_lower(each) == ascii_lower(name); });
    return found == all.end() ? npos : static_cast<size_t>(found - all.begin());
  };
  count = all.size();
  form = index_of("form");
  misc = index_of("misc");
  tag = index_of(wanted.empty() ? "upos" : wanted);
  if (wanted.empty() && tag == npos) tag = count - 1;
  if (has_only(wanted, is_digit)) {
    tag = static_cast<size_t>(std::min(parse_number(wanted).value_or(0), 1e6)) - 1;
  } else if (tag == npos && wanted.find_first_of("=|\t\n\r") == npos) {
    tag = misc;
    tag_key = wanted;
    const std::string key = ascii_lower(wanted);
    for (const std::string_view each : all) {
      const std::string name = ascii_lower(each);
      if (name.size() > 3 && near_name.empty() &&
          (edit_distance(name, key) == 1 ||
           std::is_permutation(name.begin(), name.end(), key.begin(), key.end())))
        near_name = name;
    }
  }
  if (tag >= count || tag == 0 || tag == form) {
    fail(Fault::usage,
         "--column {} cannot be the tags of CoNLL-U. Give upos, xpos, a key of MISC, or a number from 3 to {}.",
         shown(wanted), count);
  }
  tag_name = tag_key.empty() ? std::string(all[tag]) : tag_key + "= of MISC";
}

std::string_view ConlluColumns::tag_in(const std::vector<std::string_view>& fields) const {
  const std::string_view field = strip_blanks(fields[tag]);
  return tag_key.empty() ? field : attribute(field, tag_key).value_or(field.substr(0, 0));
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
