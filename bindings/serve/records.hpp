// Values by key in a file that outlasts a kill. Each change adds a line, and opening drops the outdated ones.
#pragma once

#include <map>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "json.hpp"

namespace serve {

// Empty if it is not there.
std::string bytes_of_file(const std::string& path);
// The file is whole, and either the old or the new.
void replace_file(const std::string& path, std::string_view bytes);

// For any number of threads. Reading never waits for the disk.
class Records {
 public:
  explicit Records(std::string path);

  // Null when there is none.
  Json get(const std::string& key) const;
  std::vector<std::string> keys(const std::string& prefix = "") const;
  // All or nothing, and on the disk when it returns. Null removes a key.
  void put(const std::map<std::string, Json>& changes);

 private:
  std::string path_;
  std::mutex writing_;
  mutable std::mutex reading_;
  std::map<std::string, std::string> values_;  // as text, which takes a tenth of the memory
};

}  // namespace serve
