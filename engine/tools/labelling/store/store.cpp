#include "engine/tools/labelling/store/store.hpp"

#include <algorithm>
#include <filesystem>
#include <system_error>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/tools/labelling/store/as_json.hpp"

namespace cotag::labelling {
namespace {

namespace fs = std::filesystem;

constexpr uint32_t project_version = 2;
constexpr const char* project_kind = "cotag labelling project";
constexpr const char* journal_name = "project.jsonl";
constexpr const char* labels_name = "labels.conllu";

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

Store::Store(const Runtime& runtime, const std::string& folder, bool may_make)
    : folder_(folder), labels_file_(runtime, path_of(labels_name)) {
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
  replay(journal_->read([](std::string_view line) { return Json::accept(line); }));
}

Store::~Store() {
  if (!journal_->empty()) return;
  try {
    fs::remove(path_of(journal_name));
    // Windows keeps the file's name until it is closed.
    journal_.reset();
    if (made_folder_) fs::remove(folder_);
  } catch (const std::exception&) {
    // An empty journal is no project, so it does no harm.
  }
}

void Store::replay(std::string_view journal) {
  if (journal.empty()) return;
  const std::string path = path_of(journal_name);
  size_t line_number = 0;
  // An editor may have given the file other line ends, or empty lines.
  const auto next_line = [&] {
    const std::string_view line = journal.substr(0, journal.find_first_of("\r\n"));
    journal.remove_prefix(line.size());
    journal.remove_prefix(journal.starts_with("\r\n") ? 2 : std::min<size_t>(1, journal.size()));
    ++line_number;
    return strip_blanks(line);
  };
  const auto refuse = [&](const char* cause) {
    fail(Fault::input,
         "{}:{}: this line is damaged. Put back a copy of the file, or start a new project with {} as "
         "--seed.\n  {}",
         path, line_number, path_of(labels_name), cause);
  };
  check_format(Json::parse(next_line(), nullptr, false), path);
  Labels labels;
  while (!journal.empty()) {
    const std::string_view line = next_line();
    if (line.empty()) continue;
    if (strip_blanks(journal).empty()) labels_file_.may_hold(labels.answers);
    try {
      const Change change = change_from(parse_json(line), labels.change + 1);
      remember(change, take(change, labels));
    } catch (const Json::exception& failure) {
      refuse(failure.what());
    } catch (const Error& failure) {
      refuse(failure.what());
    }
  }
  labels_ = std::make_shared<const Labels>(std::move(labels));
}

const Effect* Store::undoable(uint32_t number) const {
  const auto found = std::find_if(standing_.rbegin(), standing_.rend(),
                                  [&](const Effect& each) { return number == 0 || each.number == number; });
  return found != standing_.rend() && found->may_be_undone ? &*found : nullptr;
}

Effect Store::take(const Change& change, Labels& labels) const {
  const auto* undo = std::get_if<Undo>(&change.what);
  if (undo == nullptr) return labels.apply(change);
  const Effect* effect = undoable(undo->of);
  if (effect == nullptr) fail(Fault::usage, "there is no such change to undo. It may be undone already.");
  labels.revert(*effect, change.number);
  return {};
}

void Store::remember(const Change& change, Effect effect) {
  const auto* undo = std::get_if<Undo>(&change.what);
  if (undo == nullptr) return standing_.push_back(std::move(effect));
  standing_.erase(standing_.begin() + (undoable(undo->of) - standing_.data()));
}

void Store::commit(const std::vector<Change>& changes) {
  if (changes.empty()) return labels_file_.update(labels_->answers, labels_->answers);
  auto labels = std::make_shared<Labels>(*labels_);
  std::string lines =
      journal_->empty() ? dump({{"format", project_kind}, {"version", project_version}}) + "\n" : "";
  std::vector<Effect> effects;
  for (const Change& change : changes) {
    effects.push_back(take(change, *labels));
    lines += dump(json_of(change)) + "\n";
  }
  // Nothing may fail once the lines are on the disk.
  if (const size_t needed = standing_.size() + changes.size(); needed > standing_.capacity())
    standing_.reserve(2 * needed);
  journal_->append(lines, [&] { labels_file_.update(labels_->answers, labels->answers); });
  for (size_t at = 0; at < changes.size(); ++at) remember(changes[at], std::move(effects[at]));
  labels_ = std::move(labels);
}

}  // namespace cotag::labelling
