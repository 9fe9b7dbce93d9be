#include "engine/formats/writing/tag_kinds.hpp"

#include <algorithm>

#include "engine/core/corpus/span_schemes.hpp"
#include "engine/formats/terms/tag_names.hpp"

namespace cotag {
namespace {

enum class TagSort { spans, universal, other };

template <class Test>
bool most_names(const StringTable& names, const Test& test) {
  uint32_t known = 0;
  uint32_t fitting = 0;
  for (uint32_t id = 0; id < names.size(); ++id) {
    if (names[id].empty()) continue;
    ++known;
    fitting += test(names[id]) ? 1 : 0;
  }
  return fitting * 2 > known;
}

TagSort sort_of(const StringTable& names) {
  if (most_names(names, [](std::string_view tag) { return parse_span_tag(tag).has_value(); }))
    return TagSort::spans;
  return most_names(names, is_universal_tag) ? TagSort::universal : TagSort::other;
}

}  // namespace

bool are_span_tags(const Annotation& tags) { return sort_of(tags.names) == TagSort::spans; }

bool holds_another_kind(const Annotation& column, const Annotation& tags) {
  StringTable held;
  for (const std::string& value : column.distinct()) {
    if (value != no_value) held.intern(value);
  }
  const auto is_ours = [&](std::string_view tag) { return tags.names.find(tag) != StringTable::absent; };
  // The names of the tags have the empty one among them.
  return held.size() > 0 && tags.names.size() > 1 && !most_names(held, is_ours) &&
         sort_of(held) != sort_of(tags.names);
}

}  // namespace cotag
