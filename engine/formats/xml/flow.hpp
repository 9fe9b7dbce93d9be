// Joins the characters that are read from XML, with one space wherever the file parts them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <utility>

#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/splitting/broken_words.hpp"
#include "engine/core/text/splitting/sentence_rules.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/xml/xml_text.hpp"

namespace cotag {

class Flow {
 public:
  enum class Gap { none, space, line_end, line_break };

  explicit Flow(const Xml& xml) : xml_(xml) {}

  uint32_t open(XmlText::Node::Kind kind, uint8_t fits_in, size_t begin) {
    made.nodes.push_back(
        {.kind = kind, .fits_in = fits_in, .begin = static_cast<uint32_t>(begin), .parent = parent_});
    return parent_ = static_cast<uint32_t>(made.nodes.size() - 1);
  }

  void close(size_t end) {
    XmlText::Node& node = made.nodes[parent_];
    node.end = static_cast<uint32_t>(end);
    node.next = static_cast<uint32_t>(made.nodes.size());
    node.text_end = static_cast<uint32_t>(made.text.size());
    parent_ = node.parent;
  }

  void add(XmlText::Node::Kind kind, std::string_view text, size_t begin, size_t end) {
    if (text.empty()) return;
    in_block_ ? join(text) : begin_block(begin);
    gap_ = Gap::none;
    glued_ = broken_ = false;
    const auto here = static_cast<uint32_t>(made.text.size());
    if (made.places.empty() ? !place.empty() : made.places.back().metadata != place)
      made.places.push_back({here, place});
    made.leaves.push_back(open(kind, UINT8_MAX, begin));
    for (uint32_t node = parent_; made.nodes[node].text_begin > here; node = made.nodes[node].parent)
      made.nodes[node].text_begin = here;
    made.text += text;
    made.blocks.back().text_end = static_cast<uint32_t>(made.text.size());
    close(end);
  }

  void part(Gap gap) { gap_ = std::max(gap_, gap); }
  // No blank counts between the last character and the next. `broken` says that a line's end is there.
  void glue(bool broken) {
    glued_ = true;
    broken_ = broken_ || broken;
  }

  void end_block(bool ends_paragraph) {
    in_block_ = false;
    next.opens_paragraph = next.opens_paragraph || ends_paragraph;
  }

  XmlText made;
  XmlText::Block next;
  Document::Metadata place;

 private:
  void begin_block(size_t begin) {
    made.text += '\n';
    next.text_begin = static_cast<uint32_t>(made.text.size());
    next.line = xml_.line_at(begin);
    made.blocks.push_back(std::exchange(next, {.sentence = next.sentence}));
    in_block_ = true;
  }

  void join(std::string_view text) {
    const std::string_view last = final_character(made.text);
    const std::string_view before(made.text.data(), made.text.size() - last.size());
    const bool has_hyphen = (broken_ || gap_ == Gap::line_break) && is_among(last, "- ‐ \u00AD ¬ ⸗") &&
                            (last_properties(before) & (COTAG_CHAR_LETTER | COTAG_CHAR_MARK)) != 0 &&
                            (first_properties(text) & COTAG_CHAR_LETTER) != 0;
    if (has_hyphen && (!is_among(last, "- ‐") || !is_own_hyphen(before, text))) return cut_to(before.size());
    const bool runs_on =
        gap_ >= Gap::line_end && is_beyond_ascii(text[0]) && gap_between_sentences(made.text).empty();
    if (gap_ != Gap::none && !glued_ && !has_hyphen && !runs_on) made.text += ' ';
  }

  // Before a capital, or in a word that has one elsewhere too.
  bool is_own_hyphen(std::string_view before, std::string_view after) {
    if ((first_properties(after) & COTAG_CHAR_UPPER) != 0) return true;
    if (!broken_words_) broken_words_ = std::make_unique<BrokenWords>(std::array{xml_.text()});
    return broken_words_->evidence(before, after) < 0;
  }

  void cut_to(size_t size) {
    made.text.resize(size);
    for (uint32_t node = made.leaves.back(); node != 0; node = made.nodes[node].parent)
      made.nodes[node].text_end = std::min(made.nodes[node].text_end, static_cast<uint32_t>(size));
    if (made.nodes[made.leaves.back()].is_empty()) made.leaves.pop_back();
  }

  const Xml& xml_;
  std::unique_ptr<BrokenWords> broken_words_;
  uint32_t parent_ = 0;
  Gap gap_ = Gap::none;
  bool glued_ = false;
  bool broken_ = false;
  bool in_block_ = false;
};

}  // namespace cotag
