// What the parser of a format knows of its file, and how it speaks of it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/base/error.hpp"
#include "engine/formats/office/office.hpp"
#include "engine/formats/stream/reader.hpp"

namespace cotag {

// Shared by the files of a folder, so that what holds for all of them is said once.
struct Remarks {
  std::set<std::string> notes;
  size_t flaws = 0;
  bool asides = false;  // of XML have been spoken of
  bool markup = false;  // has been warned of
};

struct Input {
  const Runtime& runtime;
  const ReadOptions& options;
  Remarks& remarks;
  std::string name;
  std::string extension;                 // lower case, without the dot or that of a compression
  std::vector<std::string_view> sample;  // the first lines
  bool slow = false;                     // the input fell silent before the sample was full
  std::vector<std::string> facts;        // for Reader::description
  bool follows_column = false;           // whether the parser has a use for --column
  bool follows_word_column = false;
  bool follows_tiers = false;
  bool follows_elements = false;
  bool gives_back = false;   // the parser is to say where annotations go
  bool is_document = false;  // so empty lines part only its paragraphs
  OfficeFile office;
  size_t offset = 0;    // of the line in hand, in the text that all lines make with one byte for each end
  size_t marks = 0;     // the byte-order marks that it has lost, but for the file's own
  bool marked = false;  // it starts with a byte-order mark

  bool expects_labels() const { return options.expect == Expect::labelled; }
  bool expects_text() const { return options.expect == Expect::text; }
  // Whether its tags will be learned from, or be the gold.
  bool teaches() const { return !expects_text() && !options.passes_on; }
  // Whether the options ask for a layer of this name that is not well known.
  bool wants_layer(std::string_view layer) const;
  // Whether they ask for morphemes and their glosses.
  bool wants_morphemes() const;
  bool format_named() const { return !options.format.empty(); }

  template <class... Values>
  [[noreturn]] void refuse(uint32_t line, fmt::format_string<Values...> message, Values&&... values) const {
    fail(Fault::input, "{}:{}: {}", name, line, fmt::format(message, std::forward<Values>(values)...));
  }
  [[noreturn]] void refuse_open_quote(uint32_t line) const;
  // Something at a line that looks wrong, but can be read.
  void flaw(uint32_t line, std::string_view message, bool fatal = false) const;
  // A choice that was made for the user.
  void note(const std::string& message, Level level = Level::note) const;
  void add_fact(const std::string& fact);
};

// `item` is what the input should have had, such as "sentence".
[[noreturn]] void refuse_empty(const std::string& name, std::string_view item = "sentence");

}  // namespace cotag
