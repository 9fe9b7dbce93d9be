// What happened in each round.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace cotag {

// A round is the retraining of one tagger. Round 0 is each tagger's first training.
struct Round {
  uint32_t number = 0;
  std::string student;
  std::string teacher;
  uint32_t cache = 0;
  uint32_t selected = 0;
  uint32_t labelled = 0;  // sentences in the student's set afterwards
  bool rolled_back = false;
  std::optional<double> agreement;  // percent, with the teacher
  std::optional<double> score;      // on dev, of the student afterwards
  std::optional<double> tried;      // on dev, before the gate
};

// Why a run has no next round.
enum class Ending : uint8_t { last_round, no_pool, pool_used_up, time_limit };

}  // namespace cotag
