// Renaming the source side's tags before they are projected.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "engine/core/base/runtime.hpp"
#include "engine/core/corpus/corpus.hpp"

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

}  // namespace cotag
