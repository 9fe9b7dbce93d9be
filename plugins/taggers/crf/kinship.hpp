// The two tags of a span type share part of each weight, so that what is learned of a word at the start of a
// name also holds inside one. Training moves free weights, and a tag's weight is its own plus a share of both.
#pragma once

#include <cotag/sdk/sentences.hpp>
#include <cstdint>
#include <utility>
#include <vector>

namespace cotag::crf {

class Kinship {
 public:
  explicit Kinship(const sdk::Tags& tags) {
    for (uint32_t type = 0; type < tags.span_type_count(); ++type)
      pairs_.emplace_back(tags.span_tag(COTAG_SPAN_BEGIN, type), tags.span_tag(COTAG_SPAN_INSIDE, type));
  }

  // From free weights to those of the tags, in a row of one for each tag. It is symmetric, so it also turns the
  // gradient of the tags' scores into that of the free weights.
  void share(float* row) const { add_sums(row, shared); }
  void unshare(float* row) const { add_sums(row, -shared / (1 + 2 * shared)); }

 private:
  // More blurs where a name starts. Tuned on the dev sets of the five tasks of names.
  static constexpr float shared = 0.4F;

  void add_sums(float* row, float factor) const {
    for (const auto& [begin, inside] : pairs_) {
      const float both = factor * (row[begin] + row[inside]);
      row[begin] += both;
      row[inside] += both;
    }
  }

  std::vector<std::pair<sdk::Tag, sdk::Tag>> pairs_;
};

}  // namespace cotag::crf
