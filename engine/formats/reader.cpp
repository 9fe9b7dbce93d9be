#include "engine/formats/reader.hpp"

#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/base/output.hpp"
#include "engine/base/strings.hpp"

namespace cotag {
namespace {

class WholeFileReader : public Reader {
 public:
  WholeFileReader(const std::string& path, const ReadOptions& options)
      : path_(path), column_(options.column), text_(read_file(path == "-" ? "/dev/stdin" : path)) {
    const bool conllu = text_.starts_with("1\t") || text_.find("\n1\t") != std::string::npos;
    const size_t tab = text_.find('\t');
    const bool wide =
        tab != std::string::npos && split(text_.substr(tab, text_.find('\n', tab) - tab), '\t').size() == 10;
    format_ = conllu && wide ? "conllu" : tab != std::string::npos ? "tsv" : "text";
  }

  bool next(Passage& passage) override {
    passage = {};
    while (at_ < text_.size()) {
      const size_t end = std::min(text_.find('\n', at_), text_.size());
      const std::string_view line = trim(std::string_view(text_).substr(at_, end - at_));
      at_ = end + 1;
      ++line_;
      if (line.empty()) {
        end_sentence(passage);
        if (format_ == "text") document_ = true;
        if (passage.words.size() > 40000) break;
      } else if (format_ == "text") {
        for (const std::string& word : split(line, ' ')) add(passage, word, "_");
        end_sentence(passage);
        if (passage.words.size() > 60000) break;
      } else if (line.starts_with("-DOCSTART-") || line.starts_with("# newdoc")) {
        document_ = true;
      } else if (format_ == "tsv" || line[0] != '#') {
        add_row(passage, split(line, '\t'));
      }
    }
    end_sentence(passage);
    return passage.size() > 0;
  }
  std::string format() const override { return format_; }

 private:
  void add_row(Passage& passage, const std::vector<std::string>& cells) {
    if (cells.size() < (format_ == "tsv" ? 2 : 10))
      fail(Fault::input, "{}:{}: this row has no tag.", path_, line_);
    if (format_ == "tsv") return add(passage, cells[0], cells.back());
    if (cells[0].find_first_of("-.") == std::string::npos)
      add(passage, cells[1], cells[column_ == "xpos" ? 4 : 3]);
  }
  void add(Passage& passage, std::string_view word, std::string_view tag) {
    if (word.empty()) return;
    if (passage.words.size() == passage.sentence_starts.back()) passage.sentence_lines.push_back(line_);
    const auto store = [&](std::string_view text) {
      passage.text += text;
      return Passage::Slice{static_cast<uint32_t>(passage.text.size() - text.size()),
                            static_cast<uint32_t>(text.size())};
    };
    passage.words.push_back(store(word));
    passage.tags.push_back(store(tag == "_" ? "" : tag));
  }
  void end_sentence(Passage& passage) {
    if (passage.words.size() == passage.sentence_starts.back()) return;
    if (std::exchange(document_, false)) passage.document_starts.push_back(passage.size());
    passage.sentence_starts.push_back(static_cast<uint32_t>(passage.words.size()));
  }

  std::string path_, column_, text_, format_;
  size_t at_ = 0;
  uint32_t line_ = 0;
  bool document_ = false;
};

}  // namespace

std::unique_ptr<Reader> open_reader(const Runtime& /*runtime*/, const std::string& path,
                                    const ReadOptions& options) {
  return std::make_unique<WholeFileReader>(path, options);
}

void append_passage(const Passage& passage, Corpus& corpus) {
  auto document = passage.document_starts.begin();
  for (uint32_t sentence = 0; sentence < passage.size(); ++sentence) {
    if (document != passage.document_starts.end() && *document == sentence) {
      corpus.begin_document();
      ++document;
    }
    for (uint32_t word = passage.sentence_starts[sentence]; word < passage.sentence_starts[sentence + 1];
         ++word) {
      corpus.add_word(passage.word(word), passage.tag(word));
    }
    corpus.end_sentence(sentence < passage.sentence_lines.size() ? passage.sentence_lines[sentence] : 0);
  }
}

Corpus read_corpus(const Runtime& runtime, const std::string& path, const ReadOptions& options) {
  Corpus corpus;
  corpus.set_name(path);
  const auto reader = open_reader(runtime, path, options);
  for (Passage passage; reader->next(passage);) append_passage(passage, corpus);
  if (corpus.empty()) fail(Fault::input, "{} has no sentences.", path);
  if (options.expect == Expect::labelled && corpus.tagged_count() == 0)
    fail(Fault::input, "{} has no tags.", path);
  return corpus;
}

Corpus read_lexicon(const Runtime& /*runtime*/, const std::string& path, const ReadOptions& /*options*/,
                    bool spans) {
  Corpus lexicon;
  lexicon.set_name(path);
  for (const std::string& line : split(read_file(path), '\n')) {
    const auto cells = split(trim(line), '\t');
    if (cells.size() < 2) continue;
    for (const std::string& tag : split(cells[1], ' ')) {
      std::string prefix = spans ? "B-" : "";
      for (const std::string& word : split(cells[0], spans ? ' ' : '\t')) {
        lexicon.add_word(word, prefix + tag);
        prefix = "I-";
      }
      lexicon.end_sentence();
    }
  }
  return lexicon;
}

std::string learn_token_habits(const Corpus& /*seed*/) { return {}; }

}  // namespace cotag
