// From sheet to sheet: a run beside those that its folder held before.
#include "engine/core/base/strings.hpp"
#include "engine/tools/report/sections.hpp"

namespace cotag::report {
namespace {

std::optional<uint64_t> labels_of(const Record& run) {
  return run.findings ? run.findings->seed_labels : std::nullopt;
}

Html basis_of(const Record& run) {
  const Outcome outcome = run.outcome();
  if (outcome.on_dev) return html("on dev");
  if (!run.findings) return html("not finished");
  const std::optional<Interval>& interval = run.findings->estimate_interval;
  if (interval) return html("estimate, {:.1f} to {:.1f}", interval->low, interval->high);
  if (outcome.after) return html("estimate");
  return run.findings->estimate_words_wanted > 0 ? html("too few labels drawn at random")
                                                 : html("not measured");
}

Html progress_row(const Record& run, const std::string& label) {
  const std::optional<uint64_t> labels = labels_of(run);
  return html("<tr><td class='words'>{}</td><td>{}</td><td>{}</td><td class='words'>{}</td></tr>\n",
              name(label), labels ? with_commas(*labels) : "–", bar(run.outcome().after), basis_of(run));
}

}  // namespace

Html progress_section(const Record& run) {
  if (run.earlier.empty()) return {};
  Html rows;
  for (const Record& earlier : run.earlier) rows += progress_row(earlier, earlier.label);
  rows += progress_row(run, "this run");
  const Html head =
      html("<th class='words'>Run</th><th>Labelled words</th><th>Score</th><th class='words'>Measured</th>");
  return section("From sheet to sheet", html("The runs that this folder has held, the oldest first."),
                 table("Progress", "progress", head, rows));
}

Html progress_line(const Record& run) {
  if (run.earlier.empty()) return {};
  const Record& last = run.earlier.back();
  const std::optional<uint64_t> then = labels_of(last);
  const std::optional<uint64_t> now = labels_of(run);
  Html line = html("This is run {} in its folder", run.earlier.size() + 1);
  if (then && now)
    line += html(", with {} against {} before", counted(*now, "labelled word"), with_commas(*then));
  const Outcome before = last.outcome();
  const Outcome after = run.outcome();
  if (!before.after || !after.after || last.measure() != run.measure() ||
      last.dev_fingerprint != run.dev_fingerprint)
    return html("{}.", line);
  return html("{}. The {} went from {} to {}.", line, after.on_dev ? "score on dev" : "estimate",
              figure(before.after), figure(after.after));
}

}  // namespace cotag::report
