#include "engine/formats/parsing/whole_file.hpp"

#include "engine/formats/bytes/lines.hpp"

namespace cotag {
namespace {

constexpr size_t most_whole_bytes = size_t{256} << 20U;

void add_line(const Input& input, std::string_view line, uint32_t number, std::string& text) {
  if (text.size() + line.size() > most_whole_bytes) {
    input.refuse(number,
                 "a file of this format is read whole, and {} MB is the limit. Split it, and give the folder.",
                 most_whole_bytes >> 20U);
  }
  text.append(line).push_back('\n');
}

}  // namespace

void WholeFileParser::read(std::string_view line, uint32_t number) { add_line(input_, line, number, whole_); }

void WholeFileParser::finish() { parse(whole_); }

std::string read_text(const Input& input, const std::string& path) {
  Lines lines(input.runtime, open_bytes(input.runtime, path), path, input.options.encoding);
  std::string text;
  for (std::string_view line; lines.next(line);) add_line(input, line, lines.number(), text);
  return text;
}

}  // namespace cotag
