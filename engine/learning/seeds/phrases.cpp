#include "engine/learning/seeds/phrases.hpp"

#include <algorithm>
#include <cotag/sdk/random.hpp>

#include "engine/core/base/runtime.hpp"

namespace cotag {

Phrases::Phrases(const Sentences& phrases) {
  for (uint32_t phrase = 0; phrase < phrases.size(); ++phrase) {
    uint64_t key = 1;
    uint32_t id = 0;
    for (const WordId word : phrases.words(phrase)) id = beginnings_.intern(key = sdk::combine(key, word));
    ending_.resize(beginnings_.size());
    ending_[id].push_back(phrase);
  }
}

std::vector<uint32_t> Phrases::starting(std::span<const WordId> words) const {
  std::vector<uint32_t> found;
  uint64_t key = 1;
  for (const WordId word : words) {
    const uint32_t id = beginnings_.find(key = sdk::combine(key, word));
    if (id == sdk::KeyIndex::absent) break;
    if (!ending_[id].empty()) found.insert(found.end(), ending_[id].begin(), ending_[id].end());
  }
  return found;
}

std::vector<Occurrence> find_occurrences(const Runtime& runtime, const Sentences& labelled,
                                         std::span<const Tag> labels, const Sentences& pool) {
  // Fewer words are found in unrelated sentences too.
  constexpr uint32_t shortest_excerpt = 4;
  std::vector<bool> is_excerpt(labelled.size());
  for (uint32_t index = 0; index < labelled.size(); ++index) {
    const std::span<const Tag> own = labelled.part(labels.data(), index);
    is_excerpt[index] =
        own.size() >= shortest_excerpt && std::find(own.begin(), own.end(), no_tag) != own.end();
  }
  const bool has_excerpts = std::find(is_excerpt.begin(), is_excerpt.end(), true) != is_excerpt.end();
  const Phrases phrases(labelled);
  std::vector<Occurrence> found;
  for (uint32_t sentence = 0; labelled.size() > 0 && sentence < pool.size(); ++sentence) {
    runtime.stop_if_cancelled();
    const std::span<const WordId> words = pool.words(sentence);
    for (uint32_t at = 0; at < (has_excerpts ? words.size() : 1); ++at) {
      for (const uint32_t index : phrases.starting(words.subspan(at))) {
        if (is_excerpt[index] || labelled.length(index) == words.size())
          found.push_back({index, sentence, pool.start(sentence) + at});
      }
    }
  }
  return found;
}

}  // namespace cotag
