#include "plugins/taggers/glosser/search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace cotag::glosser {
namespace {

// These trade time against the chance that the right analysis is among the candidates.
constexpr size_t chains_kept = 8;                      // at each place in the word
constexpr size_t chains_joined = 4;                    // to each side of a stem
constexpr std::array<size_t, 3> most_built{12, 5, 5};  // with a known stem, a near one, and an unknown one
constexpr size_t most_near_words = 4;
constexpr size_t most_seen = 16;
constexpr float widest_beam = 11;  // in nats below the best
constexpr float unknown_affix = -12;

template <class Item>
bool has_room(const std::vector<Item>& items, size_t most, float rank) {
  return items.size() < most || items.back().rank < rank;
}

template <class Item>
void keep_best(std::vector<Item>& items, size_t most, const Item& item) {
  if (!has_room(items, most, item.rank)) return;
  if (items.size() < most) items.push_back(item);
  size_t at = items.size() - 1;
  for (; at > 0 && items[at - 1].rank < item.rank; --at) items[at] = items[at - 1];
  items[at] = item;
}

// Affixes from the word's edge inward.
struct Chain {
  float rank = 0;  // the score with a guess at the next step
  float score = 0;
  const Grammar::Label* label = nullptr;  // of the innermost
  Morph morph;
  uint32_t outer = none;  // among the links
};

// The chains that reach one place.
struct Links {
  bool empty() const { return begin == end; }

  uint32_t begin = 0;
  uint32_t end = 0;
};

struct Joint {
  float rank = 0;
  uint32_t link = 0;
};
using Joints = std::vector<Joint>;

struct Built {
  float rank = 0;
  Morph stem;
  std::array<uint32_t, 2> chains{};
  uint64_t edit = 0;
};

class Search {
 public:
  // With `parts`, those are the morphemes and only their glosses are open.
  Search(const Grammar& grammar, const Letters& word, const std::vector<Morph>& parts)
      : grammar_(grammar),
        word_(word),
        parts_(parts),
        stretches_(word),
        last_(parts.empty() ? word.size() : parts.size()) {
    links_.reserve(4 * chains_kept * last_);
    for (const Role side : {prefix, suffix}) find_chains(side);
    for (size_t begin = 0; begin < last_; ++begin) {
      if (!chains_[prefix][begin].empty()) find_stems(begin);
    }
  }

  void add_to(std::vector<Candidate>& candidates, Morph infixed, float infix_score) const {
    constexpr std::array sources{Source::known, Source::near_stem, Source::unknown};
    for (size_t sort = 0; sort < built_.size(); ++sort) {
      for (const Built& built : built_.at(sort)) {
        Candidate& made = candidates.emplace_back(
            Candidate{.source = sources.at(sort), .score = built.rank + infix_score, .edit = built.edit});
        std::vector<Morph>& morphs = made.analysis.morphs;
        morphs.reserve(4);
        for (const Role side : {prefix, suffix}) {
          for (uint32_t link = built.chains.at(side); links_[link].outer != none; link = links_[link].outer)
            morphs.push_back(links_[link].morph);
          if (side == suffix) break;
          std::reverse(morphs.begin(), morphs.end());
          made.analysis.stem = static_cast<uint8_t>(morphs.size());
          morphs.push_back(built.stem);
        }
        made.analysis.infix = infixed;
      }
    }
  }

 private:
  // Places are between letters, or between the parts that are given.
  Morph between(size_t begin, size_t end, uint32_t morpheme) const {
    if (parts_.empty()) return {morpheme, static_cast<uint8_t>(begin), static_cast<uint8_t>(end)};
    return {morpheme, parts_[begin].begin, parts_[begin].end};
  }

  // visit(morpheme, score)
  template <class Visit>
  void each_morpheme(Role role, size_t begin, size_t end, const Visit& visit) const {
    const Morph place = between(begin, end, none);
    const uint64_t key = stretches_.key(place.begin, place.end);
    const size_t length = place.end - place.begin;
    const bool is_copy =
        length > 0 && (role == prefix ? place.end + length <= word_.size() &&
                                            stretches_.key(place.end, place.end + length) == key
                                      : role == suffix && length <= place.begin &&
                                            stretches_.key(place.begin - length, place.begin) == key);
    for (size_t index = 0; is_copy && index < grammar_.reduplicants.at(role).size(); ++index)
      visit(grammar_.reduplicants.at(role)[index], -1.0F);
    if (parts_.empty()) {
      return grammar_.by_spelling.at(role).each(
          key, [&](uint32_t id) { visit(grammar_.allomorphs[id].morpheme, grammar_.allomorphs[id].score); });
    }
    grammar_.by_form.at(role).each(key, [&](uint32_t id) {
      const float words = grammar_.known[id].words + 0.3F;
      const float all =
          role == stem ? grammar_.stem_words : grammar_.stem_words * grammar_.label_of(role, id).share;
      visit(id, std::min(0.0F, std::log(words / (all + 1))));
    });
    if (role != stem) visit(none, unknown_affix);
  }

  [[gnu::flatten]] void extend(Role side, size_t from, size_t to, Links outers,
                               std::vector<Chain>& found) const {
    const size_t begin = std::min(from, to);
    const size_t end = std::max(from, to);
    each_morpheme(side, begin, end, [&](uint32_t id, float score) {
      const Grammar::Label& label = grammar_.label_of(side, id);
      for (uint32_t link = outers.begin; link < outers.end; ++link) {
        const Chain& outer = links_[link];
        if (!has_room(found, chains_kept, outer.score + score + label.log_share)) continue;
        // An affix without letters could be anywhere, so it needs a precedent.
        if (from == to && !grammar_.has_step(side, label.key, outer.label->key)) continue;
        const float sum = outer.score + score +
                          std::log(grammar_.step(side, label.onward, outer.label->key, outer.label->share));
        keep_best(found, chains_kept, {sum + label.log_share, sum, &label, between(begin, end, id), link});
      }
    });
  }

  void find_chains(Role side) {
    std::vector<Links>& chains = chains_.at(side);
    chains.resize(last_ + 1);
    const auto place = [&](size_t depth) { return side == prefix ? depth : last_ - depth; };
    std::vector<Chain> found;
    const auto keep = [&](size_t at) {
      if (chains[at].empty()) chains[at].begin = static_cast<uint32_t>(links_.size());
      links_.insert(links_.end(), found.begin(), found.end());
      chains[at].end = static_cast<uint32_t>(links_.size());
      found.clear();
    };
    for (size_t depth = 0; depth < last_; ++depth) {
      if (depth == 0) found.push_back({.label = &grammar_.edge(side)});
      const size_t reach = !parts_.empty()                          ? 1
                           : grammar_.reduplicants.at(side).empty() ? grammar_.longest_affix
                                                                    : depth;
      for (size_t outer = depth - std::min(depth, reach); outer < depth; ++outer) {
        if (!chains[place(outer)].empty())
          extend(side, place(outer), place(depth), chains[place(outer)], found);
      }
      keep(place(depth));
      if (!parts_.empty() || chains[place(depth)].empty()) continue;
      extend(side, place(depth), place(depth), chains[place(depth)], found);
      found.resize(std::min(found.size(), chains_kept / 2));
      keep(place(depth));
    }
  }

  // Those that would end below `least` are left out.
  [[gnu::flatten]] void join(Role side, Links links, uint32_t stem_id, float least, Joints& best) const {
    best.clear();
    const auto [own, category] =
        stem_id == none ? std::array<Grammar::Steps, 2>() : grammar_.steps_from_stem(side, stem_id);
    for (uint32_t link = links.begin; link < links.end; ++link) {
      const Chain& chain = links_[link];
      if (chain.score < least || !has_room(best, chains_joined, chain.score)) continue;
      const uint64_t key = chain.label->key;
      const float step =
          grammar_.step(side, own, key, grammar_.step(side, category, key, chain.label->after_stem));
      keep_best(best, chains_joined, {chain.score + std::log(step), link});
    }
  }

  // A candidate of this sort with a lower score is not kept.
  float least_for(size_t sort) const {
    const std::vector<Built>& built = built_.at(sort);
    return std::max(best_ - widest_beam, built.size() == most_built.at(sort) ? built.back().rank : no_score);
  }

  float score_of_first(Role side, size_t place) const { return links_[chains_.at(side)[place].begin].score; }

  void build(size_t sort, size_t begin, size_t end, uint32_t stem_id, float score, uint64_t edit = 0) {
    const float least = least_for(sort) - score;
    if (score_of_first(prefix, begin) + score_of_first(suffix, end) < least) return;
    join(prefix, chains_[prefix][begin], stem_id, least - score_of_first(suffix, end), joints_[prefix]);
    if (joints_[prefix].empty()) return;
    join(suffix, chains_[suffix][end], stem_id, least - joints_[prefix][0].rank, joints_[suffix]);
    for (const Joint& before : joints_[prefix]) {
      for (const Joint& after : joints_[suffix]) {
        const float sum = score + before.rank + after.rank;
        if (sum < least_for(sort)) break;
        best_ = std::max(best_, sum);
        keep_best(built_.at(sort), most_built.at(sort),
                  {sum, between(begin, end, stem_id), {before.link, after.link}, edit});
      }
    }
  }

  void find_near_stems(size_t begin, size_t end, std::vector<uint32_t>& done) {
    const LettersView spelling = LettersView(word_).substr(begin, end - begin);
    const float affixes = score_of_first(prefix, begin) + score_of_first(suffix, end);
    if (affixes + grammar_.likeliest_edit < least_for(1)) return;
    stretches_.each_near(begin, end, [&](uint64_t key) {
      grammar_.near_stems.each(key, [&](uint32_t id) {
        const Grammar::Allomorph& near = grammar_.allomorphs[id];
        if (affixes + near.score + grammar_.likeliest_edit < least_for(1)) return;
        const uint64_t edit = edit_between(near.spelling, spelling);
        const float precedents = grammar_.count(Grammar::of_edit, edit);
        // A short stem is near many by chance.
        if (precedents == 0 && std::min(spelling.size(), near.spelling.size()) < 3) return;
        if (std::find(done.begin(), done.end(), near.morpheme) != done.end()) return;
        done.push_back(near.morpheme);
        build(1, begin, end, near.morpheme, near.score + grammar_.edit_score(precedents), edit);
      });
    });
  }

  void find_stems(size_t begin) {
    const size_t first = between(begin, begin, none).begin;
    const auto letter = [&](size_t at, size_t back) { return at >= first + back ? word_[at - back] : U'\0'; };
    float spelling_score = grammar_.new_stem;
    size_t scored = first;
    std::vector<uint32_t> done;
    for (size_t end = begin + 1; end <= (parts_.empty() ? last_ : begin + 1); ++end) {
      if (chains_[suffix][end].empty()) continue;
      const float affixes = score_of_first(prefix, begin) + score_of_first(suffix, end);
      if (affixes < best_ - widest_beam) continue;
      done.clear();
      each_morpheme(stem, begin, end, [&](uint32_t id, float score) {
        done.push_back(id);
        build(0, begin, end, id, score);
      });
      if (parts_.empty() && end - begin > 1) find_near_stems(begin, end, done);
      for (; scored < between(begin, end, none).end && spelling_score + affixes >= least_for(2); ++scored)
        spelling_score += grammar_.letter_score(letter(scored, 2), letter(scored, 1), word_[scored]);
      if (spelling_score + affixes < least_for(2)) continue;
      build(2, begin, end, none,
            spelling_score + grammar_.letter_score(letter(scored, 2), letter(scored, 1), 0));
    }
  }

  const Grammar& grammar_;
  const Letters& word_;
  const std::vector<Morph>& parts_;
  Stretches stretches_;
  size_t last_;
  std::vector<Chain> links_;
  std::array<std::vector<Links>, 2> chains_;  // that reach each place
  std::array<Joints, 2> joints_;
  std::array<std::vector<Built>, 3> built_;
  float best_ = no_score;
};

void add_built(const Grammar& grammar, const Subject& subject, std::vector<Candidate>& built) {
  const bool is_given = !subject.given.empty();
  const Letters& word = is_given ? subject.given_letters : subject.letters;
  if (word.size() > longest_word) return;
  for (const uint32_t id : grammar.infixes) {
    const Grammar::Allomorph& each = grammar.allomorphs[id];
    const auto search = [&](const Letters& rest, size_t at) {
      Search(grammar, rest, subject.given_parts)
          .add_to(built,
                  {each.morpheme, static_cast<uint8_t>(at), static_cast<uint8_t>(at + each.spelling.size())},
                  each.score);
    };
    if (is_given && each.spelling == subject.given_infix) search(word, subject.given_infix_at);
    const size_t at = is_given ? Letters::npos : word.find(each.spelling, 1);
    if (at != Letters::npos && at + each.spelling.size() < word.size())
      search(Letters(word).erase(at, each.spelling.size()), at);
  }
  if (!is_given || built.empty()) Search(grammar, word, subject.given_parts).add_to(built, {}, 0);
}

// Whether its morphemes are those that were given. If so, it gets their stretches.
bool fit_to_given(const Inventory& inventory, const Subject& subject, Analysis& analysis) {
  if (analysis.morphs.size() != subject.given_parts.size() ||
      (analysis.infix.morpheme == none) != subject.given_infix.empty())
    return false;
  for (size_t index = 0; index < analysis.morphs.size(); ++index) {
    Morph& morph = analysis.morphs[index];
    const Morph& part = subject.given_parts[index];
    if (inventory.morphemes[morph.morpheme].letters !=
        LettersView(subject.given_letters).substr(part.begin, part.end - part.begin))
      return false;
    morph = {morph.morpheme, part.begin, part.end};
  }
  return true;
}

void add_seen(const Inventory& inventory, const Grammar& grammar, const Subject& subject,
              std::vector<Candidate>& all) {
  struct Ranked {
    float rank;
    uint32_t example;
  };
  std::vector<Ranked> seen;
  std::vector<Ranked> near;
  grammar.by_word.each(key_of(subject.letters), [&](uint32_t id) {
    keep_best(seen, most_seen, {grammar.usage.uses[id], id});
  });
  if (subject.given.empty() && subject.letters.size() <= longest_word && subject.letters.size() > 2) {
    Stretches(subject.letters).each_near(0, subject.letters.size(), [&](uint64_t key) {
      grammar.near_words.each(key, [&](uint32_t id) {
        const Letters& other = inventory.examples[id].word;
        if (other == subject.letters ||
            std::any_of(near.begin(), near.end(), [&](const Ranked& each) { return each.example == id; }))
          return;
        const float precedents = grammar.count(Grammar::of_edit, edit_between(other, subject.letters));
        if (precedents > 0 || seen.empty())
          keep_best(near, most_near_words, {std::sqrt(grammar.usage.uses[id]) * (precedents + 0.3F), id});
      });
    });
  }
  for (const auto* ranked : {&seen, &near}) {
    for (const Ranked& each : *ranked) {
      const Example& example = inventory.examples[each.example];
      Candidate made{example.analysis, ranked == &seen ? Source::seen : Source::near_word, no_score,
                     grammar.usage.uses[each.example],
                     ranked == &seen ? 0 : edit_between(example.word, subject.letters)};
      if (subject.given.empty() || fit_to_given(inventory, subject, made.analysis))
        all.push_back(std::move(made));
    }
  }
}

// Of two with the same lines, the one from the better source stays, with the better score.
void merge(Candidate candidate, std::vector<Candidate>& all) {
  const auto same = std::find_if(all.begin(), all.end(), [&](const Candidate& each) {
    return each.keys.gloss == candidate.keys.gloss && each.keys.forms == candidate.keys.forms;
  });
  if (same == all.end()) return all.push_back(std::move(candidate));
  if (candidate.source < same->source) std::swap(*same, candidate);
  same->score = std::max(same->score, candidate.score);
  if (candidate.source == same->source) same->uses += candidate.uses;
  if (candidate.source == Source::near_word && same->source != Source::seen && same->uses == 0)
    same->uses = candidate.uses;
}

}  // namespace

Subject::Subject(Unicode unicode, std::string_view word, std::string_view morphemes)
    : written(letters_of(word)),
      letters(in_lower_case(unicode, written)),
      is_number(std::ranges::all_of(
          letters, [&](uint32_t letter) { return (unicode.properties(letter) & COTAG_CHAR_DIGIT) != 0; })),
      given(morphemes == unknown_item ? "" : morphemes) {
  for (const Item& item : given.empty() ? std::vector<Item>() : items_of(given)) {
    const Infixed form(item.text);
    const size_t begin = given_written.size();
    if (!form.infix.empty()) {
      given_infix = in_lower_case(unicode, letters_of(form.infix));
      given_infix_at = static_cast<uint8_t>(begin + letters_of(form.host.substr(0, form.at)).size());
    }
    given_written += letters_of(form.host);
    given_parts.push_back({none, static_cast<uint8_t>(begin), static_cast<uint8_t>(given_written.size())});
  }
  given_letters = in_lower_case(unicode, given_written);
  if (given_parts.size() > longest_word) given_letters.resize(longest_word + 1);
}

Letters Subject::text_of(const Analysis& analysis, bool as_written) const {
  if (!given.empty()) return as_written ? given_written : given_letters;
  const Letters& word = as_written ? written : letters;
  return analysis.infix.end <= word.size() ? without_infix(word, analysis) : word;
}

std::vector<Candidate> candidates_of(const Inventory& inventory, const Grammar& grammar,
                                     const Subject& subject) {
  std::vector<Candidate> found;
  found.reserve(32);
  add_seen(inventory, grammar, subject, found);
  add_built(grammar, subject, found);
  if (found.empty()) found.push_back({{{{none, 0, 0}}}, Source::unknown, 0});
  float best = no_score;
  for (const Candidate& each : found) best = std::max(best, each.score);
  std::vector<Candidate> all;
  all.reserve(found.size() + 4);
  size_t copied = 0;
  for (Candidate& each : found) {
    if (each.score < best - widest_beam && each.score != no_score) continue;
    if (each.source != Source::unknown) {
      each.keys = keys_of(inventory, each.analysis);
      merge(std::move(each), all);
      continue;
    }
    const auto stem_key = [&](bool as_written) {
      return stable_hash(spelled(subject.text_of(each.analysis, as_written)
                                     .substr(each.stem().begin, each.stem().end - each.stem().begin)));
    };
    const uint64_t form = stem_key(false);
    const auto add = [&](Source source, uint64_t gloss) {
      each.source = source;
      each.keys = keys_of(inventory, each.analysis, gloss, form);
      merge(each, all);
    };
    add(Source::unknown, stable_hash(inventory.unknown_gloss));
    if ((++copied > 2 && each.analysis.morphs.size() > 1) || each.stem().end == 0) continue;
    add(Source::copy, form);
    if (subject.written != subject.letters) add(Source::name, stem_key(true));
  }
  return all;
}

}  // namespace cotag::glosser
