// JSON and JSON Lines, in the shapes that data sets and labelling tools use.
#include <limits>

#include "engine/core/base/limits.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/json/json_places.hpp"
#include "engine/formats/json/json_sentences.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/terms/tag_names.hpp"

namespace cotag {
namespace {

bool holds_records(const Json& value) {
  return is_record(value) || are_pairs(value) ||
         (value.is_structured() && std::ranges::any_of(value, holds_records));
}

bool says_nothing(const Json& value) {
  return value.is_null() || (value.is_structured() && std::ranges::all_of(value, says_nothing));
}

// "text" is the key of a word in some files, and of a whole document in others.
bool is_one_word(const Json& object, Keyed word) {
  if (!names_text(word.key)) return true;
  const Json* tag = member(object, "tag upos pos ner");
  return tag != nullptr && tag->is_string() && !has(string_of(*word.value), ' ');
}

Json list_of_words(const Json& text) {
  Json words = Json::array();
  for (const std::string_view word : split_at_blanks(string_of(text), limits::sentence_words + 1))
    words.push_back(word);
  return words;
}

// Whichever are as many as the tags: what stands between spaces, the characters, or words and single marks.
Json units_of(const Json& text, size_t tags, const Input& input) {
  constexpr uint32_t marks = COTAG_CHAR_PUNCTUATION | COTAG_CHAR_SYMBOL;
  Json spaced = list_of_words(text);
  if (spaced.size() == tags) return spaced;
  const std::string_view whole = string_of(text);
  const bool characters = count_characters(whole) == tags;
  Json units = Json::array();
  bool in_word = false;
  for (size_t at = 0, start = 0; at < whole.size() && units.size() <= tags; start = at) {
    const bool alone = (char_properties(sdk::next_character(whole, at)) & marks) != 0 || characters;
    const bool blank = is_blank(whole[start]) && !characters;
    if (!blank && (alone || !in_word)) units.push_back("");
    if (!blank) units.back().get_ref<std::string&>() += whole.substr(start, at - start);
    in_word = !alone && !blank;
  }
  if (units.size() != tags) return spaced;
  if (!characters)
    input.note("the tags fit the text only with its punctuation split off. Give \"tokens\" to leave no doubt.",
               Level::warning);
  return units;
}

// A tag for each word, under a key that is not named for tags.
bool looks_like_tags(const Json& value, size_t words) {
  const Json& list = value.is_string() ? list_of_words(value) : value;
  const auto is_tag = [](const Json& each) { return is_well_known_tag(string_of(each)); };
  return list.is_array() && list.size() == words && words > 1 &&
         static_cast<size_t>(std::ranges::count_if(list, is_tag)) * 2 > words;
}

class JsonRecords {
 public:
  JsonRecords(Input& input, const Layout& layout, Builder& builder)
      : input_(input), layout_(layout.json), builder_(builder), sentences_(input, layout, builder) {}

  // `json` is one whole value that starts at this line, and is not nested past the limit.
  void read(std::string& json, uint32_t line, size_t offset) {
    sentences_.line = line;
    places_.reset();
    if (input_.gives_back || has(json, own_key)) places_ = std::make_unique<JsonPlaces>(json, offset);
    // A parsed value takes some twenty times the room of its text.
    if (static_cast<size_t>(std::ranges::count(json, ',')) > 8 * limits::sentence_words)
      refuse("this JSON value has too many items. Use JSON Lines.");
    Json value;
    try {
      value = Json::parse(json);
    } catch (const Json::parse_error& error) {
      sentences_.line +=
          static_cast<uint32_t>(std::ranges::count(std::string_view(json).substr(0, error.byte - 1), '\n'));
      const std::string_view what = error.what();
      refuse(fmt::format(
          "this is not valid JSON ({}). Mend the line.",
          clipped(what.substr(what.find(": ") + 2, what.find("; last read") - what.find(": ") - 2), 120)));
    } catch (const Json::out_of_range&) {
      refuse("a number in this JSON is too large. Put it in quotes.");
    }
    if (input_.gives_back && !places_->match(value)) refuse("a key comes twice in this JSON. Take one out.");
    visit(value);
    if (!input_.options.word_column.empty() && !sentences_.has_word_key &&
        builder_.finished() + builder_.open_words() > 0) {
      refuse(fmt::format("this record has no key {}. Give --word-column the key of its words.",
                         shown(input_.options.word_column)));
    }
  }

 private:
  [[noreturn]] void refuse(std::string_view message) const { sentences_.refuse(message); }

  void visit(const Json& value) {
    if (value.is_object()) return visit_object(value);
    if (value.is_null() || value.empty()) return;
    if (input_.gives_back && value.is_array() && !is_record(value) && !value[0].is_structured())
      refuse("--to same adds a key to each record, and this list is none. Use --to jsonl.");
    if (!value.is_array())
      refuse("a sentence was expected here, such as {\"tokens\": [...], \"tags\": [...]}.");
    // As spaCy's examples are written.
    if (is_record(value)) return as_piece(value[1], &value[0], [&] { add_text(value[0], value[1]); });
    if (value.size() == 2 && value[0].is_string() && value[1].is_array())
      return visit_object(Json::object({{"text", value[0]}, {"tags", value[1]}}));
    if (value[0].is_string()) {
      const auto spaced =
          std::ranges::count_if(value, [](const Json& each) { return has(string_of(each), ' '); });
      if (static_cast<size_t>(spaced) * 2 <= value.size())
        return sentences_.add_sentence(value, {}, {}, nullptr);
      for (const Json& each : value) sentences_.add_text(each, nullptr);
    } else if (!input_.gives_back && layout_.parallel_lists && are_parallel_lists(value)) {
      sentences_.add_sentence(value[0], {&value[1]}, {}, nullptr);
    } else if (!input_.gives_back && layout_.pairs && are_pairs(value)) {
      sentences_.add_sentence(value, {}, {}, nullptr);
    } else {
      for (const Json& each : value) visit(each);
      builder_.end_sentence();
    }
  }

  // Prodigy keeps the examples that a person turned down, with the labels that were wrong.
  bool is_turned_down(const Json& object) const {
    const Json* answer = member(object, "answer");
    if (answer == nullptr || input_.expects_text() || !is_among(string_of(*answer), "reject ignore"))
      return false;
    input_.note("left out the records whose \"answer\" is \"reject\" or \"ignore\".", Level::warning);
    return true;
  }

  Keyed text_of(const Json& object) {
    if (const Keyed word = sentences_.words_of(object, false)) return word;
    if (!layout_.text_key.empty() && object.contains(layout_.text_key))
      return {&object[layout_.text_key], "text"};
    return {member(object, text_keys), "text"};
  }

  template <class Add>
  void as_piece(const Json& record, const Json* text, const Add& add) {
    builder_.begin_piece();
    add();
    if (input_.gives_back) builder_.end_piece(places_->annotator(record, text));
  }

  // Of a record's document, by a key of its own.
  void follow_document(const Json& object) {
    const Json* key = member(object, "document docid documentid");
    if (key == nullptr || !key->is_primitive()) return;
    sentences_.names_documents = true;
    if (std::exchange(document_, *key) == *key) return;
    const Json* id = member(object, "documentid docid");
    builder_.begin_document(id != nullptr ? plain_value(*id) : key->is_string() ? plain_value(*key) : "");
    for (auto item = object.begin(); item != object.end(); ++item) {
      if (item.key().starts_with(document_key))
        builder_.header()->metadata.emplace_back(item.key().substr(document_key.size()), plain_value(*item));
    }
  }

  // A service must get an answer to each.
  void pass_over(const Json& record) {
    const bool is_empty =
        std::ranges::any_of(record.items(), [](const auto& item) { return names_text(item.key()); });
    if (!is_empty && !input_.gives_back)
      refuse("this record has no words. Give it \"tokens\" and \"tags\", or \"text\".");
    if (!is_empty && !record.empty())
      input_.flaw(sentences_.line,
                  "this record has no \"text\", so it gets no words. --word-column names another key.");
    const Json none = "";
    as_piece(record, &none, [] {});
  }

  void visit_object(const Json& object) {
    if (is_turned_down(object)) return;
    // A task of Label Studio has its text apart from its annotations, of which it may have none yet.
    const Json* data = member(object, "data");
    const Json* work = member(object, "annotations completions");
    if (data != nullptr && data->is_object() && work != nullptr && !work->empty()) {
      if (const Keyed text = text_of(*data))
        return as_piece(object, text.value, [&] { add_text(*text.value, object); });
    }
    follow_document(object);
    if (const Keyed words = sentences_.words_of(object, true))
      return as_piece(object, member(object, text_keys), [&] { add_words(*words.value, object); });
    const Keyed text = text_of(object);
    const Json* inner = member(object, "sentences paragraphs documents data examples rows items");
    if (inner != nullptr && inner->is_structured() && (!text || holds_records(*inner))) {
      if (object.contains("sentences") || object.contains("paragraphs")) builder_.begin_document();
      return visit(*inner);
    }
    if (text && text.value->is_array())
      return as_piece(object, nullptr, [&] { add_words(*text.value, object); });
    if (text && !text.value->is_null())
      return as_piece(object, text.value, [&] { add_word_or_text(text, object); });
    if (!holds_records(object)) return pass_over(object);
    for (const Json& each : object) {
      if (each.is_structured() && holds_records(each)) visit(each);
    }
  }

  // Nothing when the record has no key for them. `named` leaves out the keys that are not named for spans.
  std::optional<JsonSpans> spans_of(const Json& record, bool named = false) const {
    std::optional<JsonSpans> best;
    std::pair<bool, int> best_merit;
    for (auto item = record.begin(); !input_.expects_text() && item != record.end(); ++item) {
      const bool asked = is_named(item.key(), input_.options.column);
      const int rank = asked ? std::numeric_limits<int>::max() : rank_as_spans(item.key());
      if (!item->is_structured() || (!asked && !may_hold_spans(item.key())) || (rank == 0 && named)) continue;
      JsonSpans spans = json_spans_in(*item);
      const bool proved = layout_.span_keys.contains(item.key());
      if (spans.malformed && (rank > 0 || proved)) refuse_annotations(item.key());
      // A tool may write an empty list under each of the keys that it does not use.
      const bool holds_none =
          !spans.cancelled && (proved || spans.no_results || (rank > 0 && says_nothing(*item)));
      const std::pair merit(asked || !spans.empty(), rank);
      if (spans.malformed || (spans.empty() && !holds_none) || (best && merit <= best_merit)) continue;
      best = std::move(spans);
      best_merit = merit;
    }
    if (best && best->several_annotations)
      input_.note("some tasks have several annotations. Took the first that was not cancelled.");
    return best;
  }

  [[noreturn]] void refuse_annotations(std::string_view key) const {
    refuse(
        fmt::format("{} holds annotations that cotag does not understand. Write each span as [start, end, "
                    "\"TYPE\"], or as an object with \"start\", \"end\" and \"label\".",
                    shown(key)));
  }

  // For a record that gave no tags, in a file that has given none.
  void refuse_unread_annotations(const Json& record, size_t words) const {
    if (sentences_.has_tags || !layout_.span_keys.empty() || input_.expects_text()) return;
    for (auto item = record.begin(); item != record.end(); ++item) {
      if (names_guesses(item.key()) || rank_as_words(item.key()) > 0 || says_nothing(*item)) continue;
      if (looks_like_tags(*item, words))
        refuse(fmt::format("{} holds tags, but is no name that cotag knows. Give it as --column.",
                           shown(item.key())));
      if (!item->is_structured() || !may_hold_spans(item.key())) continue;
      const JsonSpans spans = json_spans_in(*item);
      const bool of_objects = item->is_object() || (*item)[0].is_structured();
      const bool named = rank_as_spans(item.key()) > 1 || (rank_as_spans(item.key()) == 1 && of_objects);

      if ((named && !spans.cancelled) || (spans.malformed && item->is_array() && (*item)[0].is_object()))
        refuse_annotations(item.key());
    }
  }

  // Trankit has the words of a contraction under its token.
  void add_expanded(const Json& tokens, Json record) {
    Json words = Json::array();
    for (const Json& token : tokens) {
      const Json* parts = member(token, "expanded");
      if (parts == nullptr || !parts->is_array() || parts->empty()) {
        words.push_back(token);
        continue;
      }
      if (!record["ranges"].is_array()) record["ranges"] = Json::array();
      record["ranges"].push_back({{"first", words.size()},
                                  {"end", words.size() + parts->size()},
                                  {"text", token.value("text", Json())}});
      words.insert(words.end(), parts->begin(), parts->end());
    }
    sentences_.add_sentence(words, {}, record, nullptr);
  }

  void add_words(const Json& words, const Json& record) {
    if (std::ranges::any_of(words, [](const Json& each) { return each.contains("expanded"); }))
      return add_expanded(words, record);
    Keyed tags = sentences_.tags_of(record, true);
    const bool nested = !words.empty() && words[0].is_array() && (tags || !layout_.pairs || !are_pairs(words));
    if (nested) return add_lists_of_words(words, tags.value);
    if (tags && (tags.value->empty() ? !layout_.span_keys.empty() : (*tags.value)[0].is_structured()) &&
        spans_of(record))
      tags = {};
    const Keyed own = words.empty() || tags ? Keyed{} : sentences_.tags_of(words[0], false);
    const bool asks_own = own && is_named(own.key, input_.options.column);
    auto spans = tags || asks_own ? std::nullopt : spans_of(record, static_cast<bool>(own));
    if (own && spans && spans->empty() && layout_.span_keys.empty()) spans.reset();
    sentences_.add_sentence(words, tags, record, spans ? &*spans : nullptr);
    refuse_unread_annotations(record, words.size());
  }

  void add_lists_of_words(const Json& lists, const Json* tags) {
    for (size_t index = 0; index < lists.size(); ++index) {
      const bool tagged = tags != nullptr && tags->size() == lists.size() && (*tags)[index].is_array();
      if (!lists[index].is_array() || (tags != nullptr && !tagged && !input_.expects_text()))
        refuse("each sentence here needs a list of words and a list of tags.");
      sentences_.add_sentence(lists[index], {tagged ? &(*tags)[index] : nullptr}, {}, nullptr);
    }
  }

  void add_text(const Json& text, const Json& record) {
    const auto spans = spans_of(record);
    if (!spans)
      refuse_unread_annotations(record, split_at_blanks(string_of(text), limits::sentence_words).size());
    sentences_.add_text(text, spans ? &*spans : nullptr, record);
  }

  void add_word_or_text(Keyed text, const Json& record) {
    const std::string_view words = string_of(*text.value);
    if (!input_.expects_text() && !spans_of(record)) {
      Keyed tags = sentences_.tags_of(record, true);
      const Keyed joined = tags || !has(words, ' ') ? Keyed{} : sentences_.tags_of(record, false);
      const Json split_tags = joined ? list_of_words(*joined.value) : Json();
      if (split_tags.size() > 1 && split_tags.size() == list_of_words(*text.value).size())
        tags = {&split_tags, joined.key};
      if (tags && !tags.value->empty() && (*tags.value)[0].is_primitive())
        return sentences_.add_sentence(units_of(*text.value, tags.value->size(), input_), tags, record,
                                       nullptr);
    }
    const bool asked_text = !input_.options.word_column.empty() && has(words, ' ');
    // Stanza lists a token of several words before them.
    if (const Json* id = member(record, "id"); id != nullptr && id->is_array() && id->size() == 2) return;
    if (asked_text || !is_one_word(record, text) || spans_of(record)) return add_text(*text.value, record);
    if (const Json* id = member(record, "sentenceid sentid sentenceno sentence sent sid");
        id != nullptr && std::exchange(sentence_, *id) != *id)
      builder_.end_sentence();
    sentences_.add_word(record, std::nullopt);
  }

  Input& input_;
  const JsonLayout& layout_;
  Builder& builder_;
  JsonSentences sentences_;
  std::unique_ptr<JsonPlaces> places_;
  Json document_;
  Json sentence_;
};

// An outer list of objects is taken an item at a time, so that its length costs no memory.
class JsonParser : public Parser {
 public:
  JsonParser(Input& input, const Layout& layout, Builder& builder)
      : Parser(input, builder), records_(input, layout, builder) {}

  void read(std::string_view line, uint32_t number) override {
    offset_ = input_.offset;
    for (const char byte : line) {
      ++offset_;
      take(byte, number);
    }
    if (in_string_)
      input_.refuse(
          number, "a string is not closed on its line. In JSON, write a quote as \\\" and a line end as \\n.");
    if (!value_.empty()) value_ += '\n';
    if (value_.empty()) builder_.pass_to(offset_ + 1);
  }

  void finish() override {
    if (!value_.empty() || in_list_)
      input_.refuse(value_line_, "the JSON that starts here is never closed. Is the file cut short?");
    builder_.end_sentence();
  }

 private:
  void take(char byte, uint32_t number) {
    if (value_.empty() && !starts_value(byte, number)) return;
    if (value_.size() >= limits::line_bytes) {
      input_.refuse(value_line_, "this JSON value is longer than {} MB, which is the limit. Use JSON Lines.",
                    limits::line_bytes >> 20U);
    }
    if (byte == '{' && depth_ == 1 && !in_list_ && strip_blanks(value_) == "[") {
      in_list_ = true;
      value_.clear();
      depth_ = 0;
      value_line_ = number;
    }
    value_ += byte;
    if (in_string_) {
      in_string_ = escaped_ || byte != '"';
      escaped_ = !escaped_ && byte == '\\';
    } else if (byte == '"') {
      in_string_ = true;
    } else if (byte == '[' || byte == '{') {
      if (++depth_ > limits::nesting)
        input_.refuse(number,
                      "this JSON is nested more than {} deep, which is the limit. Is a bracket missing?",
                      limits::nesting);
    } else if ((byte == ']' || byte == '}') && --depth_ == 0) {
      records_.read(value_, value_line_, offset_ - value_.size());
      value_.clear();
    }
  }

  bool starts_value(char byte, uint32_t number) {
    if (is_blank(byte) || byte == ',') return false;
    if (in_list_ && byte == ']') {
      in_list_ = false;
      builder_.end_sentence();
      return false;
    }
    if (byte != '{' && byte != '[')
      input_.refuse(number,
                    "a JSON object or list was expected here. Mend the line, or name another --format.");
    value_line_ = number;
    return true;
  }

  JsonRecords records_;
  std::string value_;
  uint32_t value_line_ = 0;
  size_t offset_ = 0;  // after the byte in hand
  size_t depth_ = 0;
  bool in_list_ = false;
  bool in_string_ = false;
  bool escaped_ = false;
};

}  // namespace

MakeWriter make_json_writer, make_jsonl_writer;

extern const Format json_format{"json",           "",    "json", "JSON", nullptr, make_parser<JsonParser>,
                                make_json_writer, false, true};
extern const Format jsonl_format{"jsonl",           "ndjson", "jsonl ndjson",
                                 "JSON Lines",      nullptr,  make_parser<JsonParser>,
                                 make_jsonl_writer, false,    true};

}  // namespace cotag
