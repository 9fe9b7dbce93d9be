// Writes the input again, with what each of its pieces makes of its words' values.
#include "engine/core/base/error.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/splicing/splice.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/table/workbook.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {
namespace {

class SplicingWriter : public Writer {
 public:
  explicit SplicingWriter(const WriteOptions& options) : columns_(options) {}

  void write(const Document& document, std::string& out) override {
    const auto origin = std::dynamic_pointer_cast<const Provenance>(document.original);
    check(origin.get(), document.file);
    if (origin->is_sheet && !workbook_) start_workbook();
    splice_.go_on(origin->written, origin->encoding, workbook_ ? rows_ : out);
    // Its own writer keeps every line.
    origin->format == "conllu" ? rewrite(document) : annotate(document, origin->pieces);
    if (origin->is_last && !rewriter_) splice_.copy_to(npos);
    if (origin->is_last && workbook_) workbook_->add_csv(rows_, false);
    has_ended_ = origin->is_last;
  }

  void finish(std::string& out) override {
    if (!has_ended_) check(nullptr, "this input");
    if (workbook_) out += workbook_->packed();
  }

 private:
  void check(const Provenance* origin, const std::string& file) const {
    const std::string& wanted = columns_.options().format;
    if (ascii_lower(wanted) != "same" && (origin == nullptr || has_ended_)) {
      fail(
          Fault::usage,
          "cotag adds to the {} file that is read, so it takes one such file, or several with -o DIR/. For any "
          "other input, use --to conllu.",
          format_named(wanted, "--to").title);
    }
    if (origin == nullptr) {
      fail(Fault::usage,
           "--to same finds no room for annotations in {}. Name a format with --to, such as conllu. If it is a "
           "table of texts, give --word-column.",
           file.empty() ? "these sentences" : file);
    }
    if (has_ended_) fail(Fault::usage, "--to same gives back one file. For several, give -o DIR/.");
  }

  void start_workbook() {
    workbook_.emplace(own_.runtime);
    own_.flush = nullptr;
    columns_.options().runtime.warn(
        "a workbook comes back as .xlsx with the cells of the sheet that was read, as text, and without its "
        "formulas, "
        "formatting or other sheets.");
  }

  void rewrite(const Document& document) {
    if (!rewriter_) {
      WriteOptions options = columns_.options();
      options.format = "conllu";
      options.gathers = false;
      rewriter_ = make_writer(options);
    }
    std::string lines;
    rewriter_->write(document, lines);
    splice_.copy_to(0);
    splice_.add(lines);
  }

  void annotate(const Document& document, const std::vector<Piece>& pieces) {
    columns_.assign(document);
    if (columns_.ranks() > 0) columns_.refuse_scores();
    std::vector<PieceWords::Layer> layers;
    if (columns_.is_retagged()) {
      const std::string& name = document.guesses[0].name;
      layers.push_back({name.empty() ? "tags" : name, &columns_.tags()});
    }
    for (const FurtherColumn& column : columns_.further()) {
      if (column.predicted) layers.push_back({column.name, &*column.predicted});
    }
    uint32_t word = 0;
    const auto pass = [&](uint32_t offset) {
      while (word < document.words.size() && token_of(document, word).written.offset < offset) ++word;
      return word;
    };
    for (const Piece& piece : pieces) {
      const uint32_t first = pass(piece.text_begin);
      piece.annotate({document, columns_, layers, first, pass(piece.text_end)}, splice_);
    }
  }

  TagColumns columns_;
  WriteOptions own_ = columns_.options();
  Splice splice_{own_};
  std::unique_ptr<Writer> rewriter_;
  std::optional<Workbook> workbook_;
  std::string rows_;
  bool has_ended_ = false;
};

}  // namespace

std::unique_ptr<Writer> make_splicing_writer(const WriteOptions& options) {
  return std::make_unique<SplicingWriter>(options);
}

}  // namespace cotag
