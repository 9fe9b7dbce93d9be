#include "engine/formats/table/workbook.hpp"

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/office/office.hpp"
#include "engine/formats/office/zip.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/table/cells.hpp"

namespace cotag {

MakeWriter make_csv_writer;

namespace {

constexpr std::string_view schemas = "http://schemas.openxmlformats.org/";
constexpr uint32_t most_sheet_rows = 1'048'576;
constexpr size_t most_cell_characters = 32'767;

std::string escaped_for_excel(std::string_view text) {
  std::string escaped;
  for (size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    const bool looks_escaped = text.substr(at).starts_with("_x") && at + 6 < text.size() && text[at + 6] == '_';
    if (looks_escaped || (is_blank(byte) && !has(" \t\n", byte))) {
      escaped += fmt::format("_x{:04X}_", static_cast<int>(byte));
    } else if (is_among(text.substr(at, 3), "\uFFFE \uFFFF")) {
      escaped += "\uFFFD";
      at += 2;
    } else {
      has("&<>", byte) ? escaped += escaped_for_xml({&byte, 1}) : escaped += byte;
    }
  }
  return escaped;
}

std::string column_letters(size_t column) {
  return (column >= 26 ? column_letters(column / 26 - 1) : "") + static_cast<char>('A' + column % 26);
}

// The sheet is that of `--to csv`, without its guards.
class WorkbookWriter : public Writer {
 public:
  explicit WorkbookWriter(WriteOptions options) : workbook_(options.runtime) {
    options.format = "xlsx";
    table_ = make_csv_writer(options);
  }

  void write(const Document& document, std::string& /*out*/) override {
    std::string rows;
    table_->write(document, rows);
    workbook_.add_csv(rows, true);
  }

  void finish(std::string& out) override { out += workbook_.packed(); }

 private:
  Workbook workbook_;
  std::unique_ptr<Writer> table_;
};

std::unique_ptr<Writer> make_workbook_writer(const WriteOptions& options) {
  return std::make_unique<WorkbookWriter>(options);
}

}  // namespace

void Workbook::add_csv(std::string_view rows, bool has_numbers) {
  Cells cells({',', Quoting::anywhere, true});
  while (!rows.empty()) {
    if (!cells.read(take_line(rows))) continue;
    if (++count_ > most_sheet_rows)
      fail(Fault::input,
           "a workbook holds {} rows, and this has more. Use --to csv, or -o DIR/ for a file from each input.",
           with_commas(most_sheet_rows));
    rows_ += fmt::format("<row r=\"{}\">", count_);
    for (size_t column = 0; column < cells.all().size(); ++column) {
      std::string_view cell = cells.with_blanks(column);
      if (count_ == 1)
        numeric_ += static_cast<char>(has_numbers &&
                                      (is_among(cell, "sentence_id word_no") || cell.ends_with("confidence") ||
                                       cell.starts_with("probability_")));
      const bool is_long = cell.size() > most_cell_characters && count_characters(cell) > most_cell_characters;
      if (is_long && !std::exchange(has_warned_, true))
        runtime_.warn(fmt::format(
            "a cell of row {} is left empty, since a workbook holds {} characters in one. --to csv keeps it.",
            count_, with_commas(most_cell_characters)));
      if (cell.empty() || is_long) continue;
      const bool is_number = count_ > 1 && column < numeric_.size() && numeric_[column] != 0;
      rows_ += is_number ? fmt::format("<c r=\"{}{}\"><v>{}</v></c>", column_letters(column), count_, cell)
                         : fmt::format(
                               R"(<c r="{}{}" s="1" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>)",
                               column_letters(column), count_, escaped_for_excel(cell));
    }
    rows_ += "</row>";
  }
}

// Empty cells have the format of text too, so that what is typed there stays as it is.
std::string Workbook::packed() {
  const auto part = [](std::string_view root, std::string_view schema, const std::string& content) {
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n<{0} xmlns=\"{1}{2}\">{3}</{0}>", root,
        schemas, schema, content);
  };
  const auto link = [](std::string_view type, std::string_view target) {
    return fmt::format(
        R"(<Relationship Id="{0}" Type="{1}officeDocument/2006/relationships/{0}" Target="{2}"/>)", type,
        schemas, target);
  };
  const auto typed = [](std::string_view name, std::string_view type) {
    return fmt::format(
        R"(<Override PartName="/xl/{}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
        name, type);
  };
  constexpr std::string_view main = "spreadsheetml/2006/main";
  constexpr std::string_view links = "package/2006/relationships";
  std::string columns;
  for (size_t column = 0; column < numeric_.size(); ++column)
    columns += fmt::format(R"(<col min="{0}" max="{0}" width="14" customWidth="1" style="{1}"/>)", column + 1,
                           numeric_[column] != 0 ? 0 : 1);
  rows_.insert(
      0,
      R"(<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>)" +
          (columns.empty() ? "" : "<cols>" + columns + "</cols>") + "<sheetData>");
  rows_ += "</sheetData>";
  std::vector<std::pair<std::string, std::string>> entries{
      {"[Content_Types].xml",
       part(
           "Types", "package/2006/content-types",
           R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)" +
               typed("workbook", "sheet.main") + typed("worksheets/sheet1", "worksheet") +
               typed("styles", "styles"))},
      {"_rels/.rels", part("Relationships", links, link("officeDocument", "xl/workbook.xml"))},
      {"xl/_rels/workbook.xml.rels",
       part("Relationships", links, link("worksheet", "worksheets/sheet1.xml") + link("styles", "styles.xml"))},
      {"xl/workbook.xml",
       part(
           "workbook", main,
           fmt::format(
               R"(<bookViews><workbookView/></bookViews><sheets><sheet xmlns:r="{}officeDocument/2006/relationships" name="{}" sheetId="1" r:id="worksheet"/></sheets>)",
               schemas, own_sheet))},
      {"xl/styles.xml",
       part(
           "styleSheet", main,
           R"(<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>)"
           R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
           R"(<fill><patternFill patternType="gray125"/></fill></fills>)"
           R"(<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>)"
           R"(<cellXfs count="2"><xf numFmtId="0" xfId="0"/><xf numFmtId="49" xfId="0" applyNumberFormat="1"/>)"
           R"(</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)")}};
  entries.emplace_back("xl/worksheets/sheet1.xml", part("worksheet", main, std::exchange(rows_, {})));
  return zipped(entries);
}

// Its files are known by their bytes, and are read as CSV.
extern const Format xlsx_format{
    "xlsx", "excel", "xlsx", "an Excel workbook", nullptr, nullptr, make_workbook_writer, true};

}  // namespace cotag
