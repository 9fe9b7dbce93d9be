#include "engine/tools/labelling/corpus/corpus_keeper.hpp"

#include <utility>

namespace cotag::labelling {
namespace {

// Up to so many words, tagging takes less than training does, and follows each model.
constexpr uint32_t small_pool_words = 100'000;
// A larger pool that nobody looks at waits until the labels have grown by this.
constexpr double renewed_growth = 1.1;

}  // namespace

bool is_tagged_with(const TaggedPool& corpus, const Knowledge& knowledge) {
  return corpus.knowledge.first.thing == knowledge.first.thing &&
         corpus.knowledge.later.thing == knowledge.later.thing &&
         corpus.knowledge.splitting.thing == knowledge.splitting.thing;
}

std::shared_ptr<const TaggedPool> CorpusKeeper::last() const {
  const std::lock_guard lock(publishing_);
  return corpus_;
}

void CorpusKeeper::publish(TaggedPool made) {
  auto shared = std::make_shared<const TaggedPool>(std::move(made));
  const std::lock_guard lock(publishing_);
  corpus_.swap(shared);
}

std::shared_ptr<const TaggedPool> CorpusKeeper::with(const Knowledge& knowledge,
                                                     const std::shared_ptr<const Labels>& labels) {
  wanted_until_ = labels->change + 1;
  const std::lock_guard lock(following_);
  const Knowledge& affordable =
      resources_.texts.pool.token_count() <= small_pool_words ? knowledge : Knowledge();
  if (const auto old = last(); !old) {
    publish(tag_pool(resources_, affordable, labels, nullptr));
  } else if (old->labels->change < labels->change) {
    publish(old->labels->tags_change != labels->tags_change
                ? tag_pool(resources_, affordable, labels, old->outline)
                : follow_labels(resources_, knowledge, labels, *old));
  }
  return last();
}

bool CorpusKeeper::is_awaited(const Knowledge& knowledge, const Labels& labels) const {
  const auto corpus = last();
  return corpus && labels.change <= wanted_until_ && !is_tagged_with(*corpus, knowledge);
}

bool CorpusKeeper::renew(const Knowledge& knowledge, const std::shared_ptr<const Labels>& labels) {
  const auto old = last();
  if (old && is_tagged_with(*old, knowledge)) return false;
  if (old && old->knowledge.first.thing && resources_.texts.pool.token_count() > small_pool_words &&
      labels->change > wanted_until_ &&
      static_cast<double>(labels->count()) <= renewed_growth * static_cast<double>(labels_when_renewed_))
    return false;
  TaggedPool made = tag_pool(resources_, knowledge, labels, old ? old->outline : nullptr);
  labels_when_renewed_ = labels->count();
  const std::lock_guard lock(following_);
  const auto shown = last();
  if (shown && shown->labels->tags_change > labels->tags_change) return true;
  // What has been shown does not go back in time.
  publish(shown && shown->labels->change > labels->change
              ? follow_labels(resources_, knowledge, shown->labels, made)
              : std::move(made));
  return true;
}

}  // namespace cotag::labelling
