// The columns of the CoNLL shared tasks: blanks between them, and -DOCSTART- before each document.
#include "engine/formats/table/table.hpp"

namespace cotag {
namespace {

// Most lines of a table have the same number of fields, and those of prose do not.
bool has_even_lines(const Input& input) {
  std::vector<size_t> widths;
  for (size_t index = 0; index < input.sample.size() && widths.size() < 100; ++index) {
    const auto fields = split_at_blanks(input.sample[index], 64);
    if (!fields.empty() && fields[0] != "#" && fields[0] != document_mark) widths.push_back(fields.size());
  }
  return std::any_of(widths.begin(), widths.end(), [&](size_t width) {
    return width > 1 && std::count(widths.begin(), widths.end(), width) * 2 >= std::ssize(widths);
  });
}

bool recognize_conll(const Input& input) {
  if (!has_even_lines(input)) return false;
  const TableLayout layout = find_layout(input, ' ');
  if (layout.holds_sentences || layout.width < 2) return false;
  if (!layout.header.empty() && layout.header.size() == layout.width && layout.evidence != Evidence::none)
    return true;
  // Sentences of one length have the shape of a table too, and in a small vocabulary words repeat as tags do.
  const auto& tags = layout.usual_tags;
  const auto is_wordlike = [](const std::string& tag) {
    return !is_well_known_tag(tag) && (has_any(tag, is_lower) || has_any(tag, is_beyond_ascii));
  };
  const bool wordlike =
      tags.empty() || std::count_if(tags.begin(), tags.end(), is_wordlike) * 2 > std::ssize(tags);
  if (layout.evidence == Evidence::strong && !wordlike) return true;
  if (!layout.header.empty() || layout.regularity < (input.expects_labels() ? 0.75 : 0.95)) return false;
  if (input.expects_labels() && layout.width == 2)
    return layout.evidence != Evidence::none || !tags.contains(".");
  const auto first = std::find_if(input.sample.begin(), input.sample.end(),
                                  [](std::string_view line) { return !strip_blanks(line).empty(); });
  const bool has_gaps =
      std::any_of(first, input.sample.end(), [](std::string_view line) { return strip_blanks(line).empty(); });
  if (layout.evidence == Evidence::strong) return has_gaps || layout.width == 2 || layout.position != npos;
  return has_gaps && layout.evidence == Evidence::weak &&
         (input.expects_labels() || (layout.width == 2 && !input.expects_text()));
}

std::unique_ptr<Parser> make_conll_parser(Input& input, const Layout& /*layout*/, Builder& builder) {
  if (input.expects_text() && !input.format_named())
    input.note("read as columns of words and tags. --format text makes each line a sentence.");
  return make_table_parser(input, builder,
                           find_layout(input, share_of_lines_with(input, '\t') > 0.5 ? '\t' : ' '));
}

}  // namespace

bool looks_like_conll(const Input& input) { return recognize_conll(input); }

extern const Format conll_format{"conll", "columns",         "conll iob iob2 bio", "CoNLL columns",
                                 nullptr, make_conll_parser, make_conll_writer};

}  // namespace cotag
