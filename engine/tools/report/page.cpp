#include "engine/tools/report/page.hpp"

#include <array>

#include "engine/core/base/strings.hpp"
#include "engine/learning/settings/settings.hpp"
#include "engine/tools/report/sections.hpp"

namespace cotag::report {
namespace {

template <class Label, class Value>
Html entry_of(const Label& label, const Value& value) {
  return html("<div><dt>{}</dt><dd>{}</dd></div>", label, value);
}

Html tiles(const Record& run) {
  const Outcome outcome = run.outcome();
  const bool by_rounds = outcome.basis == Outcome::Basis::first_round;
  Html drawn;
  if (outcome.before) drawn += entry_of(by_rounds ? "Before the rounds" : "Seed alone", figure(outcome.before));
  if (outcome.after) drawn += entry_of(by_rounds ? "After the rounds" : "With the pool", figure(outcome.after));
  if (const std::optional<double> gain = outcome.gain()) {
    drawn += entry_of("Change", signed_figure(*gain));
    const double errors = 100 - outcome.before.value_or(0);
    if (run.findings.measure == "accuracy" && *gain > 0)
      drawn += entry_of("Fewer errors", fmt::format("{:.0f}%", 100 * *gain / errors));
  }
  return drawn.empty() ? drawn : html("<dl class='tiles'>{}</dl>\n", drawn);
}

Html opening(const std::vector<Record>& runs, const Verdict& verdict) {
  constexpr std::array signs{"✓", "≈", "=", "!", "?"};
  Html facts;
  for (const Html& fact : verdict.facts) facts += html("<p>{}</p>\n", fact);
  Html advice;
  for (const Html& step : verdict.advice) advice += html("<li>{}</li>\n", step);
  return html(
      "<section class='verdict {}'><h1><span class='sign' aria-hidden='true'>{}</span>{}</h1>\n{}"
      "<div class='lines'><div><h2>What was measured</h2>{}</div>\n"
      "<div><h2>What to do next</h2><ol>{}</ol></div></div></section>\n",
      name_of(verdict.answer), signs.at(static_cast<size_t>(verdict.answer)), verdict.headline,
      tiles(best_of(runs)), facts, advice);
}

Html settings_section(const Record& run) {
  Html command = html("cotag bootstrap");
  for (const auto& entry : run.command) command += html(" <span>{}</span>", name(as_flags({entry})));
  Html settings;
  for (const auto& [key, value] : run.settings) settings += entry_of(name(key), name(value));
  Html sizes;
  if (run.has_findings()) {
    sizes = html("From a seed of {} and a pool of {}.", counted(run.findings.seed_sentences, "sentence"),
                 counted(run.findings.pool_tokens, "token"));
  }
  return section("Command and settings", sizes,
                 html("<pre>{}</pre>\n<dl class='settings'>{}</dl>\n", command, settings));
}

Html details_of(const Record& run) {
  Html details = progress_section(run);
  details += layers_section(run.findings);
  if (run.findings.dev) {
    details += scores_section(*run.findings.dev, run.findings.tagger);
    details += confusions_section(*run.findings.dev);
  }
  details += words_sections(run.findings);
  details += rounds_section(run);
  details += settings_section(run);
  return details;
}

Html details_of(const std::vector<Record>& runs) {
  if (runs.size() == 1) return details_of(runs[0]);
  const Record& best = best_of(runs);
  Html all;
  for (size_t number = 0; number < runs.size(); ++number) {
    const Record& run = runs[number];
    all += html("<details class='run'{}><summary>{} {}</summary>\n{}</details>\n", &run == &best ? " open" : "",
                swatch(number), name(run.label), details_of(run));
  }
  return section("Each run", {}, all);
}

}  // namespace

std::string page(const std::vector<Record>& runs, const Verdict& verdict) {
  const std::string subject = runs.size() == 1 ? runs[0].label : counted(runs.size(), "run");
  return html(
             "{}<meta name='viewport' content='width=device-width,initial-scale=1'>\n"
             "<meta http-equiv='Content-Security-Policy' "
             "content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n"
             "<link rel='icon' href='data:,'><title>cotag report: {}</title>\n<style>{}</style></head>\n"
             "<body><main><p class='masthead'><b>cotag report</b> {}</p>\n{}{}{}{}</main></body></html>\n",
             Html::trusted(std::string(page_start)), subject, stylesheet(), name(subject),
             opening(runs, verdict), runs_section(runs), charts_section(runs), details_of(runs))
      .markup();
}

}  // namespace cotag::report
