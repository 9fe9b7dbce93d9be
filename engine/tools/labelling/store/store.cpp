#include "engine/tools/labelling/store/store.hpp"

#include <filesystem>
#include <system_error>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/tools/labelling/store/as_json.hpp"

namespace cotag::labelling {

namespace fs = std::filesystem;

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
  const std::vector<JournalLine> lines = lines_of_journal(journal);
  Labels labels;
  history_.replay(lines, lines.size() - 1, path_of(journal_name), labels);
  if (lines.size() > 1) labels_file_.may_hold(labels.answers);
  history_.replay(lines, lines.size(), path_of(journal_name), labels);
  labels_ = std::make_shared<const Labels>(std::move(labels));
}

void Store::commit(const std::vector<Change>& changes) {
  if (changes.empty()) return labels_file_.update(labels_->answers, labels_->answers);
  auto labels = std::make_shared<Labels>(*labels_);
  std::string lines = journal_->empty() ? journal_heading() : "";
  std::vector<Effect> effects;
  for (const Change& change : changes) {
    effects.push_back(history_.take(change, *labels));
    lines += dump(json_of(change)) + "\n";
  }
  // Nothing may fail once the lines are on the disk.
  history_.make_room(changes.size());
  journal_->append(lines, [&] { labels_file_.update(labels_->answers, labels->answers); });
  for (size_t at = 0; at < changes.size(); ++at) history_.remember(changes[at], std::move(effects[at]));
  labels_ = std::move(labels);
}

}  // namespace cotag::labelling
