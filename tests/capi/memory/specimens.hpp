// The smallest objects that the calls can work on, and their descriptions.
#pragma once

#include <unistd.h>

#include <cotag/cotag.hpp>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <numeric>
#include <set>
#include <string>
#include <string_view>

#include "trial.hpp"

using OwnedOptions = Owned<cotag_options, cotag_options_destroy>;
using OwnedContext = Owned<cotag_context, cotag_context_destroy>;
using OwnedCorpus = Owned<cotag_corpus, cotag_corpus_destroy>;
using OwnedModel = Owned<cotag_model, cotag_model_destroy>;
using OwnedResult = Owned<cotag_result, cotag_result_destroy>;
using OwnedBuffer = Owned<cotag_buffer, cotag_buffer_destroy>;
using OwnedCounts = Owned<cotag_counts, cotag_counts_destroy>;

// Longer than a std::string holds without allocating.
inline constexpr const char* long_word = "antidisestablishmentarianism";

class Folder {
 public:
  Folder() { std::filesystem::create_directory(path_); }
  ~Folder() { std::filesystem::remove_all(path_); }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  std::string path(const std::string& name = "") const { return path_ / name; }
  std::string name() const { return path_.filename(); }
  std::string write(const std::string& name, std::string_view bytes) const {
    // Some file systems sync a file that is written over.
    std::filesystem::remove(path(name));
    std::ofstream(path(name)) << bytes;
    return path(name);
  }
  // Each file's name and bytes.
  std::string contents() const {
    std::set<std::string> files;
    for (const auto& entry : std::filesystem::directory_iterator(path_)) {
      std::ifstream file(entry.path());
      files.insert(entry.path().filename().string() + std::string(std::istreambuf_iterator<char>(file), {}));
    }
    return std::accumulate(files.begin(), files.end(), std::string());
  }

 private:
  std::filesystem::path path_ =
      std::filesystem::temp_directory_path() / ("cotag-memory-" + std::to_string(getpid()));
};

inline cotag::Context context_of(const char* threads = "1") {
  return cotag::Context(cotag::Options{{"threads", threads}});
}

inline cotag::Corpus tiny_seed() {
  cotag::Corpus seed;
  seed.add({"Mara", "left"}, {"B-PER", "O"});
  return seed;
}

inline cotag::Corpus tiny_pool() {
  cotag::Corpus pool;
  pool.add({"Ivo", "left"});
  pool.add({"Mara", long_word});
  return pool;
}

inline cotag::Options training(const std::string& tagger) {
  cotag::Options options{{"tagger", tagger}};
  options.add("seed", tiny_seed());
  return options;
}

inline std::string described(const cotag_corpus* corpus) {
  std::string text;
  for (size_t sentence = 0, token = 0; sentence < cotag_corpus_sentence_count(corpus); ++sentence) {
    text += cotag_corpus_sentence_starts_document(corpus, sentence) != 0 ? "\n\n" : "\n";
    text += std::to_string(cotag_corpus_sentence_weight(corpus, sentence));
    for (const size_t end = token + cotag_corpus_sentence_length(corpus, sentence); token < end; ++token) {
      const char* tag = cotag_corpus_tag(corpus, token);
      text.append(" ").append(cotag_corpus_word(corpus, token)).append("/").append(tag == nullptr ? "" : tag);
      for (size_t layer = 0; layer < cotag_corpus_layer_count(corpus); ++layer) {
        const char* value = cotag_corpus_value(corpus, layer, token);
        text.append("/").append(cotag_corpus_layer_name(corpus, layer)).append(value == nullptr ? "" : value);
      }
    }
  }
  return text;
}

inline std::string described(const cotag_buffer* buffer) {
  return {static_cast<const char*>(cotag_buffer_data(buffer)), cotag_buffer_size(buffer)};
}

inline std::string described(const cotag_model* model) {
  OwnedBuffer buffer;
  REQUIRE(cotag_model_save_buffer(model, buffer.out(), nullptr) == COTAG_OK);
  return described(buffer);
}
