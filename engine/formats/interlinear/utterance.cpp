#include "engine/formats/interlinear/utterance.hpp"

#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/interlinear/tiers.hpp"

namespace cotag {
namespace {

// Field orthographies use the others as letters, or to join morphemes.
bool stands_apart(std::string_view character) {
  return (first_properties(character) & COTAG_CHAR_PUNCTUATION) != 0 &&
         !is_among(character, "' ’ ‘ : - _ * @ # % & / \\ · ‐ ‑");
}

void add_split_utterance(const Utterance& utterance, Builder& builder) {
  for (const Word& word : utterance.words) {
    builder.add(word.form, is_left_open(word.label("")) ? "" : word.label(""), word.line);
    // Backwards, so that the lemma's column comes before the gloss's.
    for (auto label = word.labels.rbegin(); label != word.labels.rend(); ++label) {
      if (!label->first.empty() && !is_left_open(label->second))
        builder.set_value(builder.column(label->first), label->second, word.line);
    }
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

void add_written_word(Word word, Utterance& utterance) {
  const std::string whole = word.form;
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
      utterance.words.back().form += *mark;
    }
  };
  add_marks(characters.begin(), first);
  word.form.assign(first->data(), end[-1].data() + end[-1].size());
  utterance.words.push_back(word);
  add_marks(end, characters.end());
}

std::string with_single_spaces(std::string_view text) {
  std::string plain;
  for (const std::string_view word : split_at_blanks(text)) plain.append(plain.empty() ? "" : " ").append(word);
  return plain;
}

}  // namespace cotag
