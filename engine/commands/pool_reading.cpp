#include "engine/commands/pool_reading.hpp"

#include <algorithm>
#include <optional>

#include "engine/core/base/output.hpp"
#include "engine/core/layers/boundaries/word_finder.hpp"
#include "engine/core/model/envelope.hpp"
#include "engine/formats/stream/sample.hpp"
#include "engine/formats/stream/sampled_file.hpp"

namespace cotag {
namespace {

struct PoolBatch {
  std::vector<Document> documents;
  std::vector<size_t> parts;  // the file of each
  uint64_t words = 0;
};

// The passages of all files. Their batches do not depend on the threads, and so neither do the counts.
class PoolStream {
 public:
  PoolStream(Runtime runtime, PoolFiles files) : runtime_(std::move(runtime)), files_(std::move(files)) {
    files_.reading.patient = true;
    show_progress(runtime_, files_.paths, files_.reading);
  }

  // Empty at the end.
  PoolBatch next() {
    constexpr uint64_t batch_words = 400'000;
    PoolBatch batch;
    while (batch.words < batch_words && part_ < files_.paths.size()) {
      const bool is_first = !reader_;
      if (is_first) reader_ = open_reader(runtime_, files_.paths[part_], files_.reading);
      if (Document document; reader_->next(document)) {
        batch.words += document.words.size();
        batch.documents.push_back(std::move(document));
        batch.parts.push_back(part_);
        continue;
      }
      if (is_first) refuse_empty(input_name(files_.paths[part_]));
      reader_.reset();
      ++part_;
    }
    return batch;
  }

  // Counts a batch, and meanwhile reads the next.
  PoolBatch next_while_counting(const PoolBatch& batch, ContextCounter& counter) {
    PoolBatch following;
    runtime_.parallel_for(2, [&](size_t job, uint32_t /*worker*/) {
      if (job == 0) following = next();
      for (size_t at = 0; job == 1 && at < batch.documents.size(); ++at) counter.add(batch.documents[at]);
    });
    counter.count_pairs(runtime_);
    return following;
  }

 private:
  Runtime runtime_;
  PoolFiles files_;
  size_t part_ = 0;
  std::unique_ptr<Reader> reader_;
};

}  // namespace

ReadPools read_pools(const Runtime& runtime, PoolFiles files, uint64_t sample_words, bool with_counts) {
  PoolStream stream(runtime, files);
  Sample sample(sample_words, files.reading);
  std::optional<ContextCounter> counter;
  uint64_t sum = 0;
  for (PoolBatch batch = stream.next(); !batch.documents.empty();) {
    // A pool that fits is counted later, when its words are settled.
    if (with_counts && !counter && !sample.has_room_for(batch.words)) {
      counter.emplace(ContextCounter::usual_bounds);
      for (const Document* document : sample.documents()) counter->add(*document);
    }
    PoolBatch following = counter ? stream.next_while_counting(batch, *counter) : stream.next();
    for (size_t at = 0; at < batch.documents.size(); ++at) {
      sum = checksum(batch.documents[at].text, sum);
      sample.add(std::move(batch.documents[at]), batch.parts[at]);
    }
    batch = std::move(following);
  }
  ReadPools pools;
  if (!sample.is_whole()) {
    pools.whole = std::make_unique<WholePool>(WholePool{files, sample.seen().words, sum});
    if (counter) pools.whole->counts = std::make_unique<ContextCounts>(std::move(*counter).finish(runtime));
  }
  for (size_t part = 0; part < files.paths.size(); ++part)
    pools.samples.push_back(sample.take(part, input_name(files.paths[part])));
  return pools;
}

std::optional<ContextCounts> settle_counts(const Runtime& runtime, WholePool& whole,
                                           const Layers& word_layers) {
  if (word_layers.empty() && whole.counts) return std::move(*std::exchange(whole.counts, nullptr));
  whole.counts.reset();
  if (std::any_of(whole.files.paths.begin(), whole.files.paths.end(), is_stream)) {
    runtime.warn(
        "the pool must be read again to split it as the seed does, and a pipe cannot be. Word vectors come "
        "from the sample alone. Give a file to use all of it.");
    return std::nullopt;
  }
  runtime.note("reading the pool again, to split it as the seed does");
  whole.files.reading.on_flaw = [](const std::string& /*message*/, bool /*fatal*/) {};
  return count_pools(runtime, whole.files, word_layers, ContextCounter::usual_bounds);
}

ContextCounts count_pools(const Runtime& runtime, const PoolFiles& files, const Layers& layers,
                          ContextCounter::Bounds bounds) {
  PoolStream stream(runtime, files);
  ContextCounter counter(bounds);
  std::vector<std::optional<WordFinder>> finders(runtime.threads());
  for (PoolBatch batch = stream.next(); !batch.documents.empty();
       batch = stream.next_while_counting(batch, counter)) {
    runtime.parallel_for(layers.empty() ? 0 : batch.documents.size(), [&](size_t index, uint32_t worker) {
      if (!finders[worker]) finders[worker].emplace(runtime.silent(), layers);
      finders[worker]->split(batch.documents[index]);
    });
  }
  return std::move(counter).finish(runtime);
}

}  // namespace cotag
