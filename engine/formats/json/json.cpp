// JSON and JSON Lines. An outer list of objects is taken an item at a time, so that its length costs no memory.
#include "engine/base/limits.hpp"
#include "engine/formats/json/json_records.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/text/characters.hpp"

namespace cotag {
namespace {

// The first characters of the sample outside blanks, with each string as a lone quote.
std::string outline(const Input& input) {
  std::string shape;
  for (const std::string_view line : input.sample) {
    for (size_t at = 0; at < line.size(); ++at) {
      if (is_blank(line[at])) continue;
      shape += line[at];
      if (shape.size() > limits::nesting || !has("[{\"", line[at])) return shape;
      if (line[at] != '"') continue;
      for (++at; at < line.size() && line[at] != '"';) at += line[at] == '\\' ? 2 : 1;
    }
  }
  return shape;
}

bool is_json(const Input& input) {
  if (is_among(input.extension, "json jsonl ndjson")) return true;
  const std::string shape = outline(input);
  if (shape.size() > limits::nesting) return shape.find_first_not_of("[{") == npos;
  const size_t lists = std::min(shape.find_first_not_of('['), shape.size());
  const std::string_view rest = std::string_view(shape).substr(lists);
  if (rest == "{\":") return true;
  // Prose may start with a quotation in brackets, but then it does not end with a bracket or a comma.
  const auto first = std::find_if(input.sample.begin(), input.sample.end(),
                                  [](std::string_view line) { return has(line, '['); });
  return lists > 0 && is_among(rest, "\", \"]") && !has(*first, "[ \" ") &&
         (has("[],", strip_blanks(*first).back()) || first->size() > 30'000);
}

bool is_json_lines(const Input& input) {
  if (input.extension == "json" || !is_json(input)) return false;
  const auto lines = std::count_if(input.sample.begin(), input.sample.end(),
                                   [](std::string_view line) { return line.starts_with('['); });
  return lines > 1 || input.sample.empty() ||
         (input.sample[0].starts_with('{') && strip_blanks(input.sample[0]).ends_with('}'));
}

class JsonParser : public Parser {
 public:
  JsonParser(Input& input, Builder& builder)
      : Parser(input, builder), records_(make_json_records(input, builder)) {}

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

bool looks_like_jsonl(const Input& input) { return is_json_lines(input); }

bool looks_like_json(const Input& input) { return is_json(input); }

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
