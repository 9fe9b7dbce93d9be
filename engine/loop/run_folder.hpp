// A folder that lets a run be resumed and reported on. docs/model-format.md describes its files.
#pragma once

#include "engine/loop/loop.hpp"

namespace cotag {

inline constexpr uint32_t run_folder_version = 1;

// What a run must share with a stored one to continue it, and how it was started.
struct RunIdentity {
  Options::Entries settings;
  std::vector<std::pair<std::string, uint64_t>> fingerprints;
  Options::Entries command;
};

struct Checkpoint {
  std::string model;
  LoopState state;
  std::string journal;  // a line of JSON for each round
};

class RunFolder {
 public:
  // Makes the folder and locks it. Refuses one that is in use, holds other files, or holds a run that is not
  // to be resumed or had other input.
  RunFolder(std::string path, const RunIdentity& identity, bool resume);

  std::optional<Checkpoint> load_checkpoint() const;
  // The checkpoint is replaced in one step, and the journal is copied from it.
  void save(const Checkpoint& checkpoint) const;
  void write(const std::string& name, std::string_view bytes) const;
  std::string path_of(const std::string& name) const { return path_ + "/" + name; }

 private:
  void check_identity(const RunIdentity& identity) const;

  std::string path_;
  std::shared_ptr<const int> lock_;
};

}  // namespace cotag
