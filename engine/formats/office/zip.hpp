// Zip archives in memory.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace cotag {

class ZipReader {
 public:
  // Of the archive, and of all that is unpacked from it.
  static constexpr size_t most_bytes = size_t{256} << 20U;

  // The bytes must outlast it.
  explicit ZipReader(std::string& bytes);
  ~ZipReader();
  ZipReader(const ZipReader&) = delete;
  ZipReader& operator=(const ZipReader&) = delete;

  // Nothing when there is no such entry. Throws BadBytes for one that is damaged or passes the limit.
  std::optional<std::string> read(const std::string& name);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Of names and their contents. The same entries give the same bytes.
std::string zipped(const std::vector<std::pair<std::string, std::string>>& entries);

}  // namespace cotag
