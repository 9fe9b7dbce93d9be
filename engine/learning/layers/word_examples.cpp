#include "engine/learning/layers/word_examples.hpp"

#include <cotag/sdk/edit_script.hpp>
#include <map>

#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

struct GoldPiece {
  Document::Slice slice;
  bool opens_token = true;
  std::string words;  // with word_separator between them
};

// Words that stand letter for letter at the token's start or end are pieces of their own. What is left is one
// piece, and a word with no letters of its own goes with the piece before it.
void append_pieces(std::string_view text, const WrittenSentence::Token& token, uint32_t shift,
                   std::vector<GoldPiece>& pieces) {
  const size_t first_piece = pieces.size();
  std::string_view rest = text.substr(token.slice.offset, token.slice.length);
  const auto add = [&](std::string_view written, std::string words) {
    if (pieces.size() > first_piece && (written.empty() || words.empty())) {
      pieces.back().slice.length += static_cast<uint32_t>(written.size());
      if (!words.empty()) pieces.back().words += word_separator + words;
      return;
    }
    pieces.push_back(
        {{shift + static_cast<uint32_t>(written.data() - text.data()), static_cast<uint32_t>(written.size())},
         pieces.size() == first_piece,
         std::move(words)});
  };
  if (token.words.empty()) return add(rest, std::string(rest));
  size_t first = 0;
  size_t end = token.words.size();
  for (; first + 1 < end && rest.size() > token.words[first].size() && rest.starts_with(token.words[first]);
       ++first) {
    add(rest.substr(0, token.words[first].size()), token.words[first]);
    rest.remove_prefix(token.words[first].size());
  }
  const char* tail = rest.data() + rest.size();
  for (; end > first && rest.ends_with(token.words[end - 1]); --end) {
    if (first == 0 && (end == 1 || rest.size() == token.words[end - 1].size())) break;
    rest.remove_suffix(token.words[end - 1].size());
    tail = rest.data() + rest.size();
  }
  std::string middle;
  for (size_t word = first; word < end; ++word)
    middle.append(word > first ? 1 : 0, word_separator).append(token.words[word]);
  add(rest, middle);
  for (; end < token.words.size(); tail += token.words[end++].size())
    add({tail, token.words[end].size()}, token.words[end]);
}

std::string composed(std::string_view text) { return composed_if_different(text).value_or(std::string(text)); }

// What stands between this sentence and the next in running text; nothing if it has no mark at its end.
std::optional<std::string_view> gap_behind(const WrittenSentence& sentence) {
  if ((last_properties(sentence.text) & COTAG_CHAR_PUNCTUATION) == 0) return std::nullopt;
  const auto spaces = static_cast<size_t>(std::count(sentence.text.begin(), sentence.text.end(), ' '));
  return 4 * spaces < sentence.tokens.size() && is_beyond_ascii(sentence.text.back()) ? "" : " ";
}

}  // namespace

Joints learn_joints(std::span<const WrittenSentence> sentences, Tokenizer& rules) {
  // Fewer different words than these, or than this share of a script's, are learned one by one as expansions.
  constexpr size_t fewest_cut = 4;
  constexpr size_t one_in = 100;
  Joints joints;
  std::map<int, std::set<std::string>> all;
  std::map<int, std::set<std::string>> cut;
  for (const WrittenSentence& sentence : sentences) {
    std::vector<GoldPiece> pieces;
    for (const WrittenSentence::Token& token : sentence.tokens) append_pieces(sentence.text, token, 0, pieces);
    const std::string_view text = sentence.text;
    auto piece = pieces.begin();
    rules.split(text, Tokenizer::Extent::sentence, [&](std::string_view word, bool /*opens_sentence*/) {
      const auto begin = static_cast<size_t>(word.data() - text.data());
      size_t at = 0;
      all[script_of(sdk::next_character(word, at))].emplace(word);
      for (; piece != pieces.end() && piece->slice.offset < begin + word.size(); ++piece) {
        const std::string_view own = text.substr(piece->slice.offset, piece->slice.length);
        joints.spaced_words = joints.spaced_words || has(own, ' ') || has(own, "\u00A0");
        if (piece->slice.offset <= begin) continue;
        const std::string_view before = text.substr(begin, piece->slice.offset - begin);
        int last = -1;
        for (at = 0; at < before.size();) {
          const uint32_t character = sdk::next_character(before, at);
          if ((char_properties(character) & COTAG_CHAR_MARK) == 0) last = script_of(character);
        }
        if (last >= 0 && last == script_of(sdk::next_character(own, at = 0)))
          cut[last].insert(lower_case(word));
      }
    });
  }
  for (const auto& [script, words] : cut) {
    if (words.size() >= fewest_cut && words.size() * one_in >= all[script].size())
      joints.open_scripts.insert(script);
  }
  return joints;
}

void WordExamples::add(std::span<const WrittenSentence> sentences, Tokenizer& rules) {
  constexpr size_t most_joined = 2;
  for (size_t first = 0, end = 0; first < sentences.size(); first = end) {
    std::string text;
    std::vector<GoldPiece> gold;
    size_t last_start = 0;
    for (std::optional<std::string_view> gap = ""; gap && end < std::min(sentences.size(), first + most_joined);
         ++end) {
      if (sentences[end].weight != sentences[first].weight) break;
      text += *gap;
      last_start = text.size();
      for (const WrittenSentence::Token& token : sentences[end].tokens)
        append_pieces(sentences[end].text, token, static_cast<uint32_t>(text.size()), gold);
      text += sentences[end].text;
      gap = gap_behind(sentences[end]);
    }
    Document document;
    append_raw(rules, text, document);
    Corpus units = atoms.sibling();
    const std::vector<Atom> cut = cutter.cut(document, units);
    if (cut.empty()) continue;

    // A piece that starts at no atom is joined to the one before it.
    std::vector<GoldPiece> found;
    auto piece = gold.begin();
    for (uint32_t at = 0; at <= cut.size(); ++at) {
      const uint32_t offset = at < cut.size() ? cut[at].slice.offset : UINT32_MAX;
      std::string_view tag = at < cut.size() && cut[at].opens_token ? boundary::token : boundary::inside;
      for (; piece != gold.end() && piece->slice.offset <= offset; ++piece) {
        const bool starts = found.empty() ||
                            (piece->slice.offset == offset &&
                             (cuts_tokens || piece->opens_token || cut[at].rule_word != cut[at - 1].rule_word));
        if (starts) {
          found.push_back(*piece);
          found.back().opens_token = piece->opens_token || !cuts_tokens;
          tag = piece->opens_token ? boundary::token : boundary::word;
        } else {
          found.back().slice.length = piece->slice.end() - found.back().slice.offset;
          found.back().words = piece->opens_token ? "" : found.back().words + word_separator + piece->words;
        }
      }
      if (at < cut.size()) atoms.add_word(units.written(at), tag);
    }
    atoms.end_sentence(0, sentences[first].weight);

    for (size_t at = 0; at < found.size(); ++at) {
      // In new text, sentences are found before their pieces are rewritten.
      if (found[at].slice.offset == last_start) pieces.end_sentence(0, sentences[first].weight);
      const std::string written = composed(document.at(found[at].slice));
      const bool stays = found[at].words.empty() || found[at].words[0] == word_separator ||
                         composed(found[at].words) == written;
      for (const std::string& word :
           stays ? std::vector<std::string>() : split(found[at].words, word_separator))
        expanded.insert(lower_case(composed(word)));
      const sdk::EditScript script =
          stays ? sdk::EditScript()
                : sdk::EditScript::between(unicode(), written, composed(found[at].words),
                                           sdk::EditScript::Case::kept);
      pieces.add_word(piece_unit(written, found[at].opens_token,
                                 at + 1 == found.size() || found[at + 1].opens_token, pieces_have_fields),
                      script.name());
    }
    pieces.end_sentence(0, sentences[first].weight);
  }
}

}  // namespace cotag
