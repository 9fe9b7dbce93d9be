// Adds the words of JSON records, with the tags or spans that go with them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/json/json_shapes.hpp"
#include "engine/formats/parsing/layout.hpp"
#include "engine/formats/text/running_text.hpp"

namespace cotag {

// A member of a record, with its key.
struct Keyed {
  explicit operator bool() const { return value != nullptr; }

  const Json* value = nullptr;
  std::string_view key;
};

class JsonSentences {
 public:
  JsonSentences(Input& input, const Layout& layout, Builder& builder)
      : input_(input), layout_(layout), builder_(builder), text_(input, builder) {}

  [[noreturn]] void refuse(std::string_view message) const { input_.refuse(line, "{}", message); }
  // The members that are named for them, among the lists or else among the single values.
  Keyed words_of(const Json& object, bool list);
  Keyed tags_of(const Json& object, bool list) const;

  // A string, a pair or an object. Without `tag`, it has its own.
  void add_word(const Json& token, const std::optional<std::string>& tag);
  // `record` may have the sentence's text and further lists.
  void add_sentence(const Json& words, Keyed tags, const Json& record, const JsonSpans* spans);
  void add_text(const Json& text, const JsonSpans* spans, const Json& record = Json());

  uint32_t line = 0;
  bool has_word_key = false;  // that of --word-column has been seen
  bool has_tags = false;
  bool names_documents = false;  // by a key, so a record is none of its own

 private:
  std::string tag_text(const Json* tag) const;
  std::string_view word_text(const Json& token);
  void keep(std::string_view key, const Json& value);
  void add_words(const Json& words, const std::vector<std::string>& texts, Keyed tags, const Json& record,
                 std::vector<std::string> span_tags);
  void add_source(const Json& record, std::string_view text);
  std::vector<Mention> spans_over_words(const JsonSpans& spans, const std::vector<std::string>& words,
                                        std::string_view text);

  Input& input_;
  const Layout& layout_;
  Builder& builder_;
  RunningText text_;
  Offsets offsets_{input_};
  std::string number_;
  bool has_lists_of_tags_ = false;
};

}  // namespace cotag
