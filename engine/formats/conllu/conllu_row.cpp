#include "engine/formats/conllu/conllu_row.hpp"

#include "engine/core/base/error.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/terms/layer_names.hpp"

namespace cotag {
namespace {

// Confidence=0.9, and Tag1=, Tag2= and so on in a sentence with n best taggings. Others are the user's own.
bool describes_a_tagging(std::string_view key, std::string_view item, bool has_nbest) {
  if (key == "Confidence") return item.size() > key.size() && parse_number(item.substr(key.size() + 1));
  return has_nbest && key.starts_with("Tag") && has_only(key.substr(3), is_digit);
}

// As Universal Dependencies escapes a value in MISC. One that is a gap has nothing left that looks like a
// space.
std::string escaped_for_misc(std::string_view value, bool is_gap = false) {
  constexpr std::string_view special = "\t\n\r|\\ ";
  std::string escaped;
  for (size_t at = 0; at < value.size();) {
    const size_t begin = at;
    const size_t index = value[at] == ' ' && !is_gap ? npos : special.find(value[at]);
    const uint32_t character = sdk::next_character(value, at);
    if (index != npos) {
      escaped += {'\\', "tnrp\\s"[index]};
    } else {
      escaped += is_gap ? fmt::format("\\u{:04X}", character) : value.substr(begin, at - begin);
    }
  }
  return escaped;
}

// LemmaGuess, FeatsConfidence
std::string key_about(std::string layer, std::string_view what) {
  if (is_lower(layer[0])) layer[0] = static_cast<char>(layer[0] - 'a' + 'A');
  return layer.append(what);
}

// Features are in the order of their names, and so are the values of one, whatever order a sheet had them in.
std::string sorted_features(std::string_view features, bool with_values = true) {
  std::vector<std::string> items = split(features, '|');
  if (!std::all_of(items.begin(), items.end(), [](const std::string& item) { return has(item, '='); }))
    return std::string(features);
  const auto sort = [](std::vector<std::string>& all) {
    std::ranges::stable_sort(all, {}, [](const std::string& each) { return ascii_lower(each); });
  };
  for (std::string& item : items) {
    if (!with_values || !has(item, ',')) continue;
    std::vector<std::string> values = split(item.substr(item.find('=') + 1), ',');
    sort(values);
    item.replace(item.find('=') + 1, npos, join(values, ","));
  }
  sort(items);
  return join(items, "|");
}

}  // namespace

ConlluRow::ConlluRow(const Document& document, const TagColumns& columns, const ConlluColumns& layout)
    : columns_(columns), layout_(layout), tag_(layout.place_of_tags(columns.layer(), document.text)) {
  const bool extras = columns.options().sheet || columns.has_confidences() || columns.ranks() > 0;
  bool needs_misc = extras;
  for (const FurtherColumn& column : columns.further()) {
    const bool is_line = column.holds(kinds::morphemes) &&
                         (column.predicted || document.labels(morpheme_layers[morpheme_line]) != nullptr);
    further_.push_back(
        layout.place_of(is_line ? morpheme_keys.at(index_in(morpheme_layers, column.name)) : column.name,
                        column.predicted ? document.text : std::string_view()));
    needs_misc = needs_misc || further_.back().column == npos;
  }
  if (needs_misc && layout.misc == npos)
    fail(Fault::usage, "{} has no MISC column for more than the tags. Use --to jsonl.", document.file);
  if (!tag_.key.empty() || columns.ranks() > 0) columns.refuse_tags_with("|", "a bar, which MISC cannot hold");
  if (!columns.spared().empty()) {
    columns.note(fmt::format("{} holds tags of another kind, so these go to {}. --column {} replaces them.",
                             layout.describe(layout.place_of(columns.spared())), layout.describe(tag_),
                             columns.spared()));
  }
}

void ConlluRow::set(std::string_view key, std::string_view value) {
  if (layout_.misc == npos || (value.empty() && !has(fields_[layout_.misc], key))) return;
  std::string attributes(fields_[layout_.misc]);
  set_attribute(attributes, key, value);
  fields_[layout_.misc] = misc_ = std::move(attributes);
}

void ConlluRow::set(const ConlluPlace& place, std::string_view value) {
  if (!place.key.empty()) return set(place.key, value == "_" ? "" : escaped_for_misc(value));
  const bool breaks_row = has_any(value, [](char byte) { return is_blank(byte) && byte != ' '; });
  if (breaks_row) value = kept_.emplace_back(escaped_for_misc(value));
  fields_[place.column] = value.empty() ? "_" : value;
}

void ConlluRow::copy(std::string_view row, bool had_nbest) {
  kept_.clear();
  split_fields(row, fields_);
  if (!columns_.is_retagged() || layout_.misc == npos ||
      !(has(fields_[layout_.misc], "Tag") || has(fields_[layout_.misc], "Confidence")))
    return;
  // What an earlier run said of its tags does not hold for the new ones.
  for (const std::string& item : split(fields_[layout_.misc], '|')) {
    const std::string key = item.substr(0, item.find('='));
    if (describes_a_tagging(key, item, had_nbest)) set(key, "");
  }
}

void ConlluRow::start(std::string id, std::string_view form) {
  kept_.clear();
  fields_.assign(layout_.count(), "_");
  fields_[0] = id_ = std::move(id);
  fields_[ConlluColumns::form] = form;
}

void ConlluRow::add_own_columns(uint32_t word) {
  // A whole MISC goes first, since the others may add to it.
  for (const bool whole_columns : {true, false}) {
    for (size_t index = 0; index < further_.size(); ++index) {
      const FurtherColumn& column = columns_.further()[index];
      if (column.predicted || further_[index].key.empty() != whole_columns) continue;
      const std::string_view value = columns_.value(column, word);
      const bool of_features = usual_kind(column.name) == kinds::bundles;
      if (of_features && value.empty() && !columns_.tags()[word].empty())
        columns_.note(
            "--to conllu writes empty features as _, which beside a tag means that the word has none.");
      set(further_[index], of_features ? kept_.emplace_back(sorted_features(value)) : value);
    }
  }
}

void ConlluRow::add_tags(uint32_t sentence, uint32_t word) {
  const std::string_view tag = columns_.tags()[word];
  tag_.key.empty() ? void(fields_[tag_.column] = tag.empty() ? "_" : tag)
                   : set(tag_.key, tag == no_value ? "" : tag);
  const bool sheet = columns_.options().sheet;
  if (sheet || columns_.options().marks) {
    set("ToLabel", columns_.is_to_label(word) ? "Yes" : "");
    set("Drawn", columns_.asked(word) == Asked::at_random ? "Random" : "");
  }
  if (sheet) set("Guess", escaped_for_misc(columns_.guesses()[word]));
  if (columns_.options().marks)
    fields_[layout_.misc] = kept_.emplace_back(sorted_features(fields_[layout_.misc], false));
  if (columns_.has_confidences()) set("Confidence", columns_.confidence(word));
  for (uint32_t rank = 0; rank < columns_.ranks(); ++rank)
    set(fmt::format("Tag{}", rank + 1), columns_.has_rank(sentence, rank) ? columns_.ranked(rank)[word] : "");
  if (!root_id_.empty()) add_placeholder(word);
  for (size_t index = 0; index < further_.size(); ++index) {
    const FurtherColumn& column = columns_.further()[index];
    if (!column.predicted) continue;
    const std::string_view value = columns_.value(column, word);
    set(further_[index],
        column.holds(kinds::bundles) && has(value, ',') ? kept_.emplace_back(sorted_features(value)) : value);
    if (sheet) set(key_about(column.name, "Guess"), escaped_for_misc((*column.predicted)[word]));
    const std::vector<float>& confidences = column.predicted->confidences;
    if (confidences.empty() && (layout_.misc == npos || !has(fields_[layout_.misc], "Confidence"))) continue;
    set(key_about(column.name, "Confidence"),
        confidences.empty() ? "" : fmt::format("{:.4f}", confidences[word]));
  }
}

void ConlluRow::plant_tree(const Document& document, uint32_t sentence) {
  const uint32_t first = document.sentence_starts[sentence];
  const uint32_t end = document.sentence_starts[sentence + 1];
  root_word_ = first;
  while (root_word_ < end && columns_.tags()[root_word_] == "PUNCT") ++root_word_;
  if (root_word_ == end) root_word_ = first;
  root_id_ = std::to_string(root_word_ - first + 1);
}

void ConlluRow::add_placeholder(uint32_t word) {
  const ConlluPlace head = layout_.place_of("head");
  const ConlluPlace relation = layout_.place_of("deprel");
  const ConlluPlace features = layout_.place_of("feats");
  if (features.key.empty()) set(features, kept_.emplace_back(sorted_features(fields_[features.column])));
  if (!head.key.empty() || !relation.key.empty() || fields_[head.column] != "_") return;
  set(head, word == root_word_ ? std::string_view("0") : root_id_);
  set(relation, word == root_word_ ? "root" : columns_.tags()[word] == "PUNCT" ? "punct" : "dep");
}

void ConlluRow::add_space_after(std::string_view gap) {
  if (gap.empty()) set("SpaceAfter", "No");
  if (!gap.empty() && gap != " ") set("SpacesAfter", escaped_for_misc(gap, true));
}

void ConlluRow::write(std::string& out) const {
  for (const std::string_view field : fields_) out.append(field).push_back('\t');
  out.back() = '\n';
}

}  // namespace cotag
