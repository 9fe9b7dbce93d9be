#include "engine/formats/office/office.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <cotag/sdk/spelling.hpp>
#include <map>
#include <pugixml.hpp>

#include "engine/core/base/limits.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/office/zip.hpp"
#include "engine/formats/terms/local_name.hpp"
#include "engine/formats/terms/quoting.hpp"

namespace cotag {
namespace {

// The cells that a sheet can have.
constexpr size_t most_rows = 1'048'576;
constexpr size_t most_columns = 16'384;

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node each) { return local_name(each) == name; });
}

std::string_view attribute_named(pugi::xml_node element, std::string_view name) {
  for (const pugi::xml_attribute each : element.attributes()) {
    const std::string_view whole = each.name();
    if (whole.substr(whole.find(':') + 1) == name) return each.value();
  }
  return "";
}

size_t count_in(std::string_view text, size_t otherwise, size_t most) {
  return static_cast<size_t>(
      std::clamp(parse_number(text).value_or(static_cast<double>(otherwise)), 0.0, static_cast<double>(most)));
}

void check_size(const std::string& text) {
  if (text.size() > ZipReader::most_bytes)
    throw BadBytes(fmt::format("this file has more than {} MB of text, which is the limit. Split it.",
                               ZipReader::most_bytes >> 20U));
}

// Both kinds of office files call a paragraph p. Word keeps its characters in elements t.
void append_text(pugi::xml_node parent, bool anywhere, std::string& text, size_t depth = 0) {
  if (depth > limits::nesting) throw BadBytes("this document is nested too deep. Save it as plain text.");
  for (const pugi::xml_node each : parent.children()) {
    const std::string_view name = local_name(each);
    if (each.type() != pugi::node_element) {
      if (anywhere ? !has(each.value(), '\n') || !strip_blanks(each.value()).empty()
                   : local_name(parent) == "t")
        text += each.value();
    } else if (is_among(name, "tab br cr line-break s noBreakHyphen")) {
      text.append(name == "s" ? count_in(attribute_named(each, "c"), 1, 100) : 1,
                  name == "tab"                          ? '\t'
                  : is_among(name, "s br cr line-break") ? ' '
                                                         : '-');
    } else if (!is_among(name,
                         "pPr rPr rPh rt del moveFrom Fallback drawing pict note annotation tracked-changes "
                         "ruby-text frame table-of-content")) {
      append_text(each, anywhere, text, depth + 1);
      if (is_among(name, "p h")) text += '\n';
    }
  }
}

// Excel writes _x000D_ for a character that XML lacks.
std::string without_excel_escapes(std::string text) {
  for (size_t at = 0; (at = text.find("_x", at)) != npos && at + 7 <= text.size(); ++at) {
    uint32_t code = 0;
    if (text[at + 6] != '_' || std::from_chars(&text[at + 2], &text[at + 6], code, 16).ptr != &text[at + 6] ||
        code == 0 || code >= 0x80)
      continue;
    text.replace(at, 7, 1, static_cast<char>(code));
  }
  return text;
}

// Rows of CSV, from cells that come in their order. What is empty at the ends takes no room.
class Rows {
 public:
  void set(size_t row, size_t column, std::string_view value) {
    if (value.empty() || row >= most_rows || column >= most_columns) return;
    if (row > row_) column_ = 0;
    if (row > row_) text.append(row - std::exchange(row_, row), '\n');
    if (column > column_) text.append(column - std::exchange(column_, column), ',');
    append_cell(value, ',', text);
    check_size(text);
  }

  std::string text;

 private:
  size_t row_ = 0;
  size_t column_ = 0;
};

class Unpacker {
 public:
  Unpacker(std::string& bytes, OfficeFile& office) : zip_(bytes), office_(office) {}

  // Nothing for an archive of another kind.
  std::optional<std::string> text() {
    pugi::xml_document part;
    std::string text;
    if (load("word/document.xml", part)) {
      office_.kind = "docx";
      append_text(part, false, text);
      return text;
    }
    if (load("xl/workbook.xml", part))
      return first_filled("xlsx", child_named(part.document_element(), "sheets"), "sheet");
    if (!load("content.xml", part)) return std::nullopt;
    const pugi::xml_node body = child_named(part.document_element(), "body");
    if (const pugi::xml_node sheets = child_named(body, "spreadsheet"))
      return first_filled("ods", sheets, "table");
    if (!child_named(body, "text")) return std::nullopt;
    office_.kind = "odt";
    append_text(child_named(body, "text"), true, text);
    return text;
  }

 private:
  bool load(const std::string& name, pugi::xml_document& document) {
    const std::optional<std::string> content = zip_.read(name);
    if (!content) return false;
    const pugi::xml_parse_result result =
        document.load_buffer(content->data(), content->size(), pugi::parse_default | pugi::parse_ws_pcdata);
    if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!result)
      throw BadBytes("this file of an office program is damaged or locked. Save it again, without a password.");
    return true;
  }

  std::string first_filled(std::string_view kind, pugi::xml_node sheets, std::string_view element) {
    office_.kind = kind;
    office_.is_sheet = true;
    if (kind == "xlsx") load_shared_parts();
    std::string text;
    std::string_view name;
    for (const pugi::xml_node sheet : sheets.children()) {
      if (local_name(sheet) != element || attribute_named(sheet, "state").ends_with("idden")) continue;
      Rows rows;
      size_t row = 0;
      kind == "xlsx" ? add_excel_rows(sheet, rows) : add_calc_rows(sheet, rows, row, 0);
      if (rows.text.empty()) continue;
      if (!text.empty()) {
        office_.remark = fmt::format("only the sheet {} is read, and not {}. Put the one that you mean first.",
                                     shown(name), shown(attribute_named(sheet, "name")));
        break;
      }
      text = std::move(rows.text) + '\n';
      name = attribute_named(sheet, "name");
    }
    office_.is_ours = name == own_sheet;
    return text;
  }

  void load_shared_parts() {
    pugi::xml_document part;
    load("xl/_rels/workbook.xml.rels", part);
    for (const pugi::xml_node each : part.document_element().children()) {
      const std::string target = each.attribute("Target").value();
      paths_[each.attribute("Id").value()] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    }
    if (load("xl/sharedStrings.xml", part)) {
      for (const pugi::xml_node each : part.document_element().children()) {
        if (local_name(each) == "si") append_text(each, false, strings_.emplace_back());
      }
    }
    if (!load("xl/styles.xml", part)) return;
    const pugi::xml_node formats = child_named(part.document_element(), "numFmts");
    for (const pugi::xml_node style : child_named(part.document_element(), "cellXfs").children()) {
      const pugi::xml_attribute id = style.attribute("numFmtId");
      const std::string code =
          ascii_lower(formats.find_child_by_attribute("numFmtId", id.value()).attribute("formatCode").value());
      if (local_name(style) == "xf")
        shows_date_.push_back((id.as_int() >= 14 && id.as_int() <= 17) || id.as_int() == 22 || has(code, "yy"));
    }
  }

  std::string excel_value(pugi::xml_node cell) const {
    const std::string_view type = cell.attribute("t").value();
    std::string value = child_named(cell, "v").child_value();
    if (type == "inlineStr") append_text(child_named(cell, "is"), false, value);
    if (const size_t index = count_in(value, 0, strings_.size()); type == "s")
      value = index < strings_.size() ? strings_[index] : "";
    if (type == "b") return value == "1" ? "TRUE" : "FALSE";
    const std::optional<double> number = type.empty() || type == "n" ? parse_number(value) : std::nullopt;
    if (!number) return without_excel_escapes(value);
    const size_t style = cell.attribute("s").as_uint();
    if (style >= shows_date_.size() || !shows_date_[style] || *number < 61 || *number > 2e6)
      return fmt::format("{:.15g}", *number);
    using namespace std::chrono;
    const year_month_day day(sys_days(year(1899) / 12 / 30) + days(static_cast<int>(*number)));
    return fmt::format("{}-{:02}-{:02}", static_cast<int>(day.year()), static_cast<unsigned>(day.month()),
                       static_cast<unsigned>(day.day()));
  }

  void add_excel_rows(pugi::xml_node sheet, Rows& rows) {
    pugi::xml_document part;
    if (!load(paths_[std::string(attribute_named(sheet, "id"))], part)) return;
    size_t number = 0;
    for (const pugi::xml_node row : child_named(part.document_element(), "sheetData").children()) {
      if (local_name(row) != "row") continue;
      number = std::max(number + 1, count_in(row.attribute("r").value(), 0, most_rows));
      size_t column = 0;
      for (const pugi::xml_node cell : row.children()) {
        if (local_name(cell) != "c") continue;
        size_t named = 0;
        for (const char letter : clipped(cell.attribute("r").value(), 3))
          named = is_upper(letter) ? named * 26 + static_cast<size_t>(letter - 'A' + 1) : named;
        column = std::max(column + 1, named);
        rows.set(number - 1, column - 1, excel_value(cell));
      }
    }
  }

  static void add_calc_rows(pugi::xml_node parent, Rows& rows, size_t& number, size_t depth) {
    for (const pugi::xml_node row : parent.children()) {
      if (local_name(row).starts_with("table-") && local_name(row) != "table-row" && depth < limits::nesting)
        add_calc_rows(row, rows, number, depth + 1);
      if (local_name(row) != "table-row") continue;
      std::vector<std::pair<size_t, std::string>> cells;
      size_t column = 0;
      for (const pugi::xml_node cell : row.children()) {
        if (!local_name(cell).ends_with("table-cell")) continue;
        std::string value;
        append_text(cell, true, value);
        if (value.ends_with('\n')) value.pop_back();
        const size_t end = std::min(
            most_columns, column + count_in(attribute_named(cell, "number-columns-repeated"), 1, most_columns));
        for (; !value.empty() && column < end && (cells.size() + 1) * value.size() < ZipReader::most_bytes;
             ++column)
          cells.emplace_back(column, value);
        column = end;
      }
      const size_t end =
          std::min(most_rows, number + count_in(attribute_named(row, "number-rows-repeated"), 1, most_rows));
      for (; !cells.empty() && number < end; ++number) {
        for (const auto& [index, value] : cells) rows.set(number, index, value);
      }
      number = end;
    }
  }

  ZipReader zip_;
  OfficeFile& office_;
  std::map<std::string, std::string> paths_;
  std::vector<std::string> strings_;
  std::vector<bool> shows_date_;
};

// It looks at the first bytes when they are asked for, so that its faults get a place.
class OfficeSource : public ByteSource {
 public:
  OfficeSource(Runtime runtime, std::unique_ptr<ByteSource> source, OfficeFile& office)
      : runtime_(std::move(runtime)), source_(std::move(source)), office_(office) {}

  size_t read(char* bytes, size_t capacity) override {
    size_t count = source_->read(bytes, capacity);
    if (std::exchange(has_looked_, true) || !std::string_view(bytes, count).starts_with("PK\3\4")) return count;
    std::string archive;
    for (; count > 0; count = source_->read(bytes, capacity)) {
      runtime_.stop_if_cancelled();
      check_size(archive.append(bytes, count));
    }
    std::optional<std::string> text = Unpacker(archive, office_).text();
    source_ = bytes_in_memory(text ? std::string(byte_order_mark).append(*text) : std::move(archive));
    return source_->read(bytes, capacity);
  }

  bool ready(int milliseconds) override { return source_->ready(milliseconds); }

 private:
  Runtime runtime_;
  std::unique_ptr<ByteSource> source_;
  OfficeFile& office_;
  bool has_looked_ = false;
};

}  // namespace

std::unique_ptr<ByteSource> text_of_office_file(const Runtime& runtime, std::unique_ptr<ByteSource> source,
                                                OfficeFile& office) {
  return std::make_unique<OfficeSource>(runtime, std::move(source), office);
}

}  // namespace cotag
