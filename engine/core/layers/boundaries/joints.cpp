#include "engine/core/layers/boundaries/joints.hpp"

#include <unicode/uchar.h>
#include <unicode/uscript.h>

#include <cotag/sdk/spelling.hpp>

#include "engine/core/text/character_memo.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"

namespace cotag {
namespace {

enum : int { digit = -1, attached = -2, symbol = -3, other = -4 };

constexpr std::string_view spaced_words_mark = "spaced-words";

int script_by_icu(uint32_t character) {
  const auto code = static_cast<UChar32>(character);
  const uint32_t category = U_GET_GC_MASK(code);
  if ((category & (U_GC_M_MASK | U_GC_CF_MASK)) != 0) return attached;
  if ((category & U_GC_ND_MASK) != 0) return digit;
  if ((category & (U_GC_SO_MASK | U_GC_SK_MASK)) != 0) return symbol;
  if ((category & U_GC_L_MASK) == 0) return other;
  UErrorCode ignored = U_ZERO_ERROR;
  const UScriptCode script = uscript_getScript(code, &ignored);
  // Such a letter, like the Japanese mark of length, belongs to what it follows.
  return script == USCRIPT_COMMON ? attached : static_cast<int>(script);
}

uint32_t script_from_zero(uint32_t character) {
  return static_cast<uint32_t>(script_by_icu(character) - other);
}

}  // namespace

int script_of(uint32_t character) { return static_cast<int>(remembered<script_from_zero>(character)) + other; }

std::string_view script_name(int script) {
  const char* name = script < 0 ? nullptr : uscript_getShortName(static_cast<UScriptCode>(script));
  return name == nullptr ? "" : name;
}

void Joints::cut(std::string_view word, std::vector<uint32_t>& ends) const {
  const bool is_whole =
      (has_only(word, is_letter) && !open_scripts.contains(USCRIPT_LATIN)) || is_address(word);
  int before = attached;
  for (size_t at = 0; !is_whole && at < word.size();) {
    const auto begin = static_cast<uint32_t>(at);
    const int kind = script_of(sdk::next_character(word, at));
    if (kind == attached) continue;
    // The parts of an emoji stay together.
    if (begin > 0 && (kind != before || kind == other || open_scripts.contains(kind))) ends.push_back(begin);
    before = kind;
  }
  ends.push_back(static_cast<uint32_t>(word.size()));
}

std::string Joints::store() const {
  std::string stored(spaced_words ? spaced_words_mark : "");
  for (const int script : open_scripts) stored.append(" ").append(script_name(script));
  return stored;
}

Joints Joints::load(std::string_view stored) {
  Joints joints;
  for (const std::string_view name : split_at_blanks(stored)) {
    joints.spaced_words = joints.spaced_words || name == spaced_words_mark;
    const int script = u_getPropertyValueEnum(UCHAR_SCRIPT, std::string(name).c_str());
    if (script >= 0) joints.open_scripts.insert(script);
  }
  return joints;
}

}  // namespace cotag
