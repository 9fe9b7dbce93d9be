// The journal as a table.
#include <algorithm>

#include "engine/core/base/strings.hpp"
#include "engine/tools/report/sections.hpp"

namespace cotag::report {
namespace {

Html round_row(const Round& round) {
  const auto sentences = [&](uint32_t count) { return round.number == 0 ? "–" : with_commas(count); };
  return html(
      "<tr><td>{}</td><td class='words'>{}</td><td class='words'>{}</td><td>{}</td><td>{}</td><td>{}</td>"
      "<td>{}</td><td>{}</td><td class='words'>{}</td></tr>\n",
      round.number, name(round.student), name(round.teacher.empty() ? "–" : round.teacher),
      sentences(round.cache), sentences(round.selected), with_commas(round.labelled), figure(round.agreement),
      figure(round.score), round.rolled_back ? "from " + figure(round.tried) : "");
}

Html rounds_remark(const Record& run) {
  constexpr size_t most_listed = 12;
  std::vector<std::string> numbers;
  for (const Round& round : run.journal) {
    if (round.rolled_back) numbers.push_back(std::to_string(round.number));
  }
  Html remark = html("{}{}{}. ", counted(run.rounds(), "round"), run.ending() ? "; " : " so far",
                     std::string(run.ending() ? in_words(*run.ending()) : ""));
  if (numbers.empty()) return html("{}None was rolled back.", remark);
  const size_t count = numbers.size();
  numbers.resize(std::min(count, most_listed));
  return html("{}{} rolled back for lowering the score on dev: {}{}", remark, counted(count, "round"),
              join(numbers, ", "), count > most_listed ? ", …" : ".");
}

}  // namespace

Html rounds_section(const Record& run) {
  constexpr size_t rows_at_each_end = 500;
  if (run.rounds() == 0) return {};
  Html rows;
  for (size_t at = 0; at < run.journal.size(); ++at) {
    if (at < rows_at_each_end || at + rows_at_each_end >= run.journal.size()) {
      rows += round_row(run.journal[at]);
    } else if (at == rows_at_each_end) {
      rows += html("<tr><td class='words' colspan='9'>… journal.jsonl has the rounds between.</td></tr>");
    }
  }
  const Html head = html(
      "<th>Round</th><th class='words'>Student</th><th class='words'>Teacher</th><th>Cache</th>"
      "<th>Selected</th><th>Labelled</th><th>Agreement</th><th>Dev</th><th class='words'>Rolled back</th>");
  return section("Journal", rounds_remark(run),
                 folded(html("Every round"), table("Rounds", "rounds", head, rows)));
}

}  // namespace cotag::report
