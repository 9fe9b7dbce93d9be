// What a format writes in order to be read.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>

#include "engine/formats/parsing/builder.hpp"
#include "engine/formats/stream/format.hpp"

namespace cotag {

// Is given every line of a file, those of the sample too. It obeys a layout, which outlasts it, and does not
// look at the sample.
class Parser {
 public:
  Parser(Input& input, Builder& builder) : input_(input), builder_(builder) {}
  virtual ~Parser() = default;

  virtual void read(std::string_view line, uint32_t number) = 0;
  virtual void finish() { builder_.end_sentence(); }
  // After `finish`, adds the next of what it has held back, so that a long file comes in passages too. False
  // when nothing was left.
  virtual bool add_more() { return false; }

 protected:
  Input& input_;
  Builder& builder_;
};

// For the formats whose files are single documents that make sense only as a whole.
class WholeFileParser : public Parser {
 public:
  using Parser::Parser;

  void read(std::string_view line, uint32_t number) final { add_line(line, number, whole_); }
  void finish() final {
    whole_.shrink_to_fit();
    parse(whole_);
  }

 protected:
  // The text lasts as long as the parser, or until it is forgotten.
  virtual void parse(std::string_view text) = 0;
  void forget_text() { std::string().swap(whole_); }

  void add_line(std::string_view line, uint32_t number, std::string& text) const {
    constexpr size_t most_bytes = size_t{256} << 20U;
    if (text.size() + line.size() > most_bytes) {
      input_.refuse(
          number, "a file of this format is read whole, and {} MB is the limit. Split it, and give the folder.",
          most_bytes >> 20U);
    }
    text.append(line).push_back('\n');
  }

 private:
  std::string whole_;
};

template <class Kind>
std::unique_ptr<Parser> make_parser(Input& input, [[maybe_unused]] const Layout& layout, Builder& builder) {
  if constexpr (std::is_constructible_v<Kind, Input&, Builder&>) {
    return std::make_unique<Kind>(input, builder);
  } else {
    return std::make_unique<Kind>(input, layout, builder);
  }
}

}  // namespace cotag
