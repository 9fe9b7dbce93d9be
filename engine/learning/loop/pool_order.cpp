#include "engine/learning/loop/pool_order.hpp"

#include <algorithm>
#include <cotag/sdk/random.hpp>

namespace cotag {
namespace {

// The first sentence of each, with the end last.
std::vector<uint32_t> unit_starts(const Sentences& text, bool documents) {
  std::vector<uint32_t> starts(documents ? 0 : text.size());
  std::iota(starts.begin(), starts.end(), 0U);
  for (uint32_t document = 0; documents && document < text.document_count(); ++document) {
    const uint32_t end = text.document_start(document + 1);
    for (uint32_t start = text.document_start(document); start < end; start += PoolOrder::longest_unit)
      starts.push_back(start);
  }
  starts.push_back(text.size());
  return starts;
}

}  // namespace

PoolOrder::PoolOrder(const Corpus& pool, bool whole_documents, uint32_t set_aside, uint64_t random_seed) {
  const std::vector<uint32_t> starts =
      unit_starts(pool.view(), whole_documents && pool.view().document_count() > 0);
  for (const uint32_t unit : sdk::Random(random_seed).permutation(starts.size() - 1)) {
    for (uint32_t sentence = starts[unit]; sentence < starts[unit + 1]; ++sentence) order_.push_back(sentence);
    unit_ends_.push_back(static_cast<uint32_t>(order_.size()));
  }
  start_ = end_of_draw(0, set_aside);
}

uint32_t PoolOrder::end_of_draw(size_t begin, size_t count) const {
  const auto exact = static_cast<uint32_t>(std::min(begin + count, order_.size()));
  const uint32_t rounded = *std::lower_bound(unit_ends_.begin(), unit_ends_.end(), exact);
  return rounded - exact <= count ? rounded : exact;
}

std::span<const uint32_t> PoolOrder::draw(uint32_t position, uint32_t count) const {
  const size_t begin = size_t{start_} + position;
  return {order_.data() + begin, end_of_draw(begin, count) - begin};
}

}  // namespace cotag
