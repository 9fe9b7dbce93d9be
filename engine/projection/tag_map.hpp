// Renaming the source side's tags before they are projected.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "engine/base/runtime.hpp"
#include "engine/corpus/corpus.hpp"

namespace cotag {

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

// The same sentences with other tags, given by name for each token.
Corpus with_tags(const Runtime& runtime, const Corpus& corpus,
                 const std::function<std::string_view(uint32_t token)>& tag_of);

}  // namespace cotag
