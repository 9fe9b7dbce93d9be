#include "engine/formats/stream/reader.hpp"

#include <exception>

#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/corpus/span_schemes.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/detect/detect.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/stream/folder.hpp"
#include "engine/formats/stream/sampled_file.hpp"

namespace cotag {
namespace {

// Nothing while the tags do not show it.
std::optional<bool> tags_are_spans(const Document& document) {
  size_t outside = 0;
  size_t in_span = 0;
  size_t other = 0;
  bool usual_prefix = false;
  for (size_t word = 0; word < document.tags.ids.size(); ++word) {
    const std::string_view tag = document.tags[word];
    if (tag.empty()) continue;
    const auto parsed = parse_span_tag(tag);
    ++(!parsed ? other : parsed->in_span() ? in_span : outside);
    usual_prefix = usual_prefix || (tag.size() > 2 && tag[1] == '-' && has("BISU", tag[0]));
  }
  if (in_span == 0 && other == 0) return std::nullopt;
  // A few other tags among spans are slips, which must not turn a name tagger into something else.
  return other == 0 ? outside > 0 || usual_prefix
                    : outside > 0 && usual_prefix && other * 4 <= outside + in_span;
}

std::vector<SpanTag> span_tags_of(const Input& input, const Document& document) {
  std::vector<SpanTag> tags;
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    for (size_t word = tags.size(); word < document.sentence_starts[sentence + 1]; ++word) {
      const auto parsed = parse_span_tag(document.tags[word]);
      tags.push_back(parsed.value_or(SpanTag{}));
      if (parsed || input.expects_text()) continue;
      const std::string fault = fmt::format(
          "the other tags mark spans, but {} does not. Write O, or B- or I- and a type; _ is an unknown tag.",
          shown(document.tags[word]));
      input.flaw(document.line(sentence, word), fault, true);
    }
  }
  return tags;
}

// The evidence is that of all the passages of an input so far.
void spell_as_iob2(const Input& input, SchemeEvidence& evidence, Document& document) {
  std::vector<SpanTag> tags = span_tags_of(input, document);
  const auto tags_of = [&](uint32_t sentence) {
    return std::span(tags.data() + document.sentence_starts[sentence],
                     tags.data() + document.sentence_starts[sentence + 1]);
  };
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) evidence.add(tags_of(sentence));
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    for (const size_t fault :
         input.expects_text() ? std::vector<size_t>() : evidence.faults(tags_of(sentence))) {
      const size_t word = document.sentence_starts[sentence] + fault;
      input.flaw(
          document.line(sentence, word),
          fmt::format("broken span: {} on {} lacks the tag that {} wants beside it. The span is read as "
                      "starting or ending here.",
                      shown(document.tags[word]), shown(document.word(word)), scheme_name(evidence.scheme())));
    }
    to_iob2(tags_of(sentence));
  }
  Annotation spelled(document.tags.name);
  for (size_t word = 0; word < tags.size(); ++word)
    spelled.set(word, tags[word].in_span() ? tags[word].name() : document.tags[word]);
  document.tags = std::move(spelled);
}

class WatchedBytes : public ByteSource {
 public:
  WatchedBytes(std::unique_ptr<ByteSource> source, std::function<void(size_t)> listener)
      : source_(std::move(source)), listener_(std::move(listener)) {}

  size_t read(char* bytes, size_t capacity) override {
    const size_t count = source_->read(bytes, capacity);
    if (count > 0) listener_(count);
    return count;
  }
  bool ready(int milliseconds) override { return source_->ready(milliseconds); }

 private:
  std::unique_ptr<ByteSource> source_;
  std::function<void(size_t)> listener_;
};

class FileReader {
 public:
  FileReader(const Runtime& runtime, const std::string& name, std::unique_ptr<ByteSource> source,
             const ReadOptions& options, Remarks& remarks, const std::string& id)
      : file_(runtime, name, std::move(source), options, remarks, wait_for_evidence),
        builder_(file_.input),
        layout_(detect_layout(file_.input)) {
    Input& input = file_.input;
    input.is_document = !id.empty() || (!input.office.kind.empty() && !input.office.is_sheet);
    input.gives_back =
        layout_.format->splices && (options.gives_back == "same" || options.gives_back == format());
    if (!input.gives_back) file_.lines.keep_written(false);
    if (!id.empty()) builder_.begin_document(id);
    parser_ = layout_.format->parser(input, layout_, builder_);
    note_unused_options();
  }

  bool next(Document& document) {
    if (failure_) std::rethrow_exception(failure_);
    if (has_given_all_) return false;
    uint32_t count = 0;
    while ((count = builder_.due()) == 0 && !done_) {
      const bool has_answer = builder_.finished() > 0 || (builder_.has_pieces() && builder_.open_words() == 0);
      if (has_answer && !ended_ && builder_.is_between_pieces() && !file_.ready()) break;
      if (!try_advance()) break;
    }
    const Input& input = file_.input;
    if (count == 0) count = builder_.finished();
    has_given_all_ = done_ && count == builder_.finished();
    if (count == 0 && !input.gives_back) return false;
    // A record without words is answered too.
    const bool takes_all = has_given_all_ || (builder_.has_pieces() && count == builder_.finished() &&
                                              builder_.open_words() == 0 && builder_.is_between_pieces());
    std::vector<Piece> pieces = builder_.take(count, takes_all, document);
    if (!input.gives_back) return true;
    const auto origin = std::make_shared<Provenance>();
    origin->format = format();
    origin->encoding = file_.lines.encoding();
    origin->written = file_.lines.take_written();
    origin->pieces = std::move(pieces);
    origin->is_last = has_given_all_;
    origin->is_sheet = input.office.is_sheet;
    document.original = origin;
    return true;
  }

  void add_facts_to(std::vector<std::string>& facts) const {
    std::vector<std::string> own{std::string(layout_.format->title), file_.lines.compression(),
                                 std::string(file_.input.office.kind), file_.lines.encoding()};
    own.insert(own.end(), file_.input.facts.begin(), file_.input.facts.end());
    std::ranges::copy_if(own, std::back_inserter(facts),
                         [&](const auto& fact) { return !contains(facts, fact); });
  }
  const std::vector<Reason>& reasons() const { return layout_.reasons; }
  const Input& input() const { return file_.input; }
  std::string_view format() const { return layout_.format->name; }
  uint32_t line_count() const { return file_.lines.number(); }

 private:
  // The records before a bad one are still answered.
  bool try_advance() try {
    advance();
    return true;
  } catch (const Error&) {
    if (ended_ || !builder_.has_pieces() || !builder_.is_between_pieces() || builder_.open_words() > 0) throw;
    failure_ = std::current_exception();
    return false;
  }

  void advance() {
    if (ended_) return void(done_ = !parser_->add_more());
    std::string_view line;
    ended_ = !file_.lines.next(line);
    if (ended_) return parser_->finish();
    Input& input = file_.input;
    input.marks = file_.lines.marks() - (file_.lines.number() == 1 && input.marked ? 1 : 0);
    parser_->read(line, file_.lines.number());
    input.offset += line.size() + 1;
  }

  // One option serves all the files of a command, so it is no fault that some have no use for it.
  void note_unused_options() const {
    const Input& input = file_.input;
    const auto note = [&](std::string_view option, const std::string& value) {
      input.note(fmt::format("{} {} has no effect on how {} is read.", option, value, layout_.format->title));
    };
    const ReadOptions& options = input.options;
    if (!options.word_column.empty() && !input.follows_word_column) note("--word-column", options.word_column);
    if (!options.elements.empty() && !input.follows_elements) note("--elements", options.elements);
    if (!options.tiers.empty() && !input.follows_tiers && !input.expects_text()) note("--tiers", options.tiers);
    if (!options.column.empty() && !input.follows_column && !input.expects_text() && format() != "text" &&
        !is_among(ascii_lower(options.column), "upos xpos"))
      note("--column", options.column);
  }

  SampledFile file_;
  Builder builder_;
  Layout layout_;
  std::unique_ptr<Parser> parser_;
  bool ended_ = false;  // its lines
  bool done_ = false;   // its parser
  bool has_given_all_ = false;
  std::exception_ptr failure_;
};

// Each file of a folder is recognized on its own, and opens a document of its name.
class InputReader : public Reader {
 public:
  InputReader(Runtime runtime, ReadOptions options, std::vector<std::string> paths, std::string folder,
              std::unique_ptr<ByteSource> source = nullptr)
      : runtime_(std::move(runtime)),
        options_(std::move(options)),
        paths_(std::move(paths)),
        folder_(std::move(folder)) {
    if (!options_.format.empty()) format_named(options_.format, "--format");
    open_next(std::move(source));
    format_ = file_->format();
  }

  bool next(Document& document) override {
    while (!file_->next(document)) {
      if (std::exchange(file_has_words_, false) && !file_has_tags_) untagged_.push_back(file_->input().name);
      has_tags_ = std::exchange(file_has_tags_, false) || has_tags_;
      if (opened_ == paths_.size()) {
        warn_of_untagged_files();
        return false;
      }
      file_->add_facts_to(earlier_facts_);
      earlier_lines_ += file_->line_count();
      open_next(nullptr);
    }
    if (!has_spans_) has_spans_ = tags_are_spans(document);
    if (has_spans_ == true && !document.tags.ids.empty()) spell_as_iob2(file_->input(), scheme_, document);
    file_has_words_ = file_has_words_ || document.size() > 0;
    file_has_tags_ = file_has_tags_ || document.tags.is_filled();
    return true;
  }

  std::string format() const override { return format_; }
  std::vector<Reason> reasons() const override { return reasons_; }
  uint32_t line_count() const override { return earlier_lines_ + file_->line_count(); }

  std::string description() const override {
    std::vector<std::string> facts = earlier_facts_;
    if (!folder_.empty()) facts.insert(facts.begin(), "a folder of " + counted(paths_.size(), "file"));
    file_->add_facts_to(facts);
    if (has_spans_ == true) facts.push_back(fmt::format("{} spans", scheme_name(scheme_.scheme())));
    std::erase(facts, "");
    return join(facts, ", ");
  }

 private:
  void open_next(std::unique_ptr<ByteSource> source) {
    const std::string& path = paths_[opened_++];
    if (!source) source = open_bytes(runtime_, path);
    if (options_.on_bytes) source = std::make_unique<WatchedBytes>(std::move(source), options_.on_bytes);
    file_ = std::make_unique<FileReader>(runtime_, input_name(path), std::move(source), options_, remarks_,
                                         !folder_.empty() ? options_.folder_name + name_in_folder(path, folder_)
                                         : options_.names_documents && !is_stream(path) ? last_name_of(path)
                                                                                        : "");
    for (const Reason& reason : file_->reasons()) {
      if (std::ranges::count(reasons_, reason.rule, &Reason::rule) == 0) reasons_.push_back(reason);
    }
  }

  void warn_of_untagged_files() {
    for (const std::string& name : std::exchange(untagged_, {})) {
      if (!has_tags_ || options_.expect == Expect::text) return;
      const Input input{runtime_, options_, remarks_, name};
      input.flaw(
          1,
          "this file has no tags, and others in its folder do. It is read as unlabelled sentences. If it is "
          "not data, move it out.");
    }
  }

  Runtime runtime_;
  ReadOptions options_;
  std::vector<std::string> paths_;
  std::string folder_;  // empty for a file
  size_t opened_ = 0;
  Remarks remarks_;
  std::unique_ptr<FileReader> file_;
  std::optional<bool> has_spans_;
  SchemeEvidence scheme_;
  std::string format_;
  std::vector<std::string> earlier_facts_;
  std::vector<Reason> reasons_;
  uint32_t earlier_lines_ = 0;
  bool file_has_words_ = false;
  bool file_has_tags_ = false;
  bool has_tags_ = false;
  std::vector<std::string> untagged_;
};

}  // namespace

std::unique_ptr<Reader> open_reader(const Runtime& runtime, const std::string& path,
                                    const ReadOptions& options) {
  return std::make_unique<InputReader>(runtime, options, input_files(runtime, path),
                                       is_folder(path) ? path : "");
}

std::unique_ptr<Reader> open_reader_on_bytes(const Runtime& runtime, const std::string& name, std::string bytes,
                                             const ReadOptions& options) {
  return std::make_unique<InputReader>(runtime, options, std::vector{name}, "",
                                       bytes_in_memory(std::move(bytes)));
}

}  // namespace cotag
