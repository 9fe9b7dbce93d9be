// The frame of every binary file that cotag stores: magic, format version, length, body, checksum.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace cotag {

struct FileKind {
  std::string_view magic;  // eight bytes
  std::string_view noun;
  uint32_t version;  // the newest, which is the one written
};

uint64_t checksum(std::string_view bytes, uint64_t seed = 0);

std::string seal(const FileKind& kind, std::string_view body);

// The body, as a view of `bytes`. Says whether the file is of another kind, newer, cut short or changed.
std::string_view unseal(const FileKind& kind, std::string_view bytes, const std::string& name);
// Of a file that unseal has accepted.
uint32_t version_of(std::string_view bytes);

}  // namespace cotag
