// A bounded sample of a text of any size. Its units are passages, which end where a document does.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "engine/formats/stream/reader.hpp"

namespace cotag {

// More than the rounds of any recipe draw, and about 100 MB of raw text in memory.
inline constexpr uint64_t usual_sample_words = 4'000'000;

// How much text an input has.
struct Extent {
  uint64_t documents = 0;
  uint64_t sentences = 0;
  uint64_t words = 0;
};

// The same passages give the same sample. Inputs have equal shares of it, so a short one is kept whole.
class Sample {
 public:
  // 0 keeps all. Passages with tags are always kept, unless text is expected.
  Sample(uint64_t most_words, const ReadOptions& options)
      : most_words_(most_words), expect_(options.expect), keep_source_(options.keep_source) {}

  // `part` numbers the inputs, in their order.
  void add(Document document, size_t part = 0);
  bool has_room_for(uint64_t words) const { return most_words_ == 0 || seen_.words + words <= most_words_; }
  bool is_whole() const { return words_kept_ == seen_.words; }
  const Extent& seen() const { return seen_; }
  uint64_t words_kept() const { return words_kept_; }
  // In their order.
  std::vector<const Document*> documents() const;
  // Moves out those of one input.
  Corpus take(size_t part, const std::string& name);

 private:
  struct Kept {
    size_t part;
    Document document;
  };

  // The passages of one input that may be dropped.
  struct Share {
    uint64_t words = 0;
    uint64_t highest_lot = UINT64_MAX;  // that a passage may draw and be kept
    std::map<uint64_t, uint64_t> lots;  // their numbers, by the lots that they drew
  };

  // False when no more may be dropped.
  bool drop_one();

  uint64_t most_words_;
  Expect expect_;
  bool keep_source_;
  uint64_t added_ = 0;
  Extent seen_;
  uint64_t words_kept_ = 0;
  std::map<uint64_t, Kept> kept_;  // by their numbers
  std::vector<Share> shares_;      // by part
};

// As read_all, but only a sample of a long input, which a note then says. `whole` gets the extent of all of it.
Corpus read_sample(const Runtime& runtime, Reader& reader, const std::string& name, const ReadOptions& options,
                   uint64_t most_words = usual_sample_words, Extent* whole = nullptr);

// Gives the options a listener that shows how much of these files has been read.
void show_progress(const Runtime& runtime, const std::vector<std::string>& paths, ReadOptions& options);

}  // namespace cotag
