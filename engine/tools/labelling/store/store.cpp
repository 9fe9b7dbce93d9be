#include "engine/tools/labelling/store/store.hpp"

#include <filesystem>
#include <system_error>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/tools/labelling/store/as_json.hpp"

namespace cotag::labelling {
namespace {

namespace fs = std::filesystem;

constexpr uint32_t project_version = 2;
constexpr const char* project_kind = "cotag labelling project";
constexpr const char* journal_name = "project.jsonl";
constexpr const char* labels_name = "labels.conllu";

// Moves on from `labels`, which are those of `changes`.
void take(const Change& change, std::vector<Change>& changes, Labels& labels) {
  if (!std::holds_alternative<Undo>(change.what)) {
    labels.apply(change);
    changes.push_back(change);
    return;
  }
  if (!labels.can_undo) fail(Fault::usage, "there is nothing to undo.");
  changes.pop_back();
  labels = Labels();
  for (const Change& each : changes) labels.apply(each);
}

void check_format(const Json& first, const std::string& path) {
  if (!first.is_object() || first.value("format", Json()) != project_kind)
    fail(Fault::input, "{} is not the journal of a labelling project. Give another folder with --project.",
         path);
  if (const Json version = first.value("version", Json()); version != 1 && version != project_version) {
    fail(Fault::input, "{} comes from a newer cotag (format {}; this one reads up to {}). Upgrade cotag.", path,
         dump(first.value("version", Json())), project_version);
  }
}

}  // namespace

Store::Store(const Runtime& runtime, const std::string& folder, bool may_make) : folder_(folder) {
  std::error_code error;
  const std::string path = path_of(journal_name);
  if (fs::file_size(path, error) == 0 || error) {
    if (!may_make)
      fail(Fault::usage, "{} holds no project yet. To start one, give text to label with --pool.", folder);
    if (fs::exists(path_of(labels_name), error))
      fail(Fault::usage,
           "{} has a {} that a new project would overwrite. Give another folder, and that file as --seed.",
           folder, labels_name);
    made_folder_ = fs::create_directories(folder, error);
    if (error)
      fail(Fault::system, "cannot make the folder {}: {}. Give another with --project.", folder,
           error.message());
  }
  if (!journal_.emplace(path).try_lock())
    fail(Fault::usage, "the project {} is open in another cotag. Use that one's page, or stop it first.",
         folder);
  replay(journal_->read());
  if (journal_->size() > 0) check_labels_file(runtime);
}

Store::~Store() {
  if (journal_->size() > 0) return;
  try {
    fs::remove(path_of(journal_name));
    // Windows keeps the file's name until it is closed.
    journal_.reset();
    if (made_folder_) fs::remove(folder_);
  } catch (const std::exception&) {
    // An empty journal is no project, so it does no harm.
  }
}

void Store::replay(const std::string& journal) {
  if (journal.empty()) return;
  const std::string path = path_of(journal_name);
  size_t end = journal.find('\n');
  check_format(Json::parse(journal.substr(0, end), nullptr, false), path);
  const auto refuse = [&](const char* cause) {
    fail(Fault::input,
         "{}:{}: this line is damaged. Put back a copy of the file, or start a new project with {} as "
         "--seed.\n  {}",
         path, lines_, path_of(labels_name), cause);
  };
  // Undoing is settled first, so that the labels are built once.
  for (size_t start = end + 1; start < journal.size(); start = end + 1) {
    end = journal.find('\n', start);
    ++lines_;
    try {
      Change change = change_from(parse_json(std::string_view(journal).substr(start, end - start)), lines_);
      if (!std::holds_alternative<Undo>(change.what)) {
        changes_.push_back(std::move(change));
      } else if (changes_.empty()) {
        fail(Fault::input, "there is nothing to undo.");
      } else {
        changes_.pop_back();
      }
    } catch (const Json::exception& failure) {
      refuse(failure.what());
    } catch (const Error& failure) {
      refuse(failure.what());
    }
  }
  Labels labels;
  try {
    for (const Change& change : changes_) labels.apply(change);
  } catch (const Error& failure) {
    lines_ = labels.change;
    refuse(failure.what());
  }
  labels_ = std::make_shared<const Labels>(std::move(labels));
}

std::string Store::labels_file(const Labels& labels) {
  std::string bytes;
  for (const auto& answer : labels.answers) {
    auto found = rows_.find(answer);
    if (found == rows_.end())
      found = rows_
                  .emplace(answer,
                           labels_as({.format = "conllu", .marks = true}, {answer}, usual_layer(kinds::tags)))
                  .first;
    bytes += found->second;
  }
  if (rows_.size() > 2 * labels.answers.size()) rows_.clear();
  return bytes;
}

// A kill can leave the file one change behind. A newer one that differs is someone's work, and is kept.
void Store::check_labels_file(const Runtime& runtime) {
  const std::string path = path_of(labels_name);
  const std::string wanted = labels_file(*labels_);
  std::error_code error;
  const bool exists = fs::exists(path, error);
  const std::string found = exists ? read_file(runtime, path) : "";
  if (exists && found == wanted) return;
  if (!found.empty() && fs::last_write_time(path, error) > fs::last_write_time(path_of(journal_name), error)) {
    std::string kept;
    for (int number = 1; kept.empty() || fs::exists(kept, error); ++number)
      kept = path_of(fmt::format("labels-edited-{}.conllu", number));
    write_file(runtime, kept, found);
    runtime.warn(
        fmt::format("{} was changed outside cotag, and is now {}. To label on from it, start a new project "
                    "with it as --seed.",
                    path, kept));
  }
  write_file(runtime, path, wanted);
}

void Store::commit(const std::vector<Change>& changes) {
  std::vector<Change> kept = changes_;
  auto labels = std::make_shared<Labels>(*labels_);
  const bool is_first = journal_->size() == 0;
  std::string lines = is_first ? dump({{"format", project_kind}, {"version", project_version}}) + "\n" : "";
  for (const Change& change : changes) {
    take(change, kept, *labels);
    lines += dump(json_of(change)) + "\n";
  }
  journal_->append(lines, path_of(labels_name), labels_file(*labels));
  lines_ += static_cast<uint32_t>(changes.size());
  changes_ = std::move(kept);
  labels_ = std::move(labels);
}

}  // namespace cotag::labelling
