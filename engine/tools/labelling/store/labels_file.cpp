#include "engine/tools/labelling/store/labels_file.hpp"

#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/formats/stream/writer.hpp"

namespace cotag::labelling {

std::string LabelsFile::bytes_of(const Answers& answers, size_t first) {
  if (rows_.size() > 2 * answers.size() + 1) rows_.clear();
  std::string bytes;
  for (const auto& answer : std::span(answers).subspan(first)) {
    auto found = rows_.find(answer);
    if (found == rows_.end()) {
      std::string rows;
      const auto writer = make_writer({.format = "conllu", .marks = true});
      writer->write(document_of_labels({answer}, usual_layer(kinds::tags), true), rows);
      writer->finish(rows);
      found = rows_.emplace(answer, std::move(rows)).first;
    }
    bytes += found->second;
  }
  return bytes;
}

bool LabelsFile::keep_if_edited(const Answers& answers) {
  if (!os::identity_of(path_)) return false;
  const std::string found = read_file(runtime_, path_);
  const std::string wanted = bytes_of(answers);
  if (found == wanted) return true;
  if (found.empty()) return false;
  if (earlier_) {
    const std::string earlier = bytes_of(*earlier_);
    if (found == earlier || (found.starts_with(earlier) && wanted.starts_with(found))) return false;
  }
  runtime_.warn(
      fmt::format("{} differs from the project's journal, and is now {}. Give that as --seed to take in the "
                  "labels that the "
                  "project lacks, or to start a new project from it.",
                  path_, set_aside(path_, "edited")));
  return false;
}

void LabelsFile::update(const Answers& before, const Answers& now) {
  const Stamp found = Stamp::of(path_);
  const bool is_intact = found == stamp_ || keep_if_edited(before);
  if (!is_intact || now.size() < before.size() || !std::equal(before.begin(), before.end(), now.begin())) {
    replace_file(path_, bytes_of(now));
  } else if (const std::string added = bytes_of(now, before.size()); !added.empty()) {
    std::error_code error;
    os::File file = os::File::to_update(path_, error);
    check_writing(path_, error);
    error = file.write_at(added, found.size);
    if (error) static_cast<void>(file.cut_to(found.size));
    check_writing(path_, error);
  }
  stamp_ = Stamp::of(path_);
  earlier_.reset();
}

}  // namespace cotag::labelling
