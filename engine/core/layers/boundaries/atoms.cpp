#include "engine/core/layers/boundaries/atoms.hpp"

#include <cotag/sdk/fields.hpp>
#include <cotag/sdk/spelling.hpp>

#include "engine/core/text/characters.hpp"

namespace cotag {
namespace {

// In atoms. A longer paragraph is cut at its next sentence, which bounds a tagger's memory.
constexpr size_t long_paragraph = 2000;

}  // namespace

void AtomCutter::add_unit(std::string_view atom, bool spaced, bool rule_break, std::string_view tag,
                          Corpus& units) {
  const auto spell = [&] {
    std::string unit(spaced ? " " : "");
    unit += atom;
    if (!fields_) return unit;
    size_t at = 0;
    sdk::append_field(unit, "rule", rule_break ? "break" : "inside");
    sdk::append_field(unit, "script", script_name(script_of(sdk::next_character(atom, at))));
    return unit;
  };
  ids_.add(sdk::stable_hash(atom) + (spaced ? 2 : 0) + (rule_break ? 1 : 0), spell, tag, units);
}

std::vector<Atom> AtomCutter::cut(const Document& document, Corpus& units) {
  ids_.begin(units);
  std::vector<Atom> atoms;
  atoms.reserve(2 * document.words.size());
  std::vector<uint32_t> ends;
  size_t paragraph_start = 0;
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    for (uint32_t word = document.sentence_starts[sentence]; word < document.sentence_starts[sentence + 1];
         ++word) {
      const Document::Slice slice = document.words[word];
      const uint32_t gap_start = word == 0 ? slice.offset : document.words[word - 1].end();
      const std::string_view gap = document.at({gap_start, slice.offset - gap_start});
      if (word == document.sentence_starts[sentence] &&
          (has(gap, '\n') || atoms.size() - paragraph_start > long_paragraph)) {
        units.end_sentence();
        paragraph_start = atoms.size();
      }
      const bool opens = atoms.size() == paragraph_start;
      const bool may_join =
          gap.empty() || (joints_.spaced_words && is_among(gap == " " ? "_" : gap, "_ \u00A0 \u202F \u2009"));
      ends.clear();
      joints_.cut(document.at(slice), ends);
      uint32_t begin = 0;
      for (const uint32_t end : ends) {
        const Atom& atom = atoms.emplace_back(
            Atom{{slice.offset + begin, end - begin}, word, begin == 0 && (opens || !may_join)});
        add_unit(document.at(atom.slice), begin == 0 && !opens && !gap.empty(), begin == 0,
                 atom.opens_token ? boundary::token : "", units);
        begin = end;
      }
    }
  }
  units.end_sentence();
  return atoms;
}

void append_raw(Tokenizer& tokenizer, std::string_view text, Document& document, Tokenizer::Extent extent) {
  const auto end_sentence = [&] {
    if (document.words.size() == document.sentence_starts.back()) return;
    document.sentence_starts.push_back(static_cast<uint32_t>(document.words.size()));
    document.sentence_lines.push_back(0);
  };
  document.source = Document::Source::raw_text;
  tokenizer.split(text, extent, [&](std::string_view word, bool opens_sentence) {
    if (opens_sentence) end_sentence();
    document.words.push_back(
        {static_cast<uint32_t>(document.text.size() + static_cast<size_t>(word.data() - text.data())),
         static_cast<uint32_t>(word.size())});
  });
  end_sentence();
  document.text.append(text).push_back('\n');
}

std::string piece_unit(std::string_view piece, bool opens_token, bool ends_token, bool fields) {
  std::string unit(piece);
  if (fields)
    sdk::append_field(unit, "place",
                      opens_token ? (ends_token ? "alone" : "first") : (ends_token ? "last" : "middle"));
  return unit;
}

}  // namespace cotag
