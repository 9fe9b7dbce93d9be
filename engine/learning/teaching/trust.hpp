// How far each teacher is believed, by cross-validation on the seed.
#pragma once

#include <cstdint>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "engine/learning/material/material.hpp"

namespace cotag {

// Scores are of the held-out parts of the seed.
struct Weighing {
  struct Member {
    std::string name;
    double score = 0;
    double share = 0;  // of the say in the product, from 0 to 1
  };

  // Whether any teacher has a say.
  bool is_passed() const;
  // The points that the student has to gain from them.
  double promise() const;

  Trust trust;
  Member own;  // the run's own tagger
  std::vector<Member> teachers;
  double together = 0;
  uint32_t words = 0;  // 0 when the seed is too small to hold any out
};

// Trains each on one sentence, so that one which cannot work says so before the pool is read.
void rehearse_teachers(const Runtime& runtime, const Settings& settings, const Inputs& labelled);

Weighing weigh_teachers(const Runtime& runtime, const Settings& settings, const Material& material,
                        const Derived& derived);

// One plain sentence, or two.
std::string in_words(const Weighing& weighing);
// The same, once so many rounds have been run.
std::string in_words(const Weighing& weighing, uint32_t rounds);
nlohmann::ordered_json to_json(const Weighing& weighing);

}  // namespace cotag
