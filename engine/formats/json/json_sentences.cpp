#include "engine/formats/json/json_sentences.hpp"

#include "engine/core/base/strings.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/terms/layer_names.hpp"

namespace cotag {
namespace {

// A record with more keys than this is no table of annotations, and each column costs memory for every word.
constexpr size_t most_further_columns = 64;

// The byte at which each character starts, with the end last.
std::vector<size_t> character_starts(std::string_view text) {
  std::vector<size_t> starts;
  for (size_t at = 0; at < text.size(); sdk::next_character(text, at)) starts.push_back(at);
  starts.push_back(text.size());
  return starts;
}

// npos unless the member is a count.
size_t count_in(const Json& object, std::string_view keys) {
  const Json* value = member(object, keys);
  return value != nullptr && value->is_number_unsigned() ? value->get<size_t>() : npos;
}

// Empty unless the member is text.
std::string_view text_in(const Json& object, std::string_view keys) {
  const Json* value = member(object, keys);
  return value == nullptr || has(string_of(*value), '\0') ? "" : string_of(*value);
}

// What a record says beside its text, its id and its annotations. The keys of an object in it get that one's
// before them, unless it only wraps them.
Document::Metadata other_members(const Json& record, const Json* text, const Json* id, bool with_lists,
                                 const std::string& before = "") {
  Document::Metadata all;
  for (auto item = record.begin(); record.is_object() && item != record.end(); ++item) {
    std::string key =
        item.key().starts_with(sentence_key) ? item.key().substr(sentence_key.size()) : item.key();
    if (&*item == text || &*item == id || has(key, '\0') || key.starts_with(document_key) ||
        names_guesses(key) || place_among(item.key(), "document docid documentid") != npos ||
        (!with_lists && is_among(item.key(), "start tags")))
      continue;
    const bool is_annotation =
        item->is_structured() && (rank_as_words(key) > 0 ||
                                  (rank_as_spans(key) > 0 && (item->empty() || item->front().is_structured())));
    if (item->is_object() && before.empty() && !is_annotation) {
      for (auto& each : other_members(*item, text, id, with_lists, key + '.'))
        all.emplace_back(is_among(key, "meta metadata data") ? each.first.substr(key.size() + 1) : each.first,
                         std::move(each.second));
    } else if (item->is_primitive() ||
               (with_lists && !is_annotation && !item->empty() && item->front().is_primitive())) {
      all.emplace_back(before + key, plain_value(*item));
    }
  }
  return all;
}

std::string without_blanks(std::string text) {
  std::erase_if(text, is_blank);
  return text;
}

// Whether the offsets count words, by the spans' own text. `extra` is 1 where the end is the last word.
bool count_words(const std::vector<Mention>& mentions, const std::vector<std::string>& words, size_t extra) {
  return std::ranges::all_of(mentions, [&](const Mention& mention) {
    std::string text;
    for (size_t word = mention.begin; word < std::min(mention.end + extra, words.size()); ++word)
      text += words[word];
    return !mention.text.empty() && without_blanks(text) == without_blanks(mention.text);
  });
}

// For mentions that count words.
std::vector<std::string> tags_from_mentions(const Input& input, uint32_t line,
                                            const std::vector<Mention>& mentions, size_t words) {
  std::vector<std::string> tags(words, "O");
  for (const Mention& mention : mentions) {
    if (mention.begin >= mention.end || mention.end > words)
      input.refuse(line, "a span here is empty, or lies past the end of its text. Mend its offsets.");
    for (size_t word = mention.begin; word < mention.end; ++word) {
      if (tags[word] != "O")
        input.refuse(line, "two spans here overlap, and a word can have only one tag. Take one out.");
      tags[word] = (word == mention.begin ? "B-" : "I-") + mention.type;
    }
  }
  return tags;
}

}  // namespace

Keyed JsonSentences::words_of(const Json& object, bool list) {
  const std::string& wanted = input_.options.word_column;
  Keyed best;
  int best_rank = 0;
  for (auto item = object.begin(); item != object.end(); ++item) {
    const bool fits = item->is_array() == list && !item->is_object() && !item->is_null();
    if (is_named(item.key(), wanted)) {
      has_word_key = true;
      return fits ? Keyed{&*item, item.key()} : Keyed{};
    }
    if (const int rank = fits ? rank_as_words(item.key()) : 0; rank > best_rank) {
      best_rank = rank;
      best = {&*item, item.key()};
    }
  }
  return best;
}

Keyed JsonSentences::tags_of(const Json& object, bool list) const {
  const std::string& wanted = input_.options.column;
  std::vector<std::pair<int, Keyed>> ranked;
  for (auto item = object.begin(); object.is_object() && item != object.end(); ++item) {
    if (item->is_array() != list || item->is_object()) continue;
    if (is_named(item.key(), wanted) || (!wanted.empty() && canonical_column(item.key()) == wanted))
      return {&*item, item.key()};
    const int rank = rank_as_tags(item.key());
    if (rank > 0)
      ranked.emplace_back(layout_.json.unfilled_keys.contains(item.key()) ? 0 : rank,
                          Keyed{&*item, item.key()});
  }
  if (ranked.empty()) return {};
  std::ranges::stable_sort(ranked, std::greater(), [](const auto& each) { return each.first; });
  std::vector<std::string> others;
  for (size_t index = 1; index < ranked.size() && ranked[index].first > 0; ++index)
    others.push_back(shown(ranked[index].second.key));
  if (input_.expects_text()) return ranked[0].second;
  if (!wanted.empty() && (!others.empty() || !is_among(ascii_lower(wanted), "upos xpos")))
    refuse(fmt::format("this record has no key {}. Give --column the key of its tags.", shown(wanted)));
  if (!others.empty()) {
    input_.note(fmt::format("took the tags from {}, not {}. --column chooses another.",
                            shown(ranked[0].second.key), join(others, " or ")));
  }
  return ranked[0].second;
}

std::string JsonSentences::tag_text(const Json* tag) const {
  if (tag == nullptr || tag->is_null()) return "";
  if (tag->is_string()) return std::string(strip_blanks(string_of(*tag)));
  if (input_.expects_text()) return "";
  if (!tag->is_number_integer())
    refuse(
        "a tag here is neither a string nor a whole number. Write each as a string, or null if it is unknown.");
  input_.note(
      "the tags are numbers, and are used as they are. For spans, replace them with names such as B-PER.",
      Level::warning);
  return tag->dump();
}

// It lasts until the next call.
std::string_view JsonSentences::word_text(const Json& token) {
  const Json* word = token.is_object() ? words_of(token, false).value : is_pair(token) ? &token[0] : &token;
  if (word != nullptr && word->is_number_integer()) return number_ = word->dump();
  return word == nullptr ? "" : string_of(*word);
}

void JsonSentences::keep(std::string_view key, const Json& value) {
  if (!value.is_string() || key.empty() || has(key, '\0') || has(string_of(value), '\0') ||
      is_about_tagging(key) || layout_.json.unfilled_keys.contains(key) ||
      rank_as_sentence(key) + rank_as_document(key) + rank_as_position(key) > 0)
    return;
  const auto renamed = layout_.json.further.find(key);
  const std::string name = renamed != layout_.json.further.end() ? renamed->second : canonical_column(key);
  const Document& document = builder_.document();
  if (name != document.tags.name &&
      (document.columns.size() < most_further_columns || find_layer(document.columns, name) != nullptr))
    builder_.set_value(builder_.column(name), strip_blanks(string_of(value)), line);
}

void JsonSentences::add_word(const Json& token, const std::optional<std::string>& tag) {
  const std::string_view word = strip_blanks(word_text(token));
  Keyed own;
  if (!tag && is_pair(token)) {
    const auto item = static_cast<size_t>(std::min(whole_number(input_.options.column).value_or(2), 9.0));
    own.value = &token[item >= 2 && item <= token.size() ? item - 1 : 1];
  } else if (!tag) {
    own = tags_of(token, false);
  }
  std::string text = tag ? *tag : tag_text(own.value);
  // spaCy's way of saying that it is unknown.
  if (text == "-" && own.key == "ner") text.clear();
  if (word.empty() || has(word, '\0') || has(text, '\0'))
    refuse("a word here is empty, or is not text. Write each as a string.");
  builder_.name_tags(own.key);
  has_tags = has_tags || own || tag;
  builder_.add(word, text, line);
  for (auto item = token.begin(); token.is_object() && item != token.end(); ++item) {
    if (&*item != own.value && rank_as_words(item.key()) == 0 &&
        !is_named(item.key(), input_.options.word_column))
      keep(item.key(), *item);
  }
}

std::vector<Mention> JsonSentences::spans_over_words(const JsonSpans& spans,
                                                     const std::vector<std::string>& words,
                                                     std::string_view text) {
  if (spans.in_words.size() >= spans.mentions.size()) return spans.in_words;
  std::vector<Mention> mentions = spans.mentions;
  for (const size_t extra : {0, 1}) {
    if (!count_words(mentions, words, extra)) continue;
    for (Mention& mention : mentions) mention.end += extra;
    return mentions;
  }
  // Where each word starts and ends in the text.
  std::map<size_t, size_t> starts;
  std::map<size_t, size_t> ends;
  for (size_t word = 0, at = 0; word < words.size() && (at = text.find(words[word], at)) != npos; ++word) {
    starts.emplace(at, word);
    ends.emplace(at += words[word].size(), word + 1);
  }
  const auto fit_words = [&](const Mention& mention) {
    return starts.contains(mention.begin) && ends.contains(mention.end);
  };
  const std::vector<size_t> bytes = character_starts(text);
  for (Mention& mention : mentions) {
    mention.begin = bytes[std::min(mention.begin, bytes.size() - 1)];
    mention.end = mention.end < bytes.size() ? bytes[mention.end] : npos;
  }
  const bool could_be_words = std::ranges::all_of(
      spans.mentions, [&](const Mention& each) { return each.end <= words.size() && each.text.empty(); });
  if (!text.empty() && (!could_be_words || std::ranges::all_of(mentions, fit_words)))
    offsets_.place(text, mentions = spans.mentions, line);
  if (!std::ranges::all_of(mentions, fit_words)) {
    refuse(
        "it is not clear whether these spans count words or characters. Give \"tags\", one a word, or only "
        "\"text\" with the spans.");
  }
  for (Mention& mention : mentions) mention = {starts[mention.begin], ends[mention.end], mention.type};
  return mentions;
}

void JsonSentences::add_sentence(const Json& words, Keyed tags, const Json& record, const JsonSpans* spans) {
  builder_.end_sentence();
  if (tags && tags.value->size() != words.size()) {
    if (!input_.expects_text()) {
      refuse(fmt::format("this sentence has {} and {}. Give one tag a word.", counted(words.size(), "word"),
                         counted(tags.value->size(), "tag")));
    }
    tags = {};
  }
  if (has_lists_of_tags_ && !tags && spans == nullptr && input_.expects_labels() && !words.empty())
    refuse("this sentence has no tags, but those before it do. Add them, with null for one that is unknown.");
  has_lists_of_tags_ = has_lists_of_tags_ || tags;
  builder_.name_tags(tags.key);

  const std::string_view text = text_in(record, text_keys);
  std::vector<std::string> texts;
  std::vector<size_t> bytes;
  for (const Json& token : words) {
    texts.emplace_back(word_text(token));
    // spaCy gives only the place of each word.
    const size_t begin = texts.back().empty() ? count_in(token, "start") : npos;
    const size_t end = begin != npos ? count_in(token, "end") : npos;
    if (end == npos) continue;
    if (bytes.empty()) bytes = character_starts(text);
    if (begin < end && end < bytes.size()) texts.back() = text.substr(bytes[begin], bytes[end] - bytes[begin]);
  }
  std::vector<std::string> span_tags;
  if (!tags && spans != nullptr)
    span_tags = tags_from_mentions(input_, line, spans_over_words(*spans, texts, text), words.size());
  add_words(words, texts, tags, record, std::move(span_tags));
  if (builder_.open_words() > 0) add_source(record, text);
  builder_.end_sentence();
}

void JsonSentences::add_words(const Json& words, const std::vector<std::string>& texts, Keyed tags,
                              const Json& record, std::vector<std::string> span_tags) {
  std::vector<Keyed> lists;
  for (auto item = record.begin(); record.is_object() && item != record.end(); ++item) {
    if (item->is_array() && item->size() == words.size() && &*item != &words && &*item != tags.value)
      lists.push_back({&*item, item.key()});
  }
  for (size_t index = 0; index < words.size(); ++index) {
    // Some tokenizers make a token of a line end.
    if (!texts[index].empty() && strip_blanks(texts[index]).empty()) {
      if (index + 1 < span_tags.size() && span_tags[index][0] == 'B' && span_tags[index + 1][0] == 'I')
        span_tags[index + 1][0] = 'B';
      continue;
    }
    std::optional<std::string> tag;
    if (tags || !span_tags.empty()) tag = tags ? tag_text(&(*tags.value)[index]) : span_tags[index];
    if (words[index].is_object() && word_text(words[index]).empty()) {
      Json token = words[index];
      token[input_.options.word_column.empty() ? "word" : input_.options.word_column] = texts[index];
      add_word(token, tag);
    } else {
      add_word(words[index], tag);
    }
    for (const Keyed& list : lists) keep(list.key, (*list.value)[index]);
  }
}

void JsonSentences::add_source(const Json& record, std::string_view text) {
  const Json* id = member(record, "sentid id");
  if (id != nullptr && id->is_primitive()) builder_.details().id = builder_.store(plain_value(*id), line);
  builder_.describe(other_members(record, member(record, text_keys), id, false));
  const Json* ranges = member(record, "ranges");
  size_t done = 0;
  for (size_t index = 0; ranges != nullptr && ranges->is_array() && index < ranges->size(); ++index) {
    const size_t first = count_in((*ranges)[index], "first");
    const size_t end = count_in((*ranges)[index], "end");
    const std::string_view written = text_in((*ranges)[index], "text");
    if (written.empty() || first < done || end <= first || end > builder_.open_words()) continue;
    builder_.add_range(first, done = end, builder_.store(written, line));
  }
  if (!text.empty()) builder_.place_in(builder_.store(text, line));
}

void JsonSentences::add_text(const Json& value, const JsonSpans* spans, const Json& record) {
  const std::string_view text = string_of(value);
  if (!value.is_string() || has(text, '\0')) refuse("the text here is not a string of text.");
  builder_.end_sentence();
  const Json* id = member(record, "sentid sentenceid id");
  Document::Metadata metadata = other_members(record, &value, id, true);
  std::string name = id != nullptr && id->is_primitive() ? plain_value(*id) : "";
  if (names_documents && !name.empty() && !input_.options.presegmented)
    metadata.emplace(metadata.begin(), "id", std::exchange(name, ""));
  if (strip_blanks(text).empty()) return;
  text_.begin_record(name, std::move(metadata));
  if (spans == nullptr) return text_.add(layout_.text.tokenization, text, line, true);
  if (spans->in_words.size() > spans->mentions.size())
    refuse(
        "these spans count words, but the record has no \"tokens\". Add them, or give \"start\" and \"end\".");
  has_tags = true;
  std::vector<Mention> mentions = spans->mentions;
  offsets_.place(text, mentions, line);
  add_marked_text(input_, line, text, std::move(mentions), text_.tokenizer(), builder_);
  text_.note_dictionary();
}

}  // namespace cotag
