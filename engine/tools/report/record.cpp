#include "engine/tools/report/record.hpp"

#include <algorithm>
#include <cmath>
#include <set>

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

std::optional<Ending> Record::ending() const {
  return findings && findings->rounds == rounds() ? findings->ending : std::nullopt;
}

bool Record::gated() const {
  const auto kept = [](const Round& round) { return round.tried && !round.rolled_back; };
  return setting("no-gate").empty() && std::any_of(journal.begin(), journal.end(), kept);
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
  if (outcome.on_dev && findings && findings->dev_seed_alone) {
    outcome.basis = seed_alone;
    outcome.before = findings->dev_seed_alone;
  } else if (outcome.on_dev && start && rounds() > 0) {
    outcome.basis = first_round;
    outcome.before = start;
  } else if (findings && findings->estimate && (findings->estimate_seed_alone || !outcome.on_dev)) {
    outcome = {findings->estimate_seed_alone ? estimate : none, findings->estimate_seed_alone,
               findings->estimate};
  }
  return outcome;
}

bool comparable(const Record& one, const Record& other) {
  const bool on_dev = one.outcome().on_dev;
  if (on_dev != other.outcome().on_dev) return false;
  return on_dev ? one.dev_fingerprint == other.dev_fingerprint : one.seed_fingerprint == other.seed_fingerprint;
}

const Record& best_of(const std::vector<Record>& runs) {
  const auto rank = [](const Record& run) {
    const Outcome outcome = run.outcome();
    return std::tuple(outcome.on_dev, outcome.after, !run.journal.empty());
  };
  return *std::max_element(runs.begin(), runs.end(),
                           [&](const Record& one, const Record& other) { return rank(one) < rank(other); });
}

std::string own_settings(const Record& run, const std::vector<Record>& runs) {
  std::set<std::string> seen;
  std::set<std::string> differing;
  Options::Entries own_entries;
  for (const auto& entry : run.settings) {
    if (seen.insert(entry.first).second) {
      const std::string own = run.setting(entry.first);
      const auto differs = [&](const Record& other) { return other.setting(entry.first) != own; };
      if (std::any_of(runs.begin(), runs.end(), differs)) differing.insert(entry.first);
    }
    if (differing.contains(entry.first)) own_entries.push_back(entry);
  }
  return as_flags(own_entries);
}

}  // namespace cotag::report
