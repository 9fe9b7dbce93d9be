#include "engine/formats/parsing/mentions.hpp"

#include <algorithm>

#include "engine/core/text/characters.hpp"
#include "engine/formats/parsing/markup.hpp"

namespace cotag {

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

void add_marked_text(const Input& input, uint32_t line, std::string_view text, std::vector<Mention> mentions,
                     Tokenizer& tokenizer, Builder& builder) {
  std::stable_sort(mentions.begin(), mentions.end(), [](const Mention& one, const Mention& other) {
    return std::pair(one.begin, other.end) < std::pair(other.begin, one.end);
  });
  // A tool may keep a span that was marked twice.
  const auto same = [](const Mention& one, const Mention& other) {
    return one.begin == other.begin && one.end == other.end && one.type == other.type;
  };
  mentions.erase(std::unique(mentions.begin(), mentions.end(), same), mentions.end());
  size_t done = 0;
  const auto add_up_to = [&](size_t end, const std::string& type, Tokenizer::Extent extent) {
    tokenizer.split(text.substr(done, end - done), extent, [&](std::string_view word, bool first) {
      builder.add(word, type.empty() ? "O" : (first ? "B-" : "I-") + type, line);
    });
    done = end;
  };
  for (const Mention& mention : mentions) {
    if (mention.begin < done) {
      input.flaw(
          line,
          fmt::format(
              "the span {} overlaps another, and a word can have only one tag. The first and longest is kept.",
              shown(text.substr(mention.begin, mention.end - mention.begin))));
      continue;
    }
    add_up_to(mention.begin, "", Tokenizer::Extent::name);
    add_up_to(mention.end, mention.type, Tokenizer::Extent::name);
  }
  add_up_to(text.size(), "", Tokenizer::Extent::sentence);
  if (builder.open_words() > 0) builder.place_in(builder.store(text, line));
  warn_of_markup(input, text, line);
  builder.end_sentence();
}

}  // namespace cotag
