#include "engine/formats/reader.hpp"

#include <filesystem>

#include "engine/base/strings.hpp"
#include "engine/formats/format.hpp"
#include "engine/formats/sampled_file.hpp"
#include "engine/formats/span_reading.hpp"
#include "engine/text/characters.hpp"

namespace cotag {
namespace {

namespace fs = std::filesystem;

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return path != "-" && fs::is_directory(path, ignored);
}

// What editors and file managers leave behind.
bool is_litter(const std::string& name) {
  return name.starts_with('.') || name.starts_with("~$") || name.ends_with('~') ||
         is_among(ascii_lower(name), "thumbs.db desktop.ini __macosx");
}

bool is_about_the_corpus(const fs::path& path) {
  return is_among(ascii_lower(path.stem().string()), "readme license licence contributing") ||
         path.filename() == "stats.xml";
}

class FileReader {
 public:
  FileReader(const Runtime& runtime, const std::string& name, std::unique_ptr<ByteSource> source,
             const ReadOptions& options, Remarks& remarks)
      : file_(runtime, name, std::move(source), options, remarks),
        builder_(file_.input),
        format_(format_of(file_.input)),
        parser_(format_.parser(file_.input, builder_)) {}

  void begin_document() { builder_.begin_document(); }

  bool next(Passage& passage) {
    uint32_t count = 0;
    for (std::string_view line; !ended_ && (count = builder_.due()) == 0;) {
      if (builder_.finished() > 0 && !file_.ready()) break;
      ended_ = !file_.lines.next(line);
      ended_ ? parser_->finish() : parser_->read(line, file_.lines.number());
    }
    if (count == 0) count = builder_.finished();
    if (count == 0) return false;
    builder_.take(count, ended_, passage);
    return true;
  }

  std::vector<std::string> facts() const {
    std::vector<std::string> all{std::string(format_.title), file_.lines.compression(), file_.lines.encoding()};
    all.insert(all.end(), file_.input.facts.begin(), file_.input.facts.end());
    return all;
  }
  const Input& input() const { return file_.input; }
  std::string_view format() const { return format_.name; }
  uint32_t line_count() const { return file_.lines.number(); }

 private:
  SampledFile file_;
  Builder builder_;
  const Format& format_;
  std::unique_ptr<Parser> parser_;
  bool ended_ = false;
};

// Each file of a folder is recognized on its own, and opens a document.
class InputReader : public Reader {
 public:
  InputReader(Runtime runtime, ReadOptions options, std::vector<std::string> paths, bool folder,
              std::unique_ptr<ByteSource> source = nullptr)
      : runtime_(std::move(runtime)), options_(std::move(options)), paths_(std::move(paths)), folder_(folder) {
    if (!options_.format.empty()) format_named(options_.format, "--format");
    open_next(std::move(source));
    format_ = file_->format();
  }

  bool next(Passage& passage) override {
    while (!file_->next(passage)) {
      if (opened_ == paths_.size()) return false;
      add_facts(earlier_facts_);
      earlier_lines_ += file_->line_count();
      open_next(nullptr);
    }
    spans_.rewrite(file_->input(), passage);
    return true;
  }

  std::string format() const override { return format_; }
  uint32_t line_count() const override { return earlier_lines_ + file_->line_count(); }

  std::string description() const override {
    std::vector<std::string> facts = earlier_facts_;
    if (folder_) facts.insert(facts.begin(), "a folder of " + counted(paths_.size(), "file"));
    add_facts(facts);
    facts.push_back(spans_.description());
    std::erase(facts, "");
    return join(facts, ", ");
  }

 private:
  void open_next(std::unique_ptr<ByteSource> source) {
    const std::string& path = paths_[opened_++];
    if (!source) source = open_bytes(runtime_, path);
    file_ = std::make_unique<FileReader>(runtime_, input_name(path), std::move(source), options_, remarks_);
    if (folder_) file_->begin_document();
  }

  void add_facts(std::vector<std::string>& facts) const {
    for (const std::string& fact : file_->facts()) {
      if (std::find(facts.begin(), facts.end(), fact) == facts.end()) facts.push_back(fact);
    }
  }

  Runtime runtime_;
  ReadOptions options_;
  std::vector<std::string> paths_;
  bool folder_;
  size_t opened_ = 0;
  Remarks remarks_;
  std::unique_ptr<FileReader> file_;
  SpanReading spans_;
  std::string format_;
  std::vector<std::string> earlier_facts_;
  uint32_t earlier_lines_ = 0;
};

}  // namespace

std::vector<std::string> input_files(const Runtime& runtime, const std::string& path) {
  if (!is_folder(path)) return {path};
  std::vector<std::string> files;
  std::vector<std::string> skipped;
  try {
    for (auto entry = fs::recursive_directory_iterator(path); entry != fs::end(entry); ++entry) {
      runtime.stop_if_cancelled();
      if (is_litter(entry->path().filename())) {
        entry.disable_recursion_pending();
      } else if (entry->is_regular_file() && !is_about_the_corpus(entry->path())) {
        files.push_back(entry->path());
      } else if (entry->is_symlink() || !entry->is_directory()) {
        skipped.push_back(entry->path().lexically_relative(path));
      }
    }
  } catch (const fs::filesystem_error& error) {
    fail(Fault::input, "cannot read all of the folder {}: {}. Check its permissions.", path,
         error.code().message());
  }
  std::sort(skipped.begin(), skipped.end());
  if (!skipped.empty()) runtime.note(fmt::format("{}: left out {}.", path, join(skipped, ", ")));
  if (files.empty()) fail(Fault::input, "the folder {} has no files to read. Check the path.", path);
  std::sort(files.begin(), files.end());
  return files;
}

std::unique_ptr<Reader> open_reader(const Runtime& runtime, const std::string& path,
                                    const ReadOptions& options) {
  return std::make_unique<InputReader>(runtime, options, input_files(runtime, path), is_folder(path));
}

std::unique_ptr<Reader> open_reader_on_bytes(const Runtime& runtime, const std::string& name, std::string bytes,
                                             const ReadOptions& options) {
  return std::make_unique<InputReader>(runtime, options, std::vector{name}, false,
                                       bytes_in_memory(std::move(bytes)));
}

}  // namespace cotag
