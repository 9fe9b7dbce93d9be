// All that a hidden Markov model knows of one body of sentences.
#pragma once

#include <cotag/sdk/hmm/tallies.hpp>
#include <cstdint>

namespace cotag::sdk::hmm {

class Counts {
 public:
  Counts(const Settings& settings, uint32_t tag_count)
      : trust_(settings.trust), tallies_(settings, tag_count), guesser_(settings.guesser, tag_count) {}

  const Tallies& tallies() const { return tallies_; }
  // The tags beside rare words, under neighbour_key(kind, tag, side).
  const TagCounts& kind_neighbours() const { return kind_neighbours_; }

  // Comes before a guess, by these counts or by others with the same settings.
  void open(WordForm& form, Guesser::Scratch& scratch) const {
    tallies_.words.prefetch(form.key);
    tallies_.words.prefetch(form.folded_key);
    guesser_.open(form, scratch);
  }

  void guess(const WordForm& form, Shares& shares, Guesser::Scratch& scratch) const {
    guesser_.guess(form, tallies_.words, shares, scratch);
  }

  // How many counts the guess from a word's spelling is worth, beside the word's own.
  static constexpr double guess_strength = 0.2;

  // P(tag | word)
  void distribution(const WordForm& form, Shares& shares, Guesser::Scratch& scratch) const {
    guess(form, shares, scratch);
    const CountRow own = tallies_.words[form.key];
    if (!own.empty()) refine(shares, own, guess_strength, shares);
  }

  // Counts each sentence times its weight and factor(origin), which may be 0, or -1 to take it back.
  template <class Factor>
  void learn(Host host, const Sentences& text, const Factor& factor) {
    const WordKeys keys(text);
    change(host, text, keys, [&](Tallies& tallies) {
      EventSums sums(tallies, keys);
      for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
        if (sentence % 4096 == 0) host.stop_if_cancelled();
        const uint8_t origin = text.origin(sentence);
        const double trust = origin == COTAG_ORIGIN_AUTOMATIC ? trust_ : 1;
        const double amount = as_count(factor(origin) * trust * text.weight(sentence));
        if (amount != 0) sums.add(text.words(sentence), text.tags(sentence), amount);
      }
      sums.add_to(host, tallies);
    });
  }

  // Lets count(tallies) change the counts of this text's words, and keeps the derived tables in step.
  template <class Count>
  void change(Host host, const Sentences& text, const WordKeys& keys, const Count& count) {
    WordForm form{Unicode(host.raw())};
    const auto derive_all = [&](double sign) {
      for (uint32_t slot = 0; slot < keys.slots().size(); ++slot) {
        if (slot % 4096 == 0) host.stop_if_cancelled();
        if (slot + 8 < keys.slots().size()) tallies_.words.prefetch(keys.of_slot(slot + 8));
        const CountRow counts = tallies_.words[keys.of_slot(slot)];
        if (counts.empty()) continue;
        form.assign(text.spelling(keys.slots().word(slot)));
        derive(form, counts, sign);
      }
    };
    derive_all(-1);
    count(tallies_);
    guesser_.expect(keys.slots().size());
    derive_all(1);
    guesser_.finish();
  }

  // The derived tables are stored too, which makes loading several times as fast.
  void save(PayloadWriter& out) const {
    tallies_.trigrams.save(out);
    tallies_.words.save(out);
    tallies_.neighbours.save(out);
    kind_neighbours_.save(out);
    guesser_.save(out);
  }

  void load(PayloadReader& in) {
    tallies_.trigrams = TagCounts::load(in, tallies_.boundary + 1U);
    tallies_.words = TagCounts::load(in, tallies_.boundary);
    tallies_.neighbours = TagCounts::load(in, tallies_.boundary + 1U);
    kind_neighbours_ = TagCounts::load(in, tallies_.boundary + 1U);
    guesser_.load(in);
  }

 private:
  void derive(WordForm& form, CountRow counts, double sign) {
    tallies_.neighbours.prefetch(neighbour_key(form.key, counts[0].tag, left));
    guesser_.add(form, counts, sign);
    for (const Side side : {left, right}) {
      if (!tallies_.sides[side]) continue;
      for (const TagCount& cell : counts) {
        const CountRow beside = tallies_.neighbours[neighbour_key(form.key, cell.tag, side)];
        kind_neighbours_.add(neighbour_key(form.kind, cell.tag, side), beside, sign * rarity(counts.total));
      }
    }
  }

  double trust_;
  Tallies tallies_;
  Guesser guesser_;
  TagCounts kind_neighbours_;
};

}  // namespace cotag::sdk::hmm
