#include "engine/formats/text/running_text.hpp"

#include "engine/core/text/characters.hpp"
#include "engine/core/text/splitting/spacing.hpp"
#include "engine/formats/parsing/markup.hpp"

namespace cotag {

void RunningText::choose(std::span<const std::string_view> lines, bool raw_by_default) {
  if (input_.options.tokenization != Tokenization::detect)
    return set_raw(input_.options.tokenization == Tokenization::raw);
  Spacing spacing(Habits::is_current(input_.options.token_habits));
  for (const std::string_view line : lines) spacing.add_line(line);
  set_raw(spacing.is_raw().value_or(raw_.value_or(raw_by_default)));
}

void RunningText::set_raw(bool raw) {
  if (std::exchange(raw_, raw) == raw) return;
  // Where labels are expected, a refusal follows that says more.
  if (input_.options.tokenization == Tokenization::detect && !input_.expects_labels()) {
    input_.note(raw ? "read as raw text, and split into words. --tokenized keeps it as it is."
                    : "read as tokenized text, a sentence a line. --raw splits it further.");
  }
  input_.add_fact(raw ? "raw" : "tokenized");
}

Tokenizer& RunningText::tokenizer() {
  return tokenizer_ ? *tokenizer_ : tokenizer_.emplace(Habits::load(input_.options.token_habits));
}

void RunningText::note_dictionary() {
  // A seed teaches its own words.
  if (dictionary_noted_ || !input_.options.token_habits.empty() || !tokenizer().used_dictionary()) return;
  dictionary_noted_ = true;
  input_.note(
      "text without spaces was split by ICU's dictionary, whose words may not be yours. A model learns them "
      "from its seed.");
}

void RunningText::add(std::string_view text, uint32_t line) {
  warn_of_markup(input_, text, line);
  const bool is_one =
      std::exchange(is_whole_, false) || input_.options.line_for_line || input_.options.presegmented;
  const std::string id = std::exchange(id_, {});
  const bool keeps_id = !id.empty() && (is_one || !is_raw()) && !has(id, '\0');
  if (!is_raw()) return builder_.add_tokenized_line(text, line, keeps_id ? id : "");
  const auto extent = is_one ? Tokenizer::Extent::sentence : Tokenizer::Extent::paragraph;
  const bool has_lines = has(text, '\n');
  // The text is stored a sentence at a time, so a word's place is known before it is there.
  const size_t offset = builder_.document().text.size();
  const char* stored = text.data();
  const char* passed = text.data();
  tokenizer().split(text, extent, [&](std::string_view word, bool opens_sentence) {
    if (has_lines)
      line += static_cast<uint32_t>(std::count(std::exchange(passed, word.data()), word.data(), '\n'));
    if (opens_sentence) {
      builder_.store({std::exchange(stored, word.data()), word.data()}, line);
      builder_.end_sentence();
      builder_.details().source = Document::Source::raw_text;
      if (is_one) builder_.keep_sentence();
    }
    builder_.add_stored({static_cast<uint32_t>(offset + static_cast<size_t>(word.data() - text.data())),
                         static_cast<uint32_t>(word.size())},
                        {}, line);
  });
  builder_.store({stored, text.data() + text.size()}, line);
  builder_.store("\n", line);
  if (keeps_id && builder_.open_words() > 0) builder_.details().id = builder_.store(id, line);
  builder_.end_sentence();
  note_dictionary();
}

}  // namespace cotag
