#include "engine/tools/labelling/store/given_file.hpp"

#include <filesystem>
#include <utility>

#include "engine/core/base/output.hpp"
#include "engine/core/model/envelope.hpp"
#include "engine/formats/bytes/byte_source.hpp"
#include "engine/formats/stream/folder.hpp"

namespace cotag::labelling {

GivenFile::GivenFile(Runtime runtime, std::string path)
    : runtime_(std::move(runtime)),
      path_(std::move(path)),
      is_folder_(is_folder(path_)),
      files_(input_files(runtime_, path_)) {
  if (!is_folder_ && is_stream(path_)) held_ = read_file(runtime_, path_ == "-" ? os::standard_input : path_);
  for (const std::string& file : files_)
    for_each_block(file, [&](std::string_view block) { sum_ = checksum(block, sum_); });
}

// Projects store the sums, which depend on the size of the blocks.
void GivenFile::for_each_block(const std::string& file,
                               const std::function<void(std::string_view)>& take) const {
  constexpr size_t block_bytes = size_t{1} << 20U;
  const auto source = held_ ? bytes_in_memory(*held_) : open_bytes(runtime_, file);
  std::string block(block_bytes, '\0');
  for (size_t filled = block_bytes; filled == block_bytes; take({block.data(), filled})) {
    filled = 0;
    for (size_t got = 1; got > 0 && filled < block_bytes; filled += got)
      got = source->read(&block[filled], block_bytes - filled);
  }
}

std::unique_ptr<Reader> GivenFile::open(const ReadOptions& how) const {
  return held_ ? open_reader_on_bytes(runtime_, path_, *held_, how) : open_reader(runtime_, path_, how);
}

std::string GivenFile::name_of(const std::string& file) const {
  if (is_folder_) return std::filesystem::path(file).lexically_relative(path_).generic_string();
  return file == "-" ? "input" : last_name_of(file);
}

std::string GivenFile::path_of_copy(const std::string& folder) const {
  return is_folder_ ? folder : path_in(folder, name_of(path_));
}

void GivenFile::copy_to(const std::string& path) const {
  for (const std::string& file : files_) {
    const std::string copy = is_folder_ ? path_in(path, name_of(file)) : path;
    std::error_code ignored;
    std::filesystem::create_directories(parent_of(copy), ignored);
    Output output(runtime_, copy);
    for_each_block(file, [&](std::string_view block) { output.write(block); });
    output.commit();
  }
}

}  // namespace cotag::labelling
