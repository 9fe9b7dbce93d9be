// labels.conllu, which follows the journal.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>

#include "engine/core/base/runtime.hpp"
#include "engine/tools/labelling/store/answer.hpp"
#include "engine/tools/labelling/store/own_file.hpp"

namespace cotag::labelling {

class LabelsFile {
 public:
  LabelsFile(Runtime runtime, std::string path) : runtime_(std::move(runtime)), path_(std::move(path)) {}

  // A kill may have left the file as it was before the journal's last line.
  void may_hold(Answers earlier) { earlier_ = std::move(earlier); }
  // It should hold `before`. If it holds anything else, that is someone's work, and is kept under another name.
  // A failure leaves it as it was.
  void update(const Answers& before, const Answers& now);

 private:
  std::string bytes_of(const Answers& answers, size_t first = 0);
  // Whether it holds just those answers.
  bool keep_if_edited(const Answers& answers);

  Runtime runtime_;
  std::string path_;
  std::optional<Stamp> stamp_;  // none until the file has been looked at
  std::optional<Answers> earlier_;
  std::unordered_map<std::shared_ptr<const Answer>, std::string> rows_;
};

}  // namespace cotag::labelling
