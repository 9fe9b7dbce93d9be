// The lines that open a report.
#include <algorithm>
#include <array>
#include <cmath>

#include "engine/core/base/strings.hpp"
#include "engine/tools/report/page.hpp"

namespace cotag::report {
namespace {

using Basis = Outcome::Basis;

// In points. Less than this is no change.
constexpr double least_change = 0.05;

const Tally& scored(const Evaluation& dev) { return dev.has_spans ? dev.spans : dev.tokens; }

// Half the 95% interval of the score, as a proportion of what dev holds. A point where that is not known.
double margin_of(const Record& run) {
  const Outcome outcome = run.outcome();
  const std::optional<Evaluation>& dev = run.findings.dev;
  if (!outcome.on_dev || !dev) return 1;
  // Agresti and Coull's four more trials keep it above 0 at a score of 100.
  const auto size = static_cast<double>(scored(*dev).gold);
  const double share = (outcome.after.value_or(0) / 100 * size + 2) / (size + 4);
  return 196 * std::sqrt(share * (1 - share) / (size + 4));
}

// "No" is said only when a gain worth having is ruled out.
Answer answer_within(const Interval& interval, double gain) {
  constexpr double worth_having = 1;
  if (interval.low > 0) return Answer::yes;
  if (interval.high < 0) return Answer::harm;
  if (gain >= least_change) return Answer::perhaps;
  return interval.high < worth_having ? Answer::no : Answer::unknown;
}

bool lacks_sample(const Record& run) { return !run.outcome().on_dev && run.findings.estimate_words_wanted > 0; }

Answer answer_for(const Record& run) {
  const std::optional<double> gain = run.outcome().gain();
  if (!gain) return Answer::unknown;
  if (run.outcome().basis == Basis::estimate && run.findings.gain_interval) {
    const Answer answer = answer_within(*run.findings.gain_interval, *gain);
    // The estimate knows nothing of what the teachers made of the pool.
    return run.taught() && (answer == Answer::no || answer == Answer::harm) ? Answer::unknown : answer;
  }
  if (*gain >= margin_of(run)) return Answer::yes;
  if (*gain <= -margin_of(run)) return Answer::harm;
  return *gain >= least_change ? Answer::perhaps : Answer::no;
}

Html headline(const Record& run, Answer answer) {
  const Outcome outcome = run.outcome();
  if (run.journal.empty()) return html("The run has not trained a tagger yet.");
  const char* subject = outcome.basis == Basis::first_round ? "The rounds" : "The unlabelled text";
  const Html amount = html("{} points of {}{}", signed_figure(outcome.gain().value_or(0)), run.findings.measure,
                           outcome.on_dev ? "" : ", by estimate");
  switch (answer) {
    case Answer::yes:
      return html("{} helped: {}.", subject, amount);
    case Answer::perhaps:
      return html("{} may have helped{}: {}.", subject, outcome.on_dev ? " a little" : "", amount);
    case Answer::no:
      return html("{} did not help.", subject);
    case Answer::harm:
      return html("{} did harm: {}.", subject, amount);
    case Answer::unknown:
      break;
  }
  return html("This run cannot tell whether the unlabelled text helped.");
}

Html measurement(const Record& run) {
  const Outcome outcome = run.outcome();
  const std::string before = figure(outcome.before);
  const std::string after = figure(outcome.after);
  switch (outcome.basis) {
    case Basis::seed_alone:
      return html("On dev, {} reaches {} {}, against {} from the seed alone.", name(outcome.tagger),
                  run.findings.measure, after, before);
    case Basis::first_round:
      return html("On dev, {} reaches {} {} after {}, against {} {}before the first.", name(outcome.tagger),
                  run.findings.measure, after, counted(run.rounds(), "round"), before,
                  run.taggers().size() > 1 ? "for the best tagger " : "");
    case Basis::estimate:
      return html("Cross-validation on the seed gives {} {} with the unlabelled text and {} without.",
                  run.findings.measure, after, before);
    case Basis::none:
      break;
  }
  if (lacks_sample(run)) {
    return html("There is no estimate yet: it needs labels that were not chosen for being hard, and has {}.",
                with_commas(run.findings.estimate_words));
  }
  if (!outcome.after) return html("Nothing was scored against labelled sentences.");
  return html("{} gives {} {}, but there is no figure for the seed alone.",
              outcome.on_dev ? "Dev" : "Cross-validation on the seed", run.findings.measure, after);
}

Html certainty(const Record& run) {
  const Outcome outcome = run.outcome();
  const std::optional<Evaluation>& dev = run.findings.dev;
  if (!outcome.on_dev && run.findings.estimate_interval) {
    const Findings& found = run.findings;
    const Html gain = found.gain_interval
                          ? html(", and the change between {} and {}", signed_figure(found.gain_interval->low),
                                 signed_figure(found.gain_interval->high))
                          : Html();
    return html("That is an estimate from {}: the true score is likely between {:.1f} and {:.1f}{}.",
                counted(found.estimate_words, "labelled word"), found.estimate_interval->low,
                found.estimate_interval->high, gain);
  }
  if (!outcome.on_dev && outcome.after) return html("That is only an estimate, from few sentences.");
  if (!outcome.on_dev || !dev) return {};
  return html("A score on {} is uncertain by about ±{:.1f}{}.",
              counted(scored(*dev).gold, dev->has_spans ? "span" : "token"), margin_of(run),
              run.gated() ? ", and a little high here, since dev also chose which rounds to keep" : "");
}

Html teaching(const Record& run) {
  if (!run.findings.weighing) return {};
  return html("{}{}", in_words(*run.findings.weighing, run.rounds()),
              run.taught() && !run.outcome().on_dev ? " The estimate is from before the teaching." : "");
}

// Without dev, agreement is the only sign of what the rounds did.
Html agreement(const Record& run) {
  if (run.rounds() == 0 || run.outcome().on_dev) return {};
  const Round& last = run.journal.back();
  const Round& first = *std::ranges::find(run.journal, last.student, &Round::student);
  if (!first.agreement || !last.agreement) return {};
  return html("The taggers agree on {}% of words, from {}% at the start. They can agree and be wrong.",
              figure(last.agreement), figure(first.agreement));
}

Html comparison(const std::vector<Record>& runs, const Record& best) {
  if (runs.size() == 1) return {};
  const std::optional<double> top = best.outcome().after;
  if (!top)
    return html("None of the {} runs has a score. These lines are about {}.", runs.size(), name(best.label));
  std::optional<double> second;
  for (const Record& run : runs) {
    if (&run == &best || !run.outcome().after) continue;
    if (!comparable(run, best)) {
      return html(
          "The runs were not scored on the same sentences, so their scores cannot be compared. These lines are "
          "about {}.",
          name(best.label));
    }
    second = std::max(second, run.outcome().after);
  }
  const std::string own = own_settings(best, runs);
  Html line = html("The best of {} runs is {}{}", runs.size(), name(best.label),
                   own.empty() ? Html() : html(", with <code>{}</code>", name(own)));
  if (!second) return html("{}. No other has a score.", line);
  if (*top == *second) return html("{}. It is level with the next.", line);
  return html("{}. It is {} ahead of the next{}.", line, figure(*top - *second),
              *top - *second < margin_of(best) ? ", which may be chance" : "");
}

Html splitting(const Findings::Words& words) {
  if (!words.pool_is_raw || !words.f1 || !words.cost) return {};
  return html(
      "The pool is raw text. Splitting it into words {} gets {:.1f}% of them right, and costs the tags about "
      "{:.1f} points.",
      words.learned ? "as the seed does" : "by rules", *words.f1, *words.cost);
}

Html progress(const Record& run) {
  if (run.earlier.empty()) return {};
  const Record& last = run.earlier.back();
  const Findings& then = last.findings;
  const Findings& now = run.findings;
  Html line = html("This is run {} in its folder", run.earlier.size() + 1);
  if (then.seed_labels && now.seed_labels)
    line += html(", with {} against {} before", counted(*now.seed_labels, "labelled word"),
                 with_commas(*then.seed_labels));
  const Outcome before = last.outcome();
  const Outcome after = run.outcome();
  if (!before.after || !after.after || then.measure != now.measure ||
      last.dev_fingerprint != run.dev_fingerprint)
    return html("{}.", line);
  return html("{}. The {} went from {} to {}.", line, after.on_dev ? "score on dev" : "estimate",
              figure(before.after), figure(after.after));
}

Html state(const Record& run) {
  if (run.journal.empty() || run.ending()) return {};
  if (run.findings.rounds == run.rounds()) return html("The run was interrupted after round {}.", run.rounds());
  return html("The run was killed after round {}, or is still going: {}.", run.rounds(),
              run.has_findings() ? fmt::format("the details below are those of round {}", *run.findings.rounds)
                                 : "there is only its journal to go by");
}

// Whether the last third of the rounds still raised the best score.
bool still_rising(const Record& run) {
  std::optional<double> earlier;
  for (const Round& round : run.journal) {
    if (round.number <= run.rounds() * 2 / 3) earlier = std::max(earlier, round.score);
  }
  const Outcome outcome = run.outcome();
  // A round or two show no trend.
  return run.rounds() >= 3 && outcome.on_dev && earlier && outcome.after >= *earlier + 2 * least_change;
}

Html on_rounds(const Record& run, Answer answer) {
  if (!run.ending() || run.ending() == Ending::time_limit)
    return html("Let the run finish: give its command again with <code>--resume</code>.");
  if (still_rising(run) && run.ending() == Ending::pool_used_up)
    return html("The score was still rising when the pool ran out: add more unlabelled text.");
  if (still_rising(run) && run.ending() == Ending::last_round) {
    return html("The score was still rising at the end: go on with <code>--resume --rounds {}</code>.",
                uint64_t{2} * run.rounds());
  }
  if (answer == Answer::harm && !run.setting("no-gate").empty())
    return html("Leave out <code>--no-gate</code>, so that a round that lowers the score is rolled back.");
  if (answer == Answer::yes || answer == Answer::unknown) return {};
  if (run.setting("dimensions").empty())
    return html(
        "Try the default recipe: leave out <code>--method</code>, <code>--tagger</code> and "
        "<code>--select</code>.");
  return html("Add unlabelled text of the kind that you mean to tag: this pool has {}.",
              counted(run.findings.pool_tokens, "token"));
}

Html on_labelling(const Record& run) {
  if (run.journal.empty()) return {};
  Html suggest = html("Label more sentences: <code>cotag suggest</code> picks those that teach the most.");
  const std::optional<Evaluation>& dev = run.findings.dev;
  if (!dev) return suggest;
  const auto& tallies = dev->has_spans ? dev->by_type : dev->by_tag;
  const auto missed = [](const auto& entry) { return entry.second.gold - entry.second.correct; };
  const auto worst = std::ranges::max_element(tallies, {}, missed);
  if (worst == tallies.end() || missed(*worst) == 0)
    return html("Try it on harder text: it misses nothing in this dev set.");
  return html("{} {} is missed most often ({} of {}).", suggest, name(worst->first),
              with_commas(missed(*worst)), with_commas(worst->second.gold));
}

Html on_measuring(const Record& run, Answer answer) {
  if (run.journal.empty()) return {};
  if (lacks_sample(run)) {
    const uint32_t wanted = run.findings.estimate_words_wanted;
    return html(
        "To get an estimate, label about {} that are drawn at random: <code>cotag suggest --random-share 1 "
        "--budget {} --pool TEXT -o drawn.csv</code>.",
        counted(wanted, "more word"), wanted);
  }
  if (!run.journal[0].score)
    return html("To measure it, label 50 to 100 further sentences and give them as <code>--dev</code>.");
  if (answer == Answer::no || answer == Answer::harm) return {};
  return html(
      "Compare it on fresh sentences with a model from the seed alone: <code>cotag eval --against</code>.");
}

}  // namespace

std::string_view name_of(Answer answer) {
  constexpr std::array<std::string_view, 5> names{"yes", "perhaps", "no", "harm", "unknown"};
  return names.at(static_cast<size_t>(answer));
}

Verdict judge(const std::vector<Record>& runs) {
  const Record& run = best_of(runs);
  const Answer answer = answer_for(run);
  Verdict verdict{answer,
                  headline(run, answer),
                  {comparison(runs, run), measurement(run), certainty(run), teaching(run),
                   splitting(run.findings.words), agreement(run), progress(run), state(run)},
                  {on_rounds(run, answer), on_labelling(run), on_measuring(run, answer)}};
  for (std::vector<Html>* lines : {&verdict.facts, &verdict.advice})
    std::erase_if(*lines, [](const Html& line) { return line.empty(); });
  return verdict;
}

}  // namespace cotag::report
