// All that a hidden Markov model knows of one body of sentences.
#pragma once

#include <cotag/sdk/hmm/settings.hpp>
#include <cotag/sdk/word_keys.hpp>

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

  void add(const Step& step, double amount) {
    if (step.tag == no_tag) return;
    add_trigram(step, amount);
    add_words(step, amount);
  }

  void add_trigram(const Step& step, double amount) {
    trigrams.add(history_key(step.before, step.last), step.tag, amount);
  }

  // Does not read step.before.
  void add_words(const Step& step, double amount) {
    if (step.tag != boundary) words.add(step.word, step.tag, amount);
    if (step.last == no_tag) return;
    if (sides[left] && step.tag != boundary) {
      neighbours.add(neighbour_key(step.word, step.tag, left), step.last, amount);
    }
    if (sides[right] && step.last != boundary) {
      neighbours.add(neighbour_key(step.last_word, step.last, right), step.tag, amount);
    }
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
    const Tag boundary = tallies_.boundary;
    change(host, text, keys, [&](Tallies& tallies) {
      for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
        if (sentence % 4096 == 0) host.stop_if_cancelled();
        const uint8_t origin = text.origin(sentence);
        const double trust = origin == COTAG_ORIGIN_AUTOMATIC ? trust_ : 1;
        const double amount = as_count(factor(origin) * trust * text.weight(sentence));
        if (amount == 0) continue;
        Step step{boundary, boundary, boundary, 0, 0};
        for (uint32_t token = text.start(sentence); token < text.start(sentence + 1); ++token) {
          step = {step.last, step.tag, text.tags()[token], step.word, keys[text.words()[token]]};
          tallies.add(step, amount);
        }
        tallies.add({step.last, step.tag, boundary, step.word, 0}, amount);
      }
    });
  }

  // Lets count(tallies) change the counts of this text's words, and keeps the derived tables in step.
  template <class Count>
  void change(Host host, const Sentences& text, const WordKeys& keys, const Count& count) {
    WordForm form{Unicode(host.raw())};
    const auto derive_all = [&](double sign) {
      for (uint32_t slot = 0; slot < keys.slots().size(); ++slot) {
        if (slot % 4096 == 0) host.stop_if_cancelled();
        const WordId word = keys.slots().word(slot);
        const CountRow counts = tallies_.words[keys[word]];
        if (counts.empty()) continue;
        form.assign(text.spelling(word));
        derive(form, counts, sign);
      }
    };
    derive_all(-1);
    count(tallies_);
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
