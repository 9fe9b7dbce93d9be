#include "engine/formats/stream/passage_source.hpp"

#include <algorithm>
#include <cotag/sdk/spelling.hpp>

#include "engine/text/characters.hpp"

namespace cotag {
namespace {

const Passage::Range* range_of(const Passage& passage, size_t word) {
  const auto found = std::partition_point(passage.ranges.begin(), passage.ranges.end(),
                                          [word](const Passage::Range& range) { return range.end <= word; });
  return found != passage.ranges.end() && found->first <= word ? &*found : nullptr;
}

bool fits_in_a_line(std::string_view gap) {
  return without_leading_space(gap).empty() && !has(gap, "\xC2\x85") && !has(gap, "\u2028") &&
         !has(gap, "\u2029") && !has_any(gap, [](char byte) { return is_blank(byte) && byte != ' '; });
}

std::string joined_tokens(const Passage& passage, uint32_t sentence, bool one_line) {
  std::string text;
  for (uint32_t word = passage.sentence_starts[sentence]; word < passage.sentence_starts[sentence + 1];) {
    const Passage::Range token = token_of(passage, word);
    text += passage.at(token.written);
    word = token.end;
    if (word == passage.sentence_starts[sentence + 1]) break;
    const std::string_view gap = gap_after(passage, sentence, token);
    text += one_line && gap != " " && !fits_in_a_line(gap) ? " " : gap;
  }
  return text;
}

}  // namespace

Passage::Range token_of(const Passage& passage, size_t word) {
  if (const Passage::Range* range = range_of(passage, word)) return *range;
  return {static_cast<uint32_t>(word), static_cast<uint32_t>(word + 1), passage.words[word]};
}

bool is_in_range(const Passage& passage, size_t word) { return range_of(passage, word) != nullptr; }

uint32_t sentence_of(const Passage& passage, size_t word) {
  const auto& starts = passage.sentence_starts;
  return static_cast<uint32_t>(std::upper_bound(starts.begin(), starts.end(), word) - starts.begin() - 1);
}

bool has_spacing(const Passage& passage, uint32_t sentence) {
  const Passage::Source source = passage.details_of(sentence).source;
  return source == Passage::Source::raw_text || source == Passage::Source::split_text;
}

bool touches_next(const Passage& passage, size_t word) {
  const Passage::Range token = token_of(passage, word);
  if (word + 1 < token.end) return true;
  const uint32_t sentence = sentence_of(passage, word);
  if (token.end < passage.sentence_starts[sentence + 1]) return gap_after(passage, sentence, token).empty();
  const Passage::Details details = passage.details_of(sentence);
  if (details.source != Passage::Source::raw_text) return details.touches_next;
  // The space after a sentence of raw text is stored with it.
  return token.written.end() == (token.end < passage.words.size() ? token_of(passage, token.end).written.offset
                                                                  : passage.source_text().size());
}

std::string_view gap_after(const Passage& passage, uint32_t sentence, const Passage::Range& token) {
  if (passage.details_of(sentence).source == Passage::Source::none) return " ";
  return passage.at({token.written.end(), token_of(passage, token.end).written.offset - token.written.end()});
}

Passage::Slice extent_of(const Passage& passage, uint32_t sentence) {
  const uint32_t begin = token_of(passage, passage.sentence_starts[sentence]).written.offset;
  return {begin, token_of(passage, passage.sentence_starts[sentence + 1] - 1).written.end() - begin};
}

std::string text_of(const Passage& passage, uint32_t sentence) {
  return joined_tokens(passage, sentence, false);
}

std::string one_line_text_of(const Passage& passage, uint32_t sentence) {
  return joined_tokens(passage, sentence, true);
}

void sum_up_details(Passage& passage) {
  if (passage.details.empty()) return;
  const Passage::Source first = passage.details[0].source;
  bool alike = true;
  bool bare = true;
  for (const Passage::Details& each : passage.details) {
    alike = alike && each.source == first;
    bare = bare && !each.touches_next && each.id.length + each.comments.length + each.rows.length == 0;
  }
  passage.source = alike ? first : Passage::Source::none;
  if (alike && (bare || first == Passage::Source::raw_text)) passage.details.clear();
}

size_t space_length(std::string_view text) {
  if (text.empty() || is_continuation(text[0])) return 0;
  if (!is_beyond_ascii(text[0])) return is_blank(text[0]) ? 1 : 0;
  size_t length = 0;
  const uint32_t code = sdk::next_character(text, length);
  // Unicode's property White_Space.
  const bool white = code == 0x85 || code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) ||
                     code == 0x2028 || code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000;
  return white ? length : 0;
}

std::string_view without_leading_space(std::string_view text) {
  while (const size_t length = space_length(text)) text.remove_prefix(length);
  return text;
}

}  // namespace cotag
