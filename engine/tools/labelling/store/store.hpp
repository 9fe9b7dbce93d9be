// A project's folder: the journal of changes, which is the truth, and the labels as CoNLL-U, which follow it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/core/base/runtime.hpp"
#include "engine/tools/labelling/store/labels.hpp"
#include "engine/tools/labelling/store/log_file.hpp"

namespace cotag::labelling {

// For one thread at a time. It keeps any other Store out of the folder.
class Store {
 public:
  // Makes the folder if it may and must. If nothing is ever committed to it, it is taken away again.
  Store(const Runtime& runtime, const std::string& folder, bool may_make);
  ~Store();

  const std::string& folder() const { return folder_; }
  std::string path_of(const std::string& name) const { return folder_ + "/" + name; }
  // Never changes once it is given out.
  const std::shared_ptr<const Labels>& labels() const { return labels_; }
  uint32_t next_number() const { return lines_ + 1; }
  const Change& last_change() const { return changes_.back(); }

  // All or none. They are numbered from next_number, and are on the disk when it returns.
  void commit(const std::vector<Change>& changes);

 private:
  void replay(const std::string& journal);
  void check_labels_file(const Runtime& runtime);
  std::string labels_file(const Labels& labels);

  std::string folder_;
  bool made_folder_ = false;
  std::optional<LogFile> journal_;
  uint32_t lines_ = 1;           // with the first, which gives the format
  std::vector<Change> changes_;  // those that are not undone
  std::shared_ptr<const Labels> labels_ = std::make_shared<const Labels>();
  // The rows of each answer, so that saving does not slow down as they grow.
  std::unordered_map<std::shared_ptr<const Answer>, std::string> rows_;
};

}  // namespace cotag::labelling
