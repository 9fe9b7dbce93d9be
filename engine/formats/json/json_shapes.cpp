#include "engine/formats/json/json_shapes.hpp"

#include <cmath>

#include "engine/core/base/limits.hpp"
#include "engine/core/text/look.hpp"

namespace cotag {
namespace {

constexpr std::string_view begin_keys =
    "start startoffset begin beginoffset startchar charstart startidx startindex startpos startposition from";
constexpr std::string_view end_keys =
    "end endoffset endchar charend endidx endindex endpos endposition stop to";
constexpr std::string_view range_keys = "span offsets offset range pos position";
constexpr std::string_view type_keys =
    "label labels type tag entitytype entitylabel labeltype entitygroup category class entity";
constexpr std::string_view own_text_keys = "text word mention surface name value entity";

// A list of one stands for its item.
const Json* unwrapped(const Json* value) {
  return value != nullptr && value->is_array() && value->size() == 1 ? &(*value)[0] : value;
}

std::string_view plain_string(const Json* value) {
  const std::string_view text = value == nullptr ? "" : strip_blanks(string_of(*unwrapped(value)));
  return has(text, '\0') ? "" : text;
}

// Spreadsheets and pandas turn 3 into "3" and 3.0.
std::optional<size_t> offset_in(const Json* value) {
  if (value == nullptr) return std::nullopt;
  const double number =
      value->is_number() ? value->get<double>() : whole_number(string_of(*value)).value_or(-1);
  const double held = std::min(number, static_cast<double>(limits::line_bytes) + 1);
  return number >= 0 && number == std::floor(number) ? std::optional(static_cast<size_t>(held)) : std::nullopt;
}

class SpanFinder {
 public:
  // `outer` has the type and the text that the wrappers have given.
  void visit(const Json& value, const Mention& outer) {
    if (value.is_object()) return visit_object(value, outer);
    if (!value.is_array() || value.empty()) return;
    if (value[0].is_primitive() && !value[0].is_null()) return visit_tuple(value, outer);
    if (member(value[0], "result") != nullptr) return visit_annotations(value);
    for (const Json& each : value) visit(each, outer);
  }

  JsonSpans found;

 private:
  void add(Mention mention, size_t begin, size_t end, std::vector<Mention>& list) {
    found.malformed = found.malformed || mention.type.empty();
    mention.begin = begin;
    mention.end = end;
    if (!mention.type.empty()) list.push_back(std::move(mention));
  }

  // [0, 3, "PER"], [0, 3, "PER", "Ada"], ["PER", 0, 3] or ["Ada", 0, 3, "PER"].
  void visit_tuple(const Json& tuple, Mention mention) {
    const size_t first = tuple[0].is_string() ? 1 : 0;
    if (tuple.size() < first + 2 || !tuple[first].is_number() || !offset_in(&tuple[first]) ||
        !offset_in(&tuple[first + 1])) {
      found.malformed = found.malformed || (tuple.size() > 2 && tuple[0].is_number());
      return;
    }
    const bool has_more = tuple.size() > first + 2;

    if (has_more || first == 1) mention.type = plain_string(&tuple[has_more ? first + 2 : 0]);
    if (tuple.size() == 4) mention.text = plain_string(&tuple[first == 1 ? 0 : 3]);
    add(mention, *offset_in(&tuple[first]), *offset_in(&tuple[first + 1]), found.mentions);
  }

  // Label Studio lists the work of each person.
  void visit_annotations(const Json& annotations) {
    found.several_annotations = annotations.size() > 1;
    for (const Json& annotation : annotations) {
      const Json* results = member(annotation, "result");
      const Json* cancelled = member(annotation, "wascancelled");
      if (results != nullptr && (cancelled == nullptr || *cancelled != true)) {
        found.no_results = results->empty();
        for (const Json& result : *results) {
          if (const Json* value = member(result, "value")) visit(*value, {});
        }
        return;
      }
    }
    found.cancelled = true;
  }

  void visit_object(const Json& object, Mention mention) {
    const Json* type = member(object, type_keys);
    const Json* text = member(object, own_text_keys);
    if (!plain_string(type).empty()) mention.type = plain_string(type);
    if (text != type && !plain_string(text).empty()) mention.text = plain_string(text);
    const Json* begin = member(object, begin_keys);
    const Json* end = member(object, end_keys);
    const Json* length = member(object, "length");
    const Json* range = unwrapped(member(object, range_keys));
    if (begin == nullptr && range != nullptr && range->is_array() && range->size() == 2 &&
        (*range)[0].is_number()) {
      begin = &(*range)[0];
      end = &(*range)[1];
    }
    if (begin == nullptr && length != nullptr) begin = range;
    const Json* first_word = member(object, "tokenstart starttoken");
    const Json* last_word = member(object, "tokenend");
    // Prodigy's token_end is the last word, not the one after it.
    const bool in_words = offset_in(first_word) && offset_in(last_word);
    if (in_words) add(mention, *offset_in(first_word), *offset_in(last_word) + 1, found.in_words);
    if (offset_in(begin) && (offset_in(end) || offset_in(length))) {
      add(mention, *offset_in(begin), offset_in(end) ? *offset_in(end) : *offset_in(begin) + *offset_in(length),
          found.mentions);
    } else if (begin != nullptr || end != nullptr) {
      found.malformed = found.malformed || !in_words;
    } else if (!in_words) {
      visit_members(object, mention);
    }
  }

  // {"label": "PER", "points": [...]}, {"PER": [[0, 3]]} or {"PER": {"Ada": [[0, 2]]}}.
  void visit_members(const Json& object, const Mention& outer) {
    const size_t before = found.mentions.size();
    const bool keys_say_it = std::ranges::all_of(object, [](const Json& each) { return each.is_structured(); });
    for (auto item = object.begin(); item != object.end(); ++item) {
      if (!may_hold_spans(item.key())) continue;
      Mention inner = outer;
      if (keys_say_it && rank_as_spans(item.key()) == 0 && member(object, type_keys) == nullptr)
        (inner.type.empty() ? inner.type : inner.text) = strip_blanks(item.key().c_str());
      visit(*item, inner);
    }
    found.malformed = found.malformed || (found.mentions.size() == before && !outer.type.empty());
  }
};

// Python writes tuples in round brackets, and strings in either kind of quotes.
std::string json_from_python(std::string_view text) {
  std::string json;
  char quote = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    if (quote != 0 && byte == '\\' && at + 1 < text.size()) {
      ++at;
      json.append(text[at] == '\'' ? "" : "\\").push_back(text[at]);
    } else if (has("'\"", byte) && (quote == 0 || quote == byte)) {
      quote = quote == 0 ? byte : '\0';
      json += '"';
    } else if (quote != 0) {
      json.append(byte == '"' ? "\\" : "").push_back(byte);
    } else {
      json += byte == '(' ? '[' : byte == ')' ? ']' : byte;
    }
  }
  return json;
}

}  // namespace

JsonSpans json_spans_in(const Json& value) {
  SpanFinder finder;
  finder.visit(value, {});
  return std::move(finder.found);
}

std::optional<std::vector<Mention>> spans_in_cell(std::string_view cell) {
  if (cell.empty() || cell == "[]") return std::vector<Mention>();
  const auto is_shallow = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    return static_cast<size_t>(depth) < limits::nesting;
  };
  const Json value = Json::parse(json_from_python(cell), is_shallow, false);
  JsonSpans spans = json_spans_in(value);
  return spans.malformed || spans.mentions.empty() ? std::nullopt : std::optional(std::move(spans.mentions));
}

int rank_as_spans(std::string_view key) {
  constexpr std::string_view keys =
      "entities spans ents annotations annotation completions mentions namedentities";
  const size_t place = place_among(key, keys);
  return place != npos ? static_cast<int>(keys.size() - place) + 1 : rank_as_tags(key) > 0 ? 1 : 0;
}

bool may_hold_spans(std::string_view key) {
  return !names_guesses(key) && rank_as_words(key) == 0 &&
         place_among(key, "sents sentences relations drafts nbest ranges meta metadata") == npos;
}

}  // namespace cotag
