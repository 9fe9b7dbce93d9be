#include "engine/formats/stream/reader.hpp"

#include <filesystem>

#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/detect/detect.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/parsing/span_reading.hpp"
#include "engine/formats/stream/folder.hpp"
#include "engine/formats/stream/sampled_file.hpp"

namespace cotag {
namespace {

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
             const ReadOptions& options, Remarks& remarks)
      : file_(runtime, name, std::move(source), options, remarks, wait_for_evidence),
        builder_(file_.input),
        layout_(detect_layout(file_.input)),
        format_(*layout_.format),
        parser_(format_.parser(file_.input, layout_, builder_)) {
    file_.input.has_returns = file_.lines.has_returns();
    note_unused_options();
  }

  void begin_document(std::string_view id) { builder_.begin_document(id); }

  bool next(Document& document) {
    uint32_t count = 0;
    for (std::string_view line; !ended_ && (count = builder_.due()) == 0;) {
      if (builder_.finished() > 0 && !file_.ready()) break;
      ended_ = !file_.lines.next(line);
      ended_ ? parser_->finish() : parser_->read(line, file_.lines.number());
    }
    if (count == 0) count = builder_.finished();
    if (count == 0) return false;
    builder_.take(count, ended_, document);
    return true;
  }

  std::vector<std::string> facts() const {
    std::vector<std::string> all{std::string(format_.title), file_.lines.compression(), file_.lines.encoding()};
    all.insert(all.end(), file_.input.facts.begin(), file_.input.facts.end());
    return all;
  }
  const std::vector<Reason>& reasons() const { return layout_.reasons; }
  const Input& input() const { return file_.input; }
  std::string_view format() const { return format_.name; }
  uint32_t line_count() const { return file_.lines.number(); }

 private:
  // One option serves all the files of a command, so it is no fault that some have no use for it.
  void note_unused_options() const {
    const Input& input = file_.input;
    const auto note = [&](std::string_view option, const std::string& value) {
      input.note(fmt::format("{} {} has no effect on how {} is read.", option, value, format_.title));
    };
    const ReadOptions& options = input.options;
    if (!options.word_column.empty() && !input.follows_word_column) note("--word-column", options.word_column);
    if (!options.tiers.empty() && !input.follows_tiers && !input.expects_text()) note("--tiers", options.tiers);
    if (!options.column.empty() && !input.follows_column && !input.expects_text() && format_.name != "text" &&
        !is_among(ascii_lower(options.column), "upos xpos"))
      note("--column", options.column);
  }

  SampledFile file_;
  Builder builder_;
  Layout layout_;
  const Format& format_;
  std::unique_ptr<Parser> parser_;
  bool ended_ = false;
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
      add_facts(earlier_facts_);
      earlier_lines_ += file_->line_count();
      open_next(nullptr);
    }
    spans_.rewrite(file_->input(), document);
    file_has_words_ = true;
    file_has_tags_ = file_has_tags_ || document.tags.is_filled();
    return true;
  }

  std::string format() const override { return format_; }
  std::vector<Reason> reasons() const override { return reasons_; }
  uint32_t line_count() const override { return earlier_lines_ + file_->line_count(); }

  std::string description() const override {
    std::vector<std::string> facts = earlier_facts_;
    if (!folder_.empty()) facts.insert(facts.begin(), "a folder of " + counted(paths_.size(), "file"));
    add_facts(facts);
    facts.push_back(spans_.description());
    std::erase(facts, "");
    return join(facts, ", ");
  }

 private:
  void open_next(std::unique_ptr<ByteSource> source) {
    const std::string& path = paths_[opened_++];
    if (!source) source = open_bytes(runtime_, path);
    if (options_.on_bytes) source = std::make_unique<WatchedBytes>(std::move(source), options_.on_bytes);
    file_ = std::make_unique<FileReader>(runtime_, input_name(path), std::move(source), options_, remarks_);
    if (!folder_.empty())
      file_->begin_document(std::filesystem::path(path).lexically_relative(folder_).generic_string());
    for (const Reason& reason : file_->reasons()) {
      const auto same_rule = [&](const Reason& other) { return other.rule == reason.rule; };
      if (std::none_of(reasons_.begin(), reasons_.end(), same_rule)) reasons_.push_back(reason);
    }
  }

  void warn_of_untagged_files() {
    for (const std::string& name : std::exchange(untagged_, {})) {
      if (!has_tags_ || options_.expect == Expect::text) return;
      Input{runtime_, options_, remarks_, name}.flaw(1,
                                                     "this file has no tags, and others in its folder do. It "
                                                     "is read as unlabelled sentences. If it is not "
                                                     "data, move it out.");
    }
  }

  void add_facts(std::vector<std::string>& facts) const {
    for (const std::string& fact : file_->facts()) {
      if (std::find(facts.begin(), facts.end(), fact) == facts.end()) facts.push_back(fact);
    }
  }

  Runtime runtime_;
  ReadOptions options_;
  std::vector<std::string> paths_;
  std::string folder_;  // empty for a file
  size_t opened_ = 0;
  Remarks remarks_;
  std::unique_ptr<FileReader> file_;
  SpanReading spans_;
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
