// What a run came to.
#pragma once

#include <cstdint>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/base/result.hpp"
#include "engine/learning/loop/round.hpp"
#include "engine/learning/tuning/tuning.hpp"

namespace cotag {

struct Summary {
  struct Student {
    std::string name;
    std::optional<double> first_score;  // on dev, before the first round
    std::optional<double> score;
    uint32_t labelled = 0;  // sentences
  };
  struct Trial {
    Options::Entries settings;
    std::optional<double> score;
  };

  uint32_t rounds() const { return journal.back().number; }
  const char* measure() const { return spans ? "F1" : "accuracy"; }
  // In the order of round 0.
  std::vector<Student> students() const;
  // Of the default tagger, on dev.
  std::optional<double> score() const;

  Settings settings;
  bool spans = false;
  std::vector<Round> journal;
  std::optional<Ending> ending;  // nothing while there is a next round
  std::string default_tagger;
  Tuning tuning;
  std::vector<Trial> grid;  // empty unless the run is the best of several
};

// All but the journal and the grid.
nlohmann::ordered_json outline_json(const Summary& summary);
Result describe(const Summary& summary);

}  // namespace cotag
