// Finding and loading plugins.
#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/base/runtime.hpp"
#include "engine/core/host/plugin.hpp"

namespace cotag {

// "threads" and "plugin-dir".
std::vector<OptionSpec> context_options();

// The plugins of one library file. Throws with the reason when it cannot be used.
std::vector<Plugin> open_library(const std::string& path);

// Thread-safe. Bundled plugins come first, then each folder in turn; a library that cannot be used, or a name
// that is taken, is reported and skipped.
class Registry {
 public:
  Registry(Runtime runtime, const std::vector<std::string>& folders);

  // A plugin that lives in the embedding program.
  void add(const cotag_plugin* table);

  // The name is only ever compared, never used as a path.
  std::optional<Plugin> try_find(uint32_t kind, std::string_view name);
  Plugin find(uint32_t kind, std::string_view name);
  std::vector<Plugin> all();

 private:
  struct Library {
    std::string path;
    bool opened = false;
  };

  void open(Library& library);
  void open_all();
  void open_those_with(std::string_view name);
  void adopt(std::vector<Plugin> plugins);

  Runtime runtime_;
  std::mutex mutex_;
  std::vector<Library> libraries_;
  bool only_bundled_;
  std::vector<Plugin> plugins_;
};

}  // namespace cotag
