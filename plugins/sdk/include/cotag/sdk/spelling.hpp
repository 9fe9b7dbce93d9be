// A word as characters, never bytes: affixes, case and shape.
#pragma once

#include <cotag/plugin.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cotag::sdk {

inline void append_utf8(std::string& text, uint32_t code_point) {
  const unsigned extra = code_point < 0x80 ? 0 : code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  const uint32_t lead = extra == 0 ? 0 : 0xFF80U >> extra;
  text.push_back(static_cast<char>(lead | code_point >> (6 * extra)));
  for (unsigned left = extra; left > 0; --left) {
    text.push_back(static_cast<char>(0x80U | (code_point >> (6 * (left - 1)) & 0x3FU)));
  }
}

// Decodes the character at `at` and moves past it. Damaged text gives some value and never reads too far.
inline uint32_t next_character(std::string_view text, size_t& at) {
  const uint32_t lead = static_cast<unsigned char>(text[at++]);
  if (lead < 0xC0) return lead;
  unsigned extra = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
  uint32_t code_point = lead & (0x3FU >> extra);
  for (; extra > 0 && at < text.size(); --extra) {
    code_point = code_point << 6U | (static_cast<unsigned char>(text[at++]) & 0x3FU);
  }
  return code_point;
}

// The host's character functions, with ASCII answered on the spot. May be kept.
class Unicode {
 public:
  using Function = uint32_t (*)(uint32_t);
  Unicode(Function properties_of, Function lower_of) : properties_(properties_of), lower_(lower_of) {}
  explicit Unicode(const cotag_host* host) : Unicode(host->char_properties, host->char_lower) {}

  uint32_t properties(uint32_t character) const {
    if (character - 'a' < 26) return COTAG_CHAR_LETTER | COTAG_CHAR_LOWER;
    if (character - 'A' < 26) return COTAG_CHAR_LETTER | COTAG_CHAR_UPPER;
    return properties_(character);
  }
  uint32_t lower(uint32_t character) const {
    if (character >= 0x80) return lower_(character);
    return character - 'A' < 26 ? character + 32 : character;
  }

 private:
  Function properties_;
  Function lower_;
};

// Reuse one for many words: assign allocates nothing once it has grown.
class Spelling {
 public:
  explicit Spelling(Unicode unicode) : unicode_(unicode) {}

  // The word must outlive the calls that follow.
  void assign(std::string_view word) {
    word_ = word;
    characters_.clear();
    any_ = 0;
    all_ = ~0U;
    for (size_t at = 0; at < word.size();) {
      const auto offset = static_cast<uint32_t>(at);
      const uint32_t code_point = next_character(word, at);
      const uint32_t found = unicode_.properties(code_point);
      characters_.push_back({code_point, found, offset});
      any_ |= found;
      all_ &= found;
    }
  }

  std::string_view word() const { return word_; }
  size_t length() const { return characters_.size(); }
  uint32_t character(size_t index) const { return characters_[index].code_point; }
  uint32_t properties(size_t index) const { return characters_[index].properties; }
  // In lower case, and 0 for a digit.
  uint32_t folded(size_t index) const {
    return (properties(index) & COTAG_CHAR_DIGIT) != 0 ? '0' : unicode_.lower(character(index));
  }
  bool has(uint32_t property) const { return (any_ & property) != 0; }
  bool is_all(uint32_t property) const { return (all_ & property) != 0; }
  bool capitalized() const { return length() > 0 && (properties(0) & COTAG_CHAR_UPPER) != 0; }

  std::string_view slice(size_t begin, size_t end) const {
    return word_.substr(offset(begin), offset(end) - offset(begin));
  }
  // Both give the whole word when it is shorter.
  std::string_view prefix(size_t count) const { return slice(0, count); }
  std::string_view suffix(size_t count) const {
    return slice(count < length() ? length() - count : 0, length());
  }

  void lower(std::string& out) const {
    out.clear();
    for (const Character& each : characters_) append_utf8(out, unicode_.lower(each.code_point));
  }

  // Lower case, with every digit as 0.
  void fold(std::string& out) const {
    out.clear();
    for (size_t index = 0; index < length(); ++index) append_utf8(out, folded(index));
  }

  // "McCoy-7" is "XxXx-9": one sign for each run of a kind of character.
  void shape(std::string& out) const {
    out.clear();
    uint32_t last = 0;
    for (const Character& each : characters_) {
      if ((each.properties & COTAG_CHAR_MARK) != 0) continue;
      const uint32_t sign = sign_of(each);
      if (sign != last) append_utf8(out, sign);
      last = sign;
    }
  }

 private:
  struct Character {
    uint32_t code_point;
    uint32_t properties;
    uint32_t offset;
  };

  size_t offset(size_t index) const { return index < length() ? characters_[index].offset : word_.size(); }

  static uint32_t sign_of(const Character& each) {
    if ((each.properties & COTAG_CHAR_UPPER) != 0) return 'X';
    if ((each.properties & COTAG_CHAR_LOWER) != 0) return 'x';
    if ((each.properties & COTAG_CHAR_DIGIT) != 0) return '9';
    if ((each.properties & COTAG_CHAR_NUMERAL) != 0) return 'N';
    if ((each.properties & COTAG_CHAR_IDEOGRAPH) != 0) return 'H';
    if ((each.properties & COTAG_CHAR_LETTER) != 0) return 'l';
    return each.code_point;
  }

  Unicode unicode_;
  std::string_view word_;
  std::vector<Character> characters_;
  uint32_t any_ = 0;
  uint32_t all_ = 0;
};

}  // namespace cotag::sdk
