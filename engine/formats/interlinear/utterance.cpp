#include "engine/formats/interlinear/utterance.hpp"

#include "engine/formats/interlinear/tiers.hpp"
#include "engine/text/characters.hpp"
#include "engine/text/unicode.hpp"

namespace cotag {
namespace {

// Field orthographies use the others as letters, or to join morphemes.
bool stands_apart(std::string_view character) {
  return (first_properties(character) & COTAG_CHAR_PUNCTUATION) != 0 &&
         !is_among(character, "' ’ ‘ : - _ * @ # % & / \\ · ‐ ‑");
}

void add_split_utterance(const Utterance& utterance, Builder& builder) {
  for (const Utterance::Word& word : utterance.words) {
    builder.add(word.text, is_left_open(word.tag) ? "" : word.tag, word.line);
    if (!is_left_open(word.lemma)) builder.set_value(builder.column("lemma"), word.lemma, word.line);
    if (!is_left_open(word.gloss)) builder.set_value(builder.column("Gloss"), word.gloss, word.line);
  }
  builder.place_in(builder.store(utterance.text, utterance.line));
  builder.details().id = builder.store(utterance.id, utterance.line);
  if (!utterance.translation.empty())
    builder.details().comments =
        builder.store("# translation = " + utterance.translation + '\n', utterance.line);
  builder.end_sentence();
}

}  // namespace

void add_utterances(Input& input, const std::vector<Utterance>& utterances, Builder& builder) {
  RunningText running(input, builder);
  std::vector<std::string_view> texts;
  for (const Utterance& utterance : utterances) {
    if (utterance.words.empty() && !utterance.text.empty()) texts.push_back(utterance.text);
  }
  if (!texts.empty()) running.choose(texts, true);
  for (const Utterance& utterance : utterances) {
    input.runtime.stop_if_cancelled();
    if (utterance.opens_document) builder.begin_document();
    if (!utterance.words.empty()) {
      add_split_utterance(utterance, builder);
    } else if (!utterance.text.empty()) {
      running.add(utterance.text, utterance.line);
    }
  }
}

void add_written_word(Utterance::Word word, Utterance& utterance) {
  const std::string whole = word.text;
  std::vector<std::string_view> characters;
  for (size_t at = 0; at < whole.size();) {
    const size_t begin = at;
    sdk::next_character(whole, at);
    characters.push_back(std::string_view(whole).substr(begin, at - begin));
  }
  const auto first = std::find_if_not(characters.begin(), characters.end(), stands_apart);
  if (first == characters.end()) return utterance.words.push_back(std::move(word));
  const auto end = std::find_if_not(characters.rbegin(), characters.rend(), stands_apart).base();
  const auto add_marks = [&](auto from, auto to) {
    for (auto mark = from; mark != to; ++mark) {
      if (mark == from || *mark != mark[-1]) utterance.words.push_back({.line = word.line});
      utterance.words.back().text += *mark;
    }
  };
  add_marks(characters.begin(), first);
  word.text.assign(first->data(), end[-1].data() + end[-1].size());
  utterance.words.push_back(word);
  add_marks(end, characters.end());
}

std::string with_single_spaces(std::string_view text) {
  std::string plain;
  for (const std::string_view word : split_at_blanks(text)) plain.append(plain.empty() ? "" : " ").append(word);
  return plain;
}

}  // namespace cotag
