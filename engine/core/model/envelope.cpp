#include "engine/core/model/envelope.hpp"

#include <xxhash.h>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"

namespace cotag {
namespace {

constexpr size_t magic_size = 8;
constexpr size_t version_size = 4;
constexpr size_t length_size = 8;
constexpr size_t checksum_size = 8;
// The header has a checksum of its own, so that a changed byte is not taken for a newer or a shorter file.
constexpr size_t fields_size = magic_size + version_size + length_size;
constexpr size_t header_size = fields_size + checksum_size;

void append_little_endian(std::string& bytes, uint64_t value, size_t size) {
  for (size_t index = 0; index < size; ++index) bytes.push_back(static_cast<char>(value >> (8 * index)));
}

uint64_t little_endian(std::string_view bytes) {
  uint64_t value = 0;
  for (size_t index = bytes.size(); index-- > 0;)
    value = value << 8U | static_cast<unsigned char>(bytes[index]);
  return value;
}

bool ends_with_its_checksum(std::string_view bytes) {
  const size_t covered = bytes.size() - checksum_size;
  return checksum(bytes.substr(0, covered)) == little_endian(bytes.substr(covered));
}

}  // namespace

uint64_t checksum(std::string_view bytes, uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

std::string seal(const FileKind& kind, std::string_view body) {
  std::string bytes(kind.magic);
  bytes.reserve(header_size + body.size() + checksum_size);
  append_little_endian(bytes, kind.version, version_size);
  append_little_endian(bytes, header_size + body.size() + checksum_size, length_size);
  append_little_endian(bytes, checksum(bytes), checksum_size);
  bytes += body;
  append_little_endian(bytes, checksum(bytes), checksum_size);
  return bytes;
}

uint32_t version_of(std::string_view bytes) {
  return static_cast<uint32_t>(little_endian(bytes.substr(magic_size, version_size)));
}

std::string_view unseal(const FileKind& kind, std::string_view bytes, const std::string& name) {
  const auto damaged = [&](const std::string& how) {
    fail(Fault::input, "{} is {}. Copy the {} again, or make it anew.", name, how, kind.noun);
  };
  const std::string changed = "damaged: its checksum does not match";
  if (bytes.empty()) damaged("empty");
  if (!kind.magic.starts_with(bytes.substr(0, magic_size))) {
    fail(Fault::input, "{} is not a cotag {}. Give a file that cotag wrote as one.", name, kind.noun);
  }
  if (bytes.size() < header_size + checksum_size) damaged("cut short");
  if (!ends_with_its_checksum(bytes.substr(0, header_size))) damaged(changed);
  const uint32_t version = version_of(bytes);
  if (version > kind.version) {
    fail(Fault::input, "{} is of a newer format ({}) than this cotag reads ({}). Upgrade cotag.", name, version,
         kind.version);
  }
  const uint64_t length = little_endian(bytes.substr(magic_size + version_size, length_size));
  if (bytes.size() < length) {
    damaged(fmt::format("cut short: it has {} of {}", with_commas(bytes.size()), counted(length, "byte")));
  }
  if (bytes.size() > length) damaged("damaged: other bytes follow its end");
  if (!ends_with_its_checksum(bytes)) damaged(changed);
  return bytes.substr(header_size, bytes.size() - header_size - checksum_size);
}

}  // namespace cotag
