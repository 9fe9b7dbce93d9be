#include "engine/formats/json_records.hpp"

#include <nlohmann/json.hpp>

#include "engine/base/limits.hpp"
#include "engine/base/strings.hpp"
#include "engine/formats/column_names.hpp"
#include "engine/formats/evidence.hpp"
#include "engine/formats/running_text.hpp"
#include "engine/text/characters.hpp"
#include "engine/text/unicode.hpp"

namespace cotag {
namespace {

using Json = nlohmann::json;

// In characters of a text, or in words.
struct Mention {
  size_t begin = 0;
  size_t end = 0;
  std::string type;
  bool in_words = false;
};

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

bool is_pair(const Json& value) {
  return value.is_array() && value.size() >= 2 && value.size() <= 4 && value[0].is_string() &&
         value[1].is_primitive();
}

class Records : public JsonRecords {
 public:
  Records(Input& input, Builder& builder) : input_(input), builder_(builder), text_(input, builder) {}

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
  }

 private:
  [[noreturn]] void refuse(std::string_view message) const { input_.refuse(line_, "{}", message); }

  void visit(const Json& value) {
    if (value.is_object()) return visit_object(value);
    if (!value.is_array())
      refuse("a sentence was expected here, such as {\"tokens\": [...], \"tags\": [...]}.");
    if (value.empty()) return;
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

  void visit_object(const Json& object) {
    if (const Json* id = member(object, "document doc_id document_id");
        id != nullptr && id->is_primitive() && *id != document_) {
      document_ = *id;
      builder_.begin_document();
    }
    const Json* mentions = member(object, "entities spans ents");
    if (const Json* words = best_member(object, rank_as_words, true); words != nullptr) {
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
    const Json* word = best_member(object, rank_as_words, false);
    if (word == nullptr) word = member(object, "sentence body");
    if (word == nullptr) refuse("this record has no words. Give it \"tokens\" and \"tags\", or \"text\".");
    if (word->is_array()) return add_sentence(*word, tags_of(object, true), mentions);
    const Json* list = tags_of(object, true);
    if (mentions == nullptr && list != nullptr && (list->empty() || (*list)[0].is_structured()))
      mentions = list;
    if (mentions == nullptr && list != nullptr && !input_.expects_text()) {
      Json words = Json::array();
      for (const std::string_view each : split_at_blanks(text_of(*word), limits::sentence_words + 1))
        words.push_back(each);
      return add_sentence(words, list, nullptr);
    }
    if (mentions != nullptr || !is_one_word(object, *word)) return add_text(*word, mentions);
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
    const Json* word = token.is_object() ? best_member(token, rank_as_words, false)
                       : is_pair(token)  ? &token[0]
                                         : &token;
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
      from_mentions = tags_from(parse_mentions(*mentions), words.size());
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

  std::vector<Mention> parse_mentions(const Json& list) const {
    std::vector<Mention> mentions;
    for (const Json& each : list) {
      const bool triple = each.is_array() && each.size() >= 3;
      const bool in_words = each.contains("token_start");
      const Json* begin = triple ? &each[0] : member(each, "token_start start start_offset begin");
      const Json* end = triple ? &each[1] : member(each, "token_end end end_offset");
      const Json* type = triple ? &each[2] : member(each, "label type tag entity");
      if (begin == nullptr || end == nullptr || type == nullptr || !begin->is_number_unsigned() ||
          !end->is_number_unsigned() || strip_blanks(text_of(*type)).empty() || has(text_of(*type), '\0')) {
        refuse(
            "a span here is not [start, end, \"TYPE\"], or an object with \"start\", \"end\" and \"label\".");
      }
      // Prodigy's token_end is the last word, not the one after it.
      mentions.push_back({begin->get<size_t>(), end->get<size_t>() + (in_words ? 1 : 0),
                          std::string(strip_blanks(text_of(*type))), in_words});
    }
    return mentions;
  }

  std::vector<std::string> tags_from(const std::vector<Mention>& mentions, size_t words) const {
    std::vector<std::string> tags(words, "O");
    for (const Mention& mention : mentions) {
      if (!mention.in_words)
        refuse(
            "it is not clear whether these spans count words or characters. Give \"tags\", one a word, or only "
            "\"text\" with the spans.");
      if (mention.begin >= mention.end || mention.end > words)
        refuse("a span here is empty, or lies past the end of its text. Mend its offsets.");
      for (size_t word = mention.begin; word < mention.end; ++word) {
        if (tags[word] != "O")
          refuse("two spans here overlap, and a word can have only one tag. Take one out.");
        tags[word] = (word == mention.begin ? "B-" : "I-") + mention.type;
      }
    }
    return tags;
  }

  void add_text(const Json& value, const Json* mentions) {
    const std::string_view text = text_of(value);
    if (!value.is_string() || has(text, '\0')) refuse("the text here is not a string of text.");
    builder_.end_sentence();
    if (mentions != nullptr && !input_.expects_text()) return add_marked_text(text, parse_mentions(*mentions));
    text_.choose({&text, 1}, true);
    text_.add(text, line_);
  }

  // The text is cut at the edges of its spans first, so that no word lies across one.
  void add_marked_text(std::string_view text, std::vector<Mention> mentions) {
    std::stable_sort(mentions.begin(), mentions.end(),
                     [](const Mention& one, const Mention& other) { return one.begin < other.begin; });
    size_t character = 0;
    const auto add_up_to = [&](size_t end, const std::string& type, Tokenizer::Extent extent) {
      if (end < character) refuse("two spans here overlap, or one ends before it starts. Mend their offsets.");
      size_t bytes = 0;
      for (; character < end && bytes < text.size(); ++character) sdk::next_character(text, bytes);
      if (character < end && end != npos)
        refuse("a span here lies past the end of its text. Offsets count characters from 0.");
      text_.tokenizer().split(text.substr(0, bytes), extent, [&](std::string_view word, bool first) {
        builder_.add(word, type.empty() ? "O" : (first ? "B-" : "I-") + type, line_);
      });
      text.remove_prefix(bytes);
    };
    for (const Mention& mention : mentions) {
      add_up_to(mention.begin, "", Tokenizer::Extent::name);
      add_up_to(mention.end, mention.type, Tokenizer::Extent::name);
    }
    add_up_to(npos, "", Tokenizer::Extent::sentence);
    builder_.end_sentence();
    text_.note_dictionary();
  }

  Input& input_;
  Builder& builder_;
  RunningText text_;
  uint32_t line_ = 0;
  Json document_;
  Json sentence_;
  bool tagged_ = false;
  bool has_pairs_ = false;
};

}  // namespace

std::unique_ptr<JsonRecords> make_json_records(Input& input, Builder& builder) {
  return std::make_unique<Records>(input, builder);
}

}  // namespace cotag
