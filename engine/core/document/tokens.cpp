#include "engine/core/document/tokens.hpp"

#include <algorithm>
#include <cotag/sdk/spelling.hpp>

#include "engine/core/text/characters.hpp"
#include "engine/core/text/splitting/sentence_rules.hpp"

namespace cotag {
namespace {

const Document::Range* range_of(const Document& document, size_t word) {
  const auto found = std::partition_point(document.ranges.begin(), document.ranges.end(),
                                          [word](const Document::Range& range) { return range.end <= word; });
  return found != document.ranges.end() && found->first <= word ? &*found : nullptr;
}

bool fits_in_a_line(std::string_view gap) {
  return without_leading_space(gap).empty() && !has(gap, "\xC2\x85") && !has(gap, "\u2028") &&
         !has(gap, "\u2029") && !has_any(gap, [](char byte) { return is_blank(byte) && byte != ' '; });
}

std::string joined_tokens(const Document& document, uint32_t sentence, bool one_line) {
  std::string text;
  for (uint32_t word = document.sentence_starts[sentence]; word < document.sentence_starts[sentence + 1];) {
    const Document::Range token = token_of(document, word);
    text += document.at(token.written);
    word = token.end;
    if (word == document.sentence_starts[sentence + 1]) break;
    const std::string_view gap = gap_after(document, sentence, token);
    text += one_line && gap != " " && !fits_in_a_line(gap) ? " " : gap;
  }
  return text;
}

}  // namespace

Document::Range token_of(const Document& document, size_t word) {
  if (const Document::Range* range = range_of(document, word)) return *range;
  return {static_cast<uint32_t>(word), static_cast<uint32_t>(word + 1), document.words[word]};
}

bool is_in_range(const Document& document, size_t word) { return range_of(document, word) != nullptr; }

uint32_t sentence_of(const Document& document, size_t word) {
  const auto& starts = document.sentence_starts;
  return static_cast<uint32_t>(std::upper_bound(starts.begin(), starts.end(), word) - starts.begin() - 1);
}

bool has_spacing(const Document& document, uint32_t sentence) {
  const Document::Source source = document.details_of(sentence).source;
  return source == Document::Source::raw_text || source == Document::Source::split_text;
}

bool touches_next(const Document& document, size_t word) {
  const Document::Range token = token_of(document, word);
  if (word + 1 < token.end) return true;
  const uint32_t sentence = sentence_of(document, word);
  if (token.end < document.sentence_starts[sentence + 1]) return gap_after(document, sentence, token).empty();
  const Document::Details details = document.details_of(sentence);
  if (details.source != Document::Source::raw_text) return details.touches_next;
  // The space after a sentence of raw text is stored with it.
  return token.written.end() == (token.end < document.words.size()
                                     ? token_of(document, token.end).written.offset
                                     : document.source_text().size());
}

std::string_view gap_after(const Document& document, uint32_t sentence, const Document::Range& token) {
  if (document.details_of(sentence).source == Document::Source::none) return " ";
  return document.at({token.written.end(), token_of(document, token.end).written.offset - token.written.end()});
}

Document::Slice extent_of(const Document& document, uint32_t sentence) {
  const uint32_t begin = token_of(document, document.sentence_starts[sentence]).written.offset;
  return {begin, token_of(document, document.sentence_starts[sentence + 1] - 1).written.end() - begin};
}

std::string text_of(const Document& document, uint32_t sentence) {
  return joined_tokens(document, sentence, false);
}

std::string one_line_text_of(const Document& document, uint32_t sentence) {
  return joined_tokens(document, sentence, true);
}

const Document::Part* part_at(const Document& document, uint32_t sentence) {
  if (document.parts.empty()) return nullptr;
  const uint32_t start = token_of(document, document.sentence_starts[sentence]).written.offset;
  const auto after = std::partition_point(document.parts.begin(), document.parts.end(),
                                          [start](const Document::Part& part) { return part.offset <= start; });
  return after == document.parts.begin() ? nullptr : &after[-1];
}

// CoNLL-U has it as "# text_en = ...", or as "# text[eng] = ...".
std::string_view translation_of(const Document& document, uint32_t sentence) {
  std::string_view found;
  for (std::string_view left = document.at(document.details_of(sentence).comments); !left.empty();) {
    const std::string_view line = take_line(left);
    const size_t equals = line.find('=');
    if (equals == npos || equals == 0) continue;
    const std::string_view key = strip_blanks(line.substr(1, equals - 1));
    const bool names_language = (key.starts_with("text_") && key.size() <= 8) || key.starts_with("text[");
    if (key == "translation" || (found.empty() && names_language && !has(key, "phon") && !has(key, "orig")))
      found = strip_blanks(line.substr(equals + 1));
  }
  const Document::Part* part = found.empty() ? part_at(document, sentence) : nullptr;
  for (size_t index = 0; part != nullptr && index < part->metadata.size(); ++index) {
    if (part->metadata[index].first == "translation") found = part->metadata[index].second;
  }
  return found;
}

bool opens_paragraph(const Document& document, uint32_t sentence) {
  const Document::Part* part = part_at(document, sentence);
  return part != nullptr && part->opens_paragraph && (sentence == 0 || part_at(document, sentence - 1) != part);
}

void sum_up_details(Document& document) {
  if (document.details.empty()) return;
  const Document::Source first = document.details[0].source;
  bool alike = true;
  bool bare = true;
  for (const Document::Details& each : document.details) {
    alike = alike && each.source == first;
    bare = bare && !each.touches_next && each.id.length + each.comments.length + each.rows.length == 0;
  }
  document.source = alike ? first : Document::Source::none;
  if (alike && (bare || (first == Document::Source::raw_text && !document.keeps_sentences)))
    document.details.clear();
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

size_t gap_length(std::string_view text) {
  if (text.empty() || !is_beyond_ascii(text[0]) || is_continuation(text[0])) return space_length(text);
  size_t length = 0;
  return is_unseen(sdk::next_character(text, length)) ? length : space_length(text);
}

std::string_view without_leading_gap(std::string_view text) {
  while (const size_t length = gap_length(text)) text.remove_prefix(length);
  return text;
}

}  // namespace cotag
