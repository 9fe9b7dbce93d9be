#include "engine/tools/projection/projection.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "engine/core/base/error.hpp"
#include "engine/tools/projection/names.hpp"
#include "engine/tools/projection/tag_map.hpp"
#include "engine/tools/projection/votes.hpp"

namespace cotag {
namespace {

bool is_well_aligned(const Links& links, uint32_t length, const ProjectionRules& rules) {
  std::vector<uint32_t> fertility(length);
  for (const Link& link : links) ++fertility[link.target];
  const auto unaligned = std::count(fertility.begin(), fertility.end(), 0);
  const auto multiple = length - unaligned - std::count(fertility.begin(), fertility.end(), 1);
  return static_cast<double>(unaligned) / length <= rules.max_unaligned &&
         static_cast<double>(multiple) / length <= rules.max_multiple;
}

std::vector<uint32_t> well_aligned_pairs(const ParallelText& text, const Alignment& alignment,
                                         const ProjectionRules& rules) {
  std::vector<uint32_t> pairs;
  for (uint32_t pair = 0; pair < text.size(); ++pair) {
    if (is_well_aligned(alignment[pair], text.target.view().length(pair), rules)) pairs.push_back(pair);
  }
  if (pairs.empty())
    fail(Fault::input, "the filter drops every pair. Raise --max-unaligned or --max-multiple.");
  return pairs;
}

// Links are sorted, so of several source words the last has its way.
std::vector<Tag> project_words(std::span<const Tag> source, const Links& links, uint32_t length) {
  std::vector<Tag> tags(length, no_tag);
  for (const Link& link : links) tags[link.target] = source[link.source];
  return tags;
}

// For each target token, how far to trust its link: the root of the share of the source word's tokens that are
// linked to this word. A word such as "the", which the target lacks, is linked to many, and so counts little.
std::vector<double> link_weights(const Runtime& runtime, const ParallelText& text, const Alignment& alignment,
                                 const std::vector<uint32_t>& pairs) {
  StringTable folded;
  const std::vector<WordId> sources = fold_case(text.source, folded);
  const std::vector<WordId> targets = fold_case(text.target, folded);
  std::vector<uint32_t> source_counts(folded.size());
  std::unordered_map<uint64_t, uint32_t> link_counts;
  constexpr uint64_t unlinked = ~uint64_t{0};
  std::vector<uint64_t> keys;
  for (const uint32_t pair : pairs) {
    runtime.stop_if_cancelled();
    const std::span<const WordId> source = text.source.view().words(pair);
    const std::span<const WordId> target = text.target.view().words(pair);
    for (const WordId word : source) ++source_counts[sources[word]];
    const size_t start = keys.size();
    keys.resize(start + target.size(), unlinked);
    for (const Link& link : alignment[pair]) {
      keys[start + link.target] = uint64_t{sources[source[link.source]]} << 32U | targets[target[link.target]];
      ++link_counts[keys[start + link.target]];
    }
  }
  std::vector<double> weights;
  weights.reserve(keys.size());
  for (const uint64_t key : keys) {
    runtime.stop_if_cancelled();
    weights.push_back(
        key == unlinked ? 0 : std::sqrt(static_cast<double>(link_counts[key]) / source_counts[key >> 32U]));
  }
  return weights;
}

Tagset tagset_for(const Corpus& source, const ProjectionRules& rules) {
  std::vector<std::string> names = source.used_tags();
  if (Tagset(names).are_spans()) {
    if (!rules.unaligned_tag.empty() && rules.unaligned_tag != "O")
      fail(Fault::usage,
           "for names, the tag of an unaligned word can only be O. Give that, or no --unaligned.");
    if (rules.method == ProjectionMethod::reestimate)
      fail(Fault::usage, "--method reestimate is for parts of speech, and these tags are spans. Use majority.");
  }
  if (!rules.unaligned_tag.empty()) names.push_back(rules.unaligned_tag);
  return Tagset(names);
}

}  // namespace

Corpus project(const Runtime& runtime, const ParallelText& text, const Alignment& alignment,
               const ProjectionRules& rules) {
  const Tagset tagset = tagset_for(text.source, rules);
  const std::vector<uint32_t> pairs = well_aligned_pairs(text, alignment, rules);
  std::vector<Tag> tags;
  std::vector<Tag> source;
  for (const uint32_t pair : pairs) {
    runtime.stop_if_cancelled();
    source.clear();
    for (const Tag tag : text.source.view().tags(pair))
      source.push_back(tag == no_tag ? no_tag : tagset.find(text.source.tag_names()[tag]));
    const uint32_t length = text.target.view().length(pair);
    const std::vector<Tag> projected = tagset.are_spans()
                                           ? project_names(tagset, source, alignment[pair], length)
                                           : project_words(source, alignment[pair], length);
    tags.insert(tags.end(), projected.begin(), projected.end());
  }

  const Corpus target = text.target.subset(pairs);
  if (rules.method == ProjectionMethod::reestimate) reestimate(target, rules.second_share, tags);
  if (rules.method == ProjectionMethod::majority)
    tagset.are_spans() ? clean_names(target, tagset, tags)
                       : take_majority(target, link_weights(runtime, text, alignment, pairs), rules.fill, tags);
  if (!rules.unaligned_tag.empty())
    std::replace(tags.begin(), tags.end(), no_tag, tagset.find(rules.unaligned_tag));
  return target.retagged(
      [&](uint32_t token) { return tags[token] == no_tag ? std::string_view() : tagset.name(tags[token]); });
}

}  // namespace cotag
