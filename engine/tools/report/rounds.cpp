// The journal, as charts and as a table.
#include <algorithm>

#include "engine/core/base/strings.hpp"
#include "engine/tools/report/chart.hpp"
#include "engine/tools/report/sections.hpp"

namespace cotag::report {
namespace {

enum class Quantity { score, agreement, labelled };

// Of the rounds in which `student` learned; of all rounds when it is empty.
Series series_of(const Record& run, const std::string& student, Quantity quantity) {
  Series series;
  for (const Round& round : run.journal) {
    if (!student.empty() && round.student != student) continue;
    if (round.number == 0 && !series.points.empty()) continue;
    const std::optional<double> value = quantity == Quantity::score       ? round.score
                                        : quantity == Quantity::agreement ? round.agreement
                                                                          : round.labelled;
    if (value) series.points.push_back({round.number, *value});
    if (quantity == Quantity::score && round.rolled_back && round.tried)
      series.rolled_back.push_back({round.number, *round.tried});
  }
  return series;
}

// One run has a line for each tagger. Several have a chart for each tagger, with a line for each run.
std::vector<Chart> charts_of(const std::vector<Record>& runs, Quantity quantity, const Html& title) {
  const bool several = runs.size() > 1;
  std::vector<Chart> charts;
  std::map<std::string, size_t> chart_of;
  for (size_t number = 0; number < runs.size(); ++number) {
    const Record& run = runs[number];
    std::vector<std::string> taggers = run.taggers();
    // Two taggers have one agreement between them.
    const bool as_pair = quantity == Quantity::agreement && taggers.size() == 2;
    if (as_pair) taggers = {join(taggers, " with ")};
    for (size_t tagger = 0; tagger < taggers.size(); ++tagger) {
      const auto found = chart_of.try_emplace(several ? taggers[tagger] : "", charts.size());
      if (found.second) charts.push_back({several ? html("{}: {}", title, name(taggers[tagger])) : title});
      Chart& chart = charts[found.first->second];
      Series& series = chart.series.emplace_back(series_of(run, as_pair ? "" : taggers[tagger], quantity));
      series.name = several ? run.label : taggers[tagger];
      series.style = several ? number : as_pair ? 2 : tagger;
      if (!several && quantity == Quantity::score && run.findings)
        chart.seed_alone = run.findings->dev_seed_alone;
    }
  }
  return charts;
}

Html score_title(const std::vector<Record>& runs) {
  const std::string measure = best_of(runs).measure();
  const auto agrees = [&](const Record& run) { return !run.findings || run.measure() == measure; };
  if (measure == "score" || !std::all_of(runs.begin(), runs.end(), agrees)) return html("Score on dev");
  return html("{} on dev", measure == "accuracy" ? "Accuracy" : measure);
}

Html round_row(const Round& round) {
  const auto sentences = [&](uint32_t count) { return round.number == 0 ? "–" : with_commas(count); };
  return html(
      "<tr><td>{}</td><td class='words'>{}</td><td "
      "class='words'>{}</td><td>{}</td><td>{}</td><td>{}</td><td>{}</td>"
      "<td>{}</td><td class='words'>{}</td></tr>\n",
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

Html charts_section(const std::vector<Record>& runs) {
  if (std::all_of(runs.begin(), runs.end(), [](const Record& run) { return run.rounds() == 0; })) return {};
  Html charts = draw(charts_of(runs, Quantity::score, score_title(runs)), true);
  charts += draw(charts_of(runs, Quantity::agreement, html("Agreement")), true);
  charts += draw(charts_of(runs, Quantity::labelled, html("Labelled sentences")), false);
  return section("Round by round",
                 html("A round retrains one tagger. Round 0 is each tagger’s first training."),
                 html("<div class='charts'>{}</div>", charts));
}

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
      "<th>Round</th><th class='words'>Student</th><th "
      "class='words'>Teacher</th><th>Cache</th><th>Selected</th>"
      "<th>Labelled</th><th>Agreement</th><th>Dev</th><th class='words'>Rolled back</th>");
  return section("Journal", rounds_remark(run),
                 folded(html("Every round"), table("Rounds", "rounds", head, rows)));
}

}  // namespace cotag::report
