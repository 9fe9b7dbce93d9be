#include "engine/formats/office/zip.hpp"

#include <fmt/format.h>
#include <unzip.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <new>

#include "engine/formats/bytes/byte_source.hpp"

namespace cotag {

struct MemoryFile {
  std::string* bytes = nullptr;
  size_t at = 0;

  zlib_filefunc64_def functions() {
    zlib_filefunc64_def all{};
    all.opaque = this;
    all.zopen64_file = [](void* file, const void* /*name*/, int /*mode*/) { return file; };
    all.zread_file = [](void* /*opaque*/, void* stream, void* to, uLong size) -> uLong {
      MemoryFile& file = *static_cast<MemoryFile*>(stream);
      const size_t count = file.bytes->copy(static_cast<char*>(to), size, file.at);
      file.at += count;
      return static_cast<uLong>(count);
    };
    all.zwrite_file = [](void* /*opaque*/, void* stream, const void* from, uLong size) -> uLong {
      MemoryFile& file = *static_cast<MemoryFile*>(stream);
      try {
        file.bytes->replace(file.at, size, static_cast<const char*>(from), size);
      } catch (const std::bad_alloc&) {
        return 0;
      }
      file.at += size;
      return size;
    };
    all.ztell64_file = [](void* /*opaque*/, void* stream) -> ZPOS64_T {
      return static_cast<MemoryFile*>(stream)->at;
    };
    all.zseek64_file = [](void* /*opaque*/, void* stream, ZPOS64_T offset, int origin) -> long {
      MemoryFile& file = *static_cast<MemoryFile*>(stream);
      offset += origin == ZLIB_FILEFUNC_SEEK_END   ? file.bytes->size()
                : origin == ZLIB_FILEFUNC_SEEK_CUR ? file.at
                                                   : 0;
      if (offset > file.bytes->size()) return -1;
      file.at = static_cast<size_t>(offset);
      return 0;
    };
    all.zclose_file = all.zerror_file = [](void* /*opaque*/, void* /*stream*/) { return 0; };
    return all;
  }
};

namespace {

[[noreturn]] void refuse_archive() {
  throw BadBytes("this zip archive is damaged, cut short or locked. Save the file again, without a password.");
}

}  // namespace

struct ZipReader::State {
  MemoryFile file;
  unzFile archive = nullptr;
  size_t unpacked = 0;
};

ZipReader::ZipReader(std::string& bytes) : state_(std::make_unique<State>(State{{&bytes}})) {
  zlib_filefunc64_def functions = state_->file.functions();
  state_->archive = unzOpen2_64("", &functions);
  if (state_->archive == nullptr) refuse_archive();
}

ZipReader::~ZipReader() { unzClose(state_->archive); }

// The sizes that an archive declares are not trusted.
std::optional<std::string> ZipReader::read(const std::string& name) {
  if (unzLocateFile(state_->archive, name.c_str(), {}) != UNZ_OK) return std::nullopt;
  if (unzOpenCurrentFile(state_->archive) != UNZ_OK) refuse_archive();
  std::string content;
  std::array<char, 16384> block{};
  for (int count = 0; (count = unzReadCurrentFile(state_->archive, block.data(), block.size())) != 0;) {
    if (count < 0) refuse_archive();
    state_->unpacked += static_cast<size_t>(count);
    if (state_->unpacked > most_bytes)
      throw BadBytes(
          fmt::format("this file unpacks to more than {} MB, which is the limit. Save it as CSV or plain text.",
                      most_bytes >> 20U));
    content.append(block.data(), static_cast<size_t>(count));
  }
  if (unzCloseCurrentFile(state_->archive) != UNZ_OK) refuse_archive();
  return content;
}

std::string zipped(const std::vector<std::pair<std::string, std::string>>& entries) {
  std::string bytes;
  MemoryFile file{&bytes};
  zlib_filefunc64_def functions = file.functions();
  const zipFile archive = zipOpen2_64("", APPEND_STATUS_CREATE, nullptr, &functions);
  bool is_sound = archive != nullptr;
  zip_fileinfo dated{};
  dated.tmz_date.tm_year = 1980;
  dated.tmz_date.tm_mday = 1;
  for (const auto& [name, content] : entries) {
    is_sound = is_sound &&
               zipOpenNewFileInZip(archive, name.c_str(), &dated, nullptr, 0, nullptr, 0, nullptr, Z_DEFLATED,
                                   Z_BEST_SPEED) == ZIP_OK &&
               zipWriteInFileInZip(archive, content.data(), static_cast<unsigned>(content.size())) == ZIP_OK &&
               zipCloseFileInZip(archive) == ZIP_OK;
  }
  // In memory, nothing else can fail.
  if (zipClose(archive, nullptr) != ZIP_OK || !is_sound) throw std::bad_alloc();
  return bytes;
}

}  // namespace cotag
