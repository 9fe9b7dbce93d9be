#include "engine/core/text/characters.hpp"

#include <cstring>

#include "engine/core/text/unicode.hpp"

namespace cotag {

std::string_view strip_blanks(std::string_view text) {
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  return text;
}

std::string_view strip_no_break_spaces(std::string_view text) {
  constexpr std::string_view space = "\u00A0";
  if (text.empty() || !(is_beyond_ascii(text.front()) || is_beyond_ascii(text.back()))) return text;
  while (text.ends_with(space)) text = strip_blanks(text.substr(0, text.size() - space.size()));
  while (text.starts_with(space)) text = strip_blanks(text.substr(space.size()));
  return text;
}

std::string with_plain_spaces(std::string_view text) {
  std::string plain(text);
  for (size_t at = 0; (at = plain.find(ideographic_space, at)) != npos;)
    plain.replace(at, ideographic_space.size(), ideographic_space.size(), ' ');
  return plain;
}

std::vector<std::string_view> split_at_blanks(std::string_view text, size_t most) {
  std::vector<std::string_view> words;
  for (size_t begin = 0, end = 0; begin < text.size() && words.size() < most; begin = ++end) {
    while (end < text.size() && !is_blank(text[end])) ++end;
    if (end > begin) words.push_back(text.substr(begin, end - begin));
  }
  return words;
}

std::string with_single_spaces(std::string_view text) {
  std::string spaced;
  for (const std::string_view word : split_at_blanks(text))
    spaced.append(spaced.empty() ? "" : " ").append(word);
  return spaced;
}

std::string ascii_lower(std::string_view text) {
  std::string lower(text);
  for (char& byte : lower) byte = is_upper(byte) ? static_cast<char>(byte + ('a' - 'A')) : byte;
  return lower;
}

std::string lower_case(std::string_view text) {
  std::string lower;
  for (size_t at = 0; at < text.size();)
    sdk::append_utf8(lower, unicode().lower(sdk::next_character(text, at)));
  return lower;
}

size_t count_characters(std::string_view text) {
  constexpr uint64_t ones = 0x0101010101010101ULL;
  size_t continuations = 0;
  size_t at = 0;
  for (uint64_t eight = 0; at + sizeof eight <= text.size(); at += sizeof eight) {
    std::memcpy(&eight, text.data() + at, sizeof eight);
    continuations += ((eight >> 7U) & ~(eight >> 6U) & ones) * ones >> 56U;
  }
  return text.size() - continuations -
         static_cast<size_t>(std::count_if(text.begin() + at, text.end(), is_continuation));
}

std::string_view clipped(std::string_view text, size_t bytes) {
  if (text.size() <= bytes) return text;
  while (bytes > 0 && is_continuation(text[bytes])) --bytes;
  return text.substr(0, bytes);
}

std::string shown(std::string_view text) {
  std::string start(clipped(text, 48));
  std::replace_if(start.begin(), start.end(), is_blank, ' ');
  return "'" + start + (start.size() < text.size() ? "...'" : "'");
}

uint32_t first_properties(std::string_view text) {
  size_t at = 0;
  return text.empty() ? 0 : unicode().properties(sdk::next_character(text, at));
}

uint32_t last_properties(std::string_view text) {
  return text.empty() ? 0 : first_properties(text.substr(clipped(text, text.size() - 1).size()));
}

bool is_unspaced(uint32_t code_point) {
  const auto within = [code_point](uint32_t first, uint32_t last) {
    return code_point >= first && code_point <= last;
  };
  return within(0x0E00, 0x0EFF) ||  // Thai, Lao
         within(0x1000, 0x109F) ||  // Myanmar
         within(0x1780, 0x17FF) ||  // Khmer
         within(0x3040, 0x30FF) ||  // kana
         within(0x3400, 0x9FFF) || within(0x20000, 0x323AF);
}

std::string_view take_line(std::string_view& text) {
  std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  // Files that were joined have a mark at each start.
  while (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  return line;
}

}  // namespace cotag
