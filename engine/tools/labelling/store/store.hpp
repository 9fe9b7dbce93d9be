// A project's folder: the journal of changes, which is the truth, and the labels as CoNLL-U, which follow it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/base/runtime.hpp"
#include "engine/tools/labelling/store/history.hpp"
#include "engine/tools/labelling/store/labels_file.hpp"
#include "engine/tools/labelling/store/log_file.hpp"

namespace cotag::labelling {

// For one thread at a time. It keeps any other Store out of the folder, and changes no file before a commit.
class Store {
 public:
  // Makes the folder if it may and must. If nothing is ever committed to it, it is taken away again.
  Store(const Runtime& runtime, const std::string& folder, bool may_make);
  ~Store();

  const std::string& folder() const { return folder_; }
  std::string path_of(const std::string& name) const { return folder_ + "/" + name; }
  // Never changes once it is given out.
  const std::shared_ptr<const Labels>& labels() const { return labels_; }
  uint32_t next_number() const { return labels_->change + 1; }
  const Effect* undoable(uint32_t number) const { return history_.undoable(number); }
  const std::string& journal() const { return journal_->bytes(); }

  // All or none. They are numbered from next_number, and are on the disk when it returns. With none, it only
  // brings the labels' file up to date. An Undo comes alone.
  void commit(const std::vector<Change>& changes);

 private:
  void replay(std::string_view journal);

  std::string folder_;
  bool made_folder_ = false;
  std::optional<LogFile> journal_;
  LabelsFile labels_file_;
  History history_;
  std::shared_ptr<const Labels> labels_ = std::make_shared<const Labels>();
};

}  // namespace cotag::labelling
