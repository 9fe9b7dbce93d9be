#include <doctest/doctest.h>

#include <cotag/sdk/hmm/transitions.hpp>
#include <cotag/sdk/random.hpp>
#include <map>

#include "engine/core/corpus/tagset.hpp"

namespace cotag::sdk::hmm {
namespace {

Tagset tagset_of(uint32_t size) {
  std::vector<std::string> names;
  names.reserve(size);
  for (uint32_t tag = 0; tag < size; ++tag) names.push_back("T" + std::to_string(tag));
  return Tagset(names);
}

double probability(const Transitions& transitions, Tag before, Tag last, Tag tag) {
  std::vector<float> scores(transitions.boundary() + 1U);
  transitions.score(before, last, {&tag, 1}, scores.data());
  return std::exp(scores[tag]);
}

// A B three times and B once, with 2 for the boundary.
TagCounts four_sentences() {
  TagCounts trigrams;
  trigrams.add(history_key(2, 2), 0, 3);
  trigrams.add(history_key(2, 0), 1, 3);
  trigrams.add(history_key(0, 1), 2, 3);
  trigrams.add(history_key(2, 2), 1, 1);
  trigrams.add(history_key(2, 1), 2, 1);
  return trigrams;
}

}  // namespace

TEST_CASE("tag counts match a map, and come back to nothing") {
  Random random(1);
  TagCounts counts;
  std::map<std::pair<uint64_t, Tag>, std::vector<double>> added;
  for (int step = 0; step < 3000; ++step) {
    const std::pair cell(uint64_t{random.below(20)}, static_cast<Tag>(random.below(70)));
    added[cell].push_back(random.uniform() * 3);
    counts.add(cell.first, cell.second, as_count(added[cell].back()));
  }
  for (const auto& entry : added) {
    const std::pair cell = entry.first;
    const double sum = std::accumulate(entry.second.begin(), entry.second.end(), 0.0);
    CHECK(counts[cell.first].of(cell.second) == doctest::Approx(sum));
    for (const double amount : entry.second) counts.add(cell.first, cell.second, as_count(-amount));
  }
  for (uint64_t key = 0; key < 20; ++key) CHECK((counts[key].empty() && counts[key].total == 0));
}

TEST_CASE("transitions sum to one, with a table and without") {
  for (const uint32_t size : {4U, 200U}) {
    const Tagset tagset = tagset_of(size);
    Random random(size);
    const auto some_tag = [&] { return static_cast<Tag>(random.below(3)); };
    TagCounts trigrams;
    for (int step = 0; step < 30; ++step) {
      const Tag before = step % 5 == 0 ? no_tag : some_tag();
      const Tag last = some_tag();
      const Tag tag = some_tag();
      trigrams.add(history_key(before, last), tag, as_count(random.uniform() * 4));
    }
    for (const Smoothing smoothing : {Smoothing::deleted, Smoothing::log, Smoothing::witten_bell}) {
      const Transitions transitions(trigrams, tagset.view(), smoothing);
      CHECK(transitions.has_table() == (size == 4));
      for (uint32_t history = 0; history < 16; ++history) {
        const auto before = static_cast<Tag>(history / 4);
        const auto last = static_cast<Tag>(history % 4);
        double sum = 0;
        for (Tag tag = 0; tag <= size; ++tag) {
          sum += transitions.has_table() ? std::exp(transitions.table_row(before, last)[tag])
                                         : probability(transitions, before, last, tag);
        }
        CHECK(sum == doctest::Approx(1));
      }
    }
  }
}

TEST_CASE("deleted interpolation, by hand") {
  // With one vote each to start: "B" at the start (1) goes to the unigram, and all the rest (10) to the
  // bigram, which wins its ties with the trigram.
  const Transitions transitions(four_sentences(), tagset_of(2).view(), Smoothing::deleted);
  CHECK(probability(transitions, 2, 2, 0) == doctest::Approx(12.0 / 14 * 0.75 + 2.0 / 14 * 3.5 / 12.5));
}

TEST_CASE("log weights, by hand") {
  const Transitions transitions(four_sentences(), tagset_of(2).view(), Smoothing::log);
  const double k = (std::log10(4) + 1) / (std::log10(4) + 2);
  const double seen = k + (1 - k) * k + (1 - k) * (1 - k) * 4.5 / 12.5;
  const double others = 0.25 * 8 / 12.5;
  CHECK(probability(transitions, 2, 0, 1) == doctest::Approx(seen / (seen + others)));
}

}  // namespace cotag::sdk::hmm
