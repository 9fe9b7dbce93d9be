#include "engine/formats/interlinear/toolbox_glosses.hpp"

#include <algorithm>
#include <cotag/sdk/morphemes.hpp>
#include <set>

#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {
namespace {

constexpr std::array<std::string_view, 3> style_names{"plain", "columns", "spread"};
constexpr std::array<std::string_view, 3> usual_markers{"mb", "ge", "ps"};

size_t width_in_columns(std::string_view text, bool counts_bytes) {
  size_t width = 0;
  for (size_t at = 0; !counts_bytes && at < text.size();)
    width += (char_properties(sdk::next_character(text, at)) & COTAG_CHAR_MARK) != 0 ? 0 : 1;
  return counts_bytes ? text.size() : width;
}

bool starts_under_words(std::string_view text, std::string_view under, bool counts_bytes) {
  const auto columns = [&](std::string_view line) {
    std::set<size_t> all;
    size_t column = 0;
    const char* passed = line.data();
    for (const std::string_view item : split_at_blanks(line))
      all.insert(column += width_in_columns({std::exchange(passed, item.data()), item.data()}, counts_bytes));
    return all;
  };
  return std::ranges::includes(columns(under), columns(text));
}

// A line with one item under a word of several morphemes spans them all.
std::vector<std::string> laid_out(const std::vector<AlignedLine>& lines, const LineLayout& layout) {
  std::vector<std::string> texts(lines.size());
  std::vector<size_t> widths(lines.size());
  size_t column = 0;
  for (size_t word = 0; word < lines[0].cells.size(); ++word) {
    size_t count = 0;
    for (const AlignedLine& line : lines) count = std::max(count, line.cells[word].size());
    for (size_t at = 0; at < count; ++at) {
      size_t next = column;
      for (size_t index = 0; index < lines.size(); ++index) {
        const std::vector<std::string>& cell = lines[index].cells[word];
        if (at < cell.size()) {
          const size_t gap = layout.style != LineLayout::plain ? column - widths[index]
                             : texts[index].empty()            ? 0
                                                               : 1;
          texts[index].append(gap, ' ').append(cell[at]);
          widths[index] += gap + width_in_columns(cell[at], layout.counts_bytes);
        }
        if (cell.size() > 1 || at + 1 == count) next = std::max(next, widths[index] + 1);
      }
      column = next;
    }
  }
  return texts;
}

std::vector<std::string> cell_of(const GuessedLines& guessed, size_t line, size_t word,
                                 std::string_view written, LineLayout::Style style) {
  const std::string_view value = word == npos ? "" : (*guessed.line(line))[word];
  std::vector<std::string> cell;
  if (!value.empty() && style != LineLayout::spread) return {with_dots(value)};
  for (const Morph& morph : value.empty() ? std::vector<Morph>() : guessed.morphs(static_cast<uint32_t>(word)))
    cell.push_back(morph.items.at(line).empty() ? std::string(sdk::unknown_item) : morph.items.at(line));
  const bool is_mark = is_all_punctuation(written);
  // Without columns, only their count tells which word an item is under.
  if (cell.empty() && (!is_mark || style == LineLayout::plain))
    cell.emplace_back(is_mark ? written : sdk::unknown_item);
  return cell;
}

// Makes it if the bundle lacks it, after the lines that the seed has above it.
size_t place_of_line(std::vector<AlignedLine>& lines, size_t line, const std::array<LineLayout, 3>& layouts) {
  const LineLayout& own = layouts.at(line);
  const auto found = std::ranges::find(lines, line, &AlignedLine::line);
  if (found != lines.end()) return static_cast<size_t>(found - lines.begin());
  if (std::ranges::count(lines, own.marker, &AlignedLine::marker) > 0) return npos;
  size_t after = 0;
  for (size_t index = 1; index < lines.size(); ++index) {
    if (lines[index].line != npos && layouts.at(lines[index].line).rank < own.rank) after = index;
  }
  const size_t words = lines[0].cells.size();
  lines.insert(lines.begin() + static_cast<ptrdiff_t>(after) + 1,
               {own.marker, lines[after].end, lines[after].end, line,
                std::vector<std::vector<std::string>>(words), std::vector<std::string>(words)});
  return after + 1;
}

}  // namespace

std::optional<LineLayout> LineLayout::parse(std::string_view text) {
  const std::vector<std::string> parts = split(text, ' ');
  if (parts.size() != 5 || parts[0] != "toolbox" || !contains(style_names, parts[3])) return std::nullopt;
  return LineLayout{parts[1], static_cast<uint32_t>(std::clamp(parse_number(parts[2]).value_or(0), 0.0, 3.0)),
                    static_cast<Style>(index_in(style_names, parts[3])), parts[4] == "bytes"};
}

std::string LineLayout::store() const {
  return fmt::format("toolbox {} {} {} {}", marker, rank, style_names.at(style),
                     counts_bytes ? "bytes" : "characters");
}

void StyleVote::add(std::string_view text, std::string_view morphemes) {
  const Cluster items = split_at_blanks(morphemes);
  for (const std::string_view item : items)
    spread_ += bare_item(item) != item ? 1 : sdk::items_of(item).size() > 1 ? -1 : 0;
  if (items.size() < 2) return;
  const bool by_bytes = starts_under_words(text, morphemes, true);
  const bool by_characters = starts_under_words(text, morphemes, false);
  padded_ += has(strip_blanks(text), "  ") || has(strip_blanks(morphemes), "  ") ? 1
             : by_bytes || by_characters                                         ? 0
                                                                                 : -1;
  bytes_ += (by_bytes ? 1 : 0) - (by_characters ? 1 : 0);
}

LineLayout StyleVote::layout(std::string_view marker, uint32_t rank) const {
  return {std::string(marker), rank,
          spread_ > 0   ? LineLayout::spread
          : padded_ > 0 ? LineLayout::columns
                        : LineLayout::plain,
          bytes_ >= 0};
}

void add_glosses(GlossedBundle bundle, const PieceWords& piece, const std::vector<size_t>& words,
                 std::vector<Edit>& edits) {
  const GuessedLines guessed(piece);
  std::vector<AlignedLine>& lines = bundle.lines;
  if (guessed.empty() || words.empty()) return;
  if (std::ranges::any_of(
          lines, [](const AlignedLine& each) { return each.line < category_line && each.cells.empty(); })) {
    return piece.columns.options().runtime.warn(
        fmt::format("{}:{}: the lines under this text do not line up with its words, so they are left as they "
                    "are. Put each item under its word.",
                    piece.document.file, bundle.number));
  }
  std::array<LineLayout, 3> layouts;
  for (uint32_t line = 0; line < layouts.size(); ++line) {
    const auto of_seed =
        guessed.line(line) == nullptr ? std::nullopt : LineLayout::parse(guessed.line(line)->layout);
    layouts.at(line) = of_seed.value_or(LineLayout{std::string(usual_markers.at(line)), line + 1});
    if (const auto& own = bundle.layouts.at(line))
      layouts.at(line) = {own->marker, of_seed.value_or(*own).rank};
  }
  const LineLayout style =
      bundle.layouts[morpheme_line].value_or(LineLayout::parse(guessed.first()->layout).value_or(LineLayout()));
  std::set<std::string> changed;
  for (size_t line = 0; line < layouts.size(); ++line) {
    const size_t index = guessed.line(line) == nullptr ? npos : place_of_line(lines, line, layouts);
    for (size_t word = 0; index != npos && word < lines[index].cells.size(); ++word) {
      AlignedLine& own = lines[index];
      const std::string_view value = words[word] == npos ? "" : (*guessed.line(line))[words[word]];
      if (!own.cells[word].empty() && (value.empty() || value == own.values[word])) continue;
      std::vector<std::string> cell = cell_of(guessed, line, words[word], lines[0].cells[word][0], style.style);
      if (std::exchange(own.cells[word], cell) != cell) changed.insert(own.marker);
    }
  }
  if (changed.empty()) return;
  std::erase_if(lines, [](const AlignedLine& each) { return each.cells.empty(); });
  const std::vector<std::string> texts = laid_out(lines, style);
  for (size_t index = 0; index < lines.size(); ++index) {
    const AlignedLine& line = lines[index];
    if (changed.contains(line.marker) || (style.style != LineLayout::plain && !texts[index].empty()))
      edits.push_back(
          {line.begin, line.end,
           fmt::format("{}\\{} {}", line.begin == line.end ? "\n" : "", line.marker, texts[index])});
  }
}

}  // namespace cotag
