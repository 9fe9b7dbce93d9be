#include "engine/learning/layers/written.hpp"

#include <unicode/uchar.h>

#include <cotag/sdk/spelling.hpp>
#include <optional>
#include <unordered_map>

#include "engine/core/document/tokens.hpp"
#include "engine/core/layers/boundaries/joints.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag {
namespace {

uint32_t first_character(std::string_view word) {
  size_t at = 0;
  return sdk::next_character(word, at);
}

uint32_t last_code_point(std::string_view word) {
  return first_character(word.substr(clipped(word, word.size() - 1).size()));
}

// Which words touch their neighbours in raw text.
class SpacingGuess {
 public:
  SpacingGuess(const Document& seed, const std::vector<const Document*>& texts) {
    // Enough to know every mark and clitic.
    constexpr size_t most_words = 200'000;
    for (size_t word = 0; word < seed.words.size(); ++word) ++uses_[seed.word(word)].in_seed;
    size_t words = 0;
    for (const Document* text : texts) {
      for (size_t word = 0; word < text->words.size() && words < most_words; ++word, ++words)
        count(*text, word);
    }
    scale_ = static_cast<double>(words) / static_cast<double>(seed.words.size());
  }

  bool touch(std::string_view before, std::string_view after) const {
    const uint32_t last = last_code_point(before);
    const uint32_t first = first_character(after);
    if (is_unspaced(last) && is_unspaced(first)) return true;
    if (const auto clings = clings_to(after, true);
        clings.value_or(closes(first) || (is_unspaced(last) && script_of(first) < 0)))
      return true;
    return clings_to(before, false).value_or(opens(last) || (is_unspaced(first) && script_of(last) < 0));
  }

 private:
  struct Uses {
    double in_seed = 0;
    double free = 0;  // as a word by the rules
    double touches_before = 0;
    double touches_after = 0;
    double starts = 0;  // as a part of a longer one
    double ends = 0;
  };

  static bool closes(uint32_t mark) {
    const auto code = static_cast<UChar32>(mark);
    return (U_GET_GC_MASK(code) & (U_GC_PE_MASK | U_GC_PF_MASK)) != 0 ||
           u_hasBinaryProperty(code, UCHAR_TERMINAL_PUNCTUATION) != 0;
  }
  static bool opens(uint32_t mark) {
    return (U_GET_GC_MASK(static_cast<UChar32>(mark)) & (U_GC_PS_MASK | U_GC_PI_MASK)) != 0;
  }

  void count(const Document& text, size_t word) {
    constexpr size_t longest_clitic = 12;  // in bytes
    const std::string_view spelling = text.word(word);
    if (const auto found = uses_.find(spelling); found != uses_.end()) {
      found->second.free += 1;
      found->second.touches_before += word > 0 && text.words[word - 1].end() == text.words[word].offset ? 1 : 0;
      found->second.touches_after +=
          word + 1 < text.words.size() && text.words[word].end() == text.words[word + 1].offset ? 1 : 0;
    }
    for (size_t length = 1; length < spelling.size() && length <= longest_clitic; ++length) {
      if (const auto found = uses_.find(spelling.substr(0, length)); found != uses_.end())
        found->second.starts += 1;
      if (const auto found = uses_.find(spelling.substr(spelling.size() - length)); found != uses_.end())
        found->second.ends += 1;
    }
  }

  // Nothing when the text does not tell.
  std::optional<bool> clings_to(std::string_view word, bool the_one_before) const {
    const Uses& uses = uses_.at(word);
    const double expected = uses.in_seed * scale_;
    // A common word of the seed that the text seldom has alone, but often at one end of a word, is a clitic.
    // Endings repeat more than beginnings do, whatever the words, so they need a wider lead.
    const bool is_letters = script_of(first_character(word)) >= 0 && !is_unspaced(first_character(word));
    if (is_letters && uses.in_seed >= 3 && expected >= 10 && uses.free < expected / 5 &&
        std::max(uses.starts, uses.ends) > expected / 2)
      return (uses.ends > 2 * uses.starts) == the_one_before;
    if (uses.free < 3) return std::nullopt;
    if (is_letters && script_of(last_code_point(word)) >= 0 &&
        has_only(word, [](char byte) { return is_letter(byte) || is_beyond_ascii(byte); }))
      return false;
    return (the_one_before ? uses.touches_before : uses.touches_after) > 0.75 * uses.free;
  }

  std::unordered_map<std::string_view, Uses> uses_;
  double scale_ = 0;
};

}  // namespace

std::vector<const Document*> raw_sources(std::span<const Corpus> corpora) {
  std::vector<const Document*> found;
  for (const Corpus& corpus : corpora) {
    for (uint32_t sentence = 0; sentence < corpus.size(); ++sentence) {
      const Document* source = corpus.source(sentence).document.get();
      if (source != nullptr && source->source == Document::Source::raw_text &&
          (found.empty() || found.back() != source))
        found.push_back(source);
    }
  }
  return found;
}

std::vector<WrittenSentence> written_sentences(const Document& document, std::span<const Corpus> pools) {
  std::optional<SpacingGuess> guess;
  std::vector<WrittenSentence> sentences(document.size());
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    WrittenSentence& written = sentences[sentence];
    const bool spaced = has_spacing(document, sentence);
    if (!spaced && !guess) guess.emplace(document, raw_sources(pools));
    const uint32_t end = document.sentence_starts[sentence + 1];
    for (uint32_t word = document.sentence_starts[sentence]; word < end;) {
      const Document::Range token = token_of(document, word);
      written.tokens.push_back({{static_cast<uint32_t>(written.text.size()), token.written.length}});
      written.text += document.at(token.written);
      for (; token.end > token.first + 1 && word < token.end; ++word)
        written.tokens.back().words.emplace_back(document.word(word));
      word = token.end;
      if (word == end) break;
      const bool touches = spaced ? gap_after(document, sentence, token).empty()
                                  : guess->touch(document.word(word - 1), document.word(word));
      if (!touches) written.text += ' ';
    }
    std::replace(written.text.begin(), written.text.end(), '\n', ' ');
  }
  return sentences;
}

}  // namespace cotag
