// The run folders of `bootstrap`, and what tells one run from another.
#include <filesystem>

#include "engine/base/error.hpp"
#include "engine/base/output.hpp"
#include "engine/commands/learning.hpp"
#include "engine/model/envelope.hpp"
#include "engine/text/byte_source.hpp"

namespace cotag {
namespace {

uint64_t file_checksum(const Runtime& runtime, const std::string& path) {
  // A pipe can be read only once, and the run needs what it holds.
  constexpr uint64_t unread = 1;
  std::error_code ignored;
  if (path == "-" || std::filesystem::is_other(path, ignored)) return unread;
  const auto source = open_bytes(runtime, path);
  std::string block(size_t{1} << 20U, '\0');
  uint64_t sum = 0;
  while (const size_t size = source->read(block.data(), block.size()))
    sum = checksum({block.data(), size}, sum);
  return sum;
}

}  // namespace

void Learning::open_folders() {
  const Options& options = request_.options;
  folders_.resize(grid_.size());
  if (!options.given("run-dir")) return;
  RunIdentity identity{.fingerprints = material_->fingerprints(request_.runtime), .command = options.entries()};
  for (const char* key : {"vectors", "counts"}) {
    identity.fingerprints.emplace_back(
        key, options.given(key) ? file_checksum(request_.runtime, options.text(key)) : 0);
  }
  const std::string path = options.text("run-dir");
  bool held_run = false;
  for (size_t combination = 0; combination < grid_.size(); ++combination) {
    identity.settings = grid_[combination];
    const std::string trial = grid_.size() > 1 ? fmt::format("/{}{}", trial_prefix, combination + 1) : "";
    held_run |= folders_[combination]
                    .emplace(request_.runtime, path + trial, identity, options.flag("resume"))
                    .held_run();
  }
  if (options.flag("resume") && !held_run)
    request_.runtime.warn(
        fmt::format("{} holds no run to resume, so this one starts from the beginning.", path));
  for (const std::string& output : options.all(OptionType::output)) {
    spare_run_files(output);
    check_output(output, {});
  }
}

}  // namespace cotag
