#include "engine/core/text/splitting/habits.hpp"

#include <array>

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

// Stored as lines of "name<TAB>value" under this one. Names that a version does not know are skipped.
constexpr std::string_view heading = "habits 1";

constexpr std::array<std::pair<std::string_view, Habits::Words Habits::*>, 11> lists{{
    {"variant", &Habits::variants},
    {"whole", &Habits::whole},
    {"enclitic", &Habits::enclitics},
    {"proclitic", &Habits::proclitics},
    {"prefix", &Habits::prefixes},
    {"fused", &Habits::fused},
    {"unit", &Habits::units},
    {"letter", &Habits::letters},
    {"shape", &Habits::shapes},
    {"stop", &Habits::stops},
    {"non-stop", &Habits::non_stops},
}};
constexpr std::array<std::pair<std::string_view, bool Habits::*>, 7> switches{{
    {"current-rules", &Habits::current_rules},
    {"small-starts", &Habits::small_starts},
    {"spaced-words", &Habits::spaced_words},
    {"joins-hyphens", &Habits::joins_hyphens},
    {"joins-marks", &Habits::joins_marks},
    {"joins-abbreviations", &Habits::joins_abbreviations},
    {"splits-apostrophes", &Habits::splits_apostrophes},
}};

}  // namespace

std::string habit_key(std::string_view word) {
  if (!has_any(word, is_beyond_ascii)) return ascii_lower(word);
  std::string key;
  // Returns whether the text was surely composed.
  const auto take = [&key](std::string_view text) {
    bool is_composed = true;
    key.clear();
    for (size_t at = 0; at < text.size();) {
      const uint32_t character = sdk::next_character(text, at);
      is_composed = is_composed && is_always_composed(character);
      sdk::append_utf8(key, character == U'’' ? '\'' : char_lower(character));
    }
    return is_composed;
  };
  if (take(word)) return key;
  if (const auto composed = composed_if_different(word)) take(*composed);
  return key;
}

Habits Habits::of_first_release() const {
  Habits first = of_second_release();
  first.letters = first.shapes = first.stops = first.non_stops = {};
  std::erase_if(first.whole, [](const std::string& word) { return has_any(word, is_digit); });
  first.spaced_words = false;
  return first;
}

Habits Habits::of_second_release() const {
  Habits second = *this;
  second.current_rules = second.small_starts = false;
  second.variants.clear();
  return second;
}

Habits::Words Habits::variants_in(std::string_view stored) {
  // They are stored first.
  const size_t last = stored.substr(0, 1000).rfind("\nvariant\t");
  return last == npos ? Words() : load(stored.substr(0, stored.find('\n', last + 1))).variants;
}

bool Habits::is_current(std::string_view stored) {
  return stored.empty() || has(stored.substr(0, 200), "\ncurrent-rules\tyes\n");
}

bool Habits::has_spaced_words(std::string_view stored) {
  return has(stored.substr(0, 200), "\nspaced-words\tyes\n");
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
  habits.current_rules = false;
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

}  // namespace cotag
