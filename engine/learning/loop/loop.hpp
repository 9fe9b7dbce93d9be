// The one loop: draw a cache, let a teacher label it, select, retrain the student, pass the gate.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/model/model.hpp"
#include "engine/learning/loop/pool_order.hpp"
#include "engine/learning/loop/round.hpp"
#include "engine/learning/loop/selector.hpp"
#include "engine/learning/loop/teachers.hpp"
#include "engine/learning/material/material.hpp"

namespace cotag {

// With the taggers' models, all that is needed to go on.
struct LoopState {
  struct Taught {
    std::vector<uint32_t> sentences;  // of the pool
    std::vector<Tag> tags;
    std::vector<float> soft_tags;  // a row for each token; none unless teachers taught a tagger that takes them
  };

  uint32_t round = 0;
  uint32_t position = 0;       // in the pool's order
  std::vector<Taught> taught;  // one a tagger
};

// Fails before any work when a selector needs what the run lacks.
void check_plan(const Settings& settings, const Material& material);

class Loop {
 public:
  // Trains only the teachers: call start, restore or take_over.
  Loop(Runtime runtime, Settings settings, std::shared_ptr<const Material> material, Derived derived);

  // Trains each tagger on its seed.
  std::vector<Round> start();
  // Throws sdk::DamagedPayload when the state does not fit the material.
  void restore(const Model& model, LoopState state);

  // Goes on from a loop over fewer labels or less text. What that was taught stays, as far as its sentences do.
  void take_over(const Loop& before);
  // Starts, and runs every round.
  Layer grow();
  // Why there is no next round; nothing while there is one.
  std::optional<Ending> ending() const;
  // A failure leaves the loop as it was.
  Round step();

  const Settings& settings() const { return settings_; }
  const Material& material() const { return *material_; }
  const std::shared_ptr<const WordVectors>& vectors() const { return derived_.vectors; }
  const LoopState& state() const { return state_; }
  // The best on dev, or else the first. It is the model's default.
  uint32_t best_student() const;
  // The pool's sentences that a student has learned from, with the tags that it was given.
  Corpus taught(size_t student) const { return corpus_of(state_.taught[student]); }
  // The sentences that the last round kept, with their teacher's tags.
  const Corpus& taken() const { return taken_; }
  // Brings a round's figures of its student up to date.
  void record(Round& round) const;
  // The students, in a layer that has no name yet.
  Layer layer() const;
  // Those that the settings keep in the model.
  std::vector<NamedTagger> kept_teachers() const;

 private:
  struct Student {
    Tagger tagger;
    Corpus labelled;
    std::optional<double> score;
    std::vector<Tag> agreement_tags;
  };

  uint64_t random_seed(uint32_t round, uint64_t purpose) const;
  Corpus corpus_of(const LoopState::Taught& taught) const;
  Corpus labelled_set(size_t student, const LoopState::Taught& taught) const;
  Lesson lesson(const Corpus& labelled, uint32_t round, const Tagger* previous) const;
  Student examine(Tagger tagger, Corpus labelled) const;
  size_t teacher_of(size_t student) const;
  std::vector<uint32_t> draw(size_t student, uint32_t& position) const;
  std::vector<uint32_t> ask(size_t student, std::vector<uint32_t> drawn);
  // Gives the probabilities behind the tags, where there are teachers.
  std::vector<float> label_cache(size_t student, Choice& choice, Corpus& cache) const;
  void select(size_t student, uint32_t round, Choice& choice);
  void train_students();

  Runtime runtime_;
  Settings settings_;
  std::shared_ptr<const Material> material_;
  Derived derived_;  // with the vectors of a restored model
  std::vector<std::string> names_;
  PoolOrder order_;
  Corpus agreement_set_;
  std::vector<Selector> selectors_;
  std::vector<Selector> askers_;
  std::vector<Student> students_;
  Teachers teachers_;
  LoopState state_;
  Corpus taken_;
};

}  // namespace cotag
