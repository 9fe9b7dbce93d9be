// Tables of scores: by run, by sheet, by layer and by tag.
#include <algorithm>

#include "engine/core/base/strings.hpp"
#include "engine/tools/report/sections.hpp"

namespace cotag::report {
namespace {

Html run_row(const std::vector<Record>& runs, size_t number, bool is_best) {
  const Record& run = runs[number];
  const Outcome outcome = run.outcome();
  const std::optional<double> gain = outcome.gain();
  Html badges;
  if (is_best) badges += html(" <span class='badge'>best</span>");
  if (outcome.after && !outcome.on_dev) badges += html(" <span class='badge'>estimate</span>");
  if (!run.ending()) badges += html(" <span class='badge'>unfinished</span>");
  const auto rolled_back = std::ranges::count_if(run.journal, &Round::rolled_back);
  return html(
      "<tr><th scope='row'>{} {}{}<small><code>{}</code></small></th>"
      "<td>{}</td><td>{}</td><td>{}</td><td>{}</td><td>{}</td></tr>\n",
      swatch(number), name(run.label), badges, name(own_settings(run, runs)), bar(outcome.after),
      gain ? signed_figure(*gain) : "–", figure(outcome.before), run.rounds(), rolled_back);
}

Html tally_row(const std::string& tag, const Tally& tally) {
  const auto if_any = [](uint64_t count, double value) {
    return count == 0 ? std::nullopt : std::optional(value);
  };
  return html("<tr><th scope='row'>{}</th><td>{}</td><td>{}</td><td>{}</td><td>{}</td></tr>\n", name(tag),
              with_commas(tally.gold), figure(if_any(tally.predicted, tally.precision())),
              figure(if_any(tally.gold, tally.recall())), bar(tally.f1()));
}

// The commonest first, and a long tail folded away.
Html tally_tables(const std::map<std::string, Tally>& tallies, std::string_view heading) {
  std::vector<std::pair<std::string, Tally>> sorted(tallies.begin(), tallies.end());
  std::ranges::stable_sort(sorted, std::greater(), [](const auto& each) { return each.second.gold; });
  const size_t shown = sorted.size() <= 24 ? sorted.size() : 18;
  const Html head =
      html("<th class='words'>{}</th><th>Count</th><th>Precision</th><th>Recall</th><th>F1</th>", heading);
  const auto part = [&](size_t begin, size_t end) {
    Html rows;
    for (size_t at = begin; at < end; ++at) rows += tally_row(sorted[at].first, sorted[at].second);
    return rows.empty() ? rows : table("Scores", "scores", head, rows);
  };
  return html("{}{}", part(0, shown),
              folded(html("The other {}", sorted.size() - shown), part(shown, sorted.size())));
}

Html overall(const Evaluation& dev, const std::string& tagger) {
  if (dev.has_spans) {
    return html(
        "On dev, {} finds {} of {} exactly. It misses {}, invents {}, and gives {} the wrong extent or type.",
        name(tagger), with_commas(dev.spans.correct), counted(dev.spans.gold, "span"), with_commas(dev.missing),
        with_commas(dev.spurious), with_commas(dev.incorrect));
  }
  Html line = html("On dev, {} is right on {}% of {}", name(tagger), figure(dev.tokens.recall()),
                   counted(dev.tokens.gold, "token"));
  if (dev.known.gold == 0 || dev.unknown.gold == 0) return html("{}.", line);
  return html("{}: {}% of the {} whose word is in the seed, and {}% of the other {}.", line,
              figure(dev.known.recall()), with_commas(dev.known.gold), figure(dev.unknown.recall()),
              with_commas(dev.unknown.gold));
}

Html basis_of(const Record& run) {
  const Outcome outcome = run.outcome();
  if (outcome.on_dev) return html("on dev");
  if (!run.has_findings()) return html("not finished");
  const std::optional<Interval>& interval = run.findings.estimate_interval;
  if (interval) return html("estimate, {:.1f} to {:.1f}", interval->low, interval->high);
  if (outcome.after) return html("estimate");
  return run.findings.estimate_words_wanted > 0 ? html("too few labels drawn at random") : html("not measured");
}

Html progress_row(const Record& run, const std::string& label) {
  const std::optional<uint64_t> labels = run.findings.seed_labels;
  return html("<tr><td class='words'>{}</td><td>{}</td><td>{}</td><td class='words'>{}</td></tr>\n",
              name(label), labels ? with_commas(*labels) : "–", bar(run.outcome().after), basis_of(run));
}

}  // namespace

Html runs_section(const std::vector<Record>& runs) {
  if (runs.size() == 1) return {};
  const Record& best = best_of(runs);
  const auto fits = [&](const Record& run) { return !run.outcome().after || comparable(run, best); };
  const bool ranked = best.outcome().after && std::ranges::all_of(runs, fits);
  Html rows;
  for (size_t number = 0; number < runs.size(); ++number)
    rows += run_row(runs, number, ranked && &runs[number] == &best);
  const Html head = html(
      "<th class='words'>Run</th><th>Score</th><th>Change</th><th>From</th><th>Rounds</th><th>Rolled "
      "back</th>");
  return section("The runs",
                 html("Each with the settings in which they differ, and the score of its best tagger."),
                 table("Runs", "runs", head, rows));
}

Html scores_section(const Evaluation& dev, const std::string& tagger) {
  if (!dev.has_spans) return section("Scores by tag", overall(dev, tagger), tally_tables(dev.by_tag, "Tag"));
  return section("Scores by type", overall(dev, tagger),
                 html("{}{}", tally_tables(dev.by_type, "Type"),
                      folded(html("By token tag"), tally_tables(dev.by_tag, "Tag"))));
}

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

Html layers_section(const Findings& findings) {
  if (findings.layers.empty() || !findings.layers[0].from_text) return {};
  Html rows = html("<tr><th scope='row'>words</th><td>–</td><td>{}</td></tr>\n", bar(findings.words.f1));
  for (const Findings::Layer& layer : findings.layers)
    rows += html("<tr><th scope='row'>{}</th><td>{}</td><td>{}</td></tr>\n", name(layer.name),
                 figure(layer.on_words), bar(layer.from_text));
  return section(
      "Layers",
      html("Estimates from parts of the seed that were held out. From raw text, a word that is split wrongly "
           "counts as wrong in every layer."),
      table("Layers", "scores",
            html("<th class='words'>Layer</th><th>On the right words</th><th>From raw text</th>"), rows));
}

}  // namespace cotag::report
