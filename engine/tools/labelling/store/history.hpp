// The changes of a project's journal, taken in their order.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/tools/labelling/store/labels.hpp"

namespace cotag::labelling {

inline constexpr const char* journal_name = "project.jsonl";
inline constexpr const char* labels_name = "labels.conllu";

// The line that opens a journal, with its end.
std::string journal_heading();
// Without the empty ones, so the change of number n is at n - 1. An editor may have given them other ends.
struct JournalLine {
  std::string_view text;
  size_t number = 0;
};
std::vector<JournalLine> lines_of_journal(std::string_view journal);

class History {
 public:
  // Goes on with the lines that `labels` has not had, up to the change `last`. `path` is for messages.
  void replay(const std::vector<JournalLine>& lines, size_t last, const std::string& path, Labels& labels);
  // What the change of this number did, or for 0 the last one. Null unless it stands and may be undone.
  const Effect* undoable(uint32_t number) const;

  Effect take(const Change& change, Labels& labels) const;
  // So that remembering so many cannot fail.
  void make_room(size_t changes);
  void remember(const Change& change, Effect effect);

 private:
  std::vector<Effect> standing_;  // of the changes that are not undone
};

}  // namespace cotag::labelling
