// P(tag | spelling), for unknown words and to smooth rare ones: TnT's suffix tries, one for each kind of
// word, with further evidence from the shape, the prefixes, the characters and the word in another case.
#pragma once

#include <array>
#include <cotag/sdk/hmm/word_form.hpp>
#include <cotag/sdk/tag_counts.hpp>
#include <numeric>

namespace cotag::sdk::hmm {

inline constexpr uint32_t longest_affix = 16;

struct GuesserSettings {
  uint32_t suffix = 0;  // the longest, in characters
  uint32_t prefix = 0;
  bool shape = false;
  bool case_variants = false;
  bool characters = false;
};

// Unknown words are like rare ones, so each word type has one vote. This is the factor on its counts.
inline double rarity(double count) { return count <= 1 ? 1 : 1 / count; }

// One share a tag.
using Shares = std::vector<float>;

// to[tag] = change(to[tag], first[tag], second[tag]), in blocks that the compiler turns into vector code.
template <class Change>
void change_shares(Shares& to, const Shares& first, const Shares& second, const Change& change) {
  constexpr size_t lanes = 4;
  size_t tag = 0;
  for (; tag + lanes <= to.size(); tag += lanes) {
    std::array<float, lanes> block;
    for (size_t lane = 0; lane < lanes; ++lane)
      block[lane] = change(to[tag + lane], first[tag + lane], second[tag + lane]);
    std::memcpy(&to[tag], block.data(), sizeof block);
  }
  for (; tag < to.size(); ++tag) to[tag] = change(to[tag], first[tag], second[tag]);
}

inline void scale(Shares& shares, float factor) {
  change_shares(shares, shares, shares, [=](float share, float, float) { return share * factor; });
}

inline void normalize(Shares& shares) { scale(shares, 1 / std::reduce(shares.begin(), shares.end())); }

// Moves a distribution towards each row of counts in turn; each time it weighs as much as `strength` counts.
inline void refine(const Shares& from, std::span<const CountRow> rows, double strength, Shares& to) {
  std::array<double, longest_affix> scales;
  double kept = 1;
  for (size_t index = rows.size(); index-- > 0;) {
    scales[index] = kept / (rows[index].total + strength);
    kept = scales[index] * strength;
  }
  // The floor keeps products of shares above zero.
  const auto factor = static_cast<float>(kept);
  to.resize(from.size());
  change_shares(to, from, from, [=](float, float share, float) { return share * factor + 1e-9F; });
  for (size_t index = 0; index < rows.size(); ++index) {
    for (const TagCount& cell : rows[index]) to[cell.tag] += static_cast<float>(cell.count * scales[index]);
  }
}

inline void refine(const Shares& from, const CountRow& row, double strength, Shares& to) {
  refine(from, std::span(&row, 1), strength, to);
}

class Guesser {
 public:
  struct Scratch {
    std::array<CountRow, longest_affix> rows;
    Shares other;
    std::vector<double> product;
  };

  Guesser(GuesserSettings settings, uint32_t tag_count) : settings_(settings), tag_count_(tag_count) {
    finish();
  }

  // A sign of -1 takes back what the same counts gave.
  void add(WordForm& form, CountRow counts, double sign) {
    const auto deposit = [&, factor = sign * rarity(counts.total)](uint64_t key) {
      counts_.add(key, counts, factor);
    };
    deposit(key_of(Table::kind, form.kind));
    each_affix(form, Table::suffix, deposit);
    each_affix(form, Table::prefix, deposit);
    if (settings_.characters) each_character(form, deposit);
    if (settings_.shape) deposit(form.shape_key());
    if (settings_.case_variants && form.folded_key != form.key) counts_.add(form.folded_key, counts, sign);
  }

  // After adding, and before guessing.
  void finish() {
    TagCounts sum;
    for (uint32_t kind = 0; kind < word_kinds; ++kind) sum.add(0, counts_[key_of(Table::kind, kind)]);
    Shares all(tag_count_, 1 / static_cast<float>(tag_count_));
    refine(all, sum[0], 1, all);
    for (uint32_t kind = 0; kind < word_kinds; ++kind) {
      refine(all, counts_[key_of(Table::kind, kind)], 1, kinds_[kind]);
    }
  }

  // `words` has the counts of whole words.
  void guess(WordForm& form, const TagCounts& words, Shares& guess, Scratch& scratch) const {
    const Shares& base = kinds_[form.kind];
    Shares& other = scratch.other;
    from_affixes(form, Table::suffix, 6, guess, scratch);
    if (settings_.shape) {
      refine(base, counts_[form.shape_key()], 2, other);
      change_shares(guess, other, base,
                    [](float share, float told, float usual) { return share * told / usual; });
    }
    if (settings_.prefix > 0) {
      // Prefixes say less, and partly the same as suffixes, so they count half.
      from_affixes(form, Table::prefix, 2, other, scratch);
      change_shares(guess, other, base,
                    [](float share, float told, float usual) { return share * std::sqrt(told / usual); });
    }
    if (settings_.characters) weigh_characters(form, guess, scratch);
    normalize(guess);
    if (settings_.case_variants) mix_in_variants(form, words, guess);
  }

  void save(PayloadWriter& out) const { counts_.save(out); }
  void load(PayloadReader& in) {
    counts_ = TagCounts::load(in, tag_count_);
    finish();
  }

 private:
  // Models store keys made of these numbers.
  enum class Table : uint8_t { kind, suffix, prefix, character };

  static uint64_t key_of(Table table, uint32_t kind) { return combine(static_cast<uint64_t>(table), kind); }

  // From the shortest.
  template <class Visit>
  void each_affix(const WordForm& form, Table side, const Visit& visit) const {
    const size_t length = form.spelling().length();
    const size_t longest = side == Table::suffix ? settings_.suffix : settings_.prefix;
    uint64_t key = key_of(side, form.kind);
    for (size_t count = 0; count < std::min({length, longest, size_t{longest_affix}}); ++count) {
      key = combine(key, form.spelling().folded(side == Table::suffix ? length - 1 - count : count));
      visit(key);
    }
  }

  template <class Visit>
  static void each_character(const WordForm& form, const Visit& visit) {
    const uint64_t table = key_of(Table::character, form.kind);
    for (size_t index = 0; index < std::min<size_t>(form.spelling().length(), longest_affix); ++index) {
      visit(combine(table, form.spelling().folded(index)));
    }
  }

  void from_affixes(const WordForm& form, Table side, double strength, Shares& shares, Scratch& scratch) const {
    std::array<CountRow, longest_affix>& rows = scratch.rows;
    size_t count = 0;
    each_affix(form, side, [&](uint64_t key) { rows[count++] = counts_[key]; });
    refine(kinds_[form.kind], std::span(rows.data(), count), strength, shares);
  }

  // The geometric mean of P(character | tag) over the word (Wang, Huang and Harper 2007).
  void weigh_characters(const WordForm& form, Shares& guess, Scratch& scratch) const {
    const Shares& base = kinds_[form.kind];
    scratch.product.assign(tag_count_, 1);
    double characters = 0;
    each_character(form, [&](uint64_t key) {
      refine(base, counts_[key], 2, scratch.other);
      for (uint32_t tag = 0; tag < tag_count_; ++tag) scratch.product[tag] *= scratch.other[tag];
      ++characters;
    });
    for (uint32_t tag = 0; characters > 0 && tag < tag_count_; ++tag) {
      guess[tag] *= std::exp(static_cast<float>(std::log(scratch.product[tag]) / characters)) / base[tag];
    }
  }

  // The same word in another case, or with other digits.
  void mix_in_variants(const WordForm& form, const TagCounts& words, Shares& guess) const {
    const bool plain = form.folded_key == form.key;
    const CountRow marked = counts_[form.folded_key];
    const CountRow lower = plain ? CountRow{} : words[form.folded_key];
    const CountRow own = plain ? CountRow{} : words[form.key];
    const double total = marked.total + lower.total - own.total;
    if (total <= 0) return;
    const double each = 0.97 / (total + 0.5);
    scale(guess, static_cast<float>(1 - each * total));
    for (const TagCount& cell : marked) {
      guess[cell.tag] += static_cast<float>(each * std::max(0.0, cell.count - own.of(cell.tag)));
    }
    for (const TagCount& cell : lower) guess[cell.tag] += static_cast<float>(each * cell.count);
  }

  GuesserSettings settings_;
  uint32_t tag_count_;
  TagCounts counts_;
  std::array<Shares, word_kinds> kinds_;
};

}  // namespace cotag::sdk::hmm
