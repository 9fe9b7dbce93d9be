// Writing CoNLL-U: the input's own lines with new tags where it was CoNLL-U, else new lines.
#include "engine/core/base/error.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/conllu/conllu_row.hpp"
#include "engine/formats/conllu/sentence_ids.hpp"
#include "engine/formats/writing/metadata.hpp"

namespace cotag {
namespace {

constexpr std::string_view probabilities_comment = "# nbest_probabilities =";

class ConlluWriter : public ColumnWriter {
 public:
  using ColumnWriter::ColumnWriter;

  void finish(std::string& out) override { out += std::exchange(held_, ""); }

 private:
  void lay_out(const Document& document, std::string& out) override {
    // A file has the columns of its first sentence.
    if (sentences_before_ == 0) column_names_ = document.conllu_columns;
    if (sentences_before_ == 0 && !column_names_.empty())
      out += fmt::format("{} {}\n", columns_comment, column_names_);
    const ConlluColumns layout(column_names_);
    columns_.refuse_words_with("\t\n\r", "a tab or a line end");
    columns_.refuse_tags_with("\t\n\r", "a tab or a line end");
    ConlluRow row(document, columns_, layout);
    out += std::exchange(held_, "");
    size_t start = 0;
    for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
      const bool has_rows = document.details_of(sentence).rows.length > 0;
      const bool copies = has_rows && document.conllu_columns == column_names_;
      if (has_rows && !copies) {
        columns_.note(fmt::format(
            "{} has other columns than the first input, so its syntax and MISC are left out.", document.file));
      }
      if (touches_ && starts_anew(document, sentence)) drop_last_touch(out);
      start = out.size();
      const bool had_nbest =
          write_comments(document, sentence,
                         !copies || columns_.options().gathers || columns_.options().placeholder_trees, out);
      if (columns_.options().placeholder_trees) row.plant_tree(document, sentence);
      write_probabilities(sentence, out);
      copies ? copy_rows(document, sentence, had_nbest, row, out) : compose_rows(document, sentence, row, out);
      touches_ =
          columns_.options().gathers && touches_next(document, document.sentence_starts[sentence + 1] - 1);
    }
    if (!touches_) return;
    held_ = out.substr(start);
    out.resize(start);
  }

  static bool starts_anew(const Document& document, uint32_t sentence) {
    return document.header_at(sentence) != nullptr || starts_paragraph(document, sentence);
  }

  // No word may touch a new paragraph or document, but one that was brought here from elsewhere might.
  static void drop_last_touch(std::string& out) {
    const size_t at = out.rfind("SpaceAfter=No");
    if (at == npos) return;
    const size_t begin = out.rfind('\t', at) + 1;
    std::string misc = out.substr(begin, out.find_first_of("\t\n", at) - begin);
    const size_t length = misc.size();
    set_attribute(misc, "SpaceAfter", "");
    out.replace(begin, length, misc);
  }

  // With `completes`, the sentence gets the comments that the format asks for, and a distinct id. Returns
  // whether they told of the n best taggings of an earlier run.
  bool write_comments(const Document& document, uint32_t sentence, bool completes, std::string& out) {
    const Document::Details details = document.details_of(sentence);
    std::string_view left = document.at(details.comments);
    std::string id;
    if (completes) {
      // Universal Dependencies keeps the slash for parallel treebanks, and allows one.
      id = document.at(details.id);
      if (std::ranges::count(id, '/') > (columns_.options().placeholder_trees ? 0 : 1))
        std::ranges::replace(id, '/', '_');
      id = ids_.next(id, sentences_before_ + sentence + 1);
      const Document::Header* header = has(left, "newdoc") ? nullptr : document.header_at(sentence);
      if (header != nullptr) write_header(*header, out);
      if (opens_paragraph(document, sentence)) out += "# newpar\n";
    }
    bool has_text = false;
    bool had_nbest = false;
    while (!left.empty()) {
      const std::string_view line = take_line(left);
      has_text = has_text || comment_value(line, "text");
      if (columns_.is_retagged() && line.starts_with(probabilities_comment)) {
        had_nbest = true;
      } else if (completes && comment_value(line, "sent_id")) {
        if (!id.empty()) out.append("# sent_id = ").append(std::exchange(id, "")).push_back('\n');
      } else if (!line.starts_with(columns_comment) && !(completes && line.empty())) {
        out.append(line).push_back('\n');
      }
    }
    if (!id.empty()) out.append("# sent_id = ").append(id).push_back('\n');
    if (completes && !has_text &&
        (!columns_.options().marks || columns_.options().gathers || has_spacing(document, sentence)))
      out.append("# text = ").append(one_line_text_of(document, sentence)).push_back('\n');
    if (const Document::Part* part = part_at(document, sentence)) write_metadata("# ", part->metadata, out);
    return had_nbest;
  }

  static void write_metadata(std::string_view start, const Document::Metadata& metadata, std::string& out) {
    for (const auto& [key, value] : metadata) {
      std::string name = key;
      std::ranges::replace_if(
          name, [](char byte) { return is_blank(byte) || byte == '='; }, '_');
      if (start == "# " &&
          (is_among(name, "text sent_id") || name.starts_with("newdoc") || name.starts_with("newpar")))
        name.insert(0, "own_");
      if (!strip_blanks(value).empty())
        out += fmt::format("{}{} = {}\n", start, name, with_single_spaces(value));
    }
  }

  static void write_header(const Document::Header& header, std::string& out) {
    std::string id = header.id;
    std::replace_if(id.begin(), id.end(), is_blank, '_');
    out += id.empty() ? "# newdoc\n" : "# newdoc id = " + id + "\n";
    write_metadata(metadata_comment, header.metadata, out);
  }

  void write_probabilities(uint32_t sentence, std::string& out) const {
    if (columns_.ranks() == 0) return;
    out += probabilities_comment;
    for (uint32_t rank = 0; columns_.has_rank(sentence, rank); ++rank)
      out.append(" ").append(columns_.probability(sentence, rank));
    out += '\n';
  }

  void copy_rows(const Document& document, uint32_t sentence, bool had_nbest, ConlluRow& row,
                 std::string& out) {
    uint32_t word = document.sentence_starts[sentence];
    bool ended = false;
    for (std::string_view left = document.at(document.details[sentence].rows); !left.empty();) {
      const std::string_view line = take_line(left);
      if (line.empty() && std::exchange(ended, true) && columns_.options().gathers) continue;
      if (has_only(strip_blanks(line.substr(0, line.find('\t'))), is_digit)) {
        row.copy(line, had_nbest);
        row.add_tags(sentence, word++);
        row.write(out);
      } else {
        out.append(line).push_back('\n');
      }
    }
  }

  static void compose_rows(const Document& document, uint32_t sentence, ConlluRow& row, std::string& out) {
    const uint32_t first = document.sentence_starts[sentence];
    const uint32_t end = document.sentence_starts[sentence + 1];
    const auto add_space_after = [&](const Document::Range& token) {
      if (!has_spacing(document, sentence)) return;
      row.add_space_after(token.end < end                         ? gap_after(document, sentence, token)
                          : touches_next(document, token.end - 1) ? ""
                                                                  : " ");
    };
    for (uint32_t word = first; word < end; ++word) {
      const Document::Range token = token_of(document, word);
      const bool in_range = is_in_range(document, word);
      if (in_range && word == token.first) {
        row.start(fmt::format("{}-{}", word - first + 1, token.end - first), document.at(token.written));
        add_space_after(token);
        row.write(out);
      }
      row.start(std::to_string(word - first + 1), document.word(word));
      row.add_own_columns(word);
      if (!in_range) add_space_after(token);
      row.add_tags(sentence, word);
      row.write(out);
    }
    out += '\n';
  }

  std::string column_names_;
  SentenceIds ids_;
  bool touches_ = false;  // the last sentence that was gathered ends in SpaceAfter=No
  std::string held_;      // that sentence, until the next is known
};

}  // namespace

std::unique_ptr<Writer> make_conllu_writer(const WriteOptions& options) {
  return std::make_unique<ConlluWriter>(options);
}

}  // namespace cotag
