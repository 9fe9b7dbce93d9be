// A file, a folder or a stream that is given to a project, which keeps a copy of it.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/stream/reader.hpp"

namespace cotag::labelling {

class GivenFile {
 public:
  GivenFile(Runtime runtime, std::string path);

  const std::string& path() const { return path_; }
  // Of all its bytes, which tells whether the project has it already.
  uint64_t sum() const { return sum_; }
  std::unique_ptr<Reader> open(const ReadOptions& how) const;

  // What to read, once it has been copied into that folder.
  std::string path_of_copy(const std::string& folder) const;
  void copy_to(const std::string& path) const;

 private:
  std::string name_of(const std::string& file) const;
  void for_each_block(const std::string& file, const std::function<void(std::string_view)>& take) const;

  Runtime runtime_;
  std::string path_;
  bool is_folder_;
  std::vector<std::string> files_;
  std::optional<std::string> held_;  // all of a stream, which can be read only once
  uint64_t sum_ = 0;
};

}  // namespace cotag::labelling
