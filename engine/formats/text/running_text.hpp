// Sentences and words from running text, raw or tokenized, for every format that can hold some.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "engine/formats/stream/builder.hpp"
#include "engine/text/tokenizer.hpp"

namespace cotag {

class RunningText {
 public:
  RunningText(Input& input, Builder& builder) : input_(input), builder_(builder) {}

  // Follows the options, or else these lines. Where they give no sign, the last choice stands.
  void choose(std::span<const std::string_view> lines, bool raw_by_default = false);
  // For a layout that has made the choice.
  void set_raw(bool raw);
  bool is_raw() const { return raw_; }

  // Stores the text whole, with a line end after it.
  void add(std::string_view text, uint32_t line);
  // The tokenizer is made on first use, which keeps ICU away from tokenized input.
  Tokenizer& tokenizer();
  void note_dictionary();

 private:
  Input& input_;
  Builder& builder_;
  std::optional<Tokenizer> tokenizer_;
  bool raw_ = false;
  bool chosen_ = false;
  bool dictionary_noted_ = false;
};

}  // namespace cotag
