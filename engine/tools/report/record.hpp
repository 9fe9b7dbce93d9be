// What a run folder tells of its run.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/base/options.hpp"
#include "engine/learning/eval/evaluation.hpp"
#include "engine/learning/held_out/estimate.hpp"
#include "engine/learning/runs/findings.hpp"
#include "engine/learning/runs/journal.hpp"
#include "engine/learning/teaching/trust.hpp"

namespace cotag::report {

// A run that has written none has these defaults.
struct Findings {
  struct Words {
    bool learned = false;
    bool pool_is_raw = false;
    std::optional<double> f1;
    std::optional<double> cost;
  };
  struct Layer {
    std::string name;
    std::optional<double> on_words;
    std::optional<double> from_text;
  };

  std::optional<uint32_t> rounds;  // fewer than the journal's when a resumed run was killed
  std::optional<Ending> ending;    // nothing for an interrupted run
  std::string measure = "score";   // "accuracy" or "F1"; a journal alone does not say which
  std::string tagger;              // the model's default
  std::optional<double> estimate;
  std::optional<double> estimate_seed_alone;
  std::optional<double> dev_seed_alone;
  std::optional<Interval> estimate_interval;  // these five are absent from the findings of release 1
  std::optional<Interval> gain_interval;
  uint32_t estimate_words = 0;
  uint32_t estimate_words_wanted = 0;
  std::optional<uint64_t> seed_labels;
  uint64_t seed_sentences = 0;
  uint64_t pool_tokens = 0;
  std::optional<Evaluation> dev;
  std::optional<HardWords> wrong;
  std::optional<HardWords> disagreed;
  std::optional<HardWords> unsure;
  Words words;  // the rest is absent from the findings of release 1
  std::vector<Layer> layers;
  std::optional<Weighing> weighing;
  Options::Entries settings;  // that the run went by
};

// The best score that a run reached, beside what it would be without the pool.
struct Outcome {
  enum class Basis {
    none,
    seed_alone,   // on dev
    first_round,  // on dev, against the best tagger of round 0
    estimate      // cross-validated on the seed
  };

  Basis basis = Basis::none;
  std::optional<double> before;
  std::optional<double> after;
  bool on_dev = false;
  std::string tagger;  // whose score `after` is, if on dev

  // Of the two figures as they are shown, so that the page adds up.
  std::optional<double> gain() const;
};

struct Record {
  std::string folder;
  Options::Entries settings;
  Options::Entries command;
  std::string dev_fingerprint;
  std::string seed_fingerprint;
  std::vector<Round> journal;
  Findings findings;
  std::string label;            // the folder, without the start that all the runs' paths share
  std::vector<Record> earlier;  // the runs that its folder held before, the oldest first

  uint32_t rounds() const { return journal.empty() ? 0 : journal.back().number; }
  // In the order of round 0.
  std::vector<std::string> taggers() const;
  // The values of a setting, with spaces between; empty when the run has none.
  std::string setting(std::string_view key) const;
  // Why it ended; nothing when it was stopped, or is still going.
  std::optional<Ending> ending() const { return findings.rounds == rounds() ? findings.ending : std::nullopt; }
  bool has_findings() const { return findings.rounds.has_value(); }
  // Whether dev chose a round to keep.
  bool gated() const;
  // Whether teachers have labelled any of the pool.
  bool taught() const { return rounds() > 0 && findings.weighing && findings.weighing->is_passed(); }
  Outcome outcome() const;
};

// Needs neither the runs' input nor their plugins. The folder of a grid stands for its trials, and a folder
// that is named twice counts once.
std::vector<Record> read_runs(const Runtime& runtime, const std::vector<std::string>& folders);

// Whether the scores of two runs were measured on the same sentences.
bool comparable(const Record& one, const Record& other);
// The first of the highest scores. A score on dev counts for more than an estimate.
const Record& best_of(const std::vector<Record>& runs);
// The run's settings in which the runs differ, as options.
std::string own_settings(const Record& run, const std::vector<Record>& runs);

}  // namespace cotag::report
