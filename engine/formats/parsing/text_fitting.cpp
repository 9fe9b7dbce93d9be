#include "engine/formats/parsing/text_fitting.hpp"

#include <algorithm>
#include <map>
#include <queue>
#include <string>
#include <tuple>

#include "engine/core/base/strings.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

// A token that is not spelled by its words stands for a few of them, and is short.
constexpr size_t most_changed_words = 6;
constexpr size_t most_changed_units = 5;
constexpr size_t most_changed_bytes = 200;
// Bounds the time that one sentence can take.
constexpr size_t most_changed_places = 3000;

// Costs, in tenths of an edit. A change costs more than its edits, so that two do not stand for one; it takes
// no more of the text than it must; and a token for several words is likelier than a misspelled or missing
// word.
constexpr size_t edit_cost = 10;
constexpr size_t change_cost = 20;
constexpr size_t unit_cost = 1;
constexpr size_t slip_cost = 15;
// For each word that a change puts in one token with the word before it, though nobody added it.
constexpr size_t capture_cost = 20;

std::string without_spaces(std::string_view text) {
  std::string solid;
  for (; !(text = without_leading_gap(text)).empty(); text.remove_prefix(1)) solid += text[0];
  return solid;
}

// Runs of letters or of digits, and each other character. In scripts without spaces, each character with its
// marks.
std::vector<std::string_view> units_of(std::string_view text) {
  std::vector<std::string_view> units;
  uint32_t open = 0;
  for (size_t at = 0; at < text.size();) {
    const size_t begin = at;
    const bool is_space = gap_length(text.substr(at)) > 0;
    const uint32_t character = sdk::next_character(text, at);
    const uint32_t properties = char_properties(character);
    const uint32_t kind = is_unspaced(character) ? 0 : properties & (COTAG_CHAR_LETTER | COTAG_CHAR_DIGIT);
    const bool is_mark = (properties & COTAG_CHAR_MARK) != 0 && open != 0;
    if (is_mark || (kind != 0 && kind == open)) {
      units.back() = {units.back().data(), text.data() + at};
    } else if (!is_space) {
      units.push_back(text.substr(begin, at - begin));
    }
    if (!is_mark) open = kind;
  }
  return units;
}

// The cheapest way through the words and the units, by Dijkstra's search. Where they agree, it goes straight
// on.
class FitSearch {
 public:
  FitSearch(const std::vector<FittingWord>& words, std::string_view text)
      : words_(words), units_(units_of(text)) {
    for (const FittingWord& word : words) {
      spelled_ += without_spaces(word.text);
      word_starts_.push_back(spelled_.size());
    }
    for (const std::string_view unit : units_) {
      written_ += unit;
      unit_starts_.push_back(written_.size());
    }
  }

  std::optional<std::vector<Fit>> run() {
    const Place goal{words_.size(), units_.size()};
    reach({0, 0}, {0, {0, 0}, true});
    for (size_t changed = 0; !queue_.empty() && changed < most_changed_places;) {
      const auto [cost, changes, place] = queue_.top();
      queue_.pop();
      if (cost > steps_.at(place).cost + (changes ? change_cost : 0)) continue;
      if (place == goal) return fits_up_to(goal);
      changes ? add_changes(place) : add_match(place);
      changed += changes ? 1 : 0;
    }
    return std::nullopt;
  }

 private:
  using Place = std::pair<size_t, size_t>;  // so many words and units are done
  struct Step {
    size_t cost;
    Place from;
    bool is_exact;
  };
  // The changes from a place wait in the queue at the least that they can cost.
  using Entry = std::tuple<size_t, bool, Place>;

  void reach(Place place, const Step& step) {
    const auto [known, is_new] = steps_.emplace(place, step);
    if (!is_new && known->second.cost <= step.cost) return;
    known->second = step;
    queue_.emplace(step.cost, false, place);
    queue_.emplace(step.cost + change_cost, true, place);
  }

  std::string_view spelled(Place from, Place to) const {
    return std::string_view(spelled_).substr(word_starts_[from.first],
                                             word_starts_[to.first] - word_starts_[from.first]);
  }
  std::string_view written(Place from, Place to) const {
    return std::string_view(written_).substr(unit_starts_[from.second],
                                             unit_starts_[to.second] - unit_starts_[from.second]);
  }

  // Up to the first place where a word and a unit end together.
  void add_match(Place from) {
    for (Place to{from.first + 1, from.second + 1}; to.first <= words_.size() && to.second <= units_.size();) {
      const std::string_view words = spelled(from, to);
      const std::string_view units = written(from, to);
      if (words == units) return reach(to, {steps_.at(from).cost, from, true});
      if (!words.starts_with(units) && !units.starts_with(words)) return;
      ++(words.size() < units.size() ? to.first : to.second);
    }
  }

  bool touches(size_t unit) const {
    return units_[unit - 1].data() + units_[unit - 1].size() == units_[unit].data();
  }

  void add_changes(Place from) {
    const size_t cost = steps_.at(from).cost;
    for (size_t units = 0; units <= most_changed_units && from.second + units <= units_.size(); ++units) {
      if (units > 1 && !touches(from.second + units - 1)) break;
      for (size_t words = units == 0 ? 1 : 0; words <= (units == 0 ? 1 : most_changed_words); ++words) {
        const Place to{from.first + words, from.second + units};
        if (to.first > words_.size() ||
            spelled(from, to).size() + written(from, to).size() > most_changed_bytes)
          break;
        reach(to, {cost + change_cost + unit_cost * units + cost_of_change(from, to), from, false});
      }
    }
  }

  size_t cost_of_change(Place from, Place to) const {
    // The text of a word that is known to be gone.
    if (from.first == to.first && from.first < words_.size() && words_[from.first].follows_gap) return 0;
    size_t cost = edit_cost * edits(spelled(from, to), written(from, to));
    if (to.first - from.first < 2 || from.second == to.second) cost += slip_cost;
    for (size_t word = from.first + 1; word < to.first; ++word) cost += words_[word].is_new ? 0 : capture_cost;
    // An added word belongs with the one before it.
    return cost +
           (from.first > 0 && from.first < words_.size() && words_[from.first].is_new ? capture_cost : 0);
  }

  // In characters, so that all scripts cost the same.
  static size_t edits(std::string_view one, std::string_view other) {
    return edit_distance(code_points(lower_case(one)), code_points(lower_case(other)));
  }

  std::optional<std::vector<Fit>> fits_up_to(Place goal) const {
    std::vector<Fit> fits;
    size_t strays = 0;
    for (Place to = goal; to != Place{0, 0}; to = steps_.at(to).from) {
      const Step& step = steps_.at(to);
      Fit fit{step.from.first, to.first, {}, step.is_exact};
      if (to.second > step.from.second)
        fit.written = {units_[step.from.second].data(),
                       units_[to.second - 1].data() + units_[to.second - 1].size()};
      strays += !fit.is_exact && fit.end - fit.first < 2 ? 1 : 0;
      fit.is_exact&& fit.end - fit.first > 1 ? add_touching(fit, fits) : fits.push_back(fit);
    }
    std::ranges::reverse(fits);
    return strays > 1 && strays * 2 > fits.size() ? std::nullopt : std::optional(fits);
  }

  // Words that meet inside a unit. They are one token where a person has parted them, and else tokens that
  // touch.
  void add_touching(const Fit& whole, std::vector<Fit>& backwards) const {
    std::vector<Fit> fits;
    std::string_view left = whole.written;
    for (size_t word = whole.first; word < whole.end; ++word) {
      const bool joins = word > whole.first && words_[word].is_new;
      left = without_leading_gap(left);
      const char* begin = joins ? fits.back().written.data() : left.data();
      for (size_t bytes = word_starts_[word + 1] - word_starts_[word]; bytes > 0; --bytes)
        left = without_leading_gap(left).substr(1);
      if (!joins) fits.push_back({word, word, {}, true});
      fits.back().end = word + 1;
      fits.back().written = {begin, left.data()};
    }
    backwards.insert(backwards.end(), fits.rbegin(), fits.rend());
  }

  const std::vector<FittingWord>& words_;
  std::vector<std::string_view> units_;
  // Both sides without their spaces.
  std::string spelled_;
  std::string written_;
  std::vector<size_t> word_starts_{0};
  std::vector<size_t> unit_starts_{0};
  std::map<Place, Step> steps_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace

std::optional<std::vector<Fit>> fit_to_text(const std::vector<FittingWord>& words, std::string_view text) {
  return FitSearch(words, text).run();
}

}  // namespace cotag
