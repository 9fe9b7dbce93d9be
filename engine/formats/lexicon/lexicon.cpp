// Word lists and gazetteers.
#include "engine/core/base/limits.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/splitting/tokenizer.hpp"
#include "engine/formats/detect/detect.hpp"
#include "engine/formats/stream/folder.hpp"
#include "engine/formats/table/row_kinds.hpp"
#include "engine/formats/terms/tag_names.hpp"

namespace cotag {
namespace {

class LexiconReader {
 public:
  LexiconReader(SampledFile& file, const Layout& layout, bool spans, std::string_view sole_type,
                Corpus& lexicon)
      : file_(file),
        input_(file.input),
        layout_(layout),
        spans_(spans),
        sole_type_(spans && layout.list.untagged ? sole_type : ""),
        lexicon_(lexicon) {
    if (spans && !input_.options.token_habits.empty() &&
        input_.options.tokenization != Tokenization::tokenized) {
      tokenizer_.emplace(Habits::load(input_.options.token_habits));
    }
  }

  void read() {
    Cells cells(layout_.dialect);
    for (std::string_view line; file_.lines.next(line);) {
      const uint32_t number = file_.lines.number();
      if (number < layout_.list.first_line || is_list_comment(line)) continue;
      if (!cells.read(line)) input_.refuse_open_quote(number);
      const std::vector<std::string_view> row =
          layout_.columns.header.empty() ? used_cells(cells.all(), layout_.list) : cells.all();
      if (filled_cells(row) > 0) add_row(row, number);
    }
  }

 private:
  void add_row(std::vector<std::string_view> row, uint32_t number) {
    if (!sole_type_.empty())
      return add_entry(join({row.begin(), row.end()}, " "), std::string(sole_type_), number);
    std::string entry;
    if (!layout_.columns.header.empty()) {
      entry = cell_at(row, layout_.columns.word);
      // Further tags may stand in cells that the header does not name.
      const std::string_view named = cell_at(row, layout_.columns.tag);
      row.erase(row.begin(),
                row.begin() + static_cast<ptrdiff_t>(std::min(row.size(), layout_.columns.header.size())));
      row.insert(row.begin(), named);
    } else {
      // With only blanks between them, a name has any number of words and one type.
      const auto words = static_cast<ptrdiff_t>(
          spans_ && layout_.dialect.separator == ' ' && row.size() > 1 ? row.size() - 1 : 1);
      const auto begin = layout_.list.tags_first ? row.end() - words : row.begin();
      entry = join(std::vector<std::string>(begin, begin + words), " ");
      row.erase(begin, begin + words);
    }
    const std::vector<std::string> tags = tags_in(row);
    if (strip_blanks(entry).empty() || tags.empty()) {
      input_.refuse(number, "this entry needs both {}.",
                    spans_ ? "a name and a type, as in New York<TAB>LOC"
                           : "a word and its tags, as in run<TAB>NOUN VERB");
    }
    for (const std::string& tag : tags) add_entry(entry, tag, number);
  }

  static std::vector<std::string> tags_in(Row cells) {
    std::vector<std::string> tags;
    for (const std::string_view cell : cells) {
      std::string list(cell);
      // Alone, these marks are Penn tags.
      if (holds_letter(cell))
        std::ranges::replace_if(
            list, [](char byte) { return has(",;", byte); }, ' ');
      for (const std::string_view item : split_at_blanks(list, Cells::most)) {
        const auto parts = split(item, has(item, '|') ? '|' : '/');
        const bool several = std::ranges::all_of(parts, is_well_known_tag);
        several ? void(tags.insert(tags.end(), parts.begin(), parts.end())) : void(tags.emplace_back(item));
      }
    }
    // Counts and probabilities stand beside the tags in some lists.
    const auto is_number = [](const std::string& tag) { return parse_number(tag).has_value(); };
    if (!std::ranges::all_of(tags, is_number)) std::erase_if(tags, is_number);
    return tags;
  }

  void add_entry(const std::string& entry, std::string tag, uint32_t number) {
    if (const auto span = parse_iob2_tag(tag); spans_ && span) tag = std::string(span->type);
    const auto add = [&](std::string_view word, bool first) {
      lexicon_.add_word(word, !spans_ ? tag : (first ? "B-" : "I-") + tag);
    };
    if (entry.size() > limits::word_bytes)
      input_.refuse(number, "this entry is longer than {} KB, which is the limit.", limits::word_bytes >> 10U);
    if (tokenizer_) {
      tokenizer_->split(entry, Tokenizer::Extent::name, add);
    } else if (spans_) {
      for (const std::string_view word : split_at_blanks(entry)) add(word, word.data() == entry.data());
    } else {
      add(entry, true);
    }
    lexicon_.end_sentence(input_.name == lexicon_.name() ? number : 0);
  }

  SampledFile& file_;
  const Input& input_;
  const Layout& layout_;
  bool spans_;
  std::string_view sole_type_;
  Corpus& lexicon_;
  std::optional<Tokenizer> tokenizer_;
};

template <class Visit>
void for_each_list(const Runtime& runtime, const std::string& path, ReadOptions options, bool spans,
                   const Visit& visit) {
  options.patient = true;
  options.expect = Expect::anything;
  options.format.clear();
  Remarks remarks;
  for (const std::string& each : input_files(runtime, path)) {
    SampledFile file(runtime, input_name(each), open_bytes(runtime, each), options, remarks, wait_for_evidence);
    visit(file, detect_list_layout(file.input, spans));
  }
}

}  // namespace

Corpus read_lexicon(const Runtime& runtime, const std::string& path, const ReadOptions& options, bool spans,
                    std::string_view sole_type) {
  Corpus lexicon;
  lexicon.set_name(input_name(path));
  for_each_list(runtime, path, options, spans, [&](SampledFile& file, const Layout& layout) {
    LexiconReader(file, layout, spans, sole_type, lexicon).read();
  });
  if (lexicon.empty()) refuse_empty(lexicon.name(), "entry");
  return lexicon;
}

bool lists_names(const Runtime& runtime, const std::string& path, const ReadOptions& options) {
  bool names = true;
  for_each_list(runtime.silent(), path, options, true,
                [&](SampledFile& /*file*/, const Layout& layout) { names = names && layout.list.lists_names; });
  return names;
}

}  // namespace cotag
