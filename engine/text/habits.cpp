#include "engine/text/habits.hpp"

#include <array>
#include <map>

#include "engine/base/error.hpp"
#include "engine/text/characters.hpp"
#include "engine/text/lines.hpp"
#include "engine/text/segmenter.hpp"
#include "engine/text/unicode.hpp"

namespace cotag {
namespace {

// Stored as lines of "name<TAB>value" under this one. Names that a version does not know are skipped.
constexpr std::string_view heading = "habits 1";
constexpr size_t longest_word = 40;
constexpr size_t most_whole_words = 4000;

constexpr std::array<std::pair<std::string_view, Habits::Words Habits::*>, 6> lists{{
    {"whole", &Habits::whole},
    {"enclitic", &Habits::enclitics},
    {"proclitic", &Habits::proclitics},
    {"prefix", &Habits::prefixes},
    {"fused", &Habits::fused},
    {"unit", &Habits::units},
}};
constexpr std::array<std::pair<std::string_view, bool Habits::*>, 4> switches{{
    {"joins-hyphens", &Habits::joins_hyphens},
    {"joins-marks", &Habits::joins_marks},
    {"joins-abbreviations", &Habits::joins_abbreviations},
    {"splits-apostrophes", &Habits::splits_apostrophes},
}};

bool starts_with_letter(std::string_view word) { return (first_properties(word) & COTAG_CHAR_LETTER) != 0; }
bool ends_with_letter(std::string_view word) {
  return (last_properties(word) & (COTAG_CHAR_LETTER | COTAG_CHAR_MARK)) != 0;
}
bool is_word(std::string_view word) { return starts_with_letter(word) && ends_with_letter(word); }

class Learner {
 public:
  explicit Learner(std::span<const std::vector<std::string_view>> sentences) {
    for (const auto& sentence : sentences) {
      std::vector<std::string> keys(1);
      for (const std::string_view word : sentence) keys.push_back(habit_key(clipped(word, longest_word + 4)));
      keys.emplace_back();
      for (size_t at = 1; at + 1 < keys.size(); ++at) observe(keys[at - 1], keys[at], keys[at + 1]);
    }
  }

  Habits habits() {
    habits_.joins_hyphens = hyphenated_ >= lone_hyphens_;
    habits_.joins_marks = mark_runs_ >= split_mark_runs_;
    habits_.joins_abbreviations = abbreviations_ > 0 || inner_periods_ < 3;
    habits_.splits_apostrophes = lone_apostrophes_ > 2 * apostrophe_words_ + 2;
    learn_clitics();
    learn_whole_words();
    learn_prefixes();
    learn_fused_words();
    return habits_;
  }

 private:
  using Counts = std::map<std::string, size_t, std::less<>>;

  static size_t count_in(const Counts& counts, std::string_view key) {
    const auto found = counts.find(key);
    return found == counts.end() ? 0 : found->second;
  }

  void observe(const std::string& before, const std::string& word, const std::string& after) {
    if (word.empty() || word.size() > longest_word || has_any(word, is_blank)) return;
    ++counts_[word];
    const bool between_words = ends_with_letter(before) && starts_with_letter(after);
    if (word == "-" && between_words) {
      ++lone_hyphens_;
      ++split_prefixes_[before + "-"];
    }
    if (word == "." && between_words && before.size() <= 2) ++inner_periods_;
    if (word == "'" && between_words) ++lone_apostrophes_;
    if (has(word, '\'') && word.size() > 1) ++apostrophe_words_;
    if (is_word(word) && has(word, '-')) ++hyphenated_;
    if (word.ends_with('.') && starts_with_letter(word)) ++abbreviations_;
    if (word.find_first_not_of("!?") == npos) {
      mark_runs_ += word.size() > 1 ? 1 : 0;
      split_mark_runs_ += is_among(before, "! ?") ? 1 : 0;
    }
    if (has_only(before, is_digit) && is_among(word, "am pm k m km cm mm kg g lb lbs oz ft mph gb mb min"))
      habits_.units.insert(word);
    if (is_word(before) && word.size() <= 3 &&
        has_only(word, [](char byte) { return is_lower(byte) || byte == '\''; }))
      ++hosts_[word][before];
  }

  void learn_whole_words() {
    Segmenter segmenter(Segmenter::Unit::word);
    std::vector<std::pair<size_t, std::string>> found;
    for (const auto& [word, count] : counts_) {
      if (has_only(word, is_lower) || has_any(word, is_digit)) continue;
      // "no." and "sat." end more sentences than they shorten words.
      if (word.ends_with('.') && starts_with_letter(word) &&
          count_in(counts_, word.substr(0, word.size() - 1)) > 2 * count)
        continue;
      // One "company's" among many split ones is a slip.
      const size_t apostrophe = word.rfind('\'');
      if (count < 3 && apostrophe != npos && apostrophe > 0 &&
          habits_.enclitics.contains(word.substr(apostrophe)))
        continue;
      segmenter.start(word);
      if (segmenter.next() < word.size() || has(word, '\'')) found.emplace_back(count, word);
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const auto& one, const auto& other) { return one.first > other.first; });
    found.resize(std::min(found.size(), most_whole_words));
    for (const auto& each : found) habits_.whole.insert(each.second);
  }

  // A clitic stands alone more often than it is left on a word.
  void learn_clitics() {
    Counts left_on;
    for (const auto& [word, count] : counts_) {
      const size_t apostrophe = word.find('\'');
      if (apostrophe == npos || !is_word(word) || word == "n't") continue;
      left_on[word.substr(0, apostrophe + 1)] += count;
      left_on[word.ends_with("n't") ? "n't" : word.substr(word.rfind('\''))] += count;
    }
    for (const auto& [word, count] : counts_) {
      if (count <= count_in(left_on, word)) continue;
      if (word == "n't" || (word.size() <= 4 && word[0] == '\'' && is_word(word.substr(1))))
        habits_.enclitics.insert(word);
      if (word.size() <= 7 && word.back() == '\'' && is_word(word.substr(0, word.size() - 1)))
        habits_.proclitics.insert(word);
    }
    // A small English seed shows only some of a set that is always split alike.
    constexpr std::string_view english = "n't 's 'm 're 've 'll 'd";
    const auto& found = habits_.enclitics;
    if (!counts_.contains("the") ||
        std::none_of(found.begin(), found.end(), [&](const auto& each) { return is_among(each, english); }))
      return;
    for (const std::string_view clitic : split_at_blanks(english)) {
      if (count_in(left_on, clitic) <= count_in(counts_, clitic)) habits_.enclitics.emplace(clitic);
    }
  }

  void learn_prefixes() {
    if (habits_.joins_hyphens) return;
    Counts prefixes;
    for (const auto& [word, count] : counts_) {
      if (is_word(word) && has(word, '-')) prefixes[word.substr(0, word.find('-') + 1)] += count;
    }
    for (const auto& [prefix, count] : prefixes) {
      const size_t alone = count_in(counts_, prefix.substr(0, prefix.size() - 1));
      if (count > count_in(split_prefixes_, prefix) && alone <= 2 * count) habits_.prefixes.insert(prefix);
    }
  }

  // People leave out the apostrophe of "don't". Where the seed has a lone "nt", it splits such words all the
  // same.
  void learn_fused_words() {
    for (const std::string& clitic : habits_.enclitics) {
      std::string bare = clitic;
      std::erase(bare, '\'');
      if (!counts_.contains(bare)) continue;
      Counts hosts = hosts_[bare];
      if (clitic[0] != '\'') hosts.insert(hosts_[clitic].begin(), hosts_[clitic].end());
      for (const auto& each : hosts) {
        const std::string& host = each.first;
        if (hosts_[clitic].contains(host) && count_in(counts_, host + bare) <= count_in(hosts_[bare], host)) {
          habits_.fused.insert(fmt::format("{} {}", host, bare));
        }
      }
    }
    if (!habits_.enclitics.contains("n't")) return;
    // The Penn Treebank's rule for "n't" comes with these.
    for (const char* pair : {"can not", "gon na", "wan na", "got ta"}) {
      std::string word = pair;
      std::erase(word, ' ');
      if (!counts_.contains(word)) habits_.fused.insert(pair);
    }
  }

  Habits habits_;
  Counts counts_;
  Counts split_prefixes_;
  std::map<std::string, Counts> hosts_;  // the words seen before each short word
  size_t hyphenated_ = 0;
  size_t lone_hyphens_ = 0;
  size_t mark_runs_ = 0;
  size_t split_mark_runs_ = 0;
  size_t abbreviations_ = 0;
  size_t inner_periods_ = 0;
  size_t lone_apostrophes_ = 0;
  size_t apostrophe_words_ = 0;
};

}  // namespace

std::string habit_key(std::string_view word) {
  if (!has_any(word, is_beyond_ascii)) return ascii_lower(word);
  const auto composed = composed_if_different(word);
  std::string key = lower_case(composed ? *composed : word);
  constexpr std::string_view curly = "’";
  for (size_t at = key.find(curly); at != npos; at = key.find(curly, at)) key.replace(at, curly.size(), "'");
  return key;
}

std::string Habits::store() const {
  std::string stored = fmt::format("{}\n", heading);
  for (const auto& [name, member] : switches)
    stored += fmt::format("{}\t{}\n", name, this->*member ? "yes" : "no");
  for (const auto& [name, member] : lists) {
    for (const std::string& word : this->*member) stored += fmt::format("{}\t{}\n", name, word);
  }
  return stored;
}

Habits Habits::load(std::string_view stored) {
  Habits habits;
  if (stored.empty()) return habits;
  if (find_invalid_utf8(stored) != npos || take_line(stored) != heading) {
    fail(Fault::input,
         "the model's rules for splitting raw text are damaged or from a newer cotag. Upgrade, or give "
         "tokenized text and --tokenized.");
  }
  while (!stored.empty()) {
    const std::string_view line = take_line(stored);
    const size_t tab = line.find('\t');
    if (tab == npos || tab + 1 == line.size() || line.size() - tab > 2 * longest_word) continue;
    for (const auto& [name, member] : switches) {
      if (name == line.substr(0, tab)) habits.*member = line.substr(tab + 1) == "yes";
    }
    for (const auto& [name, member] : lists) {
      if (name == line.substr(0, tab)) (habits.*member).emplace(line.substr(tab + 1));
    }
  }
  return habits;
}

Habits Habits::learn(std::span<const std::vector<std::string_view>> sentences) {
  return Learner(sentences).habits();
}

}  // namespace cotag
