// The one loop: draw a cache, let a teacher label it, select, retrain the student, pass the gate.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/host/model.hpp"
#include "engine/host/selector.hpp"
#include "engine/loop/material.hpp"
#include "engine/loop/pool_order.hpp"
#include "engine/loop/round.hpp"

namespace cotag {

// With the taggers' models, all that is needed to go on.
struct LoopState {
  struct Taught {
    std::vector<uint32_t> sentences;  // of the pool
    std::vector<Tag> tags;
  };

  uint32_t round = 0;
  uint32_t position = 0;       // in the pool's order
  std::vector<Taught> taught;  // one a tagger
};

// Fails before any work when a selector needs what the run lacks.
void check_plan(const Settings& settings, const Material& material);

class Loop {
 public:
  // Trains nothing yet: call start or restore.
  Loop(Runtime runtime, Settings settings, std::shared_ptr<const Material> material);

  // Trains each tagger on its seed.
  std::vector<Round> start();
  // Throws sdk::DamagedPayload when the state does not fit the material.
  void restore(const Model& model, LoopState state);

  // Why there is no next round; nothing while there is one.
  std::optional<Ending> ending() const;
  // A failure leaves the loop as it was.
  Round step();

  const Settings& settings() const { return settings_; }
  const Material& material() const { return *material_; }
  const LoopState& state() const { return state_; }
  // The best on dev, or else the first. It is the model's default.
  uint32_t best_student() const;
  Model model() const;

 private:
  struct Student {
    Tagger tagger;
    Corpus labelled;
    std::optional<double> score;
    std::vector<Tag> agreement_tags;
  };

  uint64_t random_seed(uint32_t round, uint64_t purpose) const;
  Corpus labelled_set(size_t student, const LoopState::Taught& taught) const;
  Lesson lesson(const Corpus& labelled, uint32_t round, const Tagger* previous) const;
  Student examine(Tagger tagger, Corpus labelled) const;
  size_t teacher_of(size_t student) const;
  void label_cache(size_t student, Choice& choice, Corpus& cache) const;
  void select(size_t student, uint32_t round, Choice& choice);
  void record(size_t student, Round& round) const;

  Runtime runtime_;
  Settings settings_;
  std::shared_ptr<const Material> material_;
  // Those that the students were set up with: the material's, or a restored model's.
  std::shared_ptr<const WordVectors> vectors_;
  std::vector<std::string> names_;
  PoolOrder order_;
  Corpus agreement_set_;
  std::vector<Selector> selectors_;
  std::vector<Student> students_;
  LoopState state_;
};

}  // namespace cotag
