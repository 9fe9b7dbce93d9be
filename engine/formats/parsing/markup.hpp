// The elements of XML and SGML that stand around the lines of a corpus.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/parsing/builder.hpp"

namespace cotag {

// Such as <s id="1">, </s> or <g/>.
struct Element {
  // Hardly any text has such a one, as it may have <unk> or <laughs>.
  bool is_plainly_markup() const { return closes || is_empty || has_attributes; }

  std::string_view name;
  size_t length = 0;
  bool closes = false;
  bool is_empty = false;  // or a declaration
  bool has_attributes = false;
};

inline constexpr std::string_view sentence_elements = "s sent sentence";

// The one that the text starts with.
std::optional<Element> element_at(std::string_view text);
// Parts of a start tag. The value is as it is written there, and the whole has the blanks before it.
struct Attribute {
  std::string_view name;
  std::string_view value;
  std::string_view whole;
};
std::vector<Attribute> attributes_of(std::string_view tag);

// The name of the first element, if the input starts with one, past any declarations and comments.
std::string_view xml_root(const Input& input);
// The comment that names the columns of vertical text starts so.
inline constexpr std::string_view vertical_declaration = "<!-- #vrt positional-attributes:";
std::string vertical_announcement(const Input& input);

// The first element of a text that is plainly markup.
std::string_view markup_in(std::string_view text);
// For text that is about to be split into words. Warns once for each input.
void warn_of_markup(const Input& input, std::string_view text, uint32_t line);

// With the characters that its references stand for. One that XML does not define stays as it is.
std::string without_references(std::string_view text);
// For text and for the value of an attribute, on one line.
std::string escaped_for_xml(std::string_view text);

// A word of vertical text keeps its quotes.
std::string escaped_for_vertical(std::string_view text);

enum class Break { none, sentence, paragraph, document };
void make_break(Break kind, Builder& builder);

// How an input uses elements.
struct Markup {
  // A line without the elements at its edges, and what those end or begin.
  struct Line {
    std::string_view content;
    Break before = Break::none;
    Break after = Break::none;
    std::string_view opener;  // the element that makes the break before, if it has attributes
  };
  Line strip(std::string_view line) const { return present ? strip_known(line) : Line{line}; }
  // The same whatever their names.
  Line without_any(std::string_view line) const { return take_off(line, false); }
  Break break_at(const Element& element) const;

  bool present = false;
  std::set<std::string, std::less<>> around_sentences;  // beside those that always are, such as s and p
  std::set<std::string, std::less<>> at_edges;  // any other is taken off only where a line has nothing else

 private:
  Line strip_known(std::string_view line) const;
  Line take_off(std::string_view line, bool known) const;
};

// The break before a line, with the id and the metadata that its attributes give.
void make_break(const Markup::Line& line, Builder& builder);

}  // namespace cotag
