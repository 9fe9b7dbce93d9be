// A format is one source file that defines one of these, and its line in formats.cpp.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

#include "engine/formats/stream/builder.hpp"
#include "engine/formats/stream/input.hpp"
#include "engine/formats/stream/writer.hpp"

namespace cotag {

inline constexpr std::string_view document_mark = "-DOCSTART-";

struct Layout;

// Is given every line of a file, those of the sample too. It obeys a layout, which outlasts it, and does not
// look at the sample.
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
  // How the sample says that it is of this format, as a clause, or empty if it does not. That is taken at its
  // word. Null for a format that only the rules of detect/ can tell.
  std::string (*announcement)(const Input& input);
  std::unique_ptr<Parser> (*parser)(Input& input, const Layout& layout, Builder& builder);
  std::unique_ptr<Writer> (*writer)(const WriteOptions& options);  // null when it is only read
  bool writes_sheets = false;
};

template <class Kind>
std::unique_ptr<Parser> make_parser(Input& input, [[maybe_unused]] const Layout& layout, Builder& builder) {
  if constexpr (std::is_constructible_v<Kind, Input&, Builder&>) {
    return std::make_unique<Kind>(input, builder);
  } else {
    return std::make_unique<Kind>(input, layout, builder);
  }
}

template <class Kind>
std::unique_ptr<Writer> make_format_writer(const WriteOptions& options) {
  return std::make_unique<Kind>(options);
}

std::span<const Format* const> formats();
// `option` is for the message when there is no such format.
const Format& format_named(std::string_view name, std::string_view option);

}  // namespace cotag
