// How plain text is laid out: raw or tokenized, wrapped, or a word a line.
#include "engine/core/text/look.hpp"
#include "engine/core/text/splitting/habits.hpp"
#include "engine/core/text/splitting/spacing.hpp"
#include "engine/formats/detect/profile.hpp"

namespace cotag {
namespace {

std::optional<bool> looks_raw(const Input& input, std::span<const std::string_view> texts) {
  Spacing spacing(Habits::is_current(input.options.token_habits));
  for (const std::string_view text : texts) spacing.add_line(text);
  return spacing.is_raw();
}

bool has_a_word_a_line(const Profile& profile) {
  const Input& input = profile.input;
  const auto& lines = profile.filled_lines;
  const auto is_word = [](std::string_view line) {
    return !has_any(line, is_blank) && (!has(line, ideographic_space) || line == ideographic_space);
  };
  if (input.format_named() || input.slow || input.options.line_for_line ||
      input.options.tokenization == Tokenization::raw || share_of(lines, is_word) < 1)
    return false;
  const size_t inner_gaps = profile.gaps - (profile.lines.back().empty() ? 1 : 0);
  return lines.size() >= 2 * (inner_gaps + 1) && (inner_gaps > 0 || share_of(lines, is_pause_mark) > 0) &&
         !looks_raw(input, lines).value_or(false);
}

// Elements that only stand around the lines of another file are left out.
bool is_xml_document(const Profile& profile) {
  const Input& input = profile.input;
  const std::string_view root = xml_root(input);
  if (ascii_lower(root) == "html") {
    input.refuse(
        1, "this is HTML, which cotag does not read. Save it as plain text. For XHTML, give --elements body.");
  }
  const std::string_view start = input.sample.empty() ? "" : strip_blanks(input.sample[0]);
  return !root.empty() && (start.starts_with("<?xml") || ascii_lower(start).starts_with("<!doctype") ||
                           is_among(input.extension, "xml tei"));
}

}  // namespace

void choose_tokenization(const Input& input, std::span<const std::string_view> texts, bool raw_by_default,
                         Layout& layout) {
  Tokenization& choice = layout.text.tokenization = input.options.tokenization;
  if (choice != Tokenization::detect) return layout.because("spacing-option", "--raw or --tokenized was given");
  // The records of a service must be split alike, whatever came with them.
  if (raw_by_default && input.options.gives_back == "same") return void(choice = Tokenization::raw);
  // Someone who types, or a program that asks line by line, may send both kinds.
  if (input.slow || texts.empty()) return;
  const std::optional<bool> raw = looks_raw(input, texts);
  choice = raw.value_or(raw_by_default) ? Tokenization::raw : Tokenization::tokenized;
  layout.because("spacing", !raw   ? "nothing shows whether the text is tokenized"
                            : *raw ? "punctuation mostly clings to the words, or words run together"
                                   : "punctuation mostly stands apart from the words");
}

bool lay_out_text(const Profile& profile, Layout& layout) {
  Input& input = profile.input;
  TextLayout& text = layout.text;
  if (layout.format == nullptr) {
    if (is_xml_document(profile)) {
      choose_format(layout, "xml", "xml", "it is an XML document, with no labelled format inside");
      return true;
    }
    warn_of_syntax(profile);
    choose_format(layout, "text", "plain", "it has the shape of no labelled format");
  }
  text.word_a_line = has_a_word_a_line(profile);
  // That is a table of one column, beside which there is room for more.
  if (text.word_a_line && input.options.gives_back == "same") {
    layout.format = &format_named("tsv", "--format");
    layout.columns.width = 1;
    return true;
  }
  if (text.word_a_line) {
    layout.because("word-a-line", "no line has two words, so blank lines end the sentences");
    input.add_fact("a word a line");
    if (!input.expects_labels())
      input.note("read as tokenized text, a word a line. --format text makes each line a sentence.");
    return true;
  }
  choose_tokenization(input, profile.filled_lines, !input.office.kind.empty(), layout);
  if (input.options.line_for_line) return true;
  const auto is_empty = [](std::string_view line) { return strip_blanks(line).empty(); };
  const auto first = std::ranges::find_if_not(input.sample, is_empty);
  text.has_documents =
      !std::all_of(std::find_if(first, input.sample.end(), is_empty), input.sample.end(), is_empty);
  if (text.tokenization != Tokenization::raw || input.slow || input.options.presegmented ||
      !input.office.kind.empty())
    return true;
  const bool is_current = Habits::is_current(input.options.token_habits);
  const size_t width = wrapping_width(profile.lines, is_current);
  // No line is short of a width of 1, so only blank ones end a paragraph.
  text.width = width == 0 && is_current && is_ragged(profile.lines) ? 1 : width;
  // Without any mark that ends a sentence, the line ends are all that does.
  const auto has_stop = [](std::string_view line) {
    return std::ranges::any_of(
               split_at_blanks(line),
               [](std::string_view word) { return has(word, '.') || is_final_mark(final_character(word)); }) ||
           has(line, "。");
  };
  if (is_current && std::ranges::none_of(profile.filled_lines, has_stop)) text.width = 0;
  if (text.width == 0) return true;
  layout.because("wrapped", "lines break off inside sentences" +
                                (width == 0 ? "" : fmt::format(", near {} characters", width)));
  if (is_current) text.broken_words.emplace(profile.lines);
  input.add_fact("lines joined into paragraphs");
  return true;
}

}  // namespace cotag
