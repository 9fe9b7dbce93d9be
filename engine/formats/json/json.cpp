// JSON and JSON Lines. An outer list of objects is taken an item at a time, so that its length costs no memory.
#include "engine/core/base/limits.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/json/json_records.hpp"
#include "engine/formats/parsing/parser.hpp"

namespace cotag {
namespace {

class JsonParser : public Parser {
 public:
  JsonParser(Input& input, const Layout& layout, Builder& builder)
      : Parser(input, builder), records_(make_json_records(input, layout, builder)) {}

  void read(std::string_view line, uint32_t number) override {
    for (const char byte : line) take(byte, number);
    if (in_string_)
      input_.refuse(
          number, "a string is not closed on its line. In JSON, write a quote as \\\" and a line end as \\n.");
    if (!value_.empty()) value_ += '\n';
  }

  void finish() override {
    if (!value_.empty() || in_list_)
      input_.refuse(value_line_, "the JSON that starts here is never closed. Is the file cut short?");
    builder_.end_sentence();
  }

 private:
  void take(char byte, uint32_t number) {
    if (value_.empty() && !starts_value(byte, number)) return;
    if (value_.size() >= limits::line_bytes) {
      input_.refuse(value_line_, "this JSON value is longer than {} MB, which is the limit. Use JSON Lines.",
                    limits::line_bytes >> 20U);
    }
    if (byte == '{' && depth_ == 1 && !in_list_ && strip_blanks(value_) == "[") {
      in_list_ = true;
      value_.clear();
      depth_ = 0;
      value_line_ = number;
    }
    value_ += byte;
    if (in_string_) {
      in_string_ = escaped_ || byte != '"';
      escaped_ = !escaped_ && byte == '\\';
    } else if (byte == '"') {
      in_string_ = true;
    } else if (byte == '[' || byte == '{') {
      if (++depth_ > limits::nesting)
        input_.refuse(number,
                      "this JSON is nested more than {} deep, which is the limit. Is a bracket missing?",
                      limits::nesting);
    } else if ((byte == ']' || byte == '}') && --depth_ == 0) {
      records_->read(value_, value_line_);
      value_.clear();
    }
  }

  bool starts_value(char byte, uint32_t number) {
    if (is_blank(byte) || byte == ',') return false;
    if (in_list_ && byte == ']') {
      in_list_ = false;
      builder_.end_sentence();
      return false;
    }
    if (byte != '{' && byte != '[')
      input_.refuse(number,
                    "a JSON object or list was expected here. Mend the line, or name another --format.");
    value_line_ = number;
    return true;
  }

  std::unique_ptr<JsonRecords> records_;
  std::string value_;
  uint32_t value_line_ = 0;
  size_t depth_ = 0;
  bool in_list_ = false;
  bool in_string_ = false;
  bool escaped_ = false;
};

}  // namespace

extern const Format json_format{
    "json", "", "json", "JSON", nullptr, make_parser<JsonParser>, [](const WriteOptions& options) {
      return make_json_writer(options, true);
    }};
extern const Format jsonl_format{"jsonl",
                                 "ndjson",
                                 "jsonl ndjson",
                                 "JSON Lines",
                                 nullptr,
                                 make_parser<JsonParser>,
                                 [](const WriteOptions& options) { return make_json_writer(options, false); }};

}  // namespace cotag
