// A folder that lets a run be resumed and reported on.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/base/os/file.hpp"
#include "engine/learning/loop/loop.hpp"
#include "engine/learning/runs/run_files.hpp"

namespace cotag {

// What a run must share with a stored one to continue it, and how it was started.
struct RunIdentity {
  Settings settings;
  std::vector<std::pair<std::string, uint64_t>> fingerprints;
  Options::Entries command;
  // Release 2 would have grown another layer from these seeds, so its checksums of them tell nothing.
  bool is_planned_anew = false;
};

struct Checkpoint {
  std::string model;
  LoopState state;
  std::vector<Round> journal;
  uint32_t additions = 0;  // that it has learned from
};

// Among the fingerprints of each run that learns how to split its raw text.
inline constexpr const char* learned_words_key = "words";
// The same for each run that finds sentences as release 3 does.
inline constexpr const char* found_sentences_key = "sentences";
// 1 or 2 where the folder holds a run from before those keys, and otherwise 0. Resuming it must split the pool
// as it did.
int release_of_run(const Runtime& runtime, const std::string& run_dir);

class RunFolder {
 public:
  // Makes the folder and locks it. Without `resume`, a run on other input is moved to a folder inside it.
  // Refuses one that is in use, holds other files, or holds a run that fits neither case. A folder without a
  // checkpoint holds no run.
  RunFolder(Runtime runtime, std::string path, const RunIdentity& identity, bool resume);

  // Whether there was a run to go on with.
  bool held_run() const { return held_run_; }
  std::optional<Checkpoint> load_checkpoint() const;
  // The lines of what was added to the run.
  std::vector<std::string> load_additions() const;
  // The checkpoint is replaced in one step, and the journal is copied from it.
  void save(const Checkpoint& checkpoint) const;
  void write(const std::string& name, std::string_view bytes) const;
  std::string path_of(const std::string& name) const { return path_ + "/" + name; }

 private:
  bool has(const char* name) const;
  void check_vacant() const;
  // The option of an input that is not the stored run's; empty when all are.
  std::string changed_input(const RunIdentity& identity) const;
  bool is_of_release_2() const;
  void set_run_aside() const;
  // Whether the stored run has anything that this one can use.
  bool check_identity(const RunIdentity& identity) const;

  Runtime runtime_;
  std::string path_;
  std::shared_ptr<const os::File> lock_;
  bool held_run_;
};

}  // namespace cotag
