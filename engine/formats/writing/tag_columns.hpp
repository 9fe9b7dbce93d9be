// What a writer has to put beside each word, as text, in the scheme that was asked for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/corpus/span_schemes.hpp"
#include "engine/formats/stream/writer.hpp"

namespace cotag {

inline constexpr std::string_view all_blanks =
    " \1\2\3\4\5\6\a\b\t\n\v\f\r\16\17\20\21\22\23\24\25\26\27\30\31\32\33\34\35\36\37";

// A column beside the tags: the input's own, a model's, or both.
struct FurtherColumn {
  std::string name;
  const Annotation* own = nullptr;
  std::optional<Annotation> predicted;

  bool holds(std::string_view kind) const { return (predicted ? predicted->kind : own->kind) == kind; }
};

// Keeps its buffers from passage to passage.
class TagColumns {
 public:
  explicit TagColumns(WriteOptions options)
      : options_(std::move(options)), scheme_(scheme_named(options_.scheme)) {}

  // It must last while the columns are in use.
  void assign(const Document& document);

  const WriteOptions& options() const { return options_; }
  const Annotation& tags() const { return tags_; }
  // Whether those are a model's, and replace the passage's own.
  bool is_retagged() const { return !options_.sheet && guessed_ != nullptr; }
  // Of a sheet; empty names where there is none.
  const Annotation& guesses() const { return guesses_; }
  bool is_to_label(size_t word) const;
  Asked asked(size_t word) const { return word < document_->asked.size() ? document_->asked[word] : Asked::no; }
  bool is_drawn(size_t word) const { return options_.sheet && asked(word) == Asked::at_random; }
  bool has_drawn_words() const;
  bool has_confidences() const { return guessed_ != nullptr && !guessed_->confidences.empty(); }
  std::string confidence(size_t word) const;
  uint32_t ranks() const { return static_cast<uint32_t>(ranked_.size()); }
  bool has_rank(uint32_t sentence, uint32_t rank) const { return guessed_->nbest.has(sentence, rank); }
  const Annotation& ranked(uint32_t rank) const { return ranked_[rank]; }
  // Of the whole sequence.
  std::string probability(uint32_t sentence, uint32_t rank) const;
  bool opens_document(uint32_t sentence) const { return document_->opens_context(sentence); }

  // The column that the tags take the place of, as --column would name it; empty for the usual one.
  const std::string& layer() const { return layer_; }
  // The column that they were kept out of because it holds tags of another kind, or nothing.
  const std::string& spared() const { return spared_; }
  // The other columns that hold anything.
  const std::vector<FurtherColumn>& further() const { return further_; }
  // Empty when unknown. In a sheet a model's values are only guesses.
  std::string_view value(const FurtherColumn& column, size_t word) const;
  bool has_further_predictions() const { return document_->guesses.size() > (guessed_ != nullptr ? 1 : 0); }
  // Says a thing once.
  void note(const std::string& message) const;

  // For a format with no room for confidences, the n best or further layers.
  void refuse_extras();
  // The same for one that holds layers.
  void refuse_scores(bool holds_confidences = false) const;
  // Refuses the first word or tag that has one of these bytes, or is empty.
  void refuse_words_with(std::string_view bytes, std::string_view what) const;
  void refuse_tags_with(std::string_view bytes, std::string_view what) const;
  // Refuses a word that would be read as the start of a document, or that would lose its start at that of a
  // line.
  void refuse_mark(size_t word) const;
  void refuse_line_start(size_t word) const;
  [[noreturn]] void refuse_word(size_t word, std::string_view reason) const;

 private:
  // With a value for every word, and if it holds spans, in the scheme that was asked for.
  Annotation as_written(Annotation column) const;
  void choose_layer();
  void gather_further();

  WriteOptions options_;
  Scheme scheme_;
  const Document* document_ = nullptr;
  const Annotation* guessed_ = nullptr;  // the layer that takes the place of the tags
  Annotation tags_;
  Annotation guesses_;
  std::vector<Annotation> ranked_;
  std::string layer_;
  std::string spared_;
  std::string file_;  // that the layer was chosen for
  std::vector<FurtherColumn> further_;
  mutable std::set<std::string> notes_;
};

// A writer whose format has only to lay out the columns.
class ColumnWriter : public Writer {
 public:
  explicit ColumnWriter(const WriteOptions& options) : columns_(options) {}

  void write(const Document& document, std::string& out) final {
    if (document.size() == 0) return;
    columns_.assign(document);
    lay_out(document, out);
    sentences_before_ += document.size();
  }

 protected:
  virtual void lay_out(const Document& document, std::string& out) = 0;

  TagColumns columns_;
  uint64_t sentences_before_ = 0;
};

}  // namespace cotag
