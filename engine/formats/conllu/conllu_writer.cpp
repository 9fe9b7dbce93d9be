// Writing CoNLL-U: the input's own lines with new tags where it was CoNLL-U, else new lines.
#include "engine/base/error.hpp"
#include "engine/base/strings.hpp"
#include "engine/formats/conllu/conllu_columns.hpp"
#include "engine/formats/stream/passage_source.hpp"
#include "engine/formats/stream/tag_columns.hpp"
#include "engine/text/characters.hpp"

namespace cotag {
namespace {

constexpr std::string_view probabilities_comment = "# nbest_probabilities =";

// Confidence=0.9, and Tag1=, Tag2= and so on in a sentence with n best taggings. Others are the user's own.
bool describes_a_tagging(std::string_view key, std::string_view item, bool has_nbest) {
  if (key == "Confidence") return item.size() > key.size() && parse_number(item.substr(key.size() + 1));
  return has_nbest && key.starts_with("Tag") && has_only(key.substr(3), is_digit);
}

class ConlluWriter : public ColumnWriter {
 public:
  using ColumnWriter::ColumnWriter;

 private:
  void lay_out(const Passage& passage, std::string& out) override {
    const ConlluColumns layout(passage.conllu_columns, columns_.options().column);
    const bool extras = columns_.options().sheet || columns_.has_confidences() || columns_.ranks() > 0;
    if (extras && layout.misc == npos)
      fail(Fault::usage, "{} has no MISC column for more than the tags. Use --to jsonl.", passage.file);
    columns_.refuse_words_with("\t\n\r", "a tab or a line end");
    columns_.refuse_tags_with("\t\n\r", "a tab or a line end");
    if (!layout.tag_key.empty() || columns_.options().sheet || columns_.ranks() > 0)
      columns_.refuse_tags_with("|", "a bar, which MISC cannot hold");
    passage.source == Passage::Source::conllu ? rewrite(passage, layout, out) : compose(passage, layout, out);
  }

  void rewrite(const Passage& passage, const ConlluColumns& layout, std::string& out) {
    const char* copied = passage.text.data();
    for (uint32_t sentence = 0; sentence < passage.size(); ++sentence) {
      const uint32_t first = passage.sentence_starts[sentence];
      for (uint32_t word = first; word < passage.sentence_starts[sentence + 1]; ++word) {
        const std::string_view row = row_of(passage, word);
        std::string_view before(copied, row.data());
        if (word == first) {
          // Comments stand before any range.
          const size_t range =
              before.starts_with("1-") ? 0 : std::min(before.find("\n1-"), before.size() - 1) + 1;
          copy_comments(before.substr(0, range), out);
          before.remove_prefix(range);
          write_probabilities(sentence, out);
        }
        out += before;
        split_fields(row, fields_);
        write_row(layout, sentence, word, out);
        copied = row.data() + row.size();
      }
    }
    out.append(copied, passage.text.data() + passage.text.size());
  }

  void compose(const Passage& passage, const ConlluColumns& layout, std::string& out) {
    for (uint32_t sentence = 0; sentence < passage.size(); ++sentence) {
      const uint32_t first = passage.sentence_starts[sentence];
      const uint32_t end = passage.sentence_starts[sentence + 1];
      if (columns_.opens_document(sentence)) out += "# newdoc\n";
      out += fmt::format("# sent_id = {}\n# text =", sentences_before_ + sentence + 1);
      for (uint32_t word = first; word < end; ++word)
        out.append(word > first && touches_next(passage, word - 1) ? "" : " ").append(passage.word(word));
      out += '\n';
      write_probabilities(sentence, out);
      for (uint32_t word = first; word < end; ++word) {
        const std::string id = std::to_string(word - first + 1);
        fields_.assign(layout.count, "_");
        fields_[0] = id;
        fields_[layout.form] = passage.word(word);
        if (word + 1 < end && touches_next(passage, word)) fields_[layout.misc] = "SpaceAfter=No";
        write_row(layout, sentence, word, out);
        out += '\n';
      }
      out += '\n';
    }
  }

  // What an earlier run said of its tags does not hold for the new ones.
  void copy_comments(std::string_view comments, std::string& out) {
    had_nbest_ = false;
    for (size_t at = 0; columns_.is_retagged() && (at = comments.find(probabilities_comment, at)) != npos;) {
      if (at > 0 && comments[at - 1] != '\n') {
        ++at;
        continue;
      }
      had_nbest_ = true;
      out += comments.substr(0, at);
      comments.remove_prefix(std::min(comments.find('\n', at), comments.size() - 1) + 1);
      at = 0;
    }
    out += comments;
  }

  void write_probabilities(uint32_t sentence, std::string& out) const {
    if (columns_.ranks() == 0) return;
    out += probabilities_comment;
    for (uint32_t rank = 0; columns_.has_rank(sentence, rank); ++rank)
      out.append(" ").append(columns_.probability(sentence, rank));
    out += '\n';
  }

  // Puts the word's tag and attributes into fields_, and writes them.
  void write_row(const ConlluColumns& layout, uint32_t sentence, uint32_t word, std::string& out) {
    const std::string_view tag = columns_.tags()[word];
    if (layout.tag_key.empty()) fields_[layout.tag] = tag.empty() ? "_" : tag;
    const auto set = [&](std::string_view key, std::string_view value) {
      std::string attributes(fields_[layout.misc]);
      set_attribute(attributes, key, value);
      fields_[layout.misc] = misc_ = std::move(attributes);
    };
    if (columns_.is_retagged() && layout.misc != npos &&
        (has(fields_[layout.misc], "Tag") || has(fields_[layout.misc], "Confidence"))) {
      for (const std::string& item : split(fields_[layout.misc], '|')) {
        const std::string key = item.substr(0, item.find('='));
        if (describes_a_tagging(key, item, had_nbest_)) set(key, "");
      }
    }
    if (!layout.tag_key.empty()) set(layout.tag_key, tag);
    if (columns_.options().sheet) {
      set("ToLabel", columns_.is_to_label(word) ? "Yes" : "");
      set("Guess", columns_.guesses()[word]);
    }
    if (columns_.has_confidences()) set("Confidence", columns_.confidence(word));
    for (uint32_t rank = 0; rank < columns_.ranks(); ++rank) {
      set(fmt::format("Tag{}", rank + 1), columns_.has_rank(sentence, rank) ? columns_.ranked(rank)[word] : "");
    }
    for (const std::string_view field : fields_) out.append(field).push_back('\t');
    out.pop_back();
  }

  std::vector<std::string_view> fields_;
  std::string misc_;
  bool had_nbest_ = false;  // the sentence being copied
};

}  // namespace

std::unique_ptr<Writer> make_conllu_writer(const WriteOptions& options) {
  return std::make_unique<ConlluWriter>(options);
}

}  // namespace cotag
