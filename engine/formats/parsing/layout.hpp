// How to read an input: what detection found, and what a parser obeys.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/text/characters.hpp"
#include "engine/core/text/splitting/broken_words.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/stream/reader.hpp"

namespace cotag {

struct Format;

using NameSet = std::set<std::string, std::less<>>;

enum class Quoting {
  none,
  where_needed,  // quotes are taken off only where a spreadsheet would have had to add them
  anywhere,      // as in CSV, where a quoted cell may also span lines
};

struct Dialect {
  char separator = '\t';  // a space stands for any run of blanks
  Quoting quoting = Quoting::none;
  bool is_strict = false;          // a program wrote it, so no quote stands alone for itself
  bool merges_separators = false;  // columns were aligned with several tabs
};

// One item of a cell such as "NoSpaceAfter|EndOfSentence".
struct CellFlag {
  size_t column = npos;
  std::string item;
};

// Of a table, or of tokens such as word|lemma|TAG. They count from 0, and are npos when absent.
struct Columns {
  // Empty when the header has none.
  std::string_view heading(size_t column) const {
    return column < header.size() ? std::string_view(header[column]) : "";
  }
  // As a message calls it.
  std::string name(size_t column) const {
    const bool named = !heading(column).empty() && std::ranges::count(header, heading(column)) == 1;
    return named ? shown(heading(column)) : std::to_string(column + 1);
  }

  std::vector<std::string> header;  // empty when there is none
  size_t width = 0;                 // of most rows
  size_t word = 0;
  size_t tag = npos;
  size_t position = npos;  // in the sentence
  size_t sentence = npos;
  size_t document = npos;
  size_t text = npos;                     // the whole sentence, beside one of its words or each
  std::map<size_t, std::string> further;  // those that go along with the words, by their names in a passage
  NameSet usual_tags;                     // those of the sample
};

struct TableLayout {
  enum class Row {
    word,
    text,         // a sentence or more
    marked_text,  // the same, with its spans in the column of tags
    lists,        // the words of a sentence, and perhaps a tag for each
  };
  // How the rows show where the text had spaces.
  enum class Spaces { unknown, rows, glue, flag };

  Row row = Row::word;
  uint32_t first_line = 1;      // what comes before is a title or the header
  uint32_t declaring_line = 0;  // of a comment that names the columns
  bool has_references = false;  // as vertical text has for & and <
  bool is_bare = false;         // a workbook of cotag's, in which no cell has a guard
  bool ours = false;            // cotag wrote it, so empty tags are expected
  bool guarded = false;         // and its words still have their guards
  bool garbled = false;         // and a spreadsheet has opened it as Windows-1252
  size_t to_label = npos;       // and these columns say which words were asked for
  size_t drawn = npos;
  bool doubles_quotes = false;  // as Python's csv module does, even between tabs
  bool ignores_gaps = false;    // the header names a column of sentence ids
  bool knows_tags = false;      // the sample was long enough to show the usual ones
  CellFlag sentence_end;
  bool ends_at_final_marks = false;
  Spaces spaces = Spaces::unknown;
  CellFlag no_space_after;
};

struct PairLayout {
  // What a sentence is.
  enum class Unit {
    line,
    block,   // the lines up to a blank one, or to one that ends in a final mark
    column,  // a token a line, up to a blank line
  };

  Unit sentence = Unit::line;
  bool spans = false;      // so the tag of "York_E_LOC" is not just "LOC"
  bool compounds = false;  // a/TAG|b/TAG and a/TAG+b/TAG are two words
  // A token such as 1/2 or and/or has no tag, by the look of the file's tags.
  bool numbers_are_odd = false;
  bool plain_words_are_odd = false;
  NameSet plain_tags;  // but for these, which several words have
};

struct TextLayout {
  Tokenization tokenization = Tokenization::detect;  // `detect` leaves it to each line, as in a dialogue
  bool word_a_line = false;
  bool has_documents = false;
  size_t width = 0;  // in characters, at which paragraphs were wrapped; 0 when they were not
  std::optional<BrokenWords> broken_words;
};

// What follows the first word in a leaf of a tree.
enum class LeafRest { nothing, lemma, more_of_the_word };

struct JsonLayout {
  bool pairs = true;            // [["a", "X"], ["b", "Y"]] is one tagged sentence
  bool parallel_lists = false;  // [["a", "b"], ["X", "Y"]] is
  std::string text_key;         // where the spans show one that is no usual name for it
  NameSet span_keys;            // so an empty list under one of these means that a text has no names
  NameSet unfilled_keys;        // with nothing but placeholders
  std::map<std::string, std::string, std::less<>> further;  // the keys whose column has another name
};

// Of a word list or a gazetteer. With a header, `Columns` has the entries and their tags.
struct ListLayout {
  uint32_t first_line = 1;
  std::set<size_t> unused_columns;
  bool tags_first = false;
  bool untagged = false;  // each line is just a name
  bool lists_names = false;
};

// A parser looks at the parts that its format has.
struct Layout {
  void because(std::string_view rule, std::string text) {
    reasons.push_back({std::string(rule), std::move(text)});
  }

  const Format* format = nullptr;
  std::vector<Reason> reasons;
  Markup markup;
  Dialect dialect;
  Columns columns;
  TableLayout table;
  PairLayout pairs;
  TextLayout text;
  LeafRest leaf_rest = LeafRest::nothing;
  JsonLayout json;
  ListLayout list;
};

}  // namespace cotag
