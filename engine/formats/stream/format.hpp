// A format is one source file that defines one of these, and its line in formats.cpp.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "engine/formats/stream/input.hpp"
#include "engine/formats/stream/writer.hpp"

namespace cotag {

inline constexpr std::string_view document_mark = "-DOCSTART-";

class Builder;
class Parser;
struct Layout;

// A format whose writer has a source file of its own declares it with this.
using MakeWriter = std::unique_ptr<Writer>(const WriteOptions& options);

struct Format {
  std::string_view name;        // as --format and --to take it
  std::string_view aliases;     // with spaces between them
  std::string_view extensions;  // of the outputs that it is the default for
  std::string_view title;       // as messages and the page call it
  // How the sample says that it is of this format, as a clause, or empty if it does not. That is taken at its
  // word. Null for a format that only the rules of detect/ can tell.
  std::string (*announcement)(const Input& input);
  std::unique_ptr<Parser> (*parser)(Input& input, const Layout& layout, Builder& builder);
  MakeWriter* writer;          // null when it cannot be written anew
  bool writes_sheets = false;  // it has room for guesses that no reader takes for tags
  bool splices = false;        // its parser leaves pieces for `--to same`
};

std::span<const Format* const> formats();
// `option` is for the message when there is no such format.
const Format& format_named(std::string_view name, std::string_view option);

}  // namespace cotag
