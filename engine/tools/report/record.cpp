#include "engine/tools/report/record.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/core/base/strings.hpp"
#include "engine/learning/settings/settings.hpp"

namespace cotag::report {

std::optional<double> Outcome::gain() const {
  if (!before || !after) return std::nullopt;
  return (std::rint(100 * *after) - std::rint(100 * *before)) / 100;
}

std::vector<std::string> Record::taggers() const {
  std::vector<std::string> names;
  for (const Round& round : journal) {
    if (round.number == 0) names.push_back(round.student);
  }
  return names;
}

std::string Record::setting(std::string_view key) const {
  std::vector<std::string> values;
  for (const auto& entry : settings) {
    if (entry.first == key) values.push_back(entry.second);
  }
  return join(values, " ");
}

bool Record::gated() const {
  const auto kept = [](const Round& round) { return round.tried && !round.rolled_back; };
  return setting("no-gate").empty() && std::ranges::any_of(journal, kept);
}

Outcome Record::outcome() const {
  using enum Outcome::Basis;
  Outcome outcome;
  std::optional<double> start;
  std::map<std::string, std::optional<double>> last;
  for (const Round& round : journal) {
    if (round.number == 0) start = std::max(start, round.score);
    last[round.student] = round.score;
  }
  for (const std::string& tagger : taggers()) {
    if (last[tagger] <= outcome.after) continue;
    outcome = {.after = last[tagger], .on_dev = true, .tagger = tagger};
  }
  if (outcome.on_dev && findings.dev_seed_alone) {
    outcome.basis = seed_alone;
    outcome.before = findings.dev_seed_alone;
  } else if (outcome.on_dev && start && rounds() > 0) {
    outcome.basis = first_round;
    outcome.before = start;
  } else if (findings.estimate && (findings.estimate_seed_alone || !outcome.on_dev)) {
    outcome = {findings.estimate_seed_alone ? estimate : none, findings.estimate_seed_alone, findings.estimate};
  }
  return outcome;
}

bool comparable(const Record& one, const Record& other) {
  const bool on_dev = one.outcome().on_dev;
  if (on_dev != other.outcome().on_dev) return false;
  return on_dev ? one.dev_fingerprint == other.dev_fingerprint : one.seed_fingerprint == other.seed_fingerprint;
}

const Record& best_of(const std::vector<Record>& runs) {
  return *std::ranges::max_element(runs, {}, [](const Record& run) {
    const Outcome outcome = run.outcome();
    return std::tuple(outcome.on_dev, outcome.after, !run.journal.empty());
  });
}

std::string own_settings(const Record& run, const std::vector<Record>& runs) {
  std::map<std::string, bool> differing;
  Options::Entries own_entries;
  for (const auto& entry : run.settings) {
    const auto differs = [&, own = run.setting(entry.first)](const Record& other) {
      return other.setting(entry.first) != own;
    };
    if (!differing.contains(entry.first)) differing[entry.first] = std::ranges::any_of(runs, differs);
    if (differing[entry.first]) own_entries.push_back(entry);
  }
  return as_flags(own_entries);
}

}  // namespace cotag::report
