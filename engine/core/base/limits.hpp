// Limits well above real use, listed in docs/formats.md. Input past them is refused before it costs much.
#pragma once

#include <cstddef>

namespace cotag::limits {

inline constexpr size_t line_bytes = size_t{64} << 20U;
inline constexpr size_t word_bytes = size_t{64} << 10U;
// What `zstd --long=31` needs, which is more than xz can ask for.
inline constexpr unsigned window_bits = 31;
inline constexpr size_t sentence_words = 1'000'000;
inline constexpr size_t tags = 4096;
inline constexpr size_t nesting = 1000;
inline constexpr size_t corpus_tokens = 2'000'000'000;

}  // namespace cotag::limits
