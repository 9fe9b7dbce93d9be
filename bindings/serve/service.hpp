// `cotag serve`: annotating over HTTP, and learning from the users of annotation tools.
#pragma once

#include <cotag/cotag.hpp>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>

namespace serve {

struct Settings {
  std::string model;        // a path, or empty
  std::string project;      // the same
  std::string host;         // empty for this machine alone
  std::optional<int> port;  // 0 is any that is free; without one, the project's last
  std::string secret_file;  // empty for the project's, or for a new secret
  size_t most_megabytes = 0;
  // Called once, as soon as the address can be used.
  std::function<void(const std::string& address)> on_ready;
  std::function<void(const std::string& message)> on_warning;
};

// Serves until the context is cancelled. `project_options` are those of `label`.
void run(const cotag::Context& context, const cotag::Options& project_options, const Settings& settings);

}  // namespace serve
