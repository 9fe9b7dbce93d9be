#include "engine/learning/eval/folds.hpp"

#include <cotag/sdk/random.hpp>

namespace cotag {

std::vector<Dealt> deal_folds(const Sentences& text, uint32_t folds, uint64_t random_seed) {
  const bool documents = text.document_count() >= documents_per_fold * folds;
  std::vector<Dealt> dealt;
  uint32_t units = 0;
  for (const uint32_t unit :
       sdk::Random(random_seed).permutation(documents ? text.document_count() : text.size())) {
    const uint32_t end = documents ? text.document_start(unit + 1) : unit + 1;
    for (uint32_t at = documents ? text.document_start(unit) : unit; at < end; ++at)
      dealt.push_back({at, units % folds});
    ++units;
  }
  return dealt;
}

}  // namespace cotag
