#include "engine/formats/lexicon/dictionary.hpp"

#include <algorithm>
#include <vector>

#include "engine/core/base/limits.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/detect/dictionary_shape.hpp"
#include "engine/formats/interlinear/morphs.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/stream/sampled_file.hpp"
#include "engine/formats/table/cells.hpp"
#include "engine/formats/xml/xml.hpp"

namespace cotag {
namespace {

struct DictionaryEntry {
  struct Sense {
    std::string gloss;
    std::string category;
  };

  std::string form;
  std::vector<std::string> allomorphs;
  std::vector<Sense> senses;
  uint32_t line = 0;
};
using DictionaryEntries = std::vector<DictionaryEntry>;

// FLEx leaves an affix's separator to its type.
std::string with_separator(const std::string& form, std::string_view type) {
  if (bare_item(form) != form) return form;
  const char* joint = type.ends_with("clitic") ? "=" : "-";
  const bool inside = type.starts_with("infix");
  return (inside || type.starts_with("suffix") || type == "enclitic" ? joint : "") + form +
         (inside || type.starts_with("prefix") || type == "proclitic" ? joint : "");
}

// Its glosses are those in the language of the first.
DictionaryEntries lift_entries(SampledFile& file) {
  std::string text;
  for (std::string_view line; file.lines.next(line);) text.append(line).push_back('\n');
  const Xml xml(file.input, text, "lift");
  const auto form_of = [&](pugi::xml_node node) { return xml.value(node.child("form").child("text")); };
  const std::string language = xml.root()
                                   .find_node([](pugi::xml_node each) { return local_name(each) == "gloss"; })
                                   .attribute("lang")
                                   .value();
  DictionaryEntries entries;
  for (const pugi::xml_node node : xml.root().children("entry")) {
    if (node.attribute("dateDeleted")) continue;
    DictionaryEntry& entry = entries.emplace_back(DictionaryEntry{.line = xml.line(node)});
    entry.form =
        with_separator(form_of(node.child("lexical-unit")),
                       node.find_child_by_attribute("trait", "name", "morph-type").attribute("value").value());
    for (const pugi::xml_node variant : node.children("variant")) entry.allomorphs.push_back(form_of(variant));
    std::vector<pugi::xml_node> senses(node.children("sense").begin(), node.children("sense").end());
    for (size_t index = 0; index < senses.size(); ++index) {
      const pugi::xml_node sense = senses[index];
      senses.insert(senses.end(), sense.children("subsense").begin(), sense.children("subsense").end());
      entry.senses.push_back(
          {xml.value(sense.find_child_by_attribute("gloss", "lang", language.c_str()).child("text")),
           xml.value(sense.child("grammatical-info"), "value")});
    }
  }
  return entries;
}

// With the markers of the Multi-Dictionary Formatter. A part of speech holds for the senses after it.
DictionaryEntries toolbox_entries(SampledFile& file) {
  DictionaryEntries entries;
  std::string category;
  for (std::string_view line; file.lines.next(line);) {
    const size_t end = std::min(line.find_first_of(" \t"), line.size());
    const std::string_view marker = line.substr(0, end);
    const std::string value = with_single_spaces(line.substr(end));
    if (is_among(marker, "\\lx \\se")) {
      entries.push_back({.form = value, .line = file.lines.number()});
      category.clear();
    }
    if (entries.empty()) continue;
    DictionaryEntry& entry = entries.back();
    if (is_among(marker, "\\a \\va")) entry.allomorphs.push_back(value);
    if (marker == "\\ps") category = value;
    for (const std::string& gloss :
         is_among(marker, "\\ge \\g \\gl") ? split(value, ';') : std::vector<std::string>())
      entry.senses.push_back({std::string(trim(gloss)), category});
    for (DictionaryEntry::Sense& sense : entry.senses)
      sense.category = sense.category.empty() ? category : sense.category;
  }
  return entries;
}

// Without a header, the columns are the form, the gloss and the category.
DictionaryEntries table_entries(SampledFile& file, bool is_certain) {
  const char separator = dictionary_separator(file.input);
  Cells cells({separator, separator == '\t' ? Quoting::none : Quoting::anywhere});
  std::vector<size_t> columns;
  DictionaryEntries entries;
  for (std::string_view line; file.lines.next(line);) {
    if (line.starts_with("# ") || !cells.read(line) || filled_cells(cells.all()) == 0) continue;
    const Row row = cells.all();
    if (columns.empty()) {
      for (const char* names : {"morpheme morphemes form lexeme headword word lx", "gloss glosses meaning ge",
                                "category pos ps mpos part_of_speech", "allomorphs variants"}) {
        const auto found = std::ranges::find_if(
            row, [&](std::string_view name) { return is_among(ascii_lower(name), names); });
        columns.push_back(found == row.end() ? npos : static_cast<size_t>(found - row.begin()));
      }
      if (columns[0] != npos && columns[1] != npos) continue;
      if (!is_certain) return {};
      columns = {0, 1, 2, npos};
    }
    const auto cell = [&](size_t index) { return with_single_spaces(cell_at(row, columns[index])); };
    if (cell(0).empty() || row.size() < 2)
      file.input.refuse(file.lines.number(),
                        "this entry needs both a morpheme and its gloss, as in -bi<TAB>PL.");
    entries.push_back({cell(0), split(cell(3), ' '), {{cell(1), cell(2)}}, file.lines.number()});
  }
  if (cells.is_open()) file.input.refuse_open_quote(file.lines.number());
  return entries;
}

Corpus corpus_of_entries(const Input& input, const DictionaryEntries& entries) {
  const auto document = std::make_shared<Document>();
  for (const std::string_view name : morpheme_layers) document->column(name);
  for (const DictionaryEntry& entry : entries) {
    std::vector<std::string> spellings = entry.allomorphs;
    spellings.insert(spellings.begin(), entry.form);
    for (const auto& [gloss, category] : entry.senses) {
      for (const std::string& spelling : spellings) {
        if (entry.form.empty() || gloss.empty() || spelling.empty() || is_left_open(gloss)) continue;
        if (entry.form.size() + spelling.size() + gloss.size() + category.size() > limits::word_bytes ||
            document->text.size() > INT32_MAX)
          input.refuse(entry.line,
                       "this entry, or the dictionary up to it, is too long. Take it out, or use a part of the "
                       "dictionary.");
        const std::string_view bare = bare_item(spelling);
        document->words.push_back(document->append(bare.size() > 2 && bare.front() == '<' && bare.back() == '>'
                                                       ? bare.substr(1, bare.size() - 2)
                                                       : bare));
        document->columns[morpheme_line].set(document->size(), entry.form);
        document->columns[gloss_line].set(document->size(), gloss);
        document->columns[category_line].set(document->size(), category);
        document->sentence_starts.push_back(static_cast<uint32_t>(document->words.size()));
        document->sentence_lines.push_back(entry.line);
      }
    }
  }
  Corpus corpus;
  corpus.set_name(input.name);
  append_document(document, corpus);
  return corpus;
}

}  // namespace

Corpus read_dictionary(const Runtime& runtime, const std::string& path, const std::string& encoding,
                       bool is_certain) {
  // A pipe can be read only once.
  if (!is_certain && !is_file(path)) return {};
  const ReadOptions options{.encoding = encoding, .patient = true};
  Remarks remarks;
  SampledFile file(runtime, input_name(path), open_bytes(runtime, path), options, remarks,
                   [](const Input& /*input*/) { return Wait::forever; });
  const bool is_toolbox = is_toolbox_lexicon(file.input);
  const bool is_xml = !xml_root(file.input).empty();
  Corpus corpus = corpus_of_entries(file.input, is_xml       ? lift_entries(file)
                                                : is_toolbox ? toolbox_entries(file)
                                                             : table_entries(file, is_certain));
  if (corpus.empty() && (is_certain || is_xml || is_toolbox))
    file.input.refuse(1,
                      "no entry has both a form and a gloss. Give LIFT, a Toolbox lexicon with \\lx and \\ge, "
                      "or a table of morphemes and glosses.");
  return corpus;
}

}  // namespace cotag
