#include "engine/formats/parsing/mentions.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/parsing/markup.hpp"

namespace cotag {
namespace {

struct Counting {
  enum class Unit { character, utf16, byte };

  std::string_view name;
  Unit unit;
  size_t line_end = 0;  // its length; 0 for what it has in the text
  bool includes_end = false;
  // Offsets that are simply wrong fit such a way too often for the edges of words to prove it.
  bool needs_own_text = false;
};

// The likeliest first.
constexpr std::array<Counting, 9> countings{{
    {"Unicode characters", Counting::Unit::character},
    {"UTF-16 units", Counting::Unit::utf16},
    {"characters, with two for a line end (CR LF)", Counting::Unit::character, 2},
    {"UTF-16 units, with two for a line end (CR LF)", Counting::Unit::utf16, 2},
    {"characters, with one for CR LF", Counting::Unit::character, 1},
    {"UTF-16 units, with one for CR LF", Counting::Unit::utf16, 1},
    {"characters, and the end is the span's last", Counting::Unit::character, 0, true, true},
    {"UTF-16 units, and the end is the span's last", Counting::Unit::utf16, 0, true, true},
    {"bytes of UTF-8", Counting::Unit::byte, 0, false, true},
}};

using ByteRanges = std::vector<std::pair<size_t, size_t>>;

// An offset that is past the end, or inside a character, gets npos.
ByteRanges bytes_of(std::string_view text, const std::vector<Mention>& mentions, const Counting& counting) {
  const size_t extra = counting.includes_end ? 1 : 0;
  std::map<size_t, size_t> bytes;
  for (const Mention& mention : mentions) bytes[mention.begin] = bytes[mention.end + extra] = npos;
  size_t count = 0;
  size_t at = 0;
  for (auto& [offset, byte] : bytes) {
    while (count < offset && at < text.size()) {
      const size_t start = at;
      if (counting.line_end > 0 && text.substr(at).starts_with("\r\n")) ++at;
      const uint32_t character = sdk::next_character(text, at);
      count += character == '\n' && counting.line_end > 0                     ? counting.line_end
               : counting.unit == Counting::Unit::byte                        ? at - start
               : counting.unit == Counting::Unit::utf16 && character > 0xFFFF ? 2
                                                                              : 1;
    }
    if (count == offset) byte = at;
  }
  ByteRanges ranges;
  for (const Mention& mention : mentions) ranges.emplace_back(bytes[mention.begin], bytes[mention.end + extra]);
  return ranges;
}

// In a script that sets its words apart, a word goes on from a letter or digit to the next.
bool is_inside_word(std::string_view text, size_t at) {
  if (at == 0 || at >= text.size()) return false;
  const auto continues_word = [&](size_t start) {
    const uint32_t character = sdk::next_character(text, start);
    return !is_unspaced(character) &&
           (char_properties(character) & (COTAG_CHAR_LETTER | COTAG_CHAR_MARK | COTAG_CHAR_DIGIT)) != 0;
  };
  const size_t before = clipped(text, at - 1).size();
  return continues_word(at) && continues_word(before);
}

bool fits(std::string_view text, const Mention& mention, size_t begin, size_t end) {
  if (end == npos || begin >= end) return false;
  const std::string_view span = text.substr(begin, end - begin);
  // Tools write a line end inside a span as a space.
  if (!mention.text.empty()) return split_at_blanks(span) == split_at_blanks(mention.text);
  return strip_blanks(span).size() == span.size() && !is_inside_word(text, begin) && !is_inside_word(text, end);
}

bool all_fit(std::string_view text, const std::vector<Mention>& mentions, const ByteRanges& ranges) {
  for (size_t index = 0; index < mentions.size(); ++index) {
    if (!fits(text, mentions[index], ranges[index].first, ranges[index].second)) return false;
  }
  return true;
}

// Names tend to start with one, in the scripts that have them.
ptrdiff_t count_capitals(std::string_view text, const ByteRanges& ranges) {
  return std::ranges::count_if(ranges, [&](const auto& range) {
    return (first_properties(text.substr(range.first)) & COTAG_CHAR_UPPER) != 0;
  });
}

// The place of the words that is nearest to `near`; npos when the text lacks them.
size_t nearest(std::string_view text, std::string_view words, size_t near) {
  const size_t before = text.rfind(words, near);
  const size_t after = text.find(words, near);
  return before == npos || (after != npos && after - near < near - before) ? after : before;
}

}  // namespace

void Offsets::place(std::string_view text, std::vector<Mention>& mentions, uint32_t line) {
  if (mentions.empty()) return;
  const bool have_text = std::ranges::all_of(mentions, [](const Mention& each) { return !each.text.empty(); });
  const ByteRanges usual = bytes_of(text, mentions, countings.at(counting_));
  size_t chosen = all_fit(text, mentions, usual) ? counting_ : npos;
  ByteRanges ranges = usual;
  size_t rival = npos;
  bool ruled_out = false;
  const bool settled = chosen != npos && (proved_ || have_text);
  for (size_t way = 0; way < countings.size() && !settled; ++way) {
    if (way == counting_ || (countings.at(way).needs_own_text && !have_text)) continue;
    const ByteRanges other = bytes_of(text, mentions, countings.at(way));
    if (!all_fit(text, mentions, other)) {
      ruled_out = ruled_out || way == 1;
    } else if (chosen == npos || other != ranges) {
      if (chosen != npos && have_text) continue;
      const bool better = chosen == npos || count_capitals(text, other) > count_capitals(text, ranges);
      rival = better ? std::exchange(chosen, way) : way;
      if (better) ranges = other;
    }
  }
  if (chosen == npos) return place_one_by_one(text, mentions, line);
  if (rival != npos) {
    input_.flaw(line, fmt::format("these offsets fit whole words whether they count {} or {}. Took the former, "
                                  "which gives {}. Give each span its \"text\" to settle it.",
                                  countings.at(chosen).name, countings.at(rival).name,
                                  shown(text.substr(ranges[0].first, ranges[0].second - ranges[0].first))));
  } else if (chosen != counting_ || ruled_out) {
    // One stray record is no reason to doubt a way that has been proved.
    if (!std::exchange(proved_, true)) counting_ = chosen;
    if (chosen > 0) input_.note(fmt::format("the offsets count {}.", countings.at(chosen).name));
  }
  for (size_t index = 0; index < mentions.size(); ++index)
    std::tie(mentions[index].begin, mentions[index].end) = ranges[index];
}

// No way of counting fits them all, so each span's own text decides.
void Offsets::place_one_by_one(std::string_view text, std::vector<Mention>& mentions, uint32_t line) const {
  const Counting& counting = countings.at(counting_);
  const ByteRanges ranges = bytes_of(text, mentions, counting);
  for (size_t index = 0; index < mentions.size(); ++index) {
    Mention& mention = mentions[index];
    auto [begin, end] = ranges[index];
    if (!mention.text.empty() && !fits(text, mention, begin, end)) {
      const std::string_view words = strip_blanks(mention.text);
      begin = nearest(text, words, std::min(begin, text.size()));
      if (begin == npos)
        input_.refuse(line, "the span {} is not in its text. Mend the span, or take it out.", shown(words));
      end = begin + words.size();
      input_.flaw(line,
                  fmt::format("the offsets {} to {} do not hold the span's own text {}, so it is read where "
                              "that text stands. Was the text changed after it was labelled?",
                              mention.begin, mention.end, shown(words)));
    }
    if (begin == npos || end == npos)
      input_.refuse(line, "a span here lies past the end of its text. Offsets count {} from 0.", counting.name);
    if (begin > end) input_.refuse(line, "a span here ends before it starts. Mend its offsets.");
    const std::string_view span = text.substr(begin, end - begin);
    const bool cuts = mention.text.empty() && (is_inside_word(text, begin) || is_inside_word(text, end));
    if (cuts || strip_blanks(span).empty()) {
      input_.flaw(line,
                  fmt::format("the span {} {}. No way of counting fits whole words: not characters, UTF-16 "
                              "units or CR LF. The end must be the first character after the span.",
                              shown(span), cuts ? "cuts a word in two" : "has no word, and is left out"));
    }
    mention.begin = begin;
    mention.end = end;
  }
}

void add_marked_text(const Input& input, uint32_t line, std::string_view text, std::vector<Mention> mentions,
                     Tokenizer& tokenizer, Builder& builder) {
  std::stable_sort(mentions.begin(), mentions.end());
  // A tool may keep a span that was marked twice.
  const auto same = [](const Mention& one, const Mention& other) {
    return one.begin == other.begin && one.end == other.end && one.type == other.type;
  };
  mentions.erase(std::unique(mentions.begin(), mentions.end(), same), mentions.end());
  size_t done = 0;
  const auto add_up_to = [&](size_t end, const std::string& type, Tokenizer::Extent extent) {
    tokenizer.split(text.substr(done, end - done), extent, [&](std::string_view word, bool first) {
      builder.add(word, type.empty() ? "O" : (first ? "B-" : "I-") + type, line);
    });
    done = end;
  };
  for (const Mention& mention : mentions) {
    if (mention.begin < done) {
      input.flaw(
          line,
          fmt::format("the span {} overlaps another, and a word can have only one tag. The first and longest "
                      "is kept.",
                      shown(text.substr(mention.begin, mention.end - mention.begin))));
      continue;
    }
    add_up_to(mention.begin, "", Tokenizer::Extent::name);
    add_up_to(mention.end, mention.type, Tokenizer::Extent::name);
  }
  add_up_to(text.size(), "", Tokenizer::Extent::sentence);
  if (builder.open_words() > 0) builder.place_in(builder.store(text, line));
  warn_of_markup(input, text, line);
  builder.end_sentence();
}

}  // namespace cotag
