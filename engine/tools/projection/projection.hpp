// Carrying tags over links, from the source side of a parallel text to the target side.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "engine/tools/projection/alignment.hpp"

namespace cotag {

// Renames the source side's tags before they are projected.
class TagMap {
 public:
  static constexpr std::string_view bundled_name = "penn-core";

  // Renames nothing.
  TagMap() = default;
  // A file with "FROM TO" on each line, or the bundled map from Penn Treebank tags to twelve core tags.
  static TagMap load(const Runtime& runtime, const std::string& path);

  // Empty for a tag that becomes unknown, and nothing for one that the map lacks. An entry for a span type
  // covers its B- and I- tags.
  std::optional<std::string> find(std::string_view tag) const;
  // Tags that the map lacks stay as they are. Refuses a map that has none of the tags.
  Corpus apply(const Runtime& runtime, const Corpus& corpus) const;

 private:
  std::string name_;
  std::map<std::string, std::string, std::less<>> entries_;
};

// In the order of the option's choices.
enum class ProjectionMethod : uint8_t {
  majority,   // each word type gets the tag that most of its links give
  token,      // each token gets the tag of its own link (Xi and Hwa 2005)
  reestimate  // the same, pressed toward one or two tags a word (Yarowsky and Ngai 2001)
};

struct ProjectionRules {
  ProjectionMethod method = ProjectionMethod::majority;
  // Whether a majority also tags the tokens that have no link. It trains better without: the words that are
  // seldom linked are those that it gets wrong.
  bool fill = false;
  std::string unaligned_tag;  // empty for unknown
  // A pair is dropped when a greater share of its target words has no link, or several.
  double max_unaligned = 1;
  double max_multiple = 1;
  // The share of a word's second tag that re-estimation keeps.
  double second_share = 0.5;
};

// The target side of the pairs that pass the filter, with tags from those of the source side.
Corpus project(const Runtime& runtime, const ParallelText& text, const Alignment& alignment,
               const ProjectionRules& rules);

// Xi and Hwa's expansion of core tags to full tags, by naive Bayes. A word of the seed has as its core tag the
// commonest one that it got in the projected text; where `map` covers the seed's tags, it tells which belong
// together even when no word shows it. A core tag that the seed says nothing of becomes unknown, unless the two
// use the same names.
Corpus expand_tags(const Runtime& runtime, const Corpus& projected, const Corpus& seed, const TagMap& map);

}  // namespace cotag
