// Views of the sentences and tagsets that the host passes.
#pragma once

#include <cotag/plugin.h>

#include <cotag/sdk/string_table.hpp>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace cotag::sdk {

using Tag = cotag_tag_id;
using WordId = uint32_t;
inline constexpr Tag no_tag = COTAG_NO_TAG;

class Sentences {
 public:
  Sentences(const cotag_sentences& raw) : raw_(raw) {}

  const cotag_sentences& raw() const { return raw_; }
  uint32_t size() const { return raw_.sentence_count; }
  uint32_t token_count() const { return start(size()); }
  uint32_t start(uint32_t sentence) const { return raw_.sentence_starts[sentence]; }
  uint32_t length(uint32_t sentence) const { return start(sentence + 1) - start(sentence); }
  float weight(uint32_t sentence) const { return raw_.weights[sentence]; }
  uint8_t origin(uint32_t sentence) const { return raw_.origins[sentence]; }

  std::span<const WordId> words() const { return {raw_.word_ids, token_count()}; }
  std::span<const Tag> tags() const { return {raw_.tags, token_count()}; }
  std::span<const WordId> words(uint32_t sentence) const { return part(raw_.word_ids, sentence); }
  std::span<const Tag> tags(uint32_t sentence) const { return part(raw_.tags, sentence); }

  // A sentence's share of any array that has one item a token.
  template <class Item>
  std::span<Item> part(Item* items, uint32_t sentence) const {
    return {items + start(sentence), length(sentence)};
  }

  uint32_t type_count() const { return raw_.words.count; }
  std::string_view spelling(WordId word) const { return string_at(raw_.words, word); }

  uint32_t document_count() const { return raw_.document_count; }
  // The first sentence of a document; for document_count(), the end of the last.
  uint32_t document_start(uint32_t document) const {
    return document < document_count() ? raw_.document_starts[document] : size();
  }

 private:
  cotag_sentences raw_;
};

inline std::optional<Sentences> if_present(const cotag_sentences* raw) {
  return raw == nullptr ? std::nullopt : std::optional<Sentences>(*raw);
}

// Tokens [begin, end) of a sentence.
struct Span {
  uint32_t begin = 0;
  uint32_t end = 0;
  uint16_t type = 0;
  bool operator==(const Span&) const = default;
};

class Tags {
 public:
  Tags(const cotag_tagset& raw) : raw_(raw) {}

  uint32_t size() const { return raw_.names.count; }
  std::string_view name(Tag tag) const { return string_at(raw_.names, tag); }
  bool are_spans() const { return raw_.span_type_count > 0; }
  uint32_t span_type_count() const { return raw_.span_type_count; }
  uint8_t role(Tag tag) const {
    return are_spans() && tag < size() ? raw_.span_roles[tag] : uint8_t{COTAG_SPAN_OUTSIDE};
  }
  uint16_t span_type(Tag tag) const { return raw_.span_types[tag]; }

  // The tag with this role and type; the type of O is span_type_count().
  Tag span_tag(uint8_t wanted_role, uint32_t type) const {
    for (Tag tag = 0; are_spans() && tag < size(); ++tag) {
      if (role(tag) == wanted_role && span_type(tag) == type) return tag;
    }
    return no_tag;
  }

  // `before` is no_tag at the start of a sentence.
  bool may_follow(Tag before, Tag tag) const {
    if (role(tag) != COTAG_SPAN_INSIDE) return true;
    return role(before) != COTAG_SPAN_OUTSIDE && span_type(before) == span_type(tag);
  }

  // A stray inside tag opens a span, as in the CoNLL scorer.
  std::vector<Span> spans(std::span<const Tag> tags) const {
    std::vector<Span> found;
    for (uint32_t at = 0; at < tags.size(); ++at) {
      if (role(tags[at]) == COTAG_SPAN_OUTSIDE) continue;
      if (role(tags[at]) == COTAG_SPAN_INSIDE && at > 0 && may_follow(tags[at - 1], tags[at])) {
        found.back().end = at + 1;
      } else {
        found.push_back({at, at + 1, span_type(tags[at])});
      }
    }
    return found;
  }

 private:
  cotag_tagset raw_;
};

}  // namespace cotag::sdk
