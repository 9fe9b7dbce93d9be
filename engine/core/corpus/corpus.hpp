// Sentences as flat arrays of interned words and tags.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/corpus/tagset.hpp"

namespace cotag {

class Runtime;
struct Document;

enum class Origin : uint8_t {
  gold = COTAG_ORIGIN_GOLD,
  automatic = COTAG_ORIGIN_AUTOMATIC,
  noisy = COTAG_ORIGIN_NOISY
};

// Whether a sheet asked for a word's tag, and how the word was picked.
enum class Asked : uint8_t { no, chosen, at_random };

// Copies and siblings share their word and tag ids. Adding a string that is new to them must not overlap with
// any other use of them; all else is safe in many threads.
class Corpus {
 public:
  // Where a sentence came from. The corpus only carries it along, for those who write the sentence or split it.
  struct Source {
    std::shared_ptr<const Document> document;  // null when unknown
    uint32_t sentence = 0;
  };

  // Tags get ids as they come.
  Corpus() = default;
  // Tags have the tagset's ids, and any other tag becomes unknown.
  explicit Corpus(const Tagset& tagset);

  // An empty corpus with the same ids.
  Corpus sibling() const;
  bool shares_ids() const { return symbols_.use_count() > 1; }
  // A copy that shares nothing.
  Corpus detached() const;

  // An empty tag is unknown. The word is interned in NFC and without variants, and its own bytes are kept.
  void add_word(std::string_view word, std::string_view tag = {});
  // The same for a word that the vocabulary has as it is written.
  void add_known_word(WordId word, std::string_view tag) {
    tags_.push_back(tag.empty() ? no_tag : intern_tag(tag));
    words_.push_back(word);
  }
  // Does nothing when the sentence has no word.
  void end_sentence(uint32_t line = 0, float weight = 1, Origin origin = Origin::gold);
  void begin_document();
  // Drops the words since the last end_sentence.
  void drop_open_sentence();

  // How far a corpus had come, between two sentences.
  struct Mark {
    uint32_t sentences, documents, words, tags;
    bool document_pending;
  };
  Mark mark() const;
  // Forgets all that was added since, new ids too, so these must not be shared. It needs no memory.
  void roll_back(const Mark& mark);

  // A sentence of any corpus, with its tags, weight, origin and source.
  void append(const Corpus& other, uint32_t sentence);
  // All of one, with its documents. With a runtime it can be cancelled.
  void append(const Corpus& other, const Runtime* runtime = nullptr);
  // These sentences in a sibling; those that were in different documents still are.
  Corpus subset(std::span<const uint32_t> sentences) const;

  void set_tags(std::vector<Tag> tags);
  void set_tag(uint32_t token, std::string_view tag) { tags_[token] = tag.empty() ? no_tag : intern_tag(tag); }
  // After it, set_tag cannot fail on this tag.
  Tag intern_tag(std::string_view tag);
  void clear_tags();
  // A copy with ids of its own and other tags, which may be any.
  Corpus retagged(const std::function<std::string_view(uint32_t token)>& tag_of) const;
  // One a token.
  void set_asked(std::vector<Asked> asked) { asked_ = std::move(asked); }
  void set_asked(uint32_t token, Asked asked);
  void set_weight(uint32_t sentence, float weight) { weights_[sentence] = weight; }
  // The source must have the same words.
  void set_source(uint32_t sentence, Source source);
  // For so many sentences, which are all of the document's.
  void set_sources(uint32_t first, uint32_t count, const std::shared_ptr<const Document>& document);
  // For every sentence.
  void set_origin(Origin origin);
  void scale_weights(float factor);

  // Lasts until this corpus, or the ids that it shares, change.
  Sentences view() const;
  uint32_t size() const { return static_cast<uint32_t>(weights_.size()); }
  bool empty() const { return weights_.empty(); }
  uint32_t token_count() const { return sentence_starts_.back(); }
  uint32_t tagged_count() const;
  bool opens_document(uint32_t sentence) const {
    return std::binary_search(document_starts_.begin(), document_starts_.end(), sentence);
  }
  // Whether it says of any word that it was asked for.
  bool is_sheet() const {
    return std::any_of(asked_.begin(), asked_.end(), [](Asked each) { return each != Asked::no; });
  }

  const StringTable& vocabulary() const { return symbols_->words; }
  const StringTable& tag_names() const { return symbols_->tags; }
  // The names of the tags that its words have.
  std::vector<std::string> used_tags() const;
  // A token as the user wrote it. A NUL follows it.
  std::string_view written(uint32_t token) const;
  // Empty when unknown.
  std::string_view tag_name(uint32_t token) const;

  Asked asked(uint32_t token) const { return token < asked_.size() ? asked_[token] : Asked::no; }

  // The file, or another name for messages.
  const std::string& name() const { return name_; }
  void set_name(std::string name) { name_ = std::move(name); }
  uint32_t line(uint32_t sentence) const { return lines_[sentence]; }
  // Unknown for a sentence past the end.
  const Source& source(uint32_t sentence) const;
  // "FILE:LINE", or the sentence's number when it came from no file.
  std::string place(uint32_t sentence) const;

 private:
  struct Symbols {
    StringTable words;
    StringTable tags;
    bool closed_tags = false;
    Variants variants;
  };
  struct Respelled {
    uint32_t token;
    std::string bytes;
  };

  void end_sentence_as(const Corpus& other, uint32_t sentence);
  std::vector<Respelled>::const_iterator respelled_from(uint32_t token) const;

  std::shared_ptr<Symbols> symbols_ = std::make_shared<Symbols>();
  std::string name_;
  std::vector<WordId> words_;
  std::vector<Tag> tags_;
  std::vector<uint32_t> sentence_starts_{0};
  std::vector<uint32_t> document_starts_;
  std::vector<float> weights_;
  std::vector<uint8_t> origins_;
  std::vector<uint32_t> lines_;
  std::vector<Respelled> respelled_;
  std::vector<Asked> asked_;     // up to the last token that has a mark
  std::vector<Source> sources_;  // up to the last sentence that has one
  bool document_pending_ = false;
};

}  // namespace cotag
