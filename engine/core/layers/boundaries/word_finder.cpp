#include "engine/core/layers/boundaries/word_finder.hpp"

#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

bool is_splittable(const Document& document) {
  return document.source == Document::Source::raw_text && document.tags.ids.empty() &&
         document.columns.empty() && document.ranges.empty() &&
         (document.details.empty() || document.keeps_sentences) && document.size() > 0;
}

}  // namespace

WordFinder::WordFinder(const Runtime& runtime, const Layers& layers, bool with_confidences)
    : with_confidences_(with_confidences) {
  const auto options_for = [&](const Layer& layer, bool holds) {
    return LabelOptions{
        .confidence = with_confidences && layer.tagger().plugin().has(COTAG_EXTENSION_MARGINALS),
        .keep_tags = holds};
  };
  if (const Layer* layer = find_layer(layers, sentences_layer)) sentences_.emplace(runtime, *layer);
  if (const Layer* layer = find_layer(layers, words_layer)) {
    boundaries_.emplace(runtime, layer->tagger(), options_for(*layer, true));
    cutter_.emplace(Joints::load(layer->data), layer->reads_fields());
  }
  if (const Layer* layer = find_layer(layers, expansions_layer)) {
    expansions_.emplace(runtime, layer->tagger(), options_for(*layer, false));
    expansions_read_fields_ = layer->reads_fields();
    for (const std::string_view word : split_at_blanks(layer->data)) known_words_.intern(word);
    for (const std::string& name : expansions_->tagset().names())
      scripts_.push_back(name == sdk::EditScript().name() ? std::nullopt : sdk::EditScript::named(name));
  }
}

void WordFinder::split(Document& document) {
  confidences_.assign(with_confidences_ ? document.words.size() : 0, 1);
  if (sentences_ && !document.keeps_sentences && is_splittable(document)) sentences_->split(document);
  if (!(boundaries_ || expansions_) || !is_splittable(document)) return;
  find_pieces(document);
  find_sentences(document);
  lay_out(document, expand(document));
}

void WordFinder::find_pieces(const Document& document) {
  pieces_.clear();
  if (!boundaries_) {
    for (uint32_t word = 0; word < document.words.size(); ++word)
      pieces_.push_back({document.words[word], word});
    return;
  }
  Corpus units = boundaries_->new_batch();
  const std::vector<Atom> atoms = cutter_->cut(document, units);
  const Tagging found = boundaries_->predict(units);
  const Tag inside = found.tagset->find(boundary::inside);
  const Tag word = found.tagset->find(boundary::word);
  for (size_t at = 0; at < atoms.size(); ++at) {
    const Atom& atom = atoms[at];
    const float confidence = found.confidences.empty() ? 1 : found.confidences[at];
    if (at > 0) pieces_.back().confidence = std::min(pieces_.back().confidence, confidence);
    if (found.tags[at] == inside && !atom.opens_token) {
      pieces_.back().slice.length = atom.slice.end() - pieces_.back().slice.offset;
    } else {
      const bool continues =
          found.tags[at] == word && !atom.opens_token && atom.slice.offset == pieces_.back().slice.end();
      pieces_.push_back({atom.slice, atom.rule_word, !continues, false, confidence});
    }
  }
}

// A sentence starts only where a token does. One that the rules found does not start after an abbreviation.
void WordFinder::find_sentences(const Document& document) {
  uint32_t sentence = 0;
  for (size_t at = 0; at < pieces_.size(); ++at) {
    Piece& piece = pieces_[at];
    const auto start = [&] { return document.words[document.sentence_starts[sentence]].offset; };
    while (sentence < document.size() && start() < piece.slice.offset) ++sentence;
    if (sentence == document.size() || start() != piece.slice.offset || !piece.opens_token) continue;
    const Document::Slice before = at == 0 ? Document::Slice() : pieces_[at - 1].slice;
    const bool abbreviated = document.at(before).ends_with('.') &&
                             (first_properties(document.at(before)) & COTAG_CHAR_LETTER) != 0 && !sentences_;
    piece.opens_sentence =
        !abbreviated || has(document.at({before.end(), piece.slice.offset - before.end()}), '\n');
  }
}

std::vector<std::string> WordFinder::expand(const Document& document) {
  if (!expansions_) return {};
  Corpus units = expansions_->new_batch();
  piece_ids_.begin(units);
  for (size_t at = 0; at < pieces_.size(); ++at) {
    if (pieces_[at].opens_sentence) units.end_sentence();
    const std::string_view piece = document.at(pieces_[at].slice);
    const bool opens = pieces_[at].opens_token;
    const bool ends = ends_token(at);
    piece_ids_.add(
        sdk::stable_hash(piece) + (opens ? 2 : 0) + (ends ? 1 : 0),
        [&] { return piece_unit(piece, opens, ends, expansions_read_fields_); }, "", units);
  }
  units.end_sentence();
  const Tagging found = expansions_->predict(units);
  std::vector<std::string> expansions(pieces_.size());
  for (size_t at = 0; at < pieces_.size(); ++at) {
    if (!found.confidences.empty())
      pieces_[at].confidence = std::min(pieces_[at].confidence, found.confidences[at]);
    const std::optional<sdk::EditScript>& script = scripts_[found.tags[at]];
    if (!script) continue;
    const std::string_view piece = document.at(pieces_[at].slice);
    expansions[at] = script->apply(composed_if_different(piece).value_or(std::string(piece))).value_or("");
    const std::vector<std::string> words = cotag::split(expansions[at], word_separator);
    // A token of one word is that word, and a token with a space has no words inside it.
    const bool is_sound = (words.size() > 1 || !pieces_[at].opens_token || !ends_token(at)) &&
                          !has(piece, ' ') && std::find(words.begin(), words.end(), "") == words.end();
    if (!is_sound || invents_letters(piece, *script, words)) expansions[at].clear();
  }
  return expansions;
}

// What turns DU into DE LE also fits AU. A script that keeps so little of a word must give words of the seed.
bool WordFinder::invents_letters(std::string_view piece, const sdk::EditScript& script,
                                 const std::vector<std::string>& words) const {
  constexpr size_t shortest_stem = 2;
  if (known_words_.size() == 0 ||
      count_characters(piece) >= count_characters(script.old_start + script.old_end) + shortest_stem)
    return false;
  return std::any_of(words.begin(), words.end(), [&](const std::string& word) {
    return !has(piece, word) && known_words_.find(lower_case(word)) == StringTable::absent;
  });
}

void WordFinder::lay_out(Document& document, const std::vector<std::string>& expansions) {
  const std::vector<uint32_t> rule_starts = std::exchange(document.sentence_starts, {});
  const std::vector<uint32_t> rule_lines = std::exchange(document.word_lines, {});
  const std::vector<uint32_t> sentence_lines = std::exchange(document.sentence_lines, {});
  const std::vector<uint32_t> documents = std::exchange(document.document_starts, {});
  document.words.clear();
  confidences_.clear();
  const auto count = [&] { return static_cast<uint32_t>(document.words.size()); };
  Document::Range token;
  size_t rule_sentence = 0;
  auto opening = documents.begin();
  for (size_t at = 0; at < pieces_.size(); ++at) {
    const Piece& piece = pieces_[at];
    while (rule_starts[rule_sentence + 1] <= piece.rule_word) ++rule_sentence;
    const uint32_t line = rule_lines.empty() ? sentence_lines[rule_sentence] : rule_lines[piece.rule_word];
    if (piece.opens_sentence) {
      if (opening != documents.end() && *opening <= rule_sentence) {
        document.document_starts.push_back(static_cast<uint32_t>(document.sentence_starts.size()));
        ++opening;
      }
      document.sentence_starts.push_back(count());
      document.sentence_lines.push_back(line);
    }
    if (piece.opens_token) token = {count(), count(), piece.slice};
    if (expansions.empty() || expansions[at].empty()) {
      document.words.push_back(piece.slice);
    } else {
      for (const std::string& word : cotag::split(expansions[at], word_separator))
        document.words.push_back(document.append(word));
    }
    document.word_lines.resize(count(), line);
    if (with_confidences_) confidences_.resize(count(), piece.confidence);
    if (ends_token(at) && count() > token.first + 1)
      document.ranges.push_back(
          {token.first, count(), {token.written.offset, piece.slice.end() - token.written.offset}});
  }
  document.sentence_starts.push_back(count());
}

Corpus split_anew(const Runtime& runtime, const Layers& layers, const Corpus& corpus,
                  std::vector<float>* confidences) {
  if (layers.empty()) return corpus;
  struct Part {
    uint32_t first;
    uint32_t end;
    std::shared_ptr<Document> split;
    std::vector<float> confidences;
  };
  std::vector<Part> parts;
  for (uint32_t sentence = 0; sentence < corpus.size(); ++sentence) {
    if (sentence == 0 || corpus.source(sentence).document != corpus.source(sentence - 1).document)
      parts.push_back({sentence});
    parts.back().end = sentence + 1;
  }
  std::vector<std::optional<WordFinder>> finders(runtime.threads());
  runtime.parallel_for(parts.size(), [&](size_t index, uint32_t worker) {
    Part& part = parts[index];
    const Document* source = corpus.source(part.first).document.get();
    if (source == nullptr || !is_splittable(*source) || source->size() != part.end - part.first) return;
    if (!finders[worker]) finders[worker].emplace(runtime.silent(), layers, confidences != nullptr);
    part.split = std::make_shared<Document>(*source);
    finders[worker]->split(*part.split);
    part.confidences = finders[worker]->confidences();
  });
  Corpus result;
  result.set_name(corpus.name());
  for (const Part& part : parts) {
    for (uint32_t sentence = part.first; sentence < (part.split ? part.first + 1 : part.end); ++sentence) {
      if (corpus.opens_document(sentence)) result.begin_document();
      part.split ? append_document(part.split, result) : result.append(corpus, sentence);
    }
    if (confidences == nullptr) continue;
    confidences->insert(confidences->end(), part.confidences.begin(), part.confidences.end());
    confidences->resize(result.token_count(), 1);
  }
  return result;
}

}  // namespace cotag
