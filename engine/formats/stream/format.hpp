// A format is one source file that defines one of these, and its line in formats.cpp.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "engine/formats/stream/builder.hpp"
#include "engine/formats/stream/input.hpp"
#include "engine/formats/stream/writer.hpp"

namespace cotag {

inline constexpr std::string_view document_mark = "-DOCSTART-";

// Is given every line of a file, those of the sample too.
class Parser {
 public:
  Parser(Input& input, Builder& builder) : input_(input), builder_(builder) {}
  virtual ~Parser() = default;

  virtual void read(std::string_view line, uint32_t number) = 0;
  virtual void finish() { builder_.end_sentence(); }

 protected:
  Input& input_;
  Builder& builder_;
};

struct Format {
  std::string_view name;
  std::string_view aliases;     // with spaces between them
  std::string_view extensions;  // of the outputs that it is the default for
  std::string_view title;
  bool (*recognize)(const Input& input);
  std::unique_ptr<Parser> (*parser)(Input& input, Builder& builder);
  std::unique_ptr<Writer> (*writer)(const WriteOptions& options);  // null when it is only read
  bool writes_sheets = false;
};

template <class Kind>
std::unique_ptr<Parser> make_parser(Input& input, Builder& builder) {
  return std::make_unique<Kind>(input, builder);
}

template <class Kind>
std::unique_ptr<Writer> make_format_writer(const WriteOptions& options) {
  return std::make_unique<Kind>(options);
}

// In the order in which they are asked to recognize an input. The last takes anything.
std::span<const Format* const> formats();
// `option` is for the message when there is no such format.
const Format& format_named(std::string_view name, std::string_view option);
// The format that the options name, else the first that recognizes the sample.
const Format& format_of(const Input& input);

}  // namespace cotag
