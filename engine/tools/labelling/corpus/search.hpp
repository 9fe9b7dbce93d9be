// The hits of a query, and the word list.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "engine/tools/labelling/corpus/tagged_pool.hpp"

namespace cotag::labelling {

// The words [first, end) of one sentence.
struct Hit {
  uint32_t row = 0;
  uint32_t first = 0;
  uint32_t end = 0;
  uint32_t word = 0;  // the one to correct: that with @, or else the first
};

// The longest from each word, but none that lies inside another.
std::vector<Hit> search(const TaggedPool& pool, const std::string& query);

enum class HitOrder { text, left, right, doubt };
// Only the first so many come out in their order.
void sort_hits(const TaggedPool& pool, size_t column, HitOrder order, size_t count, std::vector<Hit>& hits);

// Ids with their counts, the commonest first.
using Tallies = std::vector<std::pair<uint32_t, uint32_t>>;
Tallies values_of_hits(const TaggedPool& pool, size_t column, const std::vector<Hit>& hits);
// Of the forms that have `part` in them, in any case.
Tallies word_list(const TaggedPool& pool, const std::string& part);
// A hit for each use of each of these forms.
std::vector<std::vector<Hit>> uses_of_forms(const TaggedPool& pool, const Tallies& forms);

}  // namespace cotag::labelling
