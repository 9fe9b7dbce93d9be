// Where sentences end in a paragraph, by the properties of its marks and by what it shows of its capitals.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "engine/core/text/splitting/habits.hpp"

namespace cotag {

// A space of no width, or a mark of direction.
bool is_unseen(uint32_t character);
// Whether people type this mark for the one that ends a sentence in the script of the text before it.
bool is_typed_stop(std::string_view before, std::string_view mark);
// What stands after this text when a further sentence follows it.
std::string_view gap_between_sentences(std::string_view text);

class SentenceRules {
 public:
  SentenceRules(const Habits& habits, std::string_view paragraph) : habits_(habits), text_(paragraph) {}

  // For each word of the paragraph in turn.
  bool opens_sentence(std::string_view word);

 private:
  bool is_stop(std::string_view word) const;
  bool closes(std::string_view word, bool after_gap) const;
  bool may_open(std::string_view word, bool after_gap);
  bool has_capitals();

  const Habits& habits_;
  std::string_view text_;
  std::string_view before_;
  std::string_view stop_;             // a mark that has passed, with only closing ones after it
  std::string_view quote_;            // that opened the last quotation, if it is still open
  const char* start_ = text_.data();  // of the open sentence
  std::optional<bool> has_capitals_;
};

}  // namespace cotag
