// The raw counts of a hidden Markov model: tag trigrams, words, and the tags beside each word.
#pragma once

#include <algorithm>
#include <array>
#include <cotag/sdk/hmm/settings.hpp>
#include <cotag/sdk/word_keys.hpp>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace cotag::sdk::hmm {

// Of a word, or of a kind of word, that has this tag.
constexpr uint64_t neighbour_key(uint64_t word, Tag tag, Side side) {
  return word + (uint64_t{tag} * 2 + side) * 0xD6E8FEB86659FD93ULL;
}

// One word and what lies before it. The step that ends a sentence has the boundary for its tag, and no word.
struct Step {
  Tag before;
  Tag last;
  Tag tag;
  uint64_t last_word;
  uint64_t word;

  bool joins(const Step& other) const {
    return last == other.last && tag == other.tag && last_word == other.last_word && word == other.word;
  }
};

class Tallies {
 public:
  Tallies(const Settings& settings, uint32_t tag_count)
      : boundary(static_cast<Tag>(tag_count)),
        sides{settings.exponents[left] > 0, settings.exponents[right] > 0} {}

  void add_trigram(const Step& step, double amount) {
    trigrams.add(history_key(step.before, step.last), step.tag, amount);
  }

  // Does not read step.before.
  void add_words(const Step& step, double amount) {
    if (step.tag != boundary) add_word(step.word, step.tag, left, step.last, amount);
    if (step.last != boundary) add_word(step.last_word, step.last, right, step.tag, amount);
  }

  // A token with its neighbour on one side. It counts as a word with its left one.
  void add_word(uint64_t word, Tag tag, Side side, Tag neighbour, double amount) {
    if (side == left) words.add(word, tag, amount);
    if (sides[side] && neighbour != no_tag) neighbours.add(neighbour_key(word, tag, side), neighbour, amount);
  }

  void add(const Tallies& other) {
    trigrams.add(other.trigrams);
    words.add(other.words);
    neighbours.add(other.neighbours);
  }

  Tag boundary;
  std::array<bool, 2> sides;
  TagCounts trigrams;
  TagCounts words;
  TagCounts neighbours;  // the tags beside a word
};

// The events of labelled sentences, each once with its sum. Most repeat, and a sum in a flat table costs a
// fraction of an addition to the tallies.
class EventSums {
 public:
  EventSums(const Tallies& tallies, const WordKeys& keys)
      : boundary_(tallies.boundary), sides_(tallies.sides), keys_(keys) {
    words_[left].reserve(size_t{keys.slots().size()} * 5 / 2);
  }

  void add(std::span<const WordId> words, std::span<const Tag> tags, double amount) {
    const auto tag_at = [&](size_t at) { return at < tags.size() ? tags[at] : boundary_; };
    for (size_t at = 0; at <= tags.size(); ++at) {
      const Tag tag = tag_at(at);
      if (tag == no_tag) continue;
      trigrams_.change(pack(tag_at(at - 2), tag_at(at - 1), tag)) += amount;
      if (at == tags.size()) continue;
      const uint32_t slot = keys_.slots().slot(words[at]);
      words_[left].change(pack(slot, tag, tag_at(at - 1))) += amount;
      if (sides_[right]) words_[right].change(pack(slot, tag, tag_at(at + 1))) += amount;
    }
  }

  void add_to(Host host, Tallies& tallies) const {
    const size_t types = keys_.slots().size();
    tallies.words.expect(types);
    tallies.neighbours.expect(types * 5 / 4 *
                              static_cast<size_t>(std::count(sides_.begin(), sides_.end(), true)));
    each(host, trigrams_, [&](uint32_t before, Tag last, Tag tag, double sum) {
      tallies.add_trigram({static_cast<Tag>(before), last, tag, 0, 0}, sum);
    });
    for (const Side side : {left, right}) {
      const std::vector<Event> events = by_word(host, words_[side]);
      for (size_t at = 0; at < events.size(); ++at) {
        if (at % 65536 == 0) host.stop_if_cancelled();
        const Event& later = events[std::min(at + 16, events.size() - 1)];
        tallies.words.prefetch(later.word);
        tallies.neighbours.prefetch(neighbour_key(later.word, later.tag, side));
        tallies.add_word(events[at].word, events[at].tag, side, events[at].neighbour, events[at].sum);
      }
    }
  }

 private:
  struct Event {
    uint64_t word;
    double sum;
    Tag tag;
    Tag neighbour;
  };

  // A word's events come together, so that its counts are fetched once and lie side by side.
  std::vector<Event> by_word(Host host, const KeyTable<double>& sums) const {
    std::vector<uint32_t> starts(keys_.slots().size() + 1);
    each(host, sums, [&](uint32_t slot, Tag, Tag, double) { ++starts[slot + 1]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Event> events(starts.back());
    each(host, sums, [&](uint32_t slot, Tag tag, Tag neighbour, double sum) {
      events[starts[slot]++] = {keys_.of_slot(slot), sum, tag, neighbour};
    });
    return events;
  }

  static uint64_t pack(uint64_t first, Tag second, Tag third) {
    return first << 32U | uint64_t{second} << 16U | third;
  }

  template <class Visit>
  static void each(Host host, const KeyTable<double>& sums, const Visit& visit) {
    size_t done = 0;
    sums.each([&](uint64_t key, double sum) {
      if (++done % 65536 == 0) host.stop_if_cancelled();
      if (sum != 0)
        visit(static_cast<uint32_t>(key >> 32U), static_cast<Tag>(key >> 16U), static_cast<Tag>(key), sum);
    });
  }

  Tag boundary_;
  std::array<bool, 2> sides_;
  const WordKeys& keys_;
  KeyTable<double> trigrams_;
  std::array<KeyTable<double>, 2> words_;  // by the side of the neighbour
};

}  // namespace cotag::sdk::hmm
