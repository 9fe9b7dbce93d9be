// A selector plugin, set up for one run.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "engine/core/host/tagger.hpp"

namespace cotag {

// One choice to make. The corpora share their ids; what the run does not have is null.
struct Choice {
  // The agreement of student and teacher after the student learns each subset of the cache.
  using AgreementTrials = std::function<std::vector<double>(const std::vector<std::vector<uint32_t>>& subsets)>;

  const Corpus* cache = nullptr;
  const Tagger* teacher = nullptr;
  const Tagger* student = nullptr;
  const Corpus* labelled = nullptr;
  const Corpus* dev = nullptr;
  const Corpus* target = nullptr;
  AgreementTrials agreement;
  // May change the probabilities that a lent tagger gives a text.
  std::function<void(const Sentences& text, std::vector<float>& marginals)> temper;
  uint64_t random_seed = 0;
  uint32_t budget = 0;
  std::vector<uint8_t> keep;        // one a sentence
  std::vector<uint8_t> keep_words;  // one a token, or none

  std::vector<uint32_t> kept() const;
};

// What a run can offer a selector.
struct Offer {
  uint32_t purpose = COTAG_SELECTS_FOR_STUDENT;
  uint32_t inputs = 0;  // COTAG_NEEDS_ bits
  const Plugin* teacher = nullptr;
  const Plugin* student = nullptr;
};

// Before the run: fails, with the remedy, when the selector needs more than is offered.
void check_needs(const Plugin& selector, const Offer& offer);

class Selector {
 public:
  Selector(const Runtime& runtime, const std::shared_ptr<const Setup>& setup);

  const Plugin& plugin() const { return setup_->plugin(); }
  // Only ever drops.
  void select(const Runtime& runtime, Choice& choice);

 private:
  std::shared_ptr<const Setup> setup_;
  std::shared_ptr<void> state_;
};

// Each in turn, with a random seed of its own.
void run_chain(const Runtime& runtime, std::vector<Selector>& chain, Choice& choice);

}  // namespace cotag
