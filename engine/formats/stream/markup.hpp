// The elements of XML and SGML that stand around the lines of a corpus.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "engine/formats/stream/builder.hpp"

namespace cotag {

// Such as <s id="1">, </s> or <g/>.
struct Element {
  std::string_view name;
  size_t length = 0;
  bool closes = false;
};

// The one that the text starts with.
std::optional<Element> element_at(std::string_view text);
// The name of the first element, if the input starts with one, past any declarations and comments.
std::string_view xml_root(const Input& input);
// The first closing element of a line. Hardly any text has one that is not markup.
std::string_view closing_element_in(std::string_view line);

enum class Break { none, sentence, document };
void make_break(Break kind, Builder& builder);

// How an input uses elements.
struct Markup {
  // A line without the elements at its edges, and what those end or begin.
  struct Line {
    std::string_view content;
    Break before = Break::none;
    Break after = Break::none;
  };
  Line strip(std::string_view line) const;
  Break break_at(const Element& element) const;

  bool present = false;
  std::set<std::string, std::less<>> around_sentences;  // beside those that always are, such as s and p
  std::set<std::string, std::less<>> among_words;       // which are left in their lines
};

}  // namespace cotag
