// Small parallel texts for tests.
#pragma once

#include <string>
#include <vector>

#include "engine/tools/projection/alignment.hpp"
#include "tests/support/corpora.hpp"

namespace cotag::testing {

inline ParallelText pairs_of(const std::vector<std::string>& source, const std::vector<std::string>& target) {
  return ParallelText::pair_up(side_of(corpus_of(source)), side_of(corpus_of(target)));
}

}  // namespace cotag::testing
