// Words in their sentences: those of the pool, and those that have been labelled.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/tools/labelling/store/labels.hpp"

namespace cotag::labelling {

struct Use {
  Use() = default;
  // The words [first, end) with some on each side. A sentence with a revision gives its id.
  Use(const Answer& sentence, uint32_t first, uint32_t end);

  std::optional<uint64_t> id;
  uint32_t word = 0;
  std::string before;
  std::string form;
  std::string after;
};

struct Usage {
  std::string label;
  size_t count = 0;
  std::vector<Use> uses;  // the latest few
};

struct Labelled {
  std::string layer;
  std::string form;
  std::vector<Usage> usages;  // the commonest first
};

struct PoolUses {
  size_t count = 0;
  std::vector<Use> uses;  // a few, from all over the pool
};

// These two take no notice of case.
std::vector<Usage> labels_of_word(const Labels& labels, const std::string& form);
PoolUses uses_in_pool(const Corpus& pool, const std::string& form);

// In any layer; where that reads the word classes, among the words of one class. The most lopsided first. Uses
// that have been reviewed are left out, and so are words that have only those.
std::vector<Labelled> labelled_in_two_ways(const Labels& labels);
std::vector<Use> unsure_words(const Labels& labels);

}  // namespace cotag::labelling
