// Sentences and words from running text, raw or tokenized, for every format that can hold some.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "engine/core/text/splitting/tokenizer.hpp"
#include "engine/formats/parsing/builder.hpp"

namespace cotag {

class RunningText {
 public:
  RunningText(Input& input, Builder& builder) : input_(input), builder_(builder) {}

  // For text that no sample shows: follows the options, or else these lines. Where they give no sign, the last
  // choice stands.
  void choose(std::span<const std::string_view> lines, bool raw_by_default = false);
  bool is_raw() const { return raw_.value_or(false); }

  // The text that is added next is one sentence, whatever the options say.
  void keep_whole() { is_whole_ = true; }
  // Of that text, which keeps it if it is one sentence.
  void set_id(std::string id) { id_ = std::move(id); }
  // Of a record whose text is added next.
  void begin_record(std::string id, Document::Metadata metadata) {
    if (input_.options.presegmented) id_ = id;
    builder_.begin_record(std::move(id), std::move(metadata));
  }
  // Stores the text whole, with a line end after it.
  void add(std::string_view text, uint32_t line);
  // The same as a layout says, which with `detect` leaves the choice to each text.
  void add(Tokenization how, std::string_view text, uint32_t line, bool raw_by_default = false) {
    how == Tokenization::detect ? choose({&text, 1}, raw_by_default) : set_raw(how == Tokenization::raw);
    add(text, line);
  }
  // The tokenizer is made on first use, which keeps ICU away from tokenized input.
  Tokenizer& tokenizer();
  void note_dictionary();

 private:
  void set_raw(bool raw);

  Input& input_;
  Builder& builder_;
  std::optional<Tokenizer> tokenizer_;
  std::optional<bool> raw_;
  std::string id_;
  bool is_whole_ = false;
  bool dictionary_noted_ = false;
};

}  // namespace cotag
