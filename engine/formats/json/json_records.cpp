#include "engine/formats/json/json_records.hpp"

#include "engine/base/json_memory.hpp"
#include "engine/base/limits.hpp"
#include "engine/base/strings.hpp"
#include "engine/formats/detect/evidence.hpp"
#include "engine/formats/stream/mentions.hpp"
#include "engine/formats/terms/column_names.hpp"
#include "engine/formats/text/running_text.hpp"
#include "engine/text/characters.hpp"

namespace cotag {
namespace {

using Json = nlohmann::json;

std::string_view text_of(const Json& value) {
  return value.is_string() ? std::string_view(value.get_ref<const std::string&>()) : "";
}

// The first member with one of these keys, or null.
const Json* member(const Json& object, std::string_view keys) {
  for (const std::string_view key : split_at_blanks(keys)) {
    if (const auto found = object.find(key); found != object.end() && !found->is_null()) return &*found;
  }
  return nullptr;
}

// A tool may write an empty list under each of the keys that it does not use.
const Json* mentions_of(const Json& object) {
  const Json* found = nullptr;
  for (const char* key : {"entities", "spans", "ents"}) {
    const Json* list = member(object, key);
    if (list != nullptr && (found == nullptr || found->empty())) found = list;
  }
  return found;
}

// The spans of a task from Label Studio: those of its first annotation that was not cancelled.
std::optional<Json> mentions_in_annotations(const Json& annotations) {
  for (const Json& annotation : annotations) {
    const Json* results = member(annotation, "result");
    const Json* cancelled = member(annotation, "was_cancelled");
    if (results == nullptr || (cancelled != nullptr && *cancelled == true)) continue;
    Json mentions = Json::array();
    for (const Json& result : *results) {
      const Json* value = member(result, "value");
      if (value != nullptr && value->contains("labels")) mentions.push_back(*value);
    }
    return mentions;
  }
  return std::nullopt;
}

bool is_pair(const Json& value) {
  return value.is_array() && value.size() >= 2 && value.size() <= 4 && value[0].is_string() &&
         value[1].is_primitive();
}

class Records : public JsonRecords {
 public:
  Records(Input& input, Builder& builder) : input_(input), builder_(builder), text_(input, builder) {
    input.follows_column = input.follows_word_column = true;
  }

  void read(std::string_view json, uint32_t line) override {
    line_ = line;
    // A parsed value takes some twenty times the room of its text.
    if (static_cast<size_t>(std::count(json.begin(), json.end(), ',')) > 8 * limits::sentence_words)
      refuse("this JSON value has too many items. Use JSON Lines.");
    Json value;
    try {
      value = Json::parse(json);
    } catch (const Json::parse_error& error) {
      line_ += static_cast<uint32_t>(
          std::count(json.begin(), json.begin() + std::min(error.byte - 1, json.size()), '\n'));
      const std::string_view what = error.what();
      refuse(fmt::format(
          "this is not valid JSON ({}). Mend the line.",
          clipped(what.substr(what.find(": ") + 2, what.find("; last read") - what.find(": ") - 2), 120)));
    } catch (const Json::out_of_range&) {
      refuse("a number in this JSON is too large. Put it in quotes.");
    }
    visit(value);
    if (!input_.options.word_column.empty() && !has_word_key_ &&
        builder_.finished() + builder_.open_words() > 0) {
      refuse(fmt::format("this record has no key {}. Give --word-column the key of its words.",
                         shown(input_.options.word_column)));
    }
  }

 private:
  [[noreturn]] void refuse(std::string_view message) const { input_.refuse(line_, "{}", message); }

  void visit(const Json& value) {
    if (value.is_object()) return visit_object(value);
    if (!value.is_array())
      refuse("a sentence was expected here, such as {\"tokens\": [...], \"tags\": [...]}.");
    if (value.empty()) return;
    // As spaCy's examples are written.
    if (value.size() == 2 && value[0].is_string() && value[1].is_object())
      return add_text(value[0], mentions_of(value[1]));
    if (value[0].is_string()) {
      const auto spaced =
          std::count_if(value.begin(), value.end(), [](const Json& each) { return has(text_of(each), ' '); });
      if (static_cast<size_t>(spaced) * 2 <= value.size()) return add_sentence(value, nullptr, nullptr);
      for (const Json& each : value) add_text(each, nullptr);
    } else if (are_tagged_pairs(value)) {
      add_sentence(value, nullptr, nullptr);
    } else if (value.size() == 2 && value[0].is_array() && are_tags_of(value[0], value[1])) {
      add_sentence(value[0], &value[1], nullptr);
    } else {
      for (const Json& each : value) visit(each);
      builder_.end_sentence();
    }
  }

  static bool are_tags_of(const Json& words, const Json& tags) {
    if (!tags.is_array() || tags.size() != words.size()) return false;
    std::vector<std::string_view> left;
    std::vector<std::string_view> right;
    std::transform(words.begin(), words.end(), std::back_inserter(left), text_of);
    std::transform(tags.begin(), tags.end(), std::back_inserter(right), text_of);
    return weigh_tags(left, right) == Evidence::strong && weigh_tags(right, left) != Evidence::strong;
  }

  // [["The", "DET"], ["end", "NOUN"]] has the shape of two short sentences too.
  bool are_tagged_pairs(const Json& list) {
    if (!std::all_of(list.begin(), list.end(),
                     [&](const Json& each) { return is_pair(each) && each.size() == list[0].size(); }))
      return false;
    if (list.size() == 2 && are_tags_of(list[0], list[1])) return false;
    std::vector<std::string_view> words;
    std::vector<std::string_view> tags;
    for (const Json& pair : list) {
      words.push_back(text_of(pair[0]));
      tags.push_back(text_of(pair[1]));
    }
    const Evidence least = list[0].size() > 2        ? Evidence::strong
                           : input_.expects_labels() ? Evidence::none
                                                     : Evidence::weak;
    has_pairs_ = has_pairs_ || weigh_tags(words, tags) >= least || (list[0].size() == 2 && list.size() > 4);
    return has_pairs_;
  }

  const Json* best_member(const Json& object, int (*rank)(std::string_view), bool list) const {
    const Json* best = nullptr;
    int best_rank = 0;
    for (auto item = object.begin(); item != object.end(); ++item) {
      if (item->is_array() != list || item->is_object() || rank(item.key()) <= best_rank) continue;
      best_rank = rank(item.key());
      best = &*item;
    }
    return best;
  }

  const Json* words_of(const Json& object, bool list) {
    const std::string& wanted = input_.options.word_column;
    for (auto item = object.begin(); !wanted.empty() && item != object.end(); ++item) {
      if (!is_named(item.key(), wanted)) continue;
      has_word_key_ = true;
      return item->is_array() == list ? &*item : nullptr;
    }
    return best_member(object, rank_as_words, list);
  }

  const Json* tags_of(const Json& object, bool list) {
    const std::string& wanted = input_.options.column;
    std::vector<std::string> keys;
    const Json* best = best_member(object, rank_as_tags, list);
    std::string best_key;
    for (auto item = object.begin(); item != object.end(); ++item) {
      if (item->is_array() != list) continue;
      if (is_named(item.key(), wanted)) return &*item;
      if (&*item == best) best_key = item.key();
      if (&*item != best && rank_as_tags(item.key()) > 0) keys.push_back(shown(item.key()));
    }
    if (input_.expects_text() || best == nullptr) return best;
    if (!wanted.empty() && (!keys.empty() || !is_among(ascii_lower(wanted), "upos xpos")))
      refuse(fmt::format("this record has no key {}. Give --column the key of its tags.", shown(wanted)));
    if (!keys.empty())
      input_.note(fmt::format("took the tags from {}, not {}. --column chooses another.", shown(best_key),
                              join(keys, " or ")));
    return best;
  }

  // "text" is the key of a word in some files, and of a whole document in others.
  static bool is_one_word(const Json& object, const Json& word) {
    if (&word != member(object, "text content sentence body")) return true;
    const Json* tag = member(object, "tag upos pos ner");
    return tag != nullptr && tag->is_string() && !has(text_of(word), ' ');
  }

  // Prodigy keeps the examples that a person turned down, with the labels that were wrong.
  bool is_turned_down(const Json& object) const {
    const Json* answer = member(object, "answer");
    if (answer == nullptr || input_.expects_text() || !is_among(text_of(*answer), "reject ignore"))
      return false;
    input_.note("left out the records whose \"answer\" is \"reject\" or \"ignore\".", Level::warning);
    return true;
  }

  // False unless the object is a task from Label Studio that has been labelled.
  bool visit_task(const Json& object) {
    const Json* data = member(object, "data");
    const Json* annotations = member(object, "annotations completions");
    if (data == nullptr || annotations == nullptr || !data->is_object()) return false;
    const Json* text = words_of(*data, false);
    if (text == nullptr) text = member(*data, "sentence body");
    const auto mentions = mentions_in_annotations(*annotations);
    if (text == nullptr || !mentions) return false;
    if (annotations->size() > 1 && !input_.expects_text())
      input_.note("some tasks have several annotations. Took the first that was not cancelled.");
    add_text(*text, &*mentions);
    return true;
  }

  void visit_object(const Json& object) {
    if (is_turned_down(object) || visit_task(object)) return;
    if (const Json* id = member(object, "document doc_id document_id");
        id != nullptr && id->is_primitive() && *id != document_) {
      document_ = *id;
      builder_.begin_document();
    }
    const Json* mentions = mentions_of(object);
    if (const Json* words = words_of(object, true); words != nullptr) {
      const Json* tags = tags_of(object, true);
      const bool nested =
          !words->empty() && (*words)[0].is_array() && (tags != nullptr || !are_tagged_pairs(*words));
      return nested ? add_sentences(*words, tags) : add_sentence(*words, tags, mentions);
    }
    if (const Json* inner = member(object, "sentences paragraphs documents data examples rows items");
        inner != nullptr && inner->is_structured()) {
      if (object.contains("sentences") || object.contains("paragraphs")) builder_.begin_document();
      return visit(*inner);
    }
    const Json* word = words_of(object, false);
    if (word == nullptr) word = member(object, "sentence body");
    if (word == nullptr) refuse("this record has no words. Give it \"tokens\" and \"tags\", or \"text\".");
    if (word->is_array()) return add_sentence(*word, tags_of(object, true), mentions);
    const Json* list = tags_of(object, true);
    if (list != nullptr && (mentions == nullptr || (mentions->empty() && !list->empty())))
      mentions = list->empty() || (*list)[0].is_structured() ? list : nullptr;
    if (mentions == nullptr && list != nullptr && !input_.expects_text()) {
      Json words = Json::array();
      for (const std::string_view each : split_at_blanks(text_of(*word), limits::sentence_words + 1))
        words.push_back(each);
      return add_sentence(words, list, nullptr);
    }
    const bool asked_text = !input_.options.word_column.empty() && has(text_of(*word), ' ');
    if (mentions != nullptr || asked_text || !is_one_word(object, *word)) return add_text(*word, mentions);
    if (const Json* id = best_member(object, rank_as_sentence, false);
        id != nullptr && std::exchange(sentence_, *id) != *id)
      builder_.end_sentence();
    add_word(object, "");
  }

  std::string tag_text(const Json* tag) {
    if (tag == nullptr || tag->is_null()) return "";
    if (tag->is_string()) return std::string(strip_blanks(text_of(*tag)));
    if (input_.expects_text()) return "";
    if (!tag->is_number_integer())
      refuse(
          "a tag here is neither a string nor a whole number. Write each as a string, or null if it is "
          "unknown.");
    input_.note(
        "the tags are numbers, and are used as they are. For spans, replace them with names such as B-PER.",
        Level::warning);
    return tag->dump();
  }

  void add_word(const Json& token, std::string tag) {
    const Json* word = token.is_object() ? words_of(token, false) : is_pair(token) ? &token[0] : &token;
    if (tag.empty() && token.is_structured())
      tag = tag_text(token.is_object() ? tags_of(token, false) : is_pair(token) ? &token[1] : nullptr);
    const std::string number = word != nullptr && word->is_number_integer() ? word->dump() : "";
    const std::string_view text =
        word == nullptr || !number.empty() ? std::string_view(number) : strip_blanks(text_of(*word));
    if (text.empty() || has(text, '\0') || has(tag, '\0'))
      refuse("a word here is empty, or is not text. Write each as a string.");
    builder_.add(text, tag, line_);
  }

  void add_sentences(const Json& sentences, const Json* tags) {
    for (size_t index = 0; index < sentences.size(); ++index) {
      const bool tagged = tags != nullptr && tags->size() == sentences.size() && (*tags)[index].is_array();
      if (!sentences[index].is_array() || (tags != nullptr && !tagged && !input_.expects_text()))
        refuse("each sentence here needs a list of words and a list of tags.");
      add_sentence(sentences[index], tagged ? &(*tags)[index] : nullptr, nullptr);
    }
  }

  void add_sentence(const Json& words, const Json* tags, const Json* mentions) {
    builder_.end_sentence();
    if (tags != nullptr && tags->size() != words.size()) {
      if (!input_.expects_text())
        refuse(fmt::format("this sentence has {} and {}. Give one tag a word.", counted(words.size(), "word"),
                           counted(tags->size(), "tag")));
      tags = nullptr;
    }
    std::vector<std::string> from_mentions;
    if (tags == nullptr && mentions != nullptr && !input_.expects_text())
      from_mentions = tags_from_mentions(input_, line_, parse_mentions(*mentions, true), words.size());
    tagged_ = tagged_ || tags != nullptr;
    if (tagged_ && tags == nullptr && from_mentions.empty() && input_.expects_labels() && !words.empty()) {
      refuse("this sentence has no tags, but those before it do. Add them, with null for one that is unknown.");
    }
    for (size_t index = 0; index < words.size(); ++index) {
      add_word(words[index], tags != nullptr         ? tag_text(&(*tags)[index])
                             : from_mentions.empty() ? ""
                                                     : from_mentions[index]);
    }
    builder_.end_sentence();
  }

  std::vector<Mention> parse_mentions(const Json& list, bool in_words) const {
    std::vector<Mention> mentions;
    for (const Json& each : list) {
      const bool triple = each.is_array() && each.size() >= 3;
      if (in_words && !each.contains("token_start"))
        refuse("it is not clear whether these spans count words or characters.");
      const Json* begin =
          triple ? &each[0] : member(each, in_words ? "token_start" : "start start_offset begin");
      const Json* end = triple ? &each[1] : member(each, in_words ? "token_end" : "end end_offset");
      const Json* type = triple ? &each[2] : member(each, "label type tag entity labels");
      if (type != nullptr && type->is_array() && type->size() == 1) type = &(*type)[0];
      if (begin == nullptr || end == nullptr || type == nullptr || !begin->is_number_unsigned() ||
          !end->is_number_unsigned() || strip_blanks(text_of(*type)).empty() || has(text_of(*type), '\0')) {
        refuse(
            "a span here is not [start, end, \"TYPE\"], or an object with \"start\", \"end\" and \"label\".");
      }
      // Prodigy's token_end is the last word, not the one after it.
      mentions.push_back({begin->get<size_t>(), end->get<size_t>() + (in_words ? 1 : 0),
                          std::string(strip_blanks(text_of(*type)))});
    }
    return mentions;
  }

  void add_text(const Json& value, const Json* mentions) {
    const std::string_view text = text_of(value);
    if (!value.is_string() || has(text, '\0')) refuse("the text here is not a string of text.");
    builder_.end_sentence();
    if (mentions != nullptr && !input_.expects_text()) {
      auto placed = parse_mentions(*mentions, false);
      offsets_.place(text, placed, line_);
      add_marked_text(input_, line_, text, placed, text_.tokenizer(), builder_);
      return text_.note_dictionary();
    }
    text_.choose({&text, 1}, true);
    text_.add(text, line_);
  }

  Input& input_;
  Builder& builder_;
  RunningText text_;
  Offsets offsets_{input_};
  uint32_t line_ = 0;
  Json document_;
  Json sentence_;
  bool tagged_ = false;
  bool has_pairs_ = false;
  bool has_word_key_ = false;
};

}  // namespace

std::unique_ptr<JsonRecords> make_json_records(Input& input, Builder& builder) {
  return std::make_unique<Records>(input, builder);
}

}  // namespace cotag
