#include "engine/formats/stream/sample.hpp"

#include <algorithm>
#include <bit>
#include <filesystem>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/formats/stream/folder.hpp"
#include "engine/formats/stream/input.hpp"

namespace cotag {

void Sample::add(Document document, size_t part) {
  const uint64_t number = added_++;
  const uint64_t lot = sdk::mix(number + 1);
  const bool is_work = expect_ != Expect::text && document.tags.is_filled();
  const uint64_t words = document.words.size();
  seen_.documents += document.document_starts.size();
  seen_.sentences += document.size();
  seen_.words += words;
  if (part >= shares_.size()) shares_.resize(part + 1);
  Share& share = shares_[part];
  if (!is_work && lot > share.highest_lot) return;
  words_kept_ += words;
  kept_.emplace(number, Kept{part, std::move(document)});
  if (!is_work) {
    share.lots.emplace(lot, number);
    share.words += words;
  }
  while (most_words_ > 0 && words_kept_ > most_words_ && drop_one()) {
  }
}

bool Sample::drop_one() {
  const auto is_smaller = [](const Share& one, const Share& other) { return one.words < other.words; };
  Share& fullest = *std::ranges::max_element(shares_, is_smaller);
  size_t droppable = 0;
  for (const Share& share : shares_) droppable += share.lots.size();
  if (droppable <= 1 || fullest.lots.empty()) return false;
  const auto dropped = fullest.lots.extract(std::prev(fullest.lots.end()));
  const uint64_t words = kept_.extract(dropped.mapped()).mapped().document.words.size();
  fullest.highest_lot = dropped.key();
  fullest.words -= words;
  words_kept_ -= words;
  return true;
}

std::vector<const Document*> Sample::documents() const {
  std::vector<const Document*> all;
  all.reserve(kept_.size());
  for (const auto& [number, each] : kept_) all.push_back(&each.document);
  return all;
}

Corpus Sample::take(size_t part, const std::string& name) {
  Corpus corpus;
  corpus.set_name(name);
  for (auto at = kept_.begin(); at != kept_.end();) {
    if (at->second.part == part) append_as_read(at->second.document, expect_, keep_source_, corpus);
    at = at->second.part == part ? kept_.erase(at) : std::next(at);
  }
  return corpus;
}

Corpus read_sample(const Runtime& runtime, Reader& reader, const std::string& name, const ReadOptions& options,
                   uint64_t most_words, Extent* whole) {
  Sample sample(most_words, options);
  for (Document document; reader.next(document);) sample.add(std::exchange(document, {}));
  if (sample.seen().words == 0) refuse_empty(name);
  if (whole != nullptr) *whole = sample.seen();
  if (!sample.is_whole()) {
    runtime.note(fmt::format("{} has {}, and a sample of {} is used", name,
                             counted(sample.seen().words, "word"), with_commas(sample.words_kept())));
  }
  return sample.take(0, name);
}

void show_progress(const Runtime& runtime, const std::vector<std::string>& paths, ReadOptions& options) {
  // A small pool is read in a moment.
  constexpr uint64_t step = uint64_t{8} << 20U;
  uint64_t total = 0;
  for (const std::string& path : paths) {
    for (const std::string& file : input_files(runtime.silent(), path)) {
      std::error_code unknown;
      const uint64_t size = std::filesystem::file_size(file, unknown);
      total += unknown ? 0 : size;
    }
  }
  options.on_bytes = [runtime, total, done = std::make_shared<uint64_t>(0)](size_t count) {
    const uint64_t before = std::exchange(*done, *done + count);
    if (before / step == *done / step && (*done != total || total < step)) return;
    // A pipe does not say how much is to come.
    runtime.progress("MB of the pool", *done >> 20U,
                     (*done <= total ? total : std::bit_ceil(*done + step)) >> 20U);
  };
}

}  // namespace cotag
