#include "engine/core/text/variants.hpp"

#include <algorithm>
#include <array>
#include <cotag/sdk/spelling.hpp>
#include <vector>

#include "engine/core/text/characters.hpp"

namespace cotag {
namespace {

// Apostrophes, opening and closing quotes, hyphens, and the Persian and Arabic forms of yeh and of kaf.
constexpr std::array<std::string_view, 6> families{"' ’ ʼ ‘ ´", "\" “ « „", "\" ” »", "- ‐ ‑", "ی ي", "ک ك"};

constexpr std::array<bool, 256> may_open_variant = [] {
  std::array<bool, 256> opens{};
  for (const std::string_view family : families) {
    for (size_t at = 0; at < family.size(); ++at) {
      if (at == 0 || family[at - 1] == ' ') opens[static_cast<unsigned char>(family[at])] = true;
    }
  }
  return opens;
}();

}  // namespace

// A seed tells two apart by using both: each several times, and neither ten times as often as the other.
Variants::Pairs Variants::learn(const sdk::Sentences& seed) {
  constexpr size_t fewest_uses = 3;
  std::vector<size_t> of_words(seed.type_count());
  for (const sdk::WordId word : seed.words()) ++of_words[word];
  Pairs pairs;
  std::set<std::string_view> settled;
  for (const std::string_view family : families) {
    const std::vector<std::string_view> members = split_at_blanks(family);
    std::vector<size_t> uses(members.size());
    for (sdk::WordId word = 0; word < of_words.size(); ++word) {
      for (size_t at = 0; at < members.size(); ++at)
        uses[at] += has(seed.spelling(word), members[at]) ? of_words[word] : 0;
    }
    const auto usual = static_cast<size_t>(std::max_element(uses.begin(), uses.end()) - uses.begin());
    settled.insert(members[usual]);
    for (size_t at = 0; at < members.size() && uses[usual] > 0; ++at) {
      const bool is_own = uses[at] >= fewest_uses && 10 * uses[at] > uses[usual];
      if (settled.insert(members[at]).second && !is_own)
        pairs.insert(std::string(members[at]).append(members[usual]));
    }
  }
  return pairs;
}

std::optional<std::string> Variants::unified(std::string_view word) const {
  std::optional<std::string> result;
  size_t copied = 0;
  for (size_t at = 0; at < word.size(); ++at) {
    if (!may_open_variant[static_cast<unsigned char>(word[at])]) continue;
    size_t end = at;
    sdk::next_character(word, end);
    const auto pair = pairs.upper_bound(word.substr(at, end - at));
    if (pair == pairs.end() || !pair->starts_with(word.substr(at, end - at))) continue;
    if (!result) result.emplace();
    result->append(word.substr(copied, at - copied)).append(*pair, end - at);
    copied = end;
  }
  if (result) result->append(word.substr(copied));
  return result;
}

}  // namespace cotag
