// Keeps the tagged corpus up with the labels and the models.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>

#include "engine/tools/labelling/corpus/tagged_pool.hpp"

namespace cotag::labelling {

// Any number of threads may use it. A request waits only for the sentences that have changed.
class CorpusKeeper {
 public:
  explicit CorpusKeeper(const Resources& resources) : resources_(resources) {}

  // With these labels, or later ones. Somebody is then at work on the corpus, and wants it to follow each
  // model.
  std::shared_ptr<const TaggedPool> with(const Knowledge& knowledge,
                                         const std::shared_ptr<const Labels>& labels);
  // As it was last made; null before that.
  std::shared_ptr<const TaggedPool> last() const;
  // Whether somebody is waiting for it to be tagged with this knowledge.
  bool is_awaited(const Knowledge& knowledge, const Labels& labels) const;
  // Tags all of it anew, if that is due.
  bool renew(const Knowledge& knowledge, const std::shared_ptr<const Labels>& labels);

 private:
  void publish(TaggedPool made);

  const Resources& resources_;
  std::mutex following_;
  mutable std::mutex publishing_;
  std::shared_ptr<const TaggedPool> corpus_;
  std::atomic<uint32_t> wanted_until_ = 0;  // a change
  size_t labels_when_renewed_ = 0;
};

bool is_tagged_with(const TaggedPool& corpus, const Knowledge& knowledge);

}  // namespace cotag::labelling
