#include "engine/tools/labelling/corpus/search.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "engine/core/text/characters.hpp"
#include "engine/tools/labelling/corpus/query.hpp"

namespace cotag::labelling {
namespace {

// `path` has the states that each word of the hit can be in.
uint32_t marked_word(const WordQuery& query, const std::vector<WordQuery::States>& path, uint32_t length) {
  WordQuery::States open = path[length - 1] & query.last;
  uint32_t marked = 0;
  for (uint32_t at = length; query.marked != 0 && at-- > 0;) {
    if ((open & query.marked) != 0) marked = at;
    WordQuery::States before = 0;
    for (WordQuery::States each = at > 0 ? path[at - 1] : 0; each != 0; each &= each - 1) {
      if ((query.follow[std::countr_zero(each)] & open) != 0) before |= each & ~(each - 1);
    }
    open = before;
  }
  return marked;
}

uint32_t longest_match(const WordQuery& query, uint32_t first, uint32_t end,
                       std::vector<WordQuery::States>& path) {
  uint32_t length = 0;
  path.clear();
  for (WordQuery::States next = query.first; first < end && (next & query.fits[first]) != 0; ++first) {
    path.push_back(next & query.fits[first]);
    if ((path.back() & query.last) != 0) length = static_cast<uint32_t>(path.size());
    next = 0;
    for (WordQuery::States each = path.back(); each != 0; each &= each - 1)
      next |= query.follow[std::countr_zero(each)];
  }
  return length;
}

Tallies commonest_first(const std::vector<uint32_t>& counts) {
  Tallies tallies;
  for (uint32_t id = 0; id < counts.size(); ++id) {
    if (counts[id] > 0) tallies.emplace_back(id, counts[id]);
  }
  std::ranges::stable_sort(tallies, std::greater(), &Tallies::value_type::second);
  return tallies;
}

}  // namespace

std::vector<Hit> search(const TaggedPool& pool, const std::string& query) {
  constexpr size_t steps_between_checks = 100'000;
  const Deadline deadline;
  const WordQuery automaton = compile_query(query, pool, deadline);
  std::vector<Hit> hits;
  std::vector<WordQuery::States> path;
  size_t steps = 0;
  for (uint32_t row = 0; row < pool.rows.size(); ++row) {
    for (uint32_t first = pool.rows[row].first; first < pool.rows[row].end; ++first) {
      if ((automaton.fits[first] & automaton.first) == 0) continue;
      const uint32_t length = longest_match(automaton, first, pool.rows[row].end, path);
      if (length > 0 && (hits.empty() || first + length > hits.back().end))
        hits.push_back({row, first, first + length, first + marked_word(automaton, path, length)});
      if ((steps += path.size()) < steps_between_checks) continue;
      deadline.check();
      steps = 0;
    }
  }
  return hits;
}

void sort_hits(const TaggedPool& pool, size_t column, HitOrder order, size_t count, std::vector<Hit>& hits) {
  if (order == HitOrder::text) return;
  const auto doubt = [&](const Hit& hit) { return pool.columns[column].cells[hit.word].doubt(); };
  // The form so many words from the hit; empty past its sentence.
  const auto neighbour = [&](const Hit& hit, uint32_t step) {
    const TaggedPool::Row& row = pool.rows[hit.row];
    if (order == HitOrder::left ? hit.first - row.first <= step : row.end - hit.end <= step)
      return std::string_view();
    return pool
        .forms[pool.lowered[pool.words[order == HitOrder::left ? hit.first - 1 - step : hit.end + step].form]];
  };
  const auto comes_first = [&](const Hit& one, const Hit& other) {
    constexpr uint32_t compared_words = 3;
    if (order == HitOrder::doubt && doubt(one) != doubt(other)) return doubt(one) > doubt(other);
    for (uint32_t step = 0; order != HitOrder::doubt && step < compared_words; ++step) {
      if (const int found = neighbour(one, step).compare(neighbour(other, step)); found != 0) return found < 0;
    }
    return one.first < other.first;
  };
  std::partial_sort(hits.begin(), hits.begin() + static_cast<ptrdiff_t>(std::min(count, hits.size())),
                    hits.end(), comes_first);
}

Tallies values_of_hits(const TaggedPool& pool, size_t column, const std::vector<Hit>& hits) {
  std::vector<uint32_t> counts(pool.columns[column].values.size());
  for (const Hit& hit : hits) ++counts[pool.columns[column].cells[hit.word].value];
  return commonest_first(counts);
}

Tallies word_list(const TaggedPool& pool, const std::string& part) {
  std::vector<uint32_t> counts(pool.forms.size());
  for (const TaggedPool::Spelling& word : pool.words) ++counts[word.form];
  const std::string wanted = lower_case(part);
  for (uint32_t form = 0; !wanted.empty() && form < counts.size(); ++form) {
    if (!has(pool.forms[pool.lowered[form]], wanted)) counts[form] = 0;
  }
  return commonest_first(counts);
}

std::vector<std::vector<Hit>> uses_of_forms(const TaggedPool& pool, const Tallies& forms) {
  std::vector<std::vector<Hit>> uses(forms.size());
  std::vector<std::vector<Hit>*> lists(pool.forms.size());
  for (size_t at = 0; at < forms.size(); ++at) lists[forms[at].first] = &uses[at];
  for (uint32_t row = 0; row < pool.rows.size(); ++row) {
    for (uint32_t word = pool.rows[row].first; word < pool.rows[row].end; ++word) {
      if (std::vector<Hit>* list = lists[pool.words[word].form]) list->push_back({row, word, word + 1, word});
    }
  }
  return uses;
}

}  // namespace cotag::labelling
