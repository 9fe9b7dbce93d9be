// Which tags and glosses stand under which word, in lines that are lined up with spaces.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace cotag {

struct BundleLine {
  std::string_view value;
  size_t indent = 0;  // the width of its marker
};

using Cluster = std::vector<std::string_view>;

// The items of `under` for each word of `words`: by their count and their hyphens, or else by their columns.
// Nothing when neither fits.
std::optional<std::vector<Cluster>> clusters_under(const BundleLine& words, const BundleLine& under);

// A word has the tag of its first morpheme that is no affix. The morphemes may be unknown.
std::string_view tag_of_stem(const Cluster& tags, const Cluster& morphemes);

}  // namespace cotag
