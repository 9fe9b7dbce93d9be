#include "engine/core/corpus/corpus.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "engine/core/base/error.hpp"
#include "engine/core/base/limits.hpp"
#include "engine/core/base/runtime.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {

Corpus::Corpus(const Tagset& tagset) {
  for (Tag tag = 0; tag < tagset.size(); ++tag) symbols_->tags.intern(tagset.name(tag));
  symbols_->closed_tags = true;
  symbols_->variants = tagset.variants;
}

Corpus Corpus::sibling() const {
  Corpus empty;
  empty.symbols_ = symbols_;
  empty.name_ = name_;
  return empty;
}

Corpus Corpus::detached() const {
  Corpus copy = *this;
  copy.symbols_ = std::make_shared<Symbols>(*symbols_);
  return copy;
}

Tag Corpus::intern_tag(std::string_view tag) {
  StringTable& names = symbols_->tags;
  if (const uint32_t id = names.find(tag); id != StringTable::absent) return static_cast<Tag>(id);
  if (const auto composed = composed_if_different(tag)) return intern_tag(*composed);
  if (symbols_->closed_tags) return no_tag;
  if (names.size() >= limits::tags) {
    fail(Fault::input,
         "{} has more than {} different tags, which is the limit. Is --column the column of tags?",
         name_.empty() ? "the corpus" : name_, limits::tags);
  }
  return static_cast<Tag>(names.intern(tag));
}

void Corpus::add_word(std::string_view word, std::string_view tag) {
  const Tag tag_id = tag.empty() ? no_tag : intern_tag(tag);
  WordId id = symbols_->words.find(word);
  if (id == StringTable::absent) {
    auto composed = composed_if_different(word);
    if (auto unified = symbols_->variants.unified(composed ? *composed : word)) composed = std::move(unified);
    if (composed) respelled_.push_back({static_cast<uint32_t>(words_.size()), std::string(word)});
    id = symbols_->words.intern(composed ? *composed : word);
  }
  words_.push_back(id);
  tags_.push_back(tag_id);
}

void Corpus::end_sentence(uint32_t line, float weight, Origin origin) {
  if (words_.size() == token_count()) return;
  if (words_.size() > limits::corpus_tokens) {
    fail(Fault::input, "{} has more than {} tokens, which is the limit. Use a part of it.", name_,
         limits::corpus_tokens);
  }
  if (document_pending_) {
    if (document_starts_.empty() && !empty()) document_starts_.push_back(0);
    document_starts_.push_back(size());
    document_pending_ = false;
  }
  sentence_starts_.push_back(static_cast<uint32_t>(words_.size()));
  weights_.push_back(weight);
  origins_.push_back(static_cast<uint8_t>(origin));
  lines_.push_back(line);
}

void Corpus::begin_document() { document_pending_ = true; }

Corpus::Mark Corpus::mark() const {
  return {size(), static_cast<uint32_t>(document_starts_.size()), vocabulary().size(), tag_names().size(),
          document_pending_};
}

void Corpus::roll_back(const Mark& mark) {
  symbols_->words.truncate(mark.words);
  symbols_->tags.truncate(mark.tags);
  document_starts_.resize(mark.documents);
  document_pending_ = mark.document_pending;
  sentence_starts_.resize(size_t{mark.sentences} + 1);
  weights_.resize(mark.sentences);
  origins_.resize(mark.sentences);
  lines_.resize(mark.sentences);
  sources_.resize(std::min<size_t>(sources_.size(), mark.sentences));
  drop_open_sentence();
}

void Corpus::drop_open_sentence() {
  words_.resize(token_count());
  tags_.resize(token_count());
  asked_.resize(std::min<size_t>(asked_.size(), token_count()));
  respelled_.erase(respelled_from(token_count()), respelled_.end());
}

// Ends the open sentence, which is a copy of that one, with all that is known of it.
void Corpus::end_sentence_as(const Corpus& other, uint32_t sentence) {
  const uint32_t begin = other.sentence_starts_[sentence];
  const size_t marked = std::min<size_t>(other.sentence_starts_[sentence + 1], other.asked_.size());
  for (uint32_t token = begin; token < marked; ++token)
    set_asked(token_count() + token - begin, other.asked_[token]);
  end_sentence(other.lines_[sentence], other.weights_[sentence], static_cast<Origin>(other.origins_[sentence]));
  if (sentence < other.sources_.size()) set_source(size() - 1, other.sources_[sentence]);
}

void Corpus::append(const Corpus& other, uint32_t sentence) {
  const uint32_t begin = other.sentence_starts_[sentence];
  const uint32_t end = other.sentence_starts_[sentence + 1];
  if (symbols_ == other.symbols_) {
    for (auto at = other.respelled_from(begin); at != other.respelled_.end() && at->token < end; ++at) {
      respelled_.push_back({token_count() + at->token - begin, at->bytes});
    }
    words_.insert(words_.end(), other.words_.begin() + begin, other.words_.begin() + end);
    tags_.insert(tags_.end(), other.tags_.begin() + begin, other.tags_.begin() + end);
  } else {
    for (uint32_t token = begin; token < end; ++token) add_word(other.written(token), other.tag_name(token));
  }
  end_sentence_as(other, sentence);
}

namespace {

bool has_variants(const StringTable& words, const Variants& variants) {
  for (uint32_t id = 0; id < words.size() && !variants.pairs.empty(); ++id) {
    if (variants.unified(words[id])) return true;
  }
  return false;
}

}  // namespace

void Corpus::append(const Corpus& other, const Runtime* runtime) {
  // A word or tag is looked up once. A word that is written otherwise than it is interned takes the long way.
  const bool by_type = symbols_ != other.symbols_ && other.respelled_.empty() &&
                       other.token_count() >= other.vocabulary().size() / 16 &&
                       !has_variants(other.vocabulary(), symbols_->variants);
  std::vector<WordId> words(by_type ? other.vocabulary().size() : 0, StringTable::absent);
  std::vector<std::optional<Tag>> tags(other.tag_names().size());
  if (by_type && vocabulary().size() == 0) {
    symbols_->words = other.vocabulary();
    std::iota(words.begin(), words.end(), WordId{0});
    words_.reserve(other.token_count());
    tags_.reserve(other.token_count());
  }
  const auto append_by_type = [&](uint32_t sentence) {
    for (uint32_t token = other.sentence_starts_[sentence]; token < other.sentence_starts_[sentence + 1];
         ++token) {
      const Tag tag = other.tags_[token];
      if (tag != no_tag && !tags[tag]) tags[tag] = intern_tag(other.tag_names()[tag]);
      WordId& word = words[other.words_[token]];
      if (word == StringTable::absent) word = symbols_->words.intern(other.vocabulary()[other.words_[token]]);
      words_.push_back(word);
      tags_.push_back(tag == no_tag ? no_tag : *tags[tag]);
    }
    end_sentence_as(other, sentence);
  };
  if (!document_starts_.empty()) begin_document();
  auto document = other.document_starts_.begin();
  for (uint32_t sentence = 0; sentence < other.size(); ++sentence) {
    if (runtime != nullptr) runtime->stop_if_cancelled();
    if (document != other.document_starts_.end() && *document == sentence) {
      begin_document();
      ++document;
    }
    by_type ? append_by_type(sentence) : append(other, sentence);
  }
}

Corpus Corpus::subset(std::span<const uint32_t> sentences) const {
  Corpus chosen = sibling();
  auto last_document = document_starts_.begin();
  for (const uint32_t sentence : sentences) {
    const auto document = std::upper_bound(document_starts_.begin(), document_starts_.end(), sentence);
    if (document != last_document) chosen.begin_document();
    last_document = document;
    chosen.append(*this, sentence);
  }
  return chosen;
}

void Corpus::set_tags(std::vector<Tag> tags) {
  if (tags.size() != tags_.size()) throw std::logic_error("set_tags needs one tag a token");
  tags_ = std::move(tags);
}

void Corpus::clear_tags() { std::fill(tags_.begin(), tags_.end(), no_tag); }

Corpus Corpus::retagged(const std::function<std::string_view(uint32_t token)>& tag_of) const {
  Corpus copy = *this;
  copy.symbols_ = std::make_shared<Symbols>(Symbols{vocabulary()});
  for (uint32_t token = 0; token < token_count(); ++token) copy.set_tag(token, tag_of(token));
  return copy;
}

void Corpus::set_asked(uint32_t token, Asked asked) {
  if (token >= asked_.size() && asked == Asked::no) return;
  if (token >= asked_.size()) asked_.resize(token + 1);
  asked_[token] = asked;
}

void Corpus::set_source(uint32_t sentence, Source source) {
  if (sentence >= sources_.size() && !source.document) return;
  if (sentence >= sources_.size()) sources_.resize(sentence + 1);
  sources_[sentence] = std::move(source);
}

void Corpus::set_sources(uint32_t first, uint32_t count, const std::shared_ptr<const Document>& document) {
  for (uint32_t sentence = 0; sentence < count; ++sentence) set_source(first + sentence, {document, sentence});
}

const Corpus::Source& Corpus::source(uint32_t sentence) const {
  static const Source unknown;
  return sentence < sources_.size() ? sources_[sentence] : unknown;
}

void Corpus::set_origin(Origin origin) {
  std::fill(origins_.begin(), origins_.end(), static_cast<uint8_t>(origin));
}

void Corpus::scale_weights(float factor) {
  for (float& weight : weights_) weight *= factor;
}

Sentences Corpus::view() const {
  return cotag_sentences{.size = sizeof(cotag_sentences),
                         .words = symbols_->words.view(),
                         .sentence_count = size(),
                         .document_count = static_cast<uint32_t>(document_starts_.size()),
                         .sentence_starts = sentence_starts_.data(),
                         .document_starts = document_starts_.data(),
                         .word_ids = words_.data(),
                         .tags = tags_.data(),
                         .weights = weights_.data(),
                         .origins = origins_.data()};
}

uint32_t Corpus::tagged_count() const {
  return static_cast<uint32_t>(tags_.size()) -
         static_cast<uint32_t>(std::count(tags_.begin(), tags_.end(), no_tag));
}

std::vector<std::string> Corpus::used_tags() const {
  std::vector<bool> used(tag_names().size());
  for (const Tag tag : tags_) {
    if (tag != no_tag) used[tag] = true;
  }
  std::vector<std::string> names;
  for (uint32_t tag = 0; tag < used.size(); ++tag) {
    if (used[tag]) names.emplace_back(tag_names()[tag]);
  }
  return names;
}

std::vector<Corpus::Respelled>::const_iterator Corpus::respelled_from(uint32_t token) const {
  return std::partition_point(respelled_.begin(), respelled_.end(),
                              [token](const Respelled& each) { return each.token < token; });
}

std::string_view Corpus::written(uint32_t token) const {
  const auto found = respelled_from(token);
  if (found != respelled_.end() && found->token == token) return found->bytes;
  return symbols_->words[words_[token]];
}

std::string_view Corpus::tag_name(uint32_t token) const {
  return tags_[token] == no_tag ? std::string_view() : symbols_->tags[tags_[token]];
}

std::string Corpus::place(uint32_t sentence) const {
  if (lines_[sentence] > 0) return fmt::format("{}:{}", name_, lines_[sentence]);
  return fmt::format("sentence {} of {}", sentence + 1, name_.empty() ? "the corpus" : name_);
}

}  // namespace cotag
