#include "engine/learning/held_out/pool_shift.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/learning/eval/scoring.hpp"

namespace cotag {
namespace {

// Evenly spread sentences, without the seed's own.
std::vector<Corpus> samples_of_pool(const Corpus& pool, const Sentences& seed, uint32_t count) {
  constexpr uint32_t most_words = 40'000;
  std::set<std::vector<WordId>> own;
  for (uint32_t sentence = 0; sentence < seed.size(); ++sentence)
    own.emplace(seed.words(sentence).begin(), seed.words(sentence).end());
  std::vector<std::vector<uint32_t>> parts(count);
  for (uint32_t sentence = 0, taken = 0; sentence < pool.size();
       sentence += pool.token_count() / most_words + 1) {
    const std::span<const WordId> words = pool.view().words(sentence);
    if (!own.contains({words.begin(), words.end()})) parts[taken++ % count].push_back(sentence);
  }
  std::vector<Corpus> samples;
  samples.reserve(count);
  for (const std::vector<uint32_t>& part : parts) samples.push_back(pool.subset(part));
  return samples;
}

}  // namespace

bool KnownShares::flatters() const {
  constexpr double least_gap = 0.03;
  constexpr double standard_errors = 3;
  return words > 0 &&
         held_out - pool > std::max(least_gap, standard_errors * std::sqrt(pool * (1 - pool) / words));
}

PoolShift::PoolShift(const Material& material, const std::vector<bool>& sample,
                     const std::vector<uint32_t>& fold_of, uint32_t folds)
    : labelled_in_(material.seed.vocabulary().size()),
      samples_(samples_of_pool(material.target.empty() ? material.pool : material.target, material.seed.view(),
                               folds)),
      sorts_(folds) {
  const Sentences seed = material.seed.view();
  const auto each_label = [&](const auto& visit) {
    for (uint32_t sentence = 0; sentence < seed.size(); ++sentence) {
      for (uint32_t token = seed.start(sentence); token < seed.start(sentence + 1); ++token) {
        if (seed.tags()[token] != no_tag) visit(seed.words()[token], sample[token] ? fold_of[sentence] : folds);
      }
    }
  };
  each_label([&](WordId word, uint32_t fold) { labelled_in_[word] |= 1U << fold; });
  Tally own;
  each_label([&](WordId word, uint32_t fold) {
    if (fold < folds) own += {is_known(word, fold) ? 1U : 0U, 1, 1};
  });
  Tally others;
  for (uint32_t fold = 0; fold < folds; ++fold) {
    for (const WordId word : samples_[fold].view().words()) others += {is_known(word, fold) ? 1U : 0U, 1, 1};
  }
  // A few sentences are no better a sample than the seed.
  constexpr uint64_t fewest_pool_words = 1000;
  if (others.gold < fewest_pool_words) {
    samples_.clear();
    return;
  }
  known_ = {own.recall() / 100, others.recall() / 100, static_cast<uint32_t>(own.gold)};
}

void PoolShift::count(const Runtime& runtime, uint32_t fold, const Tagger& tagger, const Corpus& held_out) {
  if (samples_.empty()) return;
  const Tagset& tagset = tagger.tagset();
  const Tag outside = tagset.are_spans() ? tagset.find("O") : no_tag;
  const auto each_word = [&](const Corpus& text, const auto& visit) {
    const Corpus bare = without_tags(text);
    const std::vector<Tag> tags = tagger.tag(runtime, bare.view());
    const std::vector<float> rows = tagger.plugin().has(COTAG_EXTENSION_MARGINALS)
                                        ? tagger.marginals(runtime, bare.view())
                                        : std::vector<float>();
    for (uint32_t token = 0; token < tags.size(); ++token) {
      if (tags[token] == outside) continue;
      const float sure = rows.empty() ? 1 : rows[token * tagset.size() + tags[token]];
      const size_t step = sure < 0.5F ? 0 : sure < 0.75F ? 1 : sure < 0.92F ? 2 : 3;
      visit(sorts_[fold].at(step + (is_known(text.view().words()[token], fold) ? sureness_steps : 0)),
            tags[token], text.view().tags()[token]);
    }
  };
  each_word(samples_[fold], [](Sort& sort, Tag /*guess*/, Tag /*label*/) { ++sort.pool; });
  each_word(held_out, [](Sort& sort, Tag guess, Tag label) {
    sort.held_out += label != no_tag ? 1 : 0;
    sort.right += guess == label ? 1 : 0;
  });
}

double PoolShift::points() const {
  Sorts sums{};
  Sort all;
  for (const Sorts& sorts : sorts_) {
    for (size_t at = 0; at < sorts.size(); ++at) {
      for (Sort* sum : {&sums.at(at), &all})
        *sum = {sum->pool + sorts[at].pool, sum->held_out + sorts[at].held_out, sum->right + sorts[at].right};
    }
  }
  if (all.pool == 0 || all.held_out == 0) return 0;
  // A sort with few held-out words leans on the mean.
  constexpr double prior_words = 2;
  double shift = 0;
  for (const Sort& sort : sums) {
    shift += (sort.pool / all.pool - sort.held_out / all.held_out) *
             (sort.right + prior_words * all.right / all.held_out) / (sort.held_out + prior_words);
  }
  return 100 * shift;
}

}  // namespace cotag
