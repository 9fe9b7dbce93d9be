// The trials of agreement-based selection (Clark, Curran and Osborne, Figure 2).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/core/host/tagger.hpp"

namespace cotag {

// The share of positions with the same tag.
double agreement_rate(std::span<const Tag> first, std::span<const Tag> second);

struct AgreementTrials {
  const Tagger& student;
  Lesson lesson;  // the student's, without the cache
  const Corpus& cache;
  const Corpus& agreement_set;
  std::span<const Tag> teacher_tags;  // on the agreement set

  // In parallel. The student is updated where it can be, and else trained again.
  std::vector<double> run(const Runtime& runtime, const std::vector<std::vector<uint32_t>>& subsets) const;
};

}  // namespace cotag
