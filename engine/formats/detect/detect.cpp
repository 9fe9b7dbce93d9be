#include "engine/formats/detect/detect.hpp"

#include "engine/formats/conllu/conllu_columns.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/table/cells.hpp"
#include "engine/text/characters.hpp"

namespace cotag {

bool looks_like_jsonl(const Input& input);
bool looks_like_json(const Input& input);
bool looks_like_trees(const Input& input);
bool looks_like_conllu(const Input& input);
bool looks_like_slash(const Input& input);
bool looks_like_underscore(const Input& input);
bool looks_like_tsv(const Input& input);
bool looks_like_csv(const Input& input);
bool looks_like_conll(const Input& input);

bool looks_like_conllu(const Input& input) {
  size_t rows = 0;
  size_t fitting = 0;
  for (size_t index = 0; index < input.sample.size() && rows < 40; ++index) {
    const std::string_view line = strip_blanks(input.sample[index]);
    if (line.empty() || line.starts_with('#') || line.starts_with("\"#")) continue;
    std::vector<std::string_view> fields = split_at_blanks(line, 11);
    const bool tabs = has(line, '\t');
    if (tabs) split_fields(line, fields);
    const std::string_view id = fields[0].substr(fields[0].starts_with('"') ? 1 : 0);
    const bool numbered = !id.empty() && is_digit(id[0]) && id.find_first_not_of("0123456789-. \"") == npos;
    if (rows++ == 0 && (!numbered || (id[0] != '1' && !id.starts_with("0.") && input.extension != "conllu")))
      return false;
    fitting += numbered && fields.size() == 10 && (tabs || has(line, " _ ")) ? 1 : 0;
  }
  return fitting > 0 && fitting * 2 >= rows;
}

const Format& format_of(const Input& input) {
  if (input.format_named()) return format_named(input.options.format, "--format");
  for (const Format* format : formats()) {
    if (format->announcement != nullptr && !format->announcement(input).empty()) return *format;
  }
  if (looks_like_jsonl(input)) return format_named("jsonl", "");
  if (looks_like_json(input)) return format_named("json", "");
  if (looks_like_trees(input)) return format_named("trees", "");
  if (looks_like_conllu(input)) return format_named("conllu", "");
  if (looks_like_slash(input)) return format_named("slash", "");
  if (looks_like_underscore(input)) return format_named("underscore", "");
  if (looks_like_tsv(input)) return format_named("tsv", "");
  if (looks_like_csv(input)) return format_named("csv", "");
  if (looks_like_conll(input)) return format_named("conll", "");
  return format_named("text", "");
}

Layout detect_layout(Input& input) {
  return {&format_of(input), {}, {'\t', quoting_of(input.sample, '\t', false)}};
}

}  // namespace cotag
