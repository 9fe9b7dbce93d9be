#include "engine/formats/stream/mentions.hpp"

#include "engine/text/characters.hpp"
#include "engine/text/unicode.hpp"

namespace cotag {
namespace {

// In a script that sets its words apart, a word goes on from a letter or digit to the next.
bool is_inside_word(std::string_view text, size_t at) {
  if (at == 0 || at >= text.size()) return false;
  const auto continues_word = [&](size_t start) {
    const uint32_t character = sdk::next_character(text, start);
    return !is_unspaced(character) &&
           (char_properties(character) & (COTAG_CHAR_LETTER | COTAG_CHAR_MARK | COTAG_CHAR_DIGIT)) != 0;
  };
  return continues_word(at) && continues_word(clipped(text, at - 1).size());
}

}  // namespace

std::vector<std::string> tags_from_mentions(const Input& input, uint32_t line,
                                            const std::vector<Mention>& mentions, size_t words) {
  std::vector<std::string> tags(words, "O");
  for (const Mention& mention : mentions) {
    if (!mention.in_words)
      input.refuse(
          line,
          "it is not clear whether these spans count words or characters. Give \"tags\", one a word, or "
          "only \"text\" with the spans.");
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

void add_marked_text(const Input& input, uint32_t line, std::string_view text, std::vector<Mention> mentions,
                     Tokenizer& tokenizer, Builder& builder) {
  std::stable_sort(mentions.begin(), mentions.end(),
                   [](const Mention& one, const Mention& other) { return one.begin < other.begin; });
  size_t character = 0;
  size_t byte = 0;
  const auto add_up_to = [&](size_t end, const std::string& type, Tokenizer::Extent extent) {
    if (end < character)
      input.refuse(line, "two spans here overlap, or one ends before it starts. Mend their offsets.");
    const size_t begin = byte;
    for (; character < end && byte < text.size(); ++character) sdk::next_character(text, byte);
    if (character < end && end != npos)
      input.refuse(line, "a span here lies past the end of its text. Offsets count characters from 0.");
    tokenizer.split(text.substr(begin, byte - begin), extent, [&](std::string_view word, bool first) {
      builder.add(word, type.empty() ? "O" : (first ? "B-" : "I-") + type, line);
    });
  };
  for (const Mention& mention : mentions) {
    add_up_to(mention.begin, "", Tokenizer::Extent::name);
    const size_t begin = byte;
    add_up_to(mention.end, mention.type, Tokenizer::Extent::name);
    const std::string_view span = text.substr(begin, byte - begin);
    const bool cuts = is_inside_word(text, begin) || is_inside_word(text, byte);
    if (!cuts && !strip_blanks(span).empty()) continue;
    input.flaw(line,
               fmt::format("the span {} {}. Offsets count Unicode characters, not UTF-16 units, and the end "
                           "is the first character after the span.",
                           shown(span), cuts ? "cuts a word in two" : "has no word, and is left out"));
  }
  add_up_to(npos, "", Tokenizer::Extent::sentence);
  builder.end_sentence();
}

}  // namespace cotag
