#include "engine/formats/table/cells.hpp"

#include <charconv>

#include "engine/core/base/limits.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

// The quote that closes the one at `begin`, past any doubled ones; or npos.
size_t closing_quote(std::string_view text, size_t begin) {
  size_t at = text.find('"', begin + 1);
  while (at != npos && at + 1 < text.size() && text[at + 1] == '"') at = text.find('"', at + 2);
  return at;
}

// Appends what the escape after a backslash stands for, and returns its length.
size_t append_escaped(std::string_view escape, std::string& out) {
  const size_t digits = escape[0] == 'x' ? 2 : escape[0] == 'u' ? 4 : escape[0] == 'U' ? 8 : 0;
  if (digits == 0 || escape.size() <= digits) {
    out += has("ntr", escape[0]) ? ' ' : escape[0];
    return 1;
  }
  uint32_t code_point = 0;
  std::from_chars(escape.data() + 1, escape.data() + 1 + digits, code_point, 16);
  const bool valid = code_point > 0 && code_point <= 0x10FFFF && (code_point < 0xD800 || code_point > 0xDFFF);
  sdk::append_utf8(out, valid ? code_point : 0xFFFD);
  return 1 + digits;
}

// Takes a string, a number or None off the start of a list's items.
std::optional<std::string> take_item(std::string_view& items) {
  if (!has("'\"", items[0])) {
    const std::string_view bare = items.substr(0, items.find_first_of(", \n"));
    items.remove_prefix(bare.size());
    if (is_among(bare, "None null nan")) return "";
    return parse_number(bare) ? std::optional<std::string>(bare) : std::nullopt;
  }
  std::string item;
  for (size_t at = 1; at < items.size(); ++at) {
    if (items[at] == items[0]) {
      items.remove_prefix(at + 1);
      return item;
    }
    if (items[at] == '\\' && at + 1 < items.size()) {
      at += append_escaped(items.substr(at + 1), item);
    } else {
      item += items[at];
    }
  }
  return std::nullopt;
}

bool may_have_guard(std::string_view text, bool is_word) {
  if (is_word && text.starts_with('\'')) return true;
  text.remove_prefix(std::min(text.size(), text.find_first_not_of('\'')));
  if (text.empty()) return false;
  if (has("=+-@#", text[0]) || is_among(text.substr(0, 3), "＝ ＋ － ＠")) return true;
  for (size_t at = 0; at < text.size();) {
    if ((unicode().properties(sdk::next_character(text, at)) & COTAG_CHAR_DIGIT) != 0) return true;
  }
  return text.size() <= 12 &&
         is_among(lower_case(text),
                  "true false wahr falsch vrai faux verdadero verdadeiro vero falso waar onwaar истина ложь");
}

}  // namespace

size_t filled_cells(Row row) { return row.size() - static_cast<size_t>(std::ranges::count(row, "")); }

bool is_range_or_empty_node(std::string_view id) {
  const size_t mark = id.find_first_of("-.");
  return mark != npos && has_only(id.substr(0, mark), is_digit) && has_only(id.substr(mark + 1), is_digit);
}

bool opens_comment(std::string_view cell) {
  if (!cell.starts_with('#')) return false;
  const size_t after = cell.find_first_not_of('#');
  return after != npos && cell[after] == ' ';
}

bool is_quoted(std::string_view cell) {
  return cell.size() >= 2 && cell[0] == '"' && closing_quote(cell, 0) + 1 == cell.size();
}

std::optional<std::vector<std::string>> parse_list(std::string_view cell) {
  if (!cell.starts_with('[') || !cell.ends_with(']') || cell.starts_with("[ ")) return std::nullopt;
  std::vector<std::string> list;
  std::string_view items = cell.substr(1, cell.size() - 2);
  while (!items.empty() && list.size() <= limits::sentence_words) {
    const auto item = take_item(items);
    if (!item) return std::nullopt;
    list.emplace_back(strip_blanks(*item));
    items.remove_prefix(std::min(items.size(), items.find_first_not_of(", \n")));
  }
  return list;
}

std::vector<std::string> items_of(std::string_view cell) {
  if (auto list = parse_list(cell)) return std::move(*list);
  const std::string plain = with_plain_spaces(cell);
  const auto items = split_at_blanks(plain, limits::sentence_words + 1);
  return {items.begin(), items.end()};
}

Quoting quoting_of(std::span<const std::string_view> lines, char separator, bool has_header) {
  if (separator != '\t' && separator != ' ') return Quoting::anywhere;
  if (std::ranges::none_of(lines,
                           [](std::string_view line) { return has(line, '"') || line.starts_with('\t'); })) {
    return has_header && separator == '\t' ? Quoting::where_needed : Quoting::none;
  }
  Cells cells({separator});
  size_t rows = 0;
  size_t quoted_rows = 0;
  bool bare = false;
  bool padded = false;
  for (const std::string_view line : lines) {
    if (strip_blanks(line).empty()) {
      padded = padded || has(line, '\t');
      continue;
    }
    cells.read(line);
    const auto& all = cells.all();
    ++rows;
    quoted_rows += std::ranges::count_if(all, is_quoted) >= 2 && holds_letter(line) ? 1 : 0;
    bare = bare || contains(all, "\"");
  }
  if (quoted_rows * 2 > rows) return Quoting::anywhere;
  return separator == '\t' && !bare && (padded || has_header) ? Quoting::where_needed : Quoting::none;
}

bool Cells::is_separator(char byte) const {
  return dialect_.separator == ' ' ? is_blank(byte) : byte == dialect_.separator;
}

bool Cells::read(std::string_view line) {
  if (!is_open()) {
    if (split(line)) return true;
    open_row_ = line;
    return false;
  }
  open_row_.append("\n").append(line);
  // Only a line with an odd number of quotes can close the row.
  if (std::ranges::count(line, '"') % 2 == 0) return false;
  joined_row_ = std::exchange(open_row_, {});
  if (split(joined_row_)) return true;
  open_row_.swap(joined_row_);
  return false;
}

std::string_view Cells::with_blanks(size_t column) const {
  const std::string_view cell = cell_at(cells_, column);
  if (cell.empty()) return cell;
  for (const std::string_view inside : quoted_) {
    if (strip_blanks(inside).data() == cell.data()) return inside;
  }
  const char* begin = cell.data();
  while (begin > row_.data() && begin[-1] == ' ') --begin;
  return {begin, cell.data() + cell.size()};
}

bool Cells::split(std::string_view row) {
  cells_.clear();
  starts_.clear();
  unquoted_.clear();
  quoted_.clear();
  row_ = row;
  // Cells point into it, so it must never grow.
  if (dialect_.quoting != Quoting::none) unquoted_.reserve(row.size());
  const bool merges = dialect_.separator == ' ' || dialect_.merges_separators;
  for (size_t begin = 0, end = 0; begin <= row.size() && cells_.size() < most; begin = end + 1) {
    starts_.resize(cells_.size());
    starts_.push_back(begin);
    while (begin < row.size() && row[begin] == ' ') ++begin;
    end = dialect_.quoting == Quoting::none ? begin : take_quoted(row, begin);
    if (end == npos) return false;
    if (end > begin) continue;
    if (dialect_.separator == ' ') {
      while (end < row.size() && !is_blank(row[end])) ++end;
    } else {
      end = std::min(row.size(), row.find(dialect_.separator, end));
    }
    const std::string_view cell = strip_blanks(row.substr(begin, end - begin));
    if (!cell.empty() || !merges) cells_.push_back(cell);
  }
  return true;
}

size_t Cells::take_quoted(std::string_view row, size_t begin) {
  if (begin == row.size() || row[begin] != '"') return begin;
  const bool anywhere = dialect_.quoting == Quoting::anywhere;
  const size_t close =
      closing_quote(anywhere ? row : row.substr(0, row.find(dialect_.separator, begin)), begin);
  if (close == npos) {
    const bool lone_quote = begin + 1 == row.size() || is_separator(row[begin + 1]);
    return anywhere && (!lone_quote || dialect_.is_strict) ? npos : begin;
  }
  size_t end = close + 1;
  while (end < row.size() && row[end] == ' ' && !is_separator(' ')) ++end;
  const std::string_view inside = row.substr(begin + 1, close - begin - 1);
  if ((end < row.size() && !is_separator(row[end])) || (!anywhere && inside.find_first_of("\",;") == npos))
    return begin;
  const size_t start = unquoted_.size();
  append_unquoted(row.substr(begin, close + 1 - begin), unquoted_);
  cells_.push_back(strip_blanks(quoted_.emplace_back(std::string_view(unquoted_).substr(start))));
  return end;
}

bool needs_guard(std::string_view text, bool is_word) {
  // No spreadsheet takes Person=3 for a number.
  if (!is_word && has(text, '=') && is_letter(text[0])) return false;
  return may_have_guard(text, is_word);
}

std::string_view without_guard(std::string_view cell, bool is_word) {
  return cell.starts_with('\'') && may_have_guard(cell.substr(1), is_word) ? cell.substr(1) : cell;
}

}  // namespace cotag
