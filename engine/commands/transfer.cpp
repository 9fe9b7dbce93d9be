#include "engine/commands/transfer.hpp"

#include <map>

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/stream/folder.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/learning/runs/run_files.hpp"

namespace cotag {
namespace {

std::string stem_of(const std::string& name) {
  const size_t length = extension_of(name).size();
  return name.substr(0, name.size() - (length > 0 ? length + 1 : 0));
}

}  // namespace

Transfer::Transfer(const Request& request, std::vector<std::string> paths, ReadOptions how)
    : request_(request), paths_(std::move(paths)), how_(std::move(how)) {
  const std::string to = request.options.text("to");
  const std::string output = request.options.text("output");
  const bool each = request.writes_folder();
  each ? plan_folder() : check_output(output, paths_);
  how_.gives_back = each && to.empty() ? "same" : format_to_give_back(to, output);
  how_.passes_on = true;
  how_.names_documents = each || paths_.size() > 1 || to == "vrt" || extension_of(output) == "vrt";
  open_input();
  input_format_ = reader_->format();
  format_ = request.write_options(input_format_);
  format_.column = how_.column;
  format_.gathers = !each && (paths_.size() > 1 || is_folder(paths_[0]));
  if (format_.gathers && to.empty() && format_.format == "same") format_.format = "vrt";
  format_.flush = [this](std::string& bytes) {
    output_->write(bytes);
    bytes.clear();
  };
  if (each && to.empty()) format_.format.clear();
  if (each) return;
  targets_.emplace_back();
  make_writer(format_);  // An unknown format shows before the work.
}

void Transfer::open_input() {
  if (paths_.size() > 1) how_.folder_name = last_name_of(resolved_path(paths_[path_])) + '/';
  reader_ = open_reader(request_.runtime, paths_[path_], how_);
}

void Transfer::plan_folder() {
  const std::string folder = resolved_path(request_.options.text("output")) + "/";
  std::map<std::string, std::string> inputs;
  std::map<std::string, size_t> stems;
  for (const std::string& path : request_.input_paths()) inputs_.insert(resolved_path(path));
  for (const std::string& path : paths_) {
    if (is_stream(path)) fail(Fault::usage, "a stream has no name to write under. Give -o a file's name.");
    if (is_folder(path) && folder.starts_with(resolved_path(path) + "/"))
      fail(Fault::usage, "the output would be read as a part of the input {}. Write to a folder outside it.",
           path);
    for (const std::string& file : input_files(request_.runtime.silent(), path)) {
      const std::string name =
          without_compression(is_folder(path) ? name_in_folder(file, path) : last_name_of(file));
      // Some systems tell no capitals from small letters.
      if (const auto [other, is_new] = inputs.emplace(lower_case(name), file); !is_new)
        fail(Fault::usage, "{} and {} would be written under one name. Give the folder that has both.",
             other->second, file);
      ++stems[lower_case(stem_of(name))];
      targets_.push_back({file, name});
      inputs_.insert(resolved_path(file));
      if (!brat_partner(file).empty() && file.ends_with(".ann"))
        inputs_.insert(resolved_path(brat_partner(file)));
    }
  }
  for (Target& target : targets_) target.shares_stem = stems[lower_case(stem_of(target.name))] > 1;
}

std::string Transfer::path_of(const Target& target, const std::string& format) const {
  std::string name = target.name;
  const bool is_same = format_to_give_back(format, "") != "";
  if (!is_same || extension_of(name) == "ods")
    name = (target.shares_stem ? name : stem_of(name)) + '.' + (is_same ? "xlsx" : usual_extension(format));
  return path_in(format_.output, name);
}

bool Transfer::read(Document& document) {
  request_.runtime.stop_if_cancelled();
  while (!reader_->next(document)) {
    if (++path_ == paths_.size()) return false;
    open_input();
  }
  return true;
}

// `first` is null for an input that has no passage.
void Transfer::open(const Document* first) {
  WriteOptions format = format_;
  if (format.format.empty()) format.format = first != nullptr && first->original ? "same" : "tsv";
  const bool has_records = first != nullptr && !first->headers.empty() && first->headers[0].is_record;
  if (has_records && !request_.options.given("to") && is_among(format.format, "json jsonl"))
    request_.runtime.note("this gives an object for each sentence. --to same gives one for each record.");
  if (first != nullptr && adjust) adjust(*first, format);
  if (const Target& target = targets_[target_]; !target.input.empty()) {
    format.output = path_of(target, format.format);
    if (const std::error_code error = make_folders(parent_of(format.output))) {
      fail(Fault::system, "cannot make the folder {}: {}. Write elsewhere.", parent_of(format.output),
           error.message());
    }
    spare_run_files(format.output);
    if (const auto input = inputs_.find(resolved_path(format.output)); input != inputs_.end())
      check_output(format.output, {*input});
  }
  writer_ = make_writer(format);
  output_.emplace(request_.runtime, format.output);
}

void Transfer::close() {
  request_.runtime.stop_if_cancelled();
  if (!writer_) open(nullptr);
  writer_->finish(bytes_);
  format_.flush(bytes_);
  output_->commit();
  writer_.reset();
  ++target_;
}

void Transfer::write(const Document& document) {
  while (!targets_.at(target_).input.empty() && targets_[target_].input != document.file) close();
  if (!writer_) open(&document);
  writer_->write(document, bytes_);
  format_.flush(bytes_);
}

void Transfer::finish() {
  while (target_ < targets_.size()) close();
}

}  // namespace cotag
