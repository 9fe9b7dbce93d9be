#include "engine/learning/runs/summary.hpp"

#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/learning/runs/journal.hpp"

namespace cotag {
namespace {

std::string student_line(const Summary& summary, const Summary::Student& student) {
  std::string line = fmt::format("{}: learned from {}", student.name, counted(student.labelled, "sentence"));
  if (student.score) line += fmt::format("; {} on dev {:.2f}", summary.measure(), *student.score);
  if (student.first_score && summary.rounds() > 0)
    line += fmt::format(", from {:.2f} before the first round", *student.first_score);
  return line + "\n";
}

std::string estimate_lines(const Summary& summary) {
  const Tuning& tuning = summary.tuning;
  if (!tuning.estimate || summary.score() || !tuning.layers.has_own_estimate) return "";
  const Estimate& estimate = *tuning.estimate;
  if (!estimate.tells()) {
    return fmt::format("There is no estimate of the {} yet: {}\n", summary.measure(),
                       what_to_label(estimate.words, estimate.words_wanted));
  }
  std::string text =
      fmt::format("Cross-validated estimate from the seed: {} {:.1f}, likely between {:.1f} and {:.1f}",
                  summary.measure(), estimate.score.value, estimate.score.low, estimate.score.high);
  if (tuning.estimate_seed_alone) text += fmt::format("; {:.1f} without the pool", *tuning.estimate_seed_alone);
  return text + ". It is only an estimate: to measure, give --dev.\n" +
         doubt_about_seed(estimate, summary.spans);
}

bool is_fair(const Tuning& tuning) { return tuning.estimate && tuning.estimate->tells(); }

std::string summary_text(const Summary& summary) {
  std::string text;
  for (const Summary::Trial& trial : summary.grid)
    text += fmt::format("dev {:6.2f}  {}\n", trial.score.value_or(0), as_flags(trial.settings));
  if (!summary.grid.empty()) text += fmt::format("Kept: {}\n", as_flags(summary.settings.entries()));
  if (summary.settings.rounds > 0 && summary.ending)
    text +=
        fmt::format("Stopped after {}: {}.\n", counted(summary.rounds(), "round"), in_words(*summary.ending));
  for (const Summary::Student& student : summary.students()) text += student_line(summary, student);
  if (summary.settings.taggers.size() > 1)
    text += fmt::format("The model tags with {} unless --use names another.\n", summary.default_tagger);
  if (summary.tuning.weighing) text += in_words(*summary.tuning.weighing, summary.rounds()) + "\n";
  if (summary.tuning.dev_seed_alone)
    text += fmt::format("The seed alone gives {:.2f} on dev.\n", *summary.tuning.dev_seed_alone);
  return text + in_words(summary.tuning.layers, is_fair(summary.tuning)) + estimate_lines(summary);
}

Json bounds_json(const Interval& interval) { return {{"low", interval.low}, {"high", interval.high}}; }

Json estimate_json(const Tuning& tuning) {
  const std::optional<Estimate>& estimate = tuning.estimate;
  const bool tells = estimate && estimate->tells();
  return {{"estimate", tells ? Json(estimate->score.value) : Json()},
          {"estimate_interval", tells ? bounds_json(estimate->score) : Json()},
          {"estimate_words", estimate ? Json(estimate->words) : Json()},
          {"estimate_words_wanted", estimate ? Json(estimate->words_wanted) : Json()},
          {"estimate_seed_is_fair", tells ? Json(!estimate->known.flatters()) : Json()},
          {"estimate_seed_alone", tells ? or_null(tuning.estimate_seed_alone) : Json()},
          {"estimate_gain_interval", tells && tuning.gain ? bounds_json(*tuning.gain) : Json()}};
}

}  // namespace

std::vector<Summary::Student> Summary::students() const {
  std::vector<Student> all;
  for (const Round& round : journal) {
    if (round.number == 0) all.push_back({round.student, round.score});
    for (Student& student : all) {
      if (student.name != round.student) continue;
      student.score = round.score;
      student.labelled = round.labelled;
    }
  }
  return all;
}

std::optional<double> Summary::score() const {
  for (const Student& student : students()) {
    if (student.name == default_tagger) return student.score;
  }
  return std::nullopt;
}

Json outline_json(const Summary& summary) {
  Json json{{"rounds", summary.rounds()},
            {"ending", summary.ending ? Json(code_of(*summary.ending)) : Json()},
            {"measure", summary.measure()},
            {"default", summary.default_tagger},
            {"dev", or_null(summary.score())}};
  json.update(estimate_json(summary.tuning));
  json.update(to_json(summary.tuning.layers, is_fair(summary.tuning)));
  json["dev_seed_alone"] = or_null(summary.tuning.dev_seed_alone);
  json["teaching"] = summary.tuning.weighing ? to_json(*summary.tuning.weighing) : Json();
  for (const Summary::Student& student : summary.students()) {
    json["taggers"][student.name] = {{"dev_start", or_null(student.first_score)},
                                     {"dev", or_null(student.score)},
                                     {"labelled", student.labelled}};
  }
  return json;
}

Result describe(const Summary& summary) {
  Json json = outline_json(summary);
  for (const Round& round : summary.journal) json["journal"].push_back(to_json(round));
  for (const Summary::Trial& trial : summary.grid)
    json["grid"].push_back({{"options", as_flags(trial.settings)}, {"dev", or_null(trial.score)}});
  return {dump(json), summary_text(summary)};
}

}  // namespace cotag
