// Splits raw text into the sentences and words that a model has learned.
#pragma once

#include <cotag/sdk/edit_script.hpp>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/host/labeller.hpp"
#include "engine/core/layers/boundaries/atoms.hpp"
#include "engine/core/layers/boundaries/sentence_finder.hpp"
#include "engine/core/model/model.hpp"

namespace cotag {

inline constexpr const char* words_layer = "words";            // where they start
inline constexpr const char* expansions_layer = "expansions";  // how those of a contraction are spelled

// For one thread.
class WordFinder {
 public:
  WordFinder(const Runtime& runtime, const Layers& layers, bool with_confidences = false);

  // Replaces the sentences and words that the rules gave a document of raw text. Any other document stays as it
  // is.
  void split(Document& document);
  // For each word of the last document, how likely it is to be a word; none unless they were asked for.
  const std::vector<float>& confidences() const { return confidences_; }

 private:
  // A word as it is written.
  struct Piece {
    Document::Slice slice;
    uint32_t rule_word = 0;
    bool opens_token = true;
    bool opens_sentence = false;
    float confidence = 1;
  };

  void find_pieces(const Document& document);
  void find_sentences(const Document& document);
  bool ends_token(size_t piece) const { return piece + 1 == pieces_.size() || pieces_[piece + 1].opens_token; }
  // One a piece: its words, or nothing where it stays as it is.
  std::vector<std::string> expand(const Document& document);
  bool invents_letters(std::string_view piece, const sdk::EditScript& script,
                       const std::vector<std::string>& words) const;
  void lay_out(Document& document, const std::vector<std::string>& expansions);

  std::optional<SentenceFinder> sentences_;
  std::optional<Labeller> boundaries_;
  std::optional<AtomCutter> cutter_;
  std::optional<Labeller> expansions_;
  UnitIds piece_ids_;
  bool expansions_read_fields_ = false;
  std::vector<std::optional<sdk::EditScript>> scripts_;  // nothing for one that changes nothing
  StringTable known_words_;                              // that expansions gave in the seed, in lower case
  bool with_confidences_;
  std::vector<Piece> pieces_;
  std::vector<float> confidences_;
};

// The corpus with each document of raw text among its sources split by the layers. `confidences` gets one a
// word.
Corpus split_anew(const Runtime& runtime, const Layers& layers, const Corpus& corpus,
                  std::vector<float>* confidences = nullptr);

}  // namespace cotag
