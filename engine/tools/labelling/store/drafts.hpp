// What front ends have not finished, in drafts.json. None of it is a label, and the engine does not look into
// it.
#pragma once

#include <map>
#include <mutex>
#include <string>

#include "engine/core/base/runtime.hpp"

namespace cotag::labelling {

// Any number of threads may use it. A draft is JSON, under a key of the front end's choosing.
class Drafts {
 public:
  Drafts(const Runtime& runtime, std::string path);

  std::map<std::string, std::string> all() const;
  // An empty one takes the key away.
  void keep(const std::string& key, std::string draft);

 private:
  mutable std::mutex using_;
  std::string path_;
  std::map<std::string, std::string> drafts_;
};

}  // namespace cotag::labelling
