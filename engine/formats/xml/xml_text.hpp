// The running text of an XML document, with the place in the file of all that is in it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/document/document.hpp"
#include "engine/formats/xml/xml.hpp"

namespace cotag {

// In `resp`, it marks an element that cotag has added. With a hyphen and a name it marks an attribute.
inline constexpr std::string_view own_mark = "#cotag";

struct XmlText {
  // What cotag puts around text.
  enum Wrapper : uint8_t { punctuation = 1, word = 2, phrase = 4 };

  // An element or a stretch of characters, in the order of the file.
  struct Node {
    enum class Kind : uint8_t {
      characters,  // byte for byte as in the file
      atom,        // such as a reference: nothing can be put inside it
      sealed,      // an element of which the same holds
      reading,     // such as <choice>, which a word should lie around
      element,
    };
    bool is_empty() const { return text_begin >= text_end; }

    Kind kind = Kind::element;
    bool takes_wrappers = true;  // around its children
    uint8_t fits_in = 0;         // the wrappers that may hold it
    uint32_t begin = 0;
    uint32_t end = 0;
    uint32_t text_begin = UINT32_MAX;
    uint32_t text_end = 0;
    uint32_t parent = 0;
    uint32_t next = 0;  // the node after it and all that it holds
  };

  // A word or a name that the file marks. A word may come in parts.
  struct Marked {
    pugi::xml_node element;
    uint32_t first_node = 0;
    uint32_t last_node = 0;
  };

  // A paragraph, or a sentence that the file marks.
  struct Block {
    uint32_t text_begin = 0;
    uint32_t text_end = 0;
    uint32_t line = 0;
    bool opens_paragraph = false;
    pugi::xml_node sentence;
    pugi::xml_node document;  // that starts here
  };

  // What the text from an offset on is cited by, and who says it.
  struct Place {
    uint32_t text_begin = 0;
    Document::Metadata metadata;
  };

  std::string_view between(uint32_t begin, uint32_t end) const {
    return std::string_view(text).substr(begin, end - begin);
  }
  uint32_t begin_of(const Marked& marked) const { return nodes[marked.first_node].text_begin; }
  uint32_t end_of(const Marked& marked) const { return nodes[marked.last_node].text_end; }

  std::string text;
  std::vector<Node> nodes{Node()};  // the first holds all
  std::vector<uint32_t> leaves;
  std::vector<Block> blocks;
  std::vector<Place> places;
  std::vector<Marked> words;
  std::vector<Marked> names;
  // In a file that is given back, the tags that cotag has added before. They are in no node.
  std::vector<std::pair<uint32_t, uint32_t>> own_tags;
};

bool is_tei(std::string_view root);
// Refuses a document of which it cannot tell where the text is.
XmlText read_xml_text(const Input& input, const Xml& xml);

}  // namespace cotag
