#include "engine/tools/labelling/store/history.hpp"

#include <algorithm>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/tools/labelling/store/as_json.hpp"

namespace cotag::labelling {
namespace {

constexpr uint32_t project_version = 2;
constexpr const char* project_kind = "cotag labelling project";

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

std::string journal_heading() { return dump({{"format", project_kind}, {"version", project_version}}) + "\n"; }

std::vector<JournalLine> lines_of_journal(std::string_view journal) {
  std::vector<JournalLine> lines;
  for (size_t number = 1; !journal.empty(); ++number) {
    const std::string_view line = journal.substr(0, journal.find_first_of("\r\n"));
    journal.remove_prefix(line.size());
    journal.remove_prefix(journal.starts_with("\r\n") ? 2 : std::min<size_t>(1, journal.size()));
    if (number == 1 || !strip_blanks(line).empty()) lines.push_back({strip_blanks(line), number});
  }
  return lines;
}

void History::replay(const std::vector<JournalLine>& lines, size_t last, const std::string& path,
                     Labels& labels) {
  check_format(Json::parse(lines.empty() ? "" : lines[0].text, nullptr, false), path);
  for (size_t at = labels.change; at < last; ++at) {
    const auto refuse = [&](const char* cause) {
      fail(Fault::input,
           "{}:{}: this line is damaged. Put back a copy of the file, or start a new project with {}{} as "
           "--seed.\n  {}",
           path, lines[at].number, path.substr(0, path.rfind(journal_name)), labels_name, cause);
    };
    try {
      const Change change = change_from(parse_json(lines[at].text), labels.change + 1);
      remember(change, take(change, labels));
    } catch (const Json::exception& failure) {
      refuse(failure.what());
    } catch (const Error& failure) {
      refuse(failure.what());
    }
  }
}

void History::make_room(size_t changes) {
  if (const size_t needed = standing_.size() + changes; needed > standing_.capacity())
    standing_.reserve(2 * needed);
}

const Effect* History::undoable(uint32_t number) const {
  const auto found = std::find_if(standing_.rbegin(), standing_.rend(),
                                  [&](const Effect& each) { return number == 0 || each.number == number; });
  return found != standing_.rend() && found->may_be_undone ? &*found : nullptr;
}

Effect History::take(const Change& change, Labels& labels) const {
  const auto* undo = std::get_if<Undo>(&change.what);
  if (undo == nullptr) return labels.apply(change);
  const Effect* effect = undoable(undo->of);
  if (effect == nullptr) fail(Fault::usage, "there is no such change to undo. It may be undone already.");
  labels.revert(*effect, change.number);
  return {};
}

void History::remember(const Change& change, Effect effect) {
  const auto* undo = std::get_if<Undo>(&change.what);
  if (undo == nullptr) return standing_.push_back(std::move(effect));
  standing_.erase(standing_.begin() + (undoable(undo->of) - standing_.data()));
}

}  // namespace cotag::labelling
