#include "engine/learning/runs/journal.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/strings.hpp"

namespace cotag {
namespace {

struct Wording {
  std::string_view code;
  std::string_view words;
};

constexpr std::array endings{
    Wording{"last-round", "the last round is done"}, Wording{"no-pool", "there is no pool"},
    Wording{"pool-used-up", "the pool is used up"}, Wording{"time-limit", "the time is up"}};

Round read_round(const Field& line) {
  return {.number = line["round"].count(),
          .student = line["student"].text(),
          .teacher = line["teacher"].text_if_there(),
          .cache = line["cache"].count(),
          .selected = line["selected"].count(),
          .labelled = line["labelled"].count(),
          .rolled_back = line["rolled_back"].flag(),
          .agreement = line["agreement"].percent(),
          .score = line["dev"].percent(),
          .tried = line["dev_tried"].percent()};
}

}  // namespace

std::string_view code_of(Ending ending) { return endings.at(static_cast<size_t>(ending)).code; }
std::string_view in_words(Ending ending) { return endings.at(static_cast<size_t>(ending)).words; }

std::optional<Ending> read_ending(const Field& code) {
  if (code.is_null()) return std::nullopt;
  const auto* found = std::ranges::find(endings, code.text(), &Wording::code);
  if (found == endings.end()) code.refuse("is no reason for a run to end");
  return static_cast<Ending>(found - endings.begin());
}

Json to_json(const Round& round) {
  return {{"round", round.number},
          {"student", round.student},
          {"teacher", round.teacher.empty() ? Json() : Json(round.teacher)},
          {"cache", round.cache},
          {"selected", round.selected},
          {"labelled", round.labelled},
          {"agreement", or_null(round.agreement)},
          {"dev", or_null(round.score)},
          {"dev_tried", or_null(round.tried)},
          {"rolled_back", round.rolled_back}};
}

Result describe(const Round& round) {
  std::string text =
      round.number == 0
          ? fmt::format("round 0: {} learns from {}", round.student, counted(round.labelled, "sentence"))
          : fmt::format("round {}: {} takes {} of {} from {}, has {}", round.number, round.student,
                        with_commas(round.selected), counted(round.cache, "sentence"),
                        round.teacher == round.student ? "itself" : round.teacher, with_commas(round.labelled));
  if (round.agreement) text += fmt::format(", agreement {:.2f}", *round.agreement);
  if (round.rolled_back) text += fmt::format(", rolled back from {:.2f} to", round.tried.value_or(0));
  if (round.score) text += fmt::format("{} dev {:.2f}", round.rolled_back ? "" : ",", *round.score);
  return {dump(to_json(round)), text};
}

std::string journal_text(const std::vector<Round>& journal) {
  std::string text;
  for (const Round& round : journal) text += dump(to_json(round)) + "\n";
  return text;
}

std::vector<Round> parse_journal(const Runtime& runtime, std::string_view text, const std::string& path) {
  constexpr size_t most_taggers = 100;
  std::vector<Round> journal;
  std::set<std::string> taggers;
  size_t number = 0;
  for (const std::string& each : split(text, '\n')) {
    ++number;
    if (trim(each).empty()) continue;
    runtime.stop_if_cancelled();
    const Field line = Field::parse(each, fmt::format("{}:{}", path, number));
    const uint32_t previous = journal.empty() ? 0 : journal.back().number;
    const Round& round = journal.emplace_back(read_round(line));
    if (round.number == 0 ? previous > 0 : round.number != previous + 1)
      line["round"].refuse("is out of order");
    if (round.number == 0 && (!taggers.insert(round.student).second || taggers.size() > most_taggers))
      line["student"].refuse("is one tagger too many");
    if (!taggers.contains(round.student)) line["student"].refuse("is no tagger of round 0");
  }
  return journal;
}

}  // namespace cotag
