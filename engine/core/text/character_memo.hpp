// ICU's answers about a character, each asked for once. It takes several calls and searches to give one.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>

namespace cotag {

// Of Ask(code_point), which must not be UINT32_MAX. They are counted from 1.
template <uint32_t (*Ask)(uint32_t)>
inline constinit std::array<std::atomic<uint32_t>, 0x10000> character_answers{};

// Threads that meet here write the same value.
template <uint32_t (*Ask)(uint32_t)>
[[gnu::noinline]] uint32_t ask_and_remember(uint32_t code_point) {
  const uint32_t answer = Ask(code_point);
  if (code_point <= 0xFFFF) character_answers<Ask>[code_point].store(answer + 1, std::memory_order_relaxed);
  return answer;
}

template <uint32_t (*Ask)(uint32_t)>
inline uint32_t remembered(uint32_t code_point) {
  const uint32_t known =
      code_point <= 0xFFFF ? character_answers<Ask>[code_point].load(std::memory_order_relaxed) : 0;
  return known != 0 ? known - 1 : ask_and_remember<Ask>(code_point);
}

}  // namespace cotag
