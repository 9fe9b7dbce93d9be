#include "engine/core/text/splitting/tokenizer.hpp"

#include <unicode/uchar.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "engine/core/text/character_memo.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/splitting/english.hpp"
#include "engine/core/text/splitting/sentence_rules.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

// Bounds on the work for one word, so that a run of punctuation costs time in proportion to its length.
constexpr size_t longest_chunk = size_t{256} << 10U;
constexpr size_t most_atoms_known = 8;
constexpr size_t longest_with_clitics = 64;

constexpr uint32_t word_character = COTAG_CHAR_LETTER | COTAG_CHAR_DIGIT;

bool is_wordlike(std::string_view atom) { return (first_properties(atom) & word_character) != 0; }
bool is_alphabetic(std::string_view atom) { return (first_properties(atom) & COTAG_CHAR_LETTER) != 0; }
bool is_apostrophe(std::string_view atom) { return atom == "'" || atom == "’"; }
bool has_apostrophe(std::string_view word) {
  return has_any(word, [](char byte) { return byte == '\'' || byte == "’"[0]; }) &&
         (has(word, '\'') || has(word, "’"));
}

uint32_t is_wide_space(uint32_t character) {
  return character == 0x200B || character == 0xFEFF || u_isUWhiteSpace(static_cast<UChar32>(character)) != 0
             ? 1
             : 0;
}

inline size_t skip(std::string_view text, size_t at, bool spaces, size_t limit) {
  for (size_t next = at; at < limit; at = next) {
    const uint32_t character = sdk::next_character(text, next);
    if ((character < 0x80 ? character <= ' ' : remembered<is_wide_space>(character) == 1) != spaces) break;
  }
  return at;
}

uint32_t is_own_key(uint32_t character) {
  return character != U'’' && char_lower(character) == character && is_always_composed(character) ? 1 : 0;
}

// Most words are their own key, and need no copy.
bool has_key_of(const sdk::StringTable& keys, std::string_view word) {
  for (size_t at = 0; at < word.size();) {
    if (remembered<is_own_key>(sdk::next_character(word, at)) == 0)
      return keys.find(habit_key(word)) != sdk::StringTable::absent;
  }
  return keys.find(word) != sdk::StringTable::absent;
}

// The same for a word of ASCII in any case.
size_t sketch_of(std::string_view word) {
  return (word.size() % 4 * 32 + static_cast<unsigned char>(word[0]) % 32) * 32 +
         static_cast<unsigned char>(word.back()) % 32;
}

// ICU's ends of sentences, which releases 1 and 2 went by. It is asked only once something has passed that may
// end one.
class SentenceEnds {
 public:
  SentenceEnds(std::optional<Segmenter>& segmenter, std::string_view text)
      : segmenter_(segmenter), text_(text) {}

  void pass(std::string_view part) {
    may_end_ = may_end_ || has_any(part, [](char byte) {
                 return byte == '.' || byte == '!' || byte == '?' || byte == '\r' || is_beyond_ascii(byte);
               });
  }

  // Offsets come in their order.
  bool is_at(size_t offset) {
    if (!may_end_) return false;
    if (boundary_ == 0) start();
    while (boundary_ < offset) boundary_ = segmenter_->next();
    return boundary_ == offset;
  }

 private:
  void start() {
    if (!segmenter_) segmenter_.emplace(Segmenter::Unit::sentence);
    // ICU ends a sentence at every line end, but those inside a paragraph mean nothing.
    if (has(text_, '\n'))
      std::replace_copy(text_.begin(), text_.end(), std::back_inserter(unwrapped_), '\n', ' ');
    segmenter_->start(unwrapped_.empty() ? text_ : unwrapped_);
    boundary_ = segmenter_->next();
  }

  std::optional<Segmenter>& segmenter_;
  std::string_view text_;
  std::string unwrapped_;
  bool may_end_ = false;
  size_t boundary_ = 0;
};

uint32_t is_unseen_mark(uint32_t character) { return is_unseen(character) ? 1 : 0; }

std::string_view without_unseen_ends(std::string_view word) {
  const auto is_mark = [](std::string_view text, size_t& at) {
    return remembered<is_unseen_mark>(sdk::next_character(text, at)) == 1;
  };
  for (size_t at = 0; !word.empty() && is_mark(word, at); at = 0) word.remove_prefix(at);
  for (size_t at = 0; !word.empty() && is_mark(final_character(word), at); at = 0) word.remove_suffix(at);
  return word;
}

// No whole Greek word ends in one of these consonants, so an apostrophe after it closes no quotation.
bool is_greek_elision(std::string_view word, std::string_view mark) {
  if (mark.empty() || !is_beyond_ascii(word.back())) return false;
  return is_among(mark, "᾽ ᾿")
             ? is_alphabetic(word)
             : is_apostrophe(mark) && is_among(final_character(word), "β γ δ θ κ λ μ π σ τ φ χ");
}

// "Ph.D" or "ई.पू": each part has a letter or two, whatever marks those bear.
bool is_dotted(std::string_view word) {
  size_t letters = 0;
  for (size_t at = 0; at < word.size() && letters <= 2;) {
    const uint32_t character = sdk::next_character(word, at);
    letters = character == '.' ? 0 : letters + ((char_properties(character) & COTAG_CHAR_MARK) == 0 ? 1 : 0);
  }
  return letters <= 2 && has(word, '.') && is_alphabetic(word) && !has_any(word, is_digit);
}

// "U.S", "J", or consonants alone as in "Mrs".
bool has_abbreviation_shape(std::string_view word) {
  if (!is_alphabetic(word) || word.size() > 12) return false;
  if (count_characters(word) == 1)
    return !is_among(word, english::capital_words) && (first_properties(word) & COTAG_CHAR_UPPER) != 0;
  if (const size_t dot = word.rfind('.'); dot != npos) {
    return !has_any(word, is_digit) && count_characters(word.substr(dot + 1)) == 1 && word.find('.') <= 2;
  }
  if (is_among(word, english::abbreviations)) return true;
  return word.size() <= 4 && is_upper(word[0]) && has_only(word.substr(1), is_lower) &&
         word.find_first_of(english::vowels) == npos;
}

}  // namespace

Tokenizer::Tokenizer(Habits habits) : habits_(std::move(habits)) {
  for (const std::string& pair : habits_.fused) {
    const size_t space = pair.find(' ');
    if (space == npos || space == 0 || space + 1 == pair.size() || has_any(pair, is_beyond_ascii)) continue;
    const std::string word = pair.substr(0, space) + pair.substr(space + 1);
    const uint32_t id = fused_.intern(word);
    fused_tails_.resize(fused_.size());
    fused_tails_[id] = pair.size() - space - 1;
    fused_sketches_.set(sketch_of(word));
  }
  for (const std::string_view word : habits_.whole) {
    whole_.intern(word);
    for (size_t length = 1; length < word.size(); ++length) {
      if (!is_continuation(word[length])) whole_starts_.intern(word.substr(0, length));
    }
  }
}

void Tokenizer::split(std::string_view text, Extent extent, const Listener& listener) {
  SentenceEnds sentence_ends(sentence_breaks_, text);
  std::string_view before;
  SentenceRules rules(habits_, text);
  const auto give = [&](std::string_view word, bool after_gap) {
    if (habits_.current_rules) {
      if (is_beyond_ascii(word[0]) || is_beyond_ascii(word.back())) word = without_unseen_ends(word);
      if (word.empty()) return;
      return listener(
          word, extent == Extent::paragraph ? rules.opens_sentence(word) : std::exchange(before, word).empty());
    }
    const auto by_icu = [&] {
      return sentence_ends.is_at(static_cast<size_t>(word.data() - text.data())) &&
             !(before.ends_with('.') && is_alphabetic(before));
    };
    listener(word,
             before.empty() || (extent == Extent::paragraph && (after_gap || is_beyond_ascii(before.back())) &&
                                ends_sentence(before, word, by_icu())));
    before = word;
  };
  for (size_t begin = skip(text, 0, true, text.size()), next = 0; begin < text.size(); begin = next) {
    const size_t limit = std::min(text.size(), begin + longest_chunk);
    size_t letters_end = begin;
    while (letters_end < limit && is_letter(text[letters_end])) ++letters_end;
    const size_t end = skip(text, letters_end, false, limit);
    next = skip(text, end, true, text.size());
    const std::string_view chunk = text.substr(begin, end - begin);
    words_.clear();
    if (letters_end < end) {
      split_chunk(chunk, text.substr(next), next == text.size() && extent != Extent::name);
    } else if (!add_if_fused(chunk)) {
      give(chunk, true);
    }
    for (const std::string_view word : words_) {
      give(word, word.data() == chunk.data());
      sentence_ends.pass(word);
    }
    sentence_ends.pass(text.substr(end, next - end));
  }
}

bool Tokenizer::ends_sentence(std::string_view before, std::string_view word, bool by_icu) const {
  if (by_icu) return habits_.non_stops.empty() || !habits_.non_stops.contains(habit_key(before));
  // A closing quote or a further mark still belongs to the sentence.
  if (habits_.stops.empty() || before.size() > Habits::longest_word) return false;
  const bool after_gap = word.data() > before.data() + before.size();
  return (is_wordlike(word) ? after_gap || !is_wordlike(before)
                            : after_gap && !is_among(word, ". ! ? , ; : ) » ”")) &&
         word != before && habits_.stops.contains(habit_key(before));
}

std::string_view Tokenizer::with_plain_letters(std::string_view chunk) {
  if (habits_.letters.empty()) return chunk;
  lettered_ = chunk;
  bool has_letter = false;
  for (size_t at = 0, begin = 0; at < chunk.size(); begin = at) {
    const uint32_t character = sdk::next_character(chunk, at);
    has_letter = has_letter || (char_properties(character) & COTAG_CHAR_LETTER) != 0;
    constexpr std::array<std::string_view, 4> plain{"x", "é", "ḁ", "𝐚"};
    if (at - begin <= plain.size() &&
        habits_.letters.contains(character == U'’' ? "'" : chunk.substr(begin, at - begin)))
      lettered_.replace(begin, at - begin, plain[at - begin - 1]);
  }
  return has_letter ? lettered_ : chunk;
}

void Tokenizer::split_chunk(std::string_view chunk, std::string_view following, bool is_last) {
  find_atoms(chunk);
  for (size_t first = 0, end = 0; first < atoms_.size(); first = end) {
    // Of the rules, only that of known words is for a word from the dictionary, unless a period follows.
    if (size_t at = 0; is_unspaced(sdk::next_character(atom(first), at)) && atom(first + 1) != ".") {
      end = std::max(first + 1, known_end(first));
    } else if (end = address_end(first); end > first) {
      words_.push_back(stretch(first, end));
      continue;
    } else {
      end = std::max({first + 1, known_end(first), number_end(first), compound_end(first), marks_end(first),
                      abbreviation_end(first)});
      if (!habits_.shapes.empty()) end = shape_end(end, following);
      if (habits_.current_rules && is_greek_elision(atom(end - 1), atom(end))) ++end;
    }
    // One period serves both an abbreviation and the end of its sentence, and goes to the sentence.
    if (is_last && end == atoms_.size() && end > first + 1 && atom(end - 1) == "." &&
        is_wordlike(atom(end - 2)))
      --end;
    add_with_clitics(stretch(first, end));
  }
}

void Tokenizer::find_atoms(std::string_view chunk) {
  atoms_.clear();
  const std::string_view lettered = with_plain_letters(chunk);
  if (!plain_breaks_.find(lettered, ends_)) {
    if (!word_breaks_) word_breaks_.emplace(Segmenter::Unit::word);
    word_breaks_->start(lettered);
    ends_.clear();
    for (size_t end = 0; (end = word_breaks_->next()) != npos;) ends_.push_back(static_cast<uint32_t>(end));
  }
  size_t begin = 0;
  for (const size_t end : ends_) {
    std::string_view piece = chunk.substr(begin, end - begin);
    begin = end;
    size_t at = 0;
    used_dictionary_ = used_dictionary_ || is_unspaced(sdk::next_character(piece, at));
    // ICU keeps "left.Then" whole.
    const size_t dot = is_lower(piece[0]) ? piece.find('.') : npos;
    if (dot != npos && dot >= 3 && dot + 2 < piece.size() && has_only(piece.substr(0, dot), is_lower) &&
        is_upper(piece[dot + 1]) && has_only(piece.substr(dot + 2), is_lower)) {
      atoms_.insert(atoms_.end(), {piece.substr(0, dot), piece.substr(dot, 1)});
      piece.remove_prefix(dot + 1);
    }
    atoms_.push_back(piece);
  }
}

std::string_view Tokenizer::stretch(size_t first, size_t end) const {
  return {atoms_[first].data(), atoms_[end - 1].data() + atoms_[end - 1].size()};
}

// Web and mail addresses, handles and hashtags.
size_t Tokenizer::address_end(size_t first) const {
  const bool after_word = first > 0 && is_wordlike(atom(first - 1));
  if (is_among(atom(first), "@ #") && !after_word &&
      is_letter(atom(first + 1).empty() ? ' ' : atom(first + 1)[0]))
    return first + 2;
  if (!is_wordlike(atom(first)) || is_beyond_ascii(atom(first)[0])) return first;
  size_t end = first + 1;
  if (atom(first).starts_with("www.") || (atom(end) == ":" && atom(end + 1) == "/" && atom(end + 2) == "/")) {
    const auto ends_address = [](std::string_view each) {
      return is_among(each, "< > \" ( ) [ ]") || is_beyond_ascii(each[0]);
    };
    for (size_t past = end; past < atoms_.size(); end = ++past) {
      // Brackets that pair are a part of it.
      if (habits_.current_rules && atom(past) == "(") {
        while (++past < atoms_.size() && !ends_address(atom(past))) {
        }
        if (atom(past) != ")") break;
      } else if (ends_address(atom(past))) {
        break;
      }
    }
    while (end > first + 1 && !is_wordlike(atom(end - 1)) && !is_among(atom(end - 1), "/ )")) --end;
    return end;
  }
  bool at_sign = has(atom(first), '@');
  while (end < first + 4 * most_atoms_known && !atom(end).empty() && !is_beyond_ascii(atom(end)[0])) {
    if (!is_wordlike(atom(end)) && !has(atom(end), '@') && !is_among(atom(end), ". - + _")) break;
    at_sign = at_sign || has(atom(end), '@');
    ++end;
  }
  while (end > first + 1 && (last_properties(atom(end - 1)) & word_character) == 0) --end;
  return at_sign && has(stretch(first, end), '@') ? end : first;
}

bool Tokenizer::stays_whole(std::string_view word) const { return has_key_of(whole_, word); }

size_t Tokenizer::known_end(size_t first) const {
  // Most stretches are the start of no known word, and neither is any longer one.
  size_t longest = first + 1;
  for (; longest < std::min(atoms_.size(), first + most_atoms_known) && !habits_.whole.empty(); ++longest) {
    if (!has_key_of(whole_starts_, clipped(stretch(first, longest), longest_with_clitics))) break;
  }
  for (size_t end = longest; end > first + 1; --end) {
    const std::string_view word = stretch(first, end);
    if (word.size() > longest_with_clitics || !stays_whole(word)) continue;
    if (atom(end - 1) == "." && atom(end) == "." && atom(end + 1) == ".") continue;
    // In 'd' the apostrophes are quotation marks.
    if (!is_apostrophe(atom(first)) || !is_apostrophe(atom(end))) return end;
  }
  return first;
}

// Times, dates and telephone numbers. A range such as 10-12 follows the habit for hyphens.
size_t Tokenizer::number_end(size_t first) const {
  if (!is_digit(atom(first)[0])) return first;
  size_t end = first + 1;
  while (is_among(atom(end), "- / :") && !atom(end + 1).empty() && is_digit(atom(end + 1)[0]) &&
         end < first + most_atoms_known)
    end += 2;
  const bool range =
      end == first + 3 && atom(first + 1) == "-" && (atom(first + 2).size() != 4 || atom(first).size() == 4);
  return range && !habits_.joins_hyphens ? first : end;
}

size_t Tokenizer::compound_end(size_t first) const {
  size_t end = first + 1;
  const auto is_spaced_word = [](std::string_view each) {
    size_t at = 0;
    return is_wordlike(each) && !is_unspaced(sdk::next_character(each, at));
  };
  while (is_spaced_word(atom(end - 1)) && is_spaced_word(atom(end + 1))) {
    const bool hyphen = is_among(atom(end), "- ‐ ‑") &&
                        (habits_.joins_hyphens || habits_.prefixes.contains(habit_key(atom(end - 1)) + "-"));
    const bool initials = atom(end) == "&" && atom(end - 1).size() <= 2 && is_upper(atom(end - 1)[0]) &&
                          atom(end + 1).size() <= 2;
    if (!hyphen && !initials) break;
    end += 2;
  }
  return end;
}

size_t Tokenizer::marks_end(size_t first) const {
  const std::string_view mark = atom(first);
  size_t end = first + 1;
  if (!mark.empty() && is_letter(mark[0])) return end;
  if (habits_.current_rules && is_among(mark, ": | ፡") && atom(end) == mark) return end + 1;
  if (is_among(mark, ": ; =")) {
    const size_t mouth = atom(end) == "-" ? end + 1 : end;
    if (is_among(atom(mouth), first == 0 ? ") ( D P" : ")") && mouth + 1 == atoms_.size()) return mouth + 1;
  }
  if (habits_.joins_marks && is_among(mark, "! ? .")) {
    while (is_among(atom(end), "! ? .")) ++end;
  } else if (is_among(mark, "- = * _ + ~ # $ < > . ` ' … —")) {
    while (atom(end) == mark || (is_among(mark, "- =") && is_among(atom(end), "- ="))) ++end;
  }
  return end;
}

size_t Tokenizer::abbreviation_end(size_t first) const {
  if (!habits_.joins_abbreviations || atom(first + 1) != "." ||
      (atom(first + 2) == "." && atom(first + 3) == "."))
    return first;
  // "Inc.." is an abbreviation and a full stop, but "etc..." has an ellipsis.
  const bool before_comma = is_alphabetic(atom(first)) && is_among(atom(first + 2), ", ;");
  return before_comma || has_abbreviation_shape(atom(first)) ||
                 (habits_.current_rules && is_dotted(atom(first)))
             ? first + 2
             : first;
}

size_t Tokenizer::shape_end(size_t end, std::string_view following) const {
  const std::string_view mark = is_apostrophe(atom(end)) ? "'" : atom(end);
  const std::string_view after = atom(end + 1);
  const bool is_number = is_digit(atom(end - 1).back());
  if (mark.size() != 1 || !is_wordlike(atom(end - 1))) return end;
  if (is_number && is_alphabetic(after))
    return habits_.shapes.contains("0" + std::string(mark) + "a") ? end + 2 : end;
  if (after != "," && (!after.empty() || following.empty())) return end;
  if (mark == "-") return !is_number && habits_.shapes.contains("a-") ? end + 1 : end;
  // Before a capital, the period may as well end the sentence.
  const bool goes_on = after == "," || (first_properties(following) & COTAG_CHAR_LOWER) != 0;
  return mark == "." && is_number && goes_on && habits_.shapes.contains("0.") ? end + 1 : end;
}

bool Tokenizer::add_if_fused(std::string_view word) {
  if (!is_digit(word[0]) && !fused_sketches_[sketch_of(word)]) return false;
  if (word.size() > longest_with_clitics || has_any(word, is_beyond_ascii)) return false;
  size_t head = 0;
  if (is_digit(word[0])) {
    head = std::min(word.find_first_not_of("0123456789.,:"), word.size());
    if (!habits_.units.contains(ascii_lower(word.substr(head)))) return false;
  } else if (const uint32_t id = fused_.find(ascii_lower(word)); id != sdk::StringTable::absent) {
    head = word.size() - fused_tails_[id];
  } else {
    return false;
  }
  words_.insert(words_.end(), {word.substr(0, head), word.substr(head)});
  return true;
}

void Tokenizer::add_with_clitics(std::string_view word) {
  if (add_if_fused(word)) return;
  const bool splittable =
      word.size() <= longest_with_clitics && has_apostrophe(word) && is_wordlike(word) && !stays_whole(word);
  size_t elision = 0;  // the end of what may be a clitic that the seed lacks
  for (size_t cut = word.size() - 1; splittable && cut > 0; --cut) {
    if (is_continuation(word[cut])) continue;
    const std::string head = habit_key(word.substr(0, cut));
    const std::string tail = habit_key(word.substr(cut));
    const bool at_apostrophe = head.ends_with('\'') || tail.starts_with('\'');
    if (habits_.enclitics.contains(tail) || habits_.proclitics.contains(head) ||
        (habits_.splits_apostrophes && at_apostrophe)) {
      add_with_clitics(word.substr(0, cut));
      add_with_clitics(word.substr(cut));
      return;
    }
    if (head.ends_with('\'') && head.size() <= Habits::longest_proclitic && is_alphabetic(head) &&
        is_alphabetic(tail))
      elision = cut;
  }
  if (elision == 0 || !habits_.shapes.contains("a'a")) return words_.push_back(word);
  words_.push_back(word.substr(0, elision));
  add_with_clitics(word.substr(elision));
}

}  // namespace cotag
