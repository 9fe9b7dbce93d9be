#include "engine/formats/table/row_sentence.hpp"

namespace cotag {

void RowSentence::take_comment(std::string_view line) {
  const size_t equals = line.find('=');
  if (equals == npos) return;
  const std::string_view key = strip_blanks(line.substr(1, equals - 1));
  if (!is_among(key, "text sent_id")) return;
  (key == "text" ? next_text_ : next_id_) = strip_blanks(line.substr(equals + 1));
  has_comments_ = true;
}

void RowSentence::add_to_text(std::string_view word, uint32_t line) {
  line_ = line;
  if (words() == 0) {
    given_text_ = std::exchange(next_text_, {});
    if (!next_id_.empty()) builder_.details().id = builder_.store(std::exchange(next_id_, {}), line);
  }
  if (spaces_ == TableLayout::Spaces::unknown) return;
  spaced_words_.append(space_ && words() > 0 ? " " : "").append(word);
  space_ = spaces_ != TableLayout::Spaces::rows;
}

void RowSentence::end() {
  sheet_.end_sentence();
  for (std::string* text : {&given_text_, &spaced_words_}) {
    if (!text->empty() && builder_.details().source == Document::Source::none)
      builder_.place_in(builder_.store(*text, line_));
    text->clear();
  }
  builder_.end_sentence();
}

}  // namespace cotag
