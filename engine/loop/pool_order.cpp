#include "engine/loop/pool_order.hpp"

#include <algorithm>
#include <cotag/sdk/random.hpp>

namespace cotag {

PoolOrder::PoolOrder(const Corpus& pool, bool whole_documents, uint32_t set_aside, uint64_t random_seed) {
  const Sentences text = pool.view();
  const bool documents = whole_documents && text.document_count() > 0;
  for (const uint32_t unit :
       sdk::Random(random_seed).permutation(documents ? text.document_count() : text.size())) {
    const uint32_t end = documents ? text.document_start(unit + 1) : unit + 1;
    for (uint32_t sentence = documents ? text.document_start(unit) : unit; sentence < end; ++sentence) {
      order_.push_back(sentence);
    }
    unit_ends_.push_back(static_cast<uint32_t>(order_.size()));
  }
  start_ = end_of_unit(set_aside);
}

uint32_t PoolOrder::end_of_unit(size_t at) const {
  return *std::lower_bound(unit_ends_.begin(), unit_ends_.end(), std::min(at, order_.size()));
}

std::span<const uint32_t> PoolOrder::draw(uint32_t position, uint32_t count) const {
  const size_t begin = size_t{start_} + position;
  return {order_.data() + begin, end_of_unit(begin + count) - begin};
}

}  // namespace cotag
