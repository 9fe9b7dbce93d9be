// Plain words, or the usual subset of CQL, as an automaton over the words of a corpus.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/tools/labelling/corpus/pattern.hpp"
#include "engine/tools/labelling/corpus/tagged_pool.hpp"

namespace cotag::labelling {

// Glushkov's: a state is a word of the query, and a set of them is a number's bits.
struct WordQuery {
  using States = uint64_t;

  States first = 0;
  States last = 0;
  States marked = 0;           // with @
  std::vector<States> follow;  // for each state
  std::vector<States> fits;    // for each word of the corpus
};

// Refuses a wrong one, with the place.
WordQuery compile_query(const std::string& query, const TaggedPool& pool, const Deadline& deadline);

}  // namespace cotag::labelling
