#include "engine/core/text/splitting/broken_words.hpp"

#include <cotag/sdk/spelling.hpp>

#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/splitting/sentence_rules.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

constexpr uint32_t of_a_word = COTAG_CHAR_LETTER | COTAG_CHAR_MARK;

std::string_view first_letters(std::string_view text) {
  size_t end = 0;
  for (size_t at = 0; at < text.size() && (char_properties(sdk::next_character(text, at)) & of_a_word) != 0;)
    end = at;
  return text.substr(0, end);
}

std::string_view last_letters(std::string_view text) {
  std::string_view rest = text;
  while ((last_properties(rest) & of_a_word) != 0) rest.remove_suffix(final_character(rest).size());
  return text.substr(rest.size());
}

// Empty unless the line ends in a letter and a hyphen.
std::string_view hyphen_of(std::string_view line) {
  const std::string_view last = final_character(line);
  return is_among(last, "- ‐ \u00AD ¬") && !last_letters(line.substr(0, line.size() - last.size())).empty()
             ? last
             : "";
}

}  // namespace

BrokenWords::BrokenWords(std::span<const std::string_view> sample) {
  for (const std::string_view line : sample) {
    for (const std::string_view chunk : split_at_blanks(line)) {
      const std::string_view word = first_letters(chunk);
      const bool goes_on = chunk.substr(word.size()).starts_with('-');
      words_.intern(lower_case(chunk.substr(
          0, word.size() + (goes_on ? 1 + first_letters(chunk.substr(word.size() + 1)).size() : 0))));
    }
  }
  for (size_t at = 0; at + 1 < sample.size(); ++at) {
    const std::string_view line = strip_blanks(sample[at]);
    if (const size_t hyphen = hyphen_of(line).size(); hyphen > 0)
      lead_ += evidence(line.substr(0, line.size() - hyphen), strip_blanks(sample[at + 1]));
  }
}

int BrokenWords::evidence(std::string_view before, std::string_view after) const {
  const auto count = [&](std::string_view joint) {
    return words_.find(
               lower_case(std::string(last_letters(before)).append(joint).append(first_letters(after)))) ==
                   sdk::StringTable::absent
               ? 0
               : 1;
  };
  return count("") - count("-");
}

bool BrokenWords::mend(std::string& paragraph) const {
  std::string mended;
  std::string owed;
  bool has_dropped = false;
  for (std::string_view left = paragraph; !left.empty();) {
    const size_t end = std::min(left.find('\n'), left.size());
    std::string_view line = left.substr(0, end);
    left.remove_prefix(std::min(end + 1, left.size()));
    if (!owed.empty()) {
      owed.append(std::min(line.find_first_not_of(" \t"), line.size()), ' ');
      line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    }
    for (size_t at = 0, begin = 0; at < line.size(); begin = at) {
      const uint32_t properties = char_properties(sdk::next_character(line, at));
      if (!owed.empty() &&
          (is_blank(line[begin]) || (final_character(mended) == "。" && (properties & COTAG_CHAR_LETTER) != 0)))
        mended += std::exchange(owed, {});
      mended += line.substr(begin, at - begin);
    }
    if (left.empty()) break;
    const std::string_view kept = strip_blanks(line);
    const std::string_view next = strip_blanks(left.substr(0, left.find('\n')));
    const std::string_view hyphen = first_letters(next).empty() ? "" : hyphen_of(kept);
    const bool runs_on = !kept.empty() && gap_between_sentences(kept).empty() &&
                         !is_final_mark(final_character(kept)) && is_beyond_ascii(kept.back()) &&
                         !next.empty() && is_beyond_ascii(next[0]);
    if (hyphen.empty() && !runs_on) {
      mended += std::exchange(owed, {}) + "\n";
      continue;
    }
    for (; is_blank(mended.back()); mended.pop_back()) owed += mended.back();
    owed += '\n';
    if (hyphen.empty()) continue;
    const int known = evidence(kept.substr(0, kept.size() - hyphen.size()), next);
    const bool is_own =
        known < 0 || (known == 0 && (lead_ < 0 || (first_properties(next) & COTAG_CHAR_UPPER) != 0));
    if (is_own && is_among(hyphen, "- ‐")) continue;
    mended.resize(mended.size() - hyphen.size());
    owed += ' ';
    has_dropped = true;
  }
  paragraph = mended + owed;
  return has_dropped;
}

}  // namespace cotag
