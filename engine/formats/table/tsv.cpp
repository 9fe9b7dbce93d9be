// A word in each row, with tabs between the columns.
#include "engine/formats/table/table.hpp"

namespace cotag {
namespace {

bool recognize_tsv(const Input& input) {
  const double share = share_of_lines_with(input, '\t');
  if (share < 0.5) return false;
  const TableLayout layout = find_layout(input, '\t');
  if (!layout.header.empty() || layout.holds_sentences)
    return !input.options.line_for_line || !layout.holds_sentences || layout.lists_tags;
  if (input.expects_labels() || !input.options.word_column.empty() || layout.evidence != Evidence::none)
    return true;
  // Prose that is indented or has a tab here and there, against a few rows whose tags are unfamiliar.
  const bool short_cells = std::all_of(input.sample.begin(), input.sample.end(), [](std::string_view line) {
    return line.starts_with('#') || std::count(line.begin(), line.end(), ' ') <= 2;
  });
  const bool filled =
      layout.position != npos || ((layout.tag != npos || !layout.other_tags.empty()) && layout.word == 0);
  // Words after ids or offsets. A column that is empty is only an indent.
  const bool after_ids = layout.word > 0 && layout.rows >= 3 && !input.sample[0].starts_with('\t');
  if (short_cells && after_ids && layout.regularity > 0.9) return true;
  return short_cells && filled && layout.regularity > 0.6 &&
         (!input.expects_text() || (layout.rows >= 3 && layout.width <= 3) || input.extension == "tsv");
}

std::unique_ptr<Parser> make_tsv_parser(Input& input, const Layout& /*layout*/, Builder& builder) {
  return make_table_parser(input, builder, find_layout(input, '\t'));
}

}  // namespace

bool looks_like_tsv(const Input& input) { return recognize_tsv(input); }

extern const Format tsv_format{"tsv",           "",  "tsv", "tab-separated columns", nullptr, make_tsv_parser,
                               make_tsv_writer, true};

}  // namespace cotag
