#include "engine/core/text/splitting/han_kana_words.hpp"

#include <unicode/uchar.h>
#include <unicode/ucharstrie.h>
#include <unicode/udata.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace cotag {
namespace {

// The costs and the length are those that ICU goes by. A test compares the two.
constexpr size_t longest_entry = 20;
constexpr uint32_t unlisted_character_cost = 255;
// A whole run of katakana may be a word that the dictionary lacks. By its length; the last is for all longer.
constexpr std::array<uint32_t, 9> katakana_costs{984, 408, 240, 204, 252, 300, 372, 480, 8192};

// More than any other way through an entry's characters costs.
constexpr uint32_t no_entry = 1U << 24U;
// Enough for the common steps of a text, and few enough to stay in the cache.
constexpr unsigned remembered_step_bits = 14;
// A path is its cost above the start of its last word, so the lesser of two is the cheaper, or the earlier.
constexpr unsigned start_bits = 28;

bool is_katakana(uint32_t character) {
  return (character >= U'ァ' && character <= U'ヺ') || character == U'ー';
}

UBool is_dictionary(void* /*context*/, const char* /*type*/, const char* /*name*/, const UDataInfo* info) {
  return static_cast<UBool>(std::memcmp(info->dataFormat, "Dict", 4) == 0 && info->formatVersion[0] == 1 &&
                            info->isBigEndian == U_IS_BIG_ENDIAN);
}

}  // namespace

bool HanKanaWords::covers(uint32_t code_point) {
  const bool is_han =
      code_point >= 0x4E00 && code_point <= 0x9FFF && u_isdefined(static_cast<UChar32>(code_point)) != 0;
  return is_han || code_point == U'々' || (code_point >= U'ぁ' && code_point <= U'ゖ') ||
         is_katakana(code_point);
}

HanKanaWords::HanKanaWords() : data_(nullptr, udata_close) {
  UErrorCode status = U_ZERO_ERROR;
  data_.reset(udata_openChoice(U_ICUDATA_NAME "-brkitr", "dict", "cjdict", is_dictionary, nullptr, &status));
  if (U_FAILURE(status) != 0) return;
  // The first number is where the trie starts. The fifth says that it is one of 16-bit units, with values.
  const auto* header = static_cast<const int32_t*>(udata_getMemory(data_.get()));
  if (header[4] != 9) return;
  trie_ = reinterpret_cast<const char16_t*>(reinterpret_cast<const char*>(header) + header[0]);
  steps_.resize(size_t{1} << remembered_step_bits);
}

inline const HanKanaWords::Step& HanKanaWords::step(uint64_t from, char16_t character) {
  Step& known = steps_[((from << 16U) + character) * 0x9E3779B97F4A7C15ULL >> (64 - remembered_step_bits)];
  if (known.from == from && known.character == character) return known;
  icu::UCharsTrie trie(trie_);
  if (from != 0) trie.resetToState64(from);
  const UStringTrieResult result = trie.next(character);
  return known = {from, USTRINGTRIE_HAS_NEXT(result) ? trie.getState64() : 0,
                  USTRINGTRIE_HAS_VALUE(result) ? static_cast<uint32_t>(trie.getValue()) : no_entry, character};
}

std::span<const uint32_t> HanKanaWords::split(std::u16string_view run) {
  best_.assign(run.size() + 1, UINT64_MAX);
  best_[0] = 0;
  for (size_t begin = 0; begin < run.size(); ++begin) {
    const uint64_t so_far = best_[begin] >> start_bits;
    const auto offer = [&](size_t end, uint64_t cost) {
      best_[end] = std::min(best_[end], (so_far + cost) << start_bits | begin);
    };
    const size_t limit = std::min(run.size(), begin + longest_entry);
    Step last = step(0, run[begin]);
    offer(begin + 1, last.cost == no_entry ? unlisted_character_cost : last.cost);
    for (size_t at = begin + 1; at < limit && last.to != 0; ++at) {
      last = step(last.to, run[at]);
      offer(at + 1, last.cost);
    }
    if (!is_katakana(run[begin]) || (begin > 0 && is_katakana(run[begin - 1]))) continue;
    size_t end = begin + 1;
    while (end < limit && is_katakana(run[end])) ++end;
    if (end - begin < longest_entry)
      offer(end, katakana_costs[std::min(end - begin, katakana_costs.size()) - 1]);
  }
  ends_.clear();
  for (auto end = static_cast<uint32_t>(run.size()); end > 0; end = best_[end] & ((1U << start_bits) - 1))
    ends_.push_back(end);
  std::reverse(ends_.begin(), ends_.end());
  return ends_;
}

}  // namespace cotag
