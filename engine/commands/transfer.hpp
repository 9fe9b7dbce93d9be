// The way of passages from the inputs of `tag` and `convert` to one output, or to a file for each.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/commands/request.hpp"
#include "engine/core/base/output.hpp"

namespace cotag {

// One thread may read while another writes.
class Transfer {
 public:
  // Refuses outputs that would overwrite an input or each other.
  Transfer(const Request& request, std::vector<std::string> paths, ReadOptions how);

  bool read(Document& document);
  // In the order in which they were read.
  void write(const Document& document);
  void finish();

  // That of the first input.
  const std::string& input_format() const { return input_format_; }
  // May change how an output is written, by its first passage.
  std::function<void(const Document& first, WriteOptions& format)> adjust;

 private:
  struct Target {
    std::string input;  // empty when it takes all
    std::string name;   // in the folder, with the input's extension
    bool shares_stem = false;
  };

  void open_input();
  void plan_folder();
  std::string path_of(const Target& target, const std::string& format) const;
  void open(const Document* first);
  void close();

  const Request& request_;
  std::vector<std::string> paths_;
  ReadOptions how_;
  size_t path_ = 0;
  std::unique_ptr<Reader> reader_;
  std::string input_format_;

  WriteOptions format_;  // with no name where each file has its own
  std::vector<Target> targets_;
  std::set<std::string> inputs_;  // the true paths of all that the targets must spare
  size_t target_ = 0;
  std::optional<Output> output_;
  std::unique_ptr<Writer> writer_;
  std::string bytes_;
};

}  // namespace cotag
