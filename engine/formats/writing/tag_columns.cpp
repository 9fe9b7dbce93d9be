#include "engine/formats/writing/tag_columns.hpp"

#include <cmath>

#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/terms/layer_names.hpp"
#include "engine/formats/writing/tag_kinds.hpp"

namespace cotag {

void TagColumns::assign(const Document& document) {
  document_ = &document;
  guessed_ = !document.guesses.empty() && is_tagged_as_is(document.guesses[0].kind) ? document.guesses.data()
                                                                                    : nullptr;
  tags_ = as_written(is_retagged() ? *guessed_ : document.tags);
  if (options_.sheet) guesses_ = as_written(guessed_ != nullptr ? *guessed_ : Annotation());
  ranked_.clear();
  for (size_t rank = 0; guessed_ != nullptr && rank < guessed_->nbest.n; ++rank) {
    Annotation sequence;
    sequence.names = guessed_->names;
    for (const Tag tag :
         std::span(guessed_->nbest.tags).subspan(rank * document.words.size(), document.words.size()))
      sequence.ids.push_back(static_cast<Tag>(tag + 1));
    ranked_.push_back(as_written(std::move(sequence)));
  }
  choose_layer();
  gather_further();
}

void TagColumns::choose_layer() {
  const Document& document = *document_;
  const bool same_file = std::exchange(file_, document.file) == document.file;
  const Document::Details first = document.details_of(0);
  // In a table or in JSON, --column has said where the tags were, and only a layer's name says what they are.
  const bool obeys = first.rows.length > 0 || first.source == Document::Source::raw_text ||
                     first.source == Document::Source::tokenized_text || options_.sheet;
  if (!options_.column.empty() && (obeys || is_known_layer(ascii_lower(options_.column)))) {
    layer_ = options_.column;
    return;
  }
  if (same_file && !spared_.empty()) return;
  const bool is_known = guessed_ != nullptr && !guessed_->name.empty();
  layer_ = is_known ? guessed_->name : document.tags.name;
  spared_.clear();
  if (is_known && layer_ != "upos") return;
  const Annotation& ours = options_.sheet ? guesses_ : tags_;
  const auto is_taken = [&](const std::string& name) {
    const Annotation* column = find_layer(document.columns, name.empty() ? "upos" : name);
    return column != nullptr && holds_another_kind(*column, ours);
  };
  if (!is_taken(layer_)) return;
  spared_ = layer_.empty() ? "upos" : layer_;
  layer_ = are_span_tags(ours) ? "names" : is_taken("upos") ? "Tag" : "upos";
}

void TagColumns::gather_further() {
  further_.clear();
  const std::string replaced = has_only(layer_, is_digit) ? document_->tags.name
                               : layer_.empty()           ? "upos"
                                                          : canonical_column(layer_);
  // Labels of another layer than the one that is guessed stay, in a column of their own.
  const Annotation& tags = document_->tags;
  if (is_retagged() && !is_known_layer(layer_) && !guessed_->name.empty() && !tags.name.empty() &&
      tags.name != replaced && find_layer(document_->columns, tags.name) == nullptr && tags.is_filled())
    further_.push_back({tags.name, &tags});
  for (const Annotation& column : document_->columns) {
    if (column.name != replaced && column.is_filled()) further_.push_back({column.name, &column});
  }
  // A model's columns come first, so that their order does not depend on the passage.
  for (auto other = document_->guesses.rbegin(); other != document_->guesses.rend() && &*other != guessed_;
       ++other) {
    std::erase_if(further_, [&](const FurtherColumn& column) { return column.name == other->name; });
    further_.insert(further_.begin(), {other->name, find_layer(document_->columns, other->name),
                                       other->kind == kinds::spans ? as_written(*other) : *other});
  }
}

std::string_view TagColumns::value(const FurtherColumn& column, size_t word) const {
  if (column.predicted && !options_.sheet) return (*column.predicted)[word];
  const std::string_view own = column.own == nullptr ? "" : (*column.own)[word];
  return column.predicted && own == "_" ? "" : own;
}

void TagColumns::note(const std::string& message) const {
  if (notes_.insert(message).second) options_.runtime.note(message);
}

Annotation TagColumns::as_written(Annotation column) const {
  column.ids.resize(document_->words.size());
  // With a layer of spans beside the tags, the scheme is for that one.
  const auto is_spans = [](const Annotation& layer) { return layer.kind == kinds::spans; };
  const std::span others = std::span(document_->guesses).subspan(guessed_ != nullptr ? 1 : 0);
  if (scheme_ == Scheme::iob2 || (!is_spans(column) && std::any_of(others.begin(), others.end(), is_spans)))
    return column;
  const StringTable old_names = column.names;
  std::vector<SpanTag> tags;
  for (uint32_t sentence = 0; sentence < document_->size(); ++sentence) {
    const uint32_t first = document_->sentence_starts[sentence];
    tags.clear();
    for (uint32_t word = first; word < document_->sentence_starts[sentence + 1]; ++word) {
      const auto tag = parse_span_tag(old_names[column.ids[word]]);
      if (!tag)
        fail(Fault::usage, "--scheme is for span tags such as B-PER, and {} is not one. Leave the option out.",
             shown(column[word]));
      tags.push_back(*tag);
    }
    to_iob2(tags);
    from_iob2(tags, scheme_);
    for (size_t at = 0; at < tags.size(); ++at) {
      if (tags[at].in_span()) column.set(first + at, tags[at].name());
    }
  }
  return column;
}

bool TagColumns::is_to_label(size_t word) const {
  return document_->asked.empty() ? tags_[word].empty() : asked(word) != Asked::no;
}

bool TagColumns::has_drawn_words() const {
  return options_.sheet && std::count(document_->asked.begin(), document_->asked.end(), Asked::at_random) > 0;
}

std::string TagColumns::confidence(size_t word) const {
  return fmt::format("{:.4f}", guessed_->confidences[word]);
}

std::string TagColumns::probability(uint32_t sentence, uint32_t rank) const {
  return fmt::format("{:.6g}", std::exp(guessed_->nbest.score(sentence, rank)));
}

void TagColumns::refuse_extras() {
  // Where there are no tags, a model's first other layer takes their place.
  const bool promotes = has_further_predictions() && !is_retagged() && tags_.names.size() == 1;
  if (promotes) tags_ = *further_[0].predicted;
  if (has_further_predictions() && (!promotes || document_->guesses.size() > 1))
    note(fmt::format("--to {} has room for one layer only. conllu, tsv, csv and jsonl hold all.",
                     options_.format));
  refuse_scores();
}

void TagColumns::refuse_scores(bool holds_confidences) const {
  const bool confidences = has_confidences() && !holds_confidences;
  if (!confidences && ranks() == 0) return;
  fail(Fault::usage, "--to {} has no room for {}. Use --to tsv, csv, conllu, json or jsonl.", options_.format,
       confidences ? "--confidence" : "--nbest");
}

void TagColumns::refuse_word(size_t word, std::string_view reason) const {
  const uint32_t sentence = sentence_of(*document_, word);
  const std::string place =
      document_->file.empty() ? "" : fmt::format("{}:{}: ", document_->file, document_->line(sentence, word));
  fail(Fault::input, "{}--to {} cannot hold the word {}: {}. Use --to jsonl.", place, options_.format,
       shown(document_->word(word)), reason);
}

void TagColumns::refuse_mark(size_t word) const {
  if (document_->word(word) == document_mark) refuse_word(word, "it would be read as the start of a document");
}

void TagColumns::refuse_line_start(size_t word) const {
  if (document_->word(word).starts_with(byte_order_mark)) refuse_word(word, "it starts with a byte-order mark");
}

void TagColumns::refuse_words_with(std::string_view bytes, std::string_view what) const {
  // Tokenized text was split at every blank. A word of raw text may have spaces, but no other blanks.
  if (document_->source == Document::Source::tokenized_text ||
      (document_->source == Document::Source::raw_text && !has(bytes, ' ')))
    return;
  for (size_t word = 0; word < document_->words.size(); ++word) {
    const std::string_view text = document_->word(word);
    if (text.empty() || strip_blanks(text) != text)
      refuse_word(word, "it is empty, or starts or ends with a blank");
    if (has_any(text, [&](char byte) { return is_blank(byte) && has(bytes, byte); }))
      refuse_word(word, fmt::format("it has {}", what));
  }
}

void TagColumns::refuse_tags_with(std::string_view bytes, std::string_view what) const {
  const auto check = [&](const Annotation& column) {
    for (uint32_t id = 0; id < column.names.size(); ++id) {
      if (column.names[id].find_first_of(bytes) == npos) continue;
      const auto word =
          static_cast<size_t>(std::find(column.ids.begin(), column.ids.end(), id) - column.ids.begin());
      if (word < column.ids.size())
        refuse_word(word, fmt::format("its tag {} has {}", shown(column.names[id]), what));
    }
  };
  check(tags_);
  check(guesses_);
  std::for_each(ranked_.begin(), ranked_.end(), check);
}

}  // namespace cotag
