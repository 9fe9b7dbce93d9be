// One call of a command: its options, and the files or objects that they name.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/model/arguments.hpp"
#include "engine/formats/stream/reader.hpp"
#include "engine/formats/stream/writer.hpp"

namespace cotag {

class Request {
 public:
  // Checks the options against the table, and that each output can be written and is no input.
  Request(Runtime caller, Registry& plugins, Arguments arguments, std::vector<OptionSpec> table);

  // From --format, --encoding, --column, --raw and --tokenized.
  ReadOptions read_options(Expect expect) const;
  // The same, with the token habits and the column of a model.
  ReadOptions read_options(Expect expect, const Model& model) const;
  // For unlabelled text beside labelled files, which --format and --column describe.
  ReadOptions pool_options(const std::string& token_habits) const;
  // From --to, --scheme, --column and the name of --output.
  WriteOptions write_options(const std::string& input_format) const;

  // `value` is a path, or the name of an attached object.
  // `format` gets that of a file, as --format names it.
  Corpus corpus(const std::string& value, const ReadOptions& how, std::string* format = nullptr) const;
  bool is_attached(const std::string& value) const { return corpora_.contains(value); }
  std::shared_ptr<const Model> model(const std::string& value) const;

  // All that no output may overwrite.
  std::vector<std::string> input_paths() const;
  // Whether --output names a folder for a file from each input. Whoever writes those checks them.
  bool writes_folder() const;

  // Warns if the option is given. A script may well pass it anyway, so it is not refused.
  void warn_of_idle(const std::string& key, std::string_view circumstance) const;

  Runtime runtime;
  Registry& registry;
  Options options;

 private:
  void check_attached() const;
  void check_outputs() const;

  std::map<std::string, std::shared_ptr<const Corpus>> corpora_;
  std::map<std::string, std::shared_ptr<const Model>> models_;
  bool takes_folder_ = false;
};

// "FILE:2.5" is a path and a weight, unless a file has that very name.
std::pair<std::string, std::optional<double>> split_weight(const std::string& value);

}  // namespace cotag
