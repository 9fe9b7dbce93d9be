#include "plugins/taggers/splitter/evidence.hpp"

#include <cmath>

namespace cotag::splitter {
namespace {

// Models store keys made of these numbers, so new kinds go at the end.
enum Kind : uint64_t {
  single,
  pair,
  skipping_pair,
  triple,
  kinds,
  kinds_and_breaks,
  breaks,
  atom_and_breaks,
  ending,
  repeats,
  left_variety,
  right_variety,
  varieties,
  cohesion,
  seed_word,
  taught_word,
  ruled_word,
  listed_word,
  left_side,
  right_side,
  both_sides,
  side_counts,
  side_lengths,
  side_in_seed,
  joined,
  atom_and_side
};

// How often a string is a word where it stands, in a few steps; 0 when it never is.
uint32_t reliability(uint32_t words, uint32_t occurrences) {
  if (words == 0) return 0;
  return 1 + (words > 1 ? 1 : 0) + 2 * std::min(3U, 4 * words / std::max(occurrences, 1U));
}

}  // namespace

void Evidence::open(const Strings& strings, std::span<const Atom> atoms) {
  atoms_ = atoms;
  found_.clear();
  found_starts_.assign(1, 0);
  for (size_t begin = 0; begin < atoms.size(); ++begin) {
    uint64_t string = 0;
    for (size_t at = begin; at < atoms.size() && at < begin + longest_word; ++at) {
      const Facts* facts = strings.find(string = extended(string, atoms[at]));
      if (facts == nullptr) break;
      found_.push_back(facts);
    }
    found_starts_.push_back(static_cast<uint32_t>(found_.size()));
  }
}

const Facts& Evidence::facts_of(size_t begin, size_t length) const {
  const bool known = begin < atoms_.size() && length - 1 < found_starts_[begin + 1] - found_starts_[begin];
  return known ? *found_[found_starts_[begin] + length - 1] : nothing_;
}

Evidence::Side Evidence::side(size_t begin, size_t end) const {
  Side made{0, end - begin, &facts_of(begin, end - begin)};
  for (size_t at = begin; at < end; ++at) made.string = extended(made.string, atoms_[at]);
  return made;
}

void Evidence::add_features_at(size_t at) {
  // Five for each known word that the atom may be in, and fewer than a hundred others.
  constexpr size_t most = 5 * longest_word * longest_word + 100;
  if (keys_.size() < key_count_ + most) keys_.resize(2 * (key_count_ + most));
  add_atoms(at);
  add_varieties(at);
  add_words(at);
  add_sides(at);
}

void Evidence::add_atoms(size_t at) {
  const Atom& first = atom(at - 2);
  const Atom& before = atom(at - 1);
  const Atom& own = atom(at);
  const Atom& after = atom(at + 1);
  const Atom& last = atom(at + 2);
  const auto gap = [](const Atom& each) { return (each.spaced ? 2U : 0U) + (each.rule_break ? 1U : 0U); };
  const uint32_t gaps = gap(own) * 4 + gap(after);
  add(single, 0, before.text, own.spaced);
  add(single, 1, own.text);
  add(single, 2, after.text, after.spaced);
  add(pair, 0, first.text, before.text);
  add(pair, 1, before.text, own.text, own.spaced);
  add(pair, 2, own.text, after.text, after.spaced);
  add(pair, 3, after.text, last.text);
  add(skipping_pair, before.text, after.text);
  add(kinds, before.kind, own.kind, after.kind);
  add(kinds_and_breaks, 0, before.kind, own.kind, gap(own));
  add(kinds_and_breaks, 1, before.kind, own.kind, after.kind, gaps);
  add(kinds_and_breaks, 2, first.kind, before.kind, own.kind, gaps, gap(before));
  add(breaks, gaps);
  add(breaks, gaps, gap(before), gap(last), own.kind);
  add(atom_and_breaks, 0, own.text, gaps);
  add(atom_and_breaks, 1, before.text, gap(own), own.kind);
  add(atom_and_breaks, 2, after.text, gap(after), own.kind);
  add(ending, own.ending, gaps);
  if (own.text == before.text || own.text == after.text || own.text == first.text || own.text == last.text)
    add(repeats, own.text == before.text, own.text == after.text, own.text == first.text, own.kind);
}

void Evidence::add_varieties(size_t at) {
  for (size_t length = 1; length <= longest_gram; ++length) {
    const Facts& starting = facts_of(at, length);
    const Facts& ending = facts_of(at + 1 - length, length);
    const auto add_both = [&](Kind kind, const Facts& facts) {
      if (facts.pool == 0 && length > 2) return;
      add(kind, length, magnitude(facts.lefts, 7), magnitude(facts.rights, 7));
      add(varieties, kind, length, magnitude(facts.pool, 7),
          5 * (kind == left_variety ? facts.lefts : facts.rights) / (facts.pool + 1));
    };
    add_both(left_variety, starting);
    if (length > 1) add_both(right_variety, ending);
  }
  // How much of each atom's use the pair across the gap accounts for.
  const uint32_t together = facts_of(at - 1, 2).pool;
  const auto rarity = [&](size_t place) { return magnitude(facts_of(place, 1).pool / (together + 1), 9); };
  add(cohesion, 0, together > 0, rarity(at - 1), rarity(at));
  add(cohesion, 1, magnitude(together, 7), std::min(rarity(at - 1), rarity(at)), atom(at).rule_break);
  add(cohesion, 2, magnitude(facts_of(at - 2, 2).pool, 5), magnitude(together, 5),
      magnitude(facts_of(at, 2).pool, 5));
}

// Each known word that the atom is in, by its place there.
void Evidence::add_words(size_t at) {
  for (size_t begin = at - std::min<size_t>(at, longest_word - 1); begin <= at; ++begin) {
    const size_t known = found_starts_[begin + 1] - found_starts_[begin];
    for (size_t length = at - begin + 1; length <= known; ++length) {
      const Facts& facts = *found_[found_starts_[begin] + length - 1];
      if ((facts.seed_words | facts.taught | facts.ruled | facts.listed) == 0) continue;
      const uint64_t place =
          std::min<size_t>(length, 4) * 4 + (begin == at ? 1 : 0) + (begin + length == at + 1 ? 2 : 0);
      const uint64_t fit = (atom(begin).rule_break ? 1 : 0) + (atom(begin + length).rule_break ? 2 : 0);
      if (facts.seed_words > 0) add(seed_word, place, reliability(facts.seed_words, facts.seed));
      if (facts.seed_words > 0) add(seed_word, place, fit, 0);
      if (facts.taught > 0) add(taught_word, place, reliability(facts.taught, facts.pool));
      if (facts.ruled > 0) add(ruled_word, place, fit, magnitude(facts.ruled, 3));
      if (facts.listed > 0) add(listed_word, place);
    }
  }
}

// The strings on both sides of the gap before the atom, as far as the next breaks that the rules make.
void Evidence::add_sides(size_t at) {
  if (at == 0) return;
  size_t begin = at - 1;
  size_t end = at + 1;
  while (begin > 0 && !atom(begin).rule_break && at - begin < longest_word) --begin;
  while (!atom(end).rule_break && end - at < longest_word) ++end;
  const Side left = side(begin, at);
  const Side right = side(at, end);
  const Facts& whole = facts_of(begin, end - begin);
  const uint64_t gap = (atom(at).spaced ? 2 : 0) + (atom(at).rule_break ? 1 : 0);
  const auto ruled = [](const Facts& facts) { return magnitude(facts.ruled, 5); };
  const auto in_seed = [](const Facts& facts) { return facts.seed_words > 0 ? 2 : facts.seed > 0 ? 1 : 0; };
  const auto capped = [](size_t length) { return std::min<size_t>(length, 6); };
  add(left_side, gap, left.string);
  add(right_side, gap, right.string);
  add(both_sides, gap, left.string, right.string);
  add(side_lengths, gap, capped(left.length), capped(right.length), atom(at).kind, atom(at - 1).kind);
  add(side_counts, gap, ruled(*left.facts), ruled(*right.facts), ruled(whole));
  add(side_in_seed, gap, in_seed(*left.facts), in_seed(*right.facts), in_seed(whole),
      std::min<size_t>(left.length, 3), std::min<size_t>(right.length, 3));
  if (gap != 0) return;
  // A clitic leaves a word behind.
  add(joined, 0, left.string, right.facts->ruled > 0, in_seed(*right.facts), std::min<size_t>(right.length, 3));
  add(joined, 1, right.string, left.facts->ruled > 0, in_seed(*left.facts));
  add(joined, 2, capped(left.length), ruled(*right.facts), ruled(whole), in_seed(*right.facts));
  const auto hosts = [](const Facts& facts) { return magnitude(facts.hosts, 4); };
  add(joined, 4, left.string, hosts(*right.facts), right.facts->ruled > 0);
  add(joined, 5, atom(at - 1).text, hosts(whole), left.length > 1);
  add(joined, 6, std::min<size_t>(left.length, 4), hosts(*right.facts), hosts(whole),
      std::min<size_t>(right.length, 4));
  add(joined, 7, std::min<size_t>(left.length, 4), magnitude(right.facts->taught, 3),
      magnitude(facts_of(at - 1, right.length + 1).taught, 3));
  add(joined, 3, left.string, capped(right.length));
  add(atom_and_side, 0, left.string, atom(at).text);
  add(atom_and_side, 1, left.string, atom(end - 1).text, atom(end - 2).text);
}

}  // namespace cotag::splitter
