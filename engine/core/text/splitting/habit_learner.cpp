// Finds a seed's habits.
#include <map>

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/splitting/english.hpp"
#include "engine/core/text/splitting/habits.hpp"
#include "engine/core/text/splitting/segmenter.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/core/text/variants.hpp"

namespace cotag {
namespace {

constexpr size_t longest_word = Habits::longest_word;
constexpr size_t most_whole_words = 4000;

bool starts_with_letter(std::string_view word) { return (first_properties(word) & COTAG_CHAR_LETTER) != 0; }
bool ends_with_letter(std::string_view word) {
  return (last_properties(word) & (COTAG_CHAR_LETTER | COTAG_CHAR_MARK)) != 0;
}
bool is_word(std::string_view word) { return starts_with_letter(word) && ends_with_letter(word); }

// The words of a seed as habit_key gives them, each with its count.
class Keys {
 public:
  explicit Keys(const sdk::Sentences& seed) : seed_(seed), ids_(seed.type_count(), sdk::StringTable::absent) {
    names_.intern("");
    std::vector<size_t> of_words(seed.type_count());
    for (const sdk::WordId word : seed.words()) ++of_words[word];
    for (sdk::WordId word = 0; word < seed.type_count(); ++word) {
      if (of_words[word] == 0) continue;
      const std::string key = habit_key(clipped(seed.spelling(word), longest_word + 4));
      ids_[word] = names_.intern(key);
      counts_.resize(names_.size());
      if (key.size() <= longest_word && !has_any(key, is_blank)) counts_[ids_[word]] += of_words[word];
    }
  }

  size_t count(std::string_view key) const {
    const uint32_t id = names_.find(key);
    return id < counts_.size() ? counts_[id] : 0;
  }

  // visit(key, count)
  template <class Visit>
  void each(const Visit& visit) const {
    for (uint32_t id = 1; id < counts_.size(); ++id) {
      if (counts_[id] > 0) visit(names_[id], counts_[id]);
    }
  }

  // visit(before, key, after) for each token whose key is wanted. Outside its sentence, a neighbour is empty.
  template <class Wanted, class Visit>
  void each_use(const Wanted& wanted, const Visit& visit) const {
    std::vector<uint8_t> marked(counts_.size());
    for (uint32_t id = 1; id < counts_.size(); ++id) marked[id] = counts_[id] > 0 && wanted(names_[id]) ? 1 : 0;
    for (uint32_t sentence = 0; sentence < seed_.size(); ++sentence) {
      const std::span<const sdk::WordId> words = seed_.words(sentence);
      const auto key_at = [&](size_t at) { return names_[at < words.size() ? ids_[words[at]] : 0]; };
      for (size_t at = 0; at < words.size(); ++at) {
        if (marked[ids_[words[at]]] != 0) visit(key_at(at - 1), key_at(at), key_at(at + 1));
      }
    }
  }

 private:
  sdk::Sentences seed_;
  std::vector<uint32_t> ids_;  // of each word's key
  sdk::StringTable names_;
  std::vector<size_t> counts_;
};

class Learner {
 public:
  explicit Learner(const sdk::Sentences& seed) : keys_(seed) {}

  Habits habits() {
    learn_switches();
    learn_units();
    learn_clitics();
    learn_whole_words();
    learn_prefixes();
    learn_fused_words();
    add_english_fused_words();
    learn_letters();
    learn_shapes();
    learn_stops();
    return habits_;
  }

 private:
  using Counts = std::map<std::string, size_t, std::less<>>;

  static size_t count_in(const Counts& counts, std::string_view key) {
    const auto found = counts.find(key);
    return found == counts.end() ? 0 : found->second;
  }

  void learn_switches() {
    size_t hyphenated = 0;
    size_t mark_runs = 0;
    size_t abbreviations = 0;
    size_t apostrophe_words = 0;
    const auto is_marks = [](std::string_view word) { return word.find_first_not_of("!?") == npos; };
    keys_.each([&](std::string_view word, size_t count) {
      if (has(word, '\'') && word.size() > 1) apostrophe_words += count;
      if (has(word, '-') && is_word(word)) hyphenated += count;
      if (word.ends_with('.') && starts_with_letter(word)) abbreviations += count;
      if (is_marks(word) && word.size() > 1) mark_runs += count;
    });

    size_t lone_hyphens = 0;
    size_t split_mark_runs = 0;
    size_t inner_periods = 0;
    size_t lone_apostrophes = 0;
    keys_.each_use(
        [&](std::string_view word) { return word == "-" || word == "." || word == "'" || is_marks(word); },
        [&](std::string_view before, std::string_view word, std::string_view after) {
          if (is_marks(word) && is_among(before, "! ?")) ++split_mark_runs;
          if (!starts_with_letter(after) || !ends_with_letter(before)) return;
          if (word == "." && before.size() <= 2) ++inner_periods;
          if (word == "'") ++lone_apostrophes;
          if (word != "-") return;
          ++lone_hyphens;
          ++split_prefixes_[std::string(before) + "-"];
        });
    habits_.joins_hyphens = hyphenated >= lone_hyphens;
    // A small seed lacks the rarer kinds of word with a mark. One that is seen to keep hyphens keeps these too.
    if (hyphenated > lone_hyphens) habits_.shapes = {"a-", "0:a"};
    habits_.joins_marks = mark_runs >= split_mark_runs;
    habits_.joins_abbreviations = abbreviations > 0 || inner_periods < 3;
    habits_.splits_apostrophes = lone_apostrophes > 2 * apostrophe_words + 2;
  }

  void learn_units() {
    keys_.each_use([&](std::string_view word) { return word.size() <= 3 && is_among(word, english::units); },
                   [&](std::string_view before, std::string_view word, std::string_view /*after*/) {
                     if (has_only(before, is_digit)) habits_.units.emplace(word);
                   });
  }

  void learn_whole_words() {
    Segmenter segmenter(Segmenter::Unit::word);
    std::vector<std::pair<size_t, std::string>> found;
    keys_.each([&](std::string_view word, size_t count) {
      // Numbers have rules of their own, but "&#34;" is none.
      const bool is_number =
          has_any(word, is_digit) && (is_digit(word[0]) || is_digit(word.back()) || starts_with_letter(word));
      if (has_only(word, is_lower) || is_number) return;
      // "no." and "sat." end more sentences than they shorten words.
      if (word.ends_with('.') && starts_with_letter(word) &&
          keys_.count(word.substr(0, word.size() - 1)) > 2 * count)
        return;
      // One "company's" among many split ones is a slip.
      const size_t apostrophe = word.rfind('\'');
      if (count < 3 && apostrophe != npos && apostrophe > 0 &&
          habits_.enclitics.contains(word.substr(apostrophe)))
        return;
      segmenter.start(word);
      if (segmenter.next() < word.size() || has(word, '\'')) found.emplace_back(count, word);
    });
    std::stable_sort(found.begin(), found.end(),
                     [](const auto& one, const auto& other) { return one.first > other.first; });
    found.resize(std::min(found.size(), most_whole_words));
    for (const auto& each : found) habits_.whole.insert(each.second);
  }

  // A clitic stands alone more often than it is left on a word.
  void learn_clitics() {
    Counts left_on;
    size_t unsplit = 0;
    size_t elided = 0;
    keys_.each([&](std::string_view word, size_t count) {
      const size_t apostrophe = word.find('\'');
      if (apostrophe > 0 && apostrophe < word.size() - 1) unsplit += count;
      if (apostrophe == npos || !is_word(word) || word == english::negation) return;
      left_on[std::string(word.substr(0, apostrophe + 1))] += count;
      left_on[std::string(word.ends_with(english::negation) ? english::negation
                                                            : word.substr(word.rfind('\'')))] += count;
    });
    keys_.each([&](std::string_view word, size_t count) {
      if (count <= count_in(left_on, word)) return;
      if (word == english::negation || (word.size() <= 4 && word[0] == '\'' && is_word(word.substr(1))))
        habits_.enclitics.emplace(word);
      if (word.size() > Habits::longest_proclitic || word.back() != '\'' ||
          !is_word(word.substr(0, word.size() - 1)))
        return;
      habits_.proclitics.emplace(word);
      elided += count;
    });
    // Where that is the rule, it also holds for those that the seed lacks.
    if (habits_.proclitics.size() >= 3 && elided > 5 * unsplit) habits_.shapes.emplace("a'a");
    complete_english_clitics(left_on);
  }

  void complete_english_clitics(const Counts& left_on) {
    const auto& found = habits_.enclitics;
    if (keys_.count(english::commonest_word) == 0 ||
        std::none_of(found.begin(), found.end(),
                     [&](const auto& each) { return is_among(each, english::enclitics); }))
      return;
    for (const std::string_view clitic : split_at_blanks(english::enclitics)) {
      if (count_in(left_on, clitic) <= keys_.count(clitic)) habits_.enclitics.emplace(clitic);
    }
  }

  void learn_prefixes() {
    if (habits_.joins_hyphens) return;
    Counts prefixes;
    keys_.each([&](std::string_view word, size_t count) {
      if (has(word, '-') && is_word(word)) prefixes[std::string(word.substr(0, word.find('-') + 1))] += count;
    });
    for (const auto& [prefix, count] : prefixes) {
      const size_t alone = keys_.count(prefix.substr(0, prefix.size() - 1));
      if (count > count_in(split_prefixes_, prefix) && alone <= 2 * count) habits_.prefixes.insert(prefix);
    }
  }

  // People leave out the apostrophe of "don't". Where the seed has a lone "nt", it splits such words all the
  // same.
  void learn_fused_words() {
    const auto without_apostrophes = [](std::string word) {
      std::erase(word, '\'');
      return word;
    };
    std::map<std::string, Counts, std::less<>> before;  // the words seen before each clitic
    for (const std::string& clitic : habits_.enclitics)
      before.insert({{clitic, {}}, {without_apostrophes(clitic), {}}});
    keys_.each_use(
        [&](std::string_view word) {
          return word.size() <= 3 && !has_any(word, is_beyond_ascii) && before.contains(word);
        },
        [&](std::string_view host, std::string_view word, std::string_view /*after*/) {
          if (is_word(host)) ++before.find(word)->second[std::string(host)];
        });
    for (const std::string& clitic : habits_.enclitics) {
      const std::string bare = without_apostrophes(clitic);
      if (keys_.count(bare) == 0) continue;
      Counts hosts = before[bare];
      if (clitic[0] != '\'') hosts.insert(before[clitic].begin(), before[clitic].end());
      for (const auto& each : hosts) {
        const std::string& host = each.first;
        if (before[clitic].contains(host) && keys_.count(host + bare) <= count_in(before[bare], host)) {
          habits_.fused.insert(fmt::format("{} {}", host, bare));
        }
      }
    }
  }

  void add_english_fused_words() {
    if (!habits_.enclitics.contains(english::negation)) return;
    for (const std::string_view pair : english::fused_words) {
      std::string word(pair);
      std::erase(word, ' ');
      if (keys_.count(word) == 0) habits_.fused.emplace(pair);
    }
  }

  // A mark is a letter when several words have it where the rules would cut, and it seldom stands alone.
  void learn_letters() {
    constexpr size_t fewest_words = 3;
    std::map<std::string, std::pair<size_t, size_t>> uses;  // in so many words, so many times
    keys_.each([&](std::string_view word, size_t count) {
      if (has_only(word, is_lower) || has_any(word, is_digit) || has(word, '.') || has(word, '@') ||
          count_characters(word) < 3 || habits_.enclitics.contains(word) ||
          (habits_.proclitics.contains(word) && count >= fewest_words))
        return;
      std::set<std::string> marks;
      size_t letters = 0;
      for (size_t at = 0, begin = 0; at < word.size(); begin = at) {
        const uint32_t properties = char_properties(sdk::next_character(word, at));
        const std::string_view mark = word.substr(begin, at - begin);
        letters += (properties & COTAG_CHAR_LETTER) != 0 ? 1 : 0;
        const bool is_kept_inside = is_among(mark, "- ' _") && begin > 0 && at < word.size();
        if ((properties & (COTAG_CHAR_PUNCTUATION | COTAG_CHAR_SYMBOL)) != 0 && !is_kept_inside)
          marks.emplace(mark);
      }
      for (const std::string& mark : letters < 2 ? std::set<std::string>() : marks) {
        ++uses[mark].first;
        uses[mark].second += count;
      }
    });
    for (const auto& [mark, use] : uses) {
      if (use.first >= fewest_words && use.second > 4 * keys_.count(mark)) habits_.letters.insert(mark);
    }
  }

  // Kinds of words with a mark that are too many to list. Each must be whole more often than it is split.
  void learn_shapes() {
    std::map<std::string, ptrdiff_t> lead;
    const auto is_number = [](std::string_view word) { return !word.empty() && has_only(word, is_digit); };
    keys_.each_use([](std::string_view word) { return word.find_first_of("-.:'") != npos; },
                   [&](std::string_view before, std::string_view word, std::string_view after) {
                     if (before.empty() || after.empty()) return;
                     const size_t mark = word.find_first_of("-.:'");
                     const std::string_view head = mark == 0 ? before : word.substr(0, mark);
                     const std::string_view tail = word.substr(mark + 1);
                     const ptrdiff_t vote = mark == 0 ? -1 : 1;
                     if (word[mark] == '-') {
                       // A lone hyphen is mostly a dash, which says nothing.
                       if (mark > 0 && tail.empty() && is_word(head) && habits_.joins_hyphens) ++lead["a-"];
                     } else if (word[mark] == '.') {
                       if (tail.empty() && is_number(head)) lead["0."] += vote;
                     } else if (is_number(head) && is_word(tail)) {
                       lead[fmt::format("0{}a", word[mark])] += vote;
                     }
                   });
    for (const auto& [shape, votes] : lead) {
      if (votes > 0) habits_.shapes.insert(shape);
    }
  }

  void learn_stops() {
    std::map<std::string_view, size_t> at_end;
    keys_.each_use([](std::string_view /*word*/) { return true; },
                   [&](std::string_view before, std::string_view word, std::string_view after) {
                     if (!before.empty() && after.empty()) ++at_end[word];
                   });
    Segmenter segmenter(Segmenter::Unit::sentence);
    keys_.each([&](std::string_view word, size_t count) {
      const bool is_mark = (last_properties(word) & (COTAG_CHAR_PUNCTUATION | COTAG_CHAR_SYMBOL)) != 0 &&
                           !starts_with_letter(word);
      const size_t ends = at_end.contains(word) ? at_end[word] : 0;
      if (count < (is_mark ? 3 : 8) || (!is_mark && ends < count / 2)) return;
      const std::string trial = fmt::format("word{} Word", word);
      segmenter.start(trial);
      const bool ends_for_icu = segmenter.next() < trial.size();
      if (!ends_for_icu && 10 * ends >= 9 * count) habits_.stops.emplace(word);
      if (ends_for_icu && is_mark && 5 * ends < count && count >= 8) habits_.non_stops.emplace(word);
    });
  }

  Habits habits_;
  Keys keys_;
  Counts split_prefixes_;
};

}  // namespace

Habits Habits::learn(const sdk::Sentences& seed, std::string_view letters) {
  Habits habits = seed.size() == 0 ? Habits() : Learner(seed).habits();
  if (find_invalid_utf8(letters) != npos)
    fail(Fault::usage, "--letters is not UTF-8. Type the characters themselves.");
  for (size_t at = 0, begin = 0; at < letters.size(); begin = at) {
    if (sdk::next_character(letters, at) > ' ')
      habits.letters.insert(habit_key(letters.substr(begin, at - begin)));
  }
  if (has(habit_key(letters), '\'')) habits.shapes.erase("a'a");
  size_t small = 0;
  for (uint32_t sentence = 0; sentence < seed.size(); ++sentence)
    small += (first_properties(seed.spelling(seed.words(sentence)[0])) & COTAG_CHAR_LOWER) != 0 ? 1 : 0;
  habits.small_starts = 2 * small > seed.size();
  habits.variants = Variants::learn(seed);
  // Numbers such as "10 000" are too few for this.
  constexpr size_t one_in = 30;
  const auto is_spaced = [&](sdk::WordId word) { return has(seed.spelling(word), ' '); };
  const std::span<const sdk::WordId> words = seed.words().first(std::min(seed.token_count(), 20'000U));
  habits.spaced_words =
      one_in * static_cast<size_t>(std::count_if(words.begin(), words.end(), is_spaced)) > words.size();
  return habits;
}

}  // namespace cotag
