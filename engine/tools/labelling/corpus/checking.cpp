#include "engine/tools/labelling/corpus/checking.hpp"

#include <algorithm>
#include <cmath>
#include <cotag/sdk/random.hpp>
#include <unordered_map>
#include <unordered_set>

#include "engine/core/text/characters.hpp"
#include "engine/tools/labelling/store/alignment.hpp"

namespace cotag::labelling {
namespace {

// Each check of a word makes the next of the same spelling worth so much less, since the model may learn it
// from the first. Tuned on the dev sets of four treebanks.
constexpr double repeated_worth = 0.8;
constexpr size_t draw_period = 10;
constexpr size_t most_candidates = 2000;

bool is_open(const TaggedPool::Cell& cell) { return cell.by == TaggedPool::By::model && !cell.passed; }

size_t count_checks(const Labels& labels) {
  size_t count = 0;
  for (const auto& [change, checks] : labels.checks) count += checks->size();
  return count;
}

// By the form in lower case.
std::unordered_map<uint32_t, int> labels_not_learned(const TaggedPool& pool, size_t column) {
  const uint32_t learned = column == 0 ? pool.knowledge.first.change : pool.knowledge.later.change;
  std::unordered_map<uint32_t, int> counts;
  for (const TaggedPool::Row& row : pool.rows) {
    for (uint32_t word = row.first; row.answer && row.answer->given > learned && word < row.end; ++word) {
      if (pool.columns[column].cells[word].by == TaggedPool::By::person)
        ++counts[pool.lowered[pool.words[word].form]];
    }
  }
  return counts;
}

// The root of the doubt lies between asking what is wrong, and asking at random.
uint32_t draw_word(const std::vector<TaggedPool::Cell>& cells, const std::vector<uint32_t>& open,
                   sdk::Random& random) {
  constexpr int most_tries = 10'000;
  uint32_t word = 0;
  for (int tries = 0; tries < most_tries; ++tries) {
    word = open[random.below(open.size())];
    if (random.uniform() < std::sqrt(cells[word].doubt())) break;
  }
  return word;
}

}  // namespace

std::vector<Hit> words_to_check(const TaggedPool& pool, size_t column, size_t count, uint64_t random_seed) {
  const std::vector<TaggedPool::Cell>& cells = pool.columns[column].cells;
  std::vector<uint32_t> open;
  for (const TaggedPool::Row& row : pool.rows) {
    for (uint32_t word = row.first; row.end - row.first <= longest_question && word < row.end; ++word) {
      if (is_open(cells[word])) open.push_back(word);
    }
  }
  std::vector<uint32_t> doubted(std::min(open.size(), most_candidates));
  std::ranges::partial_sort_copy(open, doubted, [&](uint32_t one, uint32_t other) {
    return std::pair(cells[one].confidence, one) < std::pair(cells[other].confidence, other);
  });
  std::unordered_map<uint32_t, int> repeats = labels_not_learned(pool, column);
  std::vector<std::pair<double, uint32_t>> ranked;
  ranked.reserve(doubted.size());
  for (const uint32_t word : doubted)
    ranked.emplace_back(
        -cells[word].doubt() * std::pow(repeated_worth, repeats[pool.lowered[pool.words[word].form]]++), word);
  std::ranges::sort(ranked);

  sdk::Random random(sdk::combine(random_seed, pool.labels->change));
  std::vector<Hit> hits;
  std::unordered_set<uint64_t> taken;
  size_t turn = count_checks(*pool.labels);
  for (size_t next = 0; next < ranked.size() && hits.size() < count;) {
    const uint32_t word = ++turn % draw_period == 0 ? draw_word(cells, open, random) : ranked[next++].second;
    const auto row = static_cast<uint32_t>(pool.row_of(word));
    const auto [first, end] = pool.unit_at(column, word);
    // Sentences of the same text share their labels.
    if (taken.insert(sdk::combine(pool.rows[row].id, first - pool.rows[row].first)).second)
      hits.push_back({row, first, end, word});
  }
  return hits;
}

void group_like_words(const TaggedPool& pool, std::vector<Hit>& hits) {
  std::unordered_map<uint32_t, size_t> places;
  const auto place_of = [&](const Hit& hit) {
    return places.emplace(pool.lowered[pool.words[hit.word].form], places.size()).first->second;
  };
  std::ranges::for_each(hits, place_of);
  std::ranges::stable_sort(hits, {}, place_of);
}

std::vector<Check> checks_of(const TaggedPool& pool, const Answer& answer, const Answer* stored) {
  std::vector<Check> checks;
  const size_t row = pool.find_row(answer.id);
  if (row == npos || !pool.knowledge.first.thing) return checks;
  const std::vector<size_t> same = same_words(answer, pool.sentence(row));
  const std::vector<size_t> before =
      stored != nullptr ? same_words(answer, *stored) : std::vector(same.size(), npos);
  for (size_t column = 0; column < pool.columns.size(); ++column) {
    const std::string& layer = pool.labels->layers[column].name;
    for (size_t at = 0; at < same.size(); ++at) {
      if (same[at] == npos || answer.words[at].label(layer).empty() ||
          (before[at] != npos && !stored->words[before[at]].label(layer).empty()))
        continue;
      const size_t word = pool.rows[row].first + same[at];
      if (const TaggedPool::Cell& cell = pool.columns[column].cells[word]; is_open(cell) && cell.value != 0)
        checks.push_back({layer, cell.confidence, pool.columns[column][word] == answer.words[at].label(layer)});
    }
  }
  return checks;
}

}  // namespace cotag::labelling
