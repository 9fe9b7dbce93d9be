// Puts TEI's elements for words, names and sentences into an XML file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/formats/splicing/splice.hpp"
#include "engine/formats/xml/xml_text.hpp"

namespace cotag {

// The blocks come in their order.
class XmlMarkup {
 public:
  XmlMarkup(const Xml& xml, XmlText running);

  void annotate(const XmlText::Block& block, const PieceWords& words, Splice& splice);
  void finish(const PieceWords& words, Splice& splice);

  const XmlText text;  // whose elements are gone by the time of writing

 private:
  struct Edit;
  using Stretches = std::vector<std::pair<uint32_t, uint32_t>>;

  Stretches stretches_for(uint32_t begin, uint32_t end, XmlText::Wrapper wrapper) const;
  bool gather(uint32_t parent, uint32_t leaf, uint32_t begin, uint32_t end, XmlText::Wrapper wrapper,
              Stretches& found) const;
  void wrap(const Stretches& stretches, std::string_view name, const std::string& attributes,
            const std::string& inside, std::vector<Edit>& edits) const;
  void mark_token(const PieceWords& words, const Document::Range& token, uint32_t begin, uint32_t end,
                  std::vector<Edit>& edits);
  void mark_name(std::string_view type, uint32_t begin, uint32_t end, std::vector<Edit>& edits);
  void drop_own_tags(size_t before, Splice& splice);

  std::string prefix_;                                       // of the namespace
  std::vector<std::pair<uint32_t, std::string>> word_tags_;  // the start tags of the words that the file marks
  size_t dropped_ = 0;
  size_t unplaced_words_ = 0;
  size_t unplaced_names_ = 0;
};

}  // namespace cotag
