#include "engine/formats/interlinear/bundle.hpp"

#include <functional>

#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/interlinear/tiers.hpp"

namespace cotag {
namespace {

std::vector<Cluster> joined_by_hyphens(const Cluster& items) {
  std::vector<Cluster> clusters;
  for (const std::string_view item : items) {
    if (clusters.empty() || !(has("-=", item.front()) || has("-=", clusters.back().back().back())))
      clusters.emplace_back();
    clusters.back().push_back(item);
  }
  return clusters;
}

bool is_all_punctuation(std::string_view word) {
  for (size_t at = 0; at < word.size();) {
    if ((char_properties(sdk::next_character(word, at)) & COTAG_CHAR_PUNCTUATION) == 0) return false;
  }
  return true;
}

// Toolbox itself counts bytes, and people count what they see.
enum class Measure { bytes, characters, width };

std::vector<size_t> columns_of(const BundleLine& line, const Cluster& items, Measure measure, bool indented) {
  std::vector<size_t> columns;
  size_t column = indented ? line.indent : 0;
  size_t at = 0;
  for (const std::string_view item : items) {
    while (line.value.data() + at < item.data()) {
      const size_t before = at;
      const bool is_mark = (char_properties(sdk::next_character(line.value, at)) & COTAG_CHAR_MARK) != 0;
      column += measure == Measure::bytes ? at - before : measure == Measure::width && is_mark ? 0 : 1;
    }
    columns.push_back(column);
  }
  return columns;
}

// The first item under a word starts where the word does.
std::optional<std::vector<Cluster>> by_columns(const std::vector<size_t>& starts, const Cluster& items,
                                               const std::vector<size_t>& columns) {
  std::vector<Cluster> clusters(starts.size());
  for (size_t index = 0; index < items.size(); ++index) {
    const auto after = std::upper_bound(starts.begin(), starts.end(), columns[index]);
    if (after == starts.begin()) return std::nullopt;
    Cluster& cluster = clusters[static_cast<size_t>(after - starts.begin() - 1)];
    if (cluster.empty() && after[-1] != columns[index]) return std::nullopt;
    cluster.push_back(items[index]);
  }
  return clusters;
}

}  // namespace

std::optional<std::vector<Cluster>> clusters_under(const BundleLine& words, const BundleLine& under) {
  const Cluster heads = split_at_blanks(words.value);
  const Cluster items = split_at_blanks(under.value);
  if (items.empty()) return std::vector<Cluster>(heads.size());
  std::vector<Cluster> joined = joined_by_hyphens(items);
  if (joined.size() == heads.size()) return joined;
  // Without padding, columns meet only by chance.
  const bool padded =
      has(words.value, "  ") || has(under.value, "  ") || under.value.starts_with(' ') || heads.size() == 1;
  for (const Measure measure : {Measure::bytes, Measure::characters, Measure::width}) {
    for (const bool indented : {false, true}) {
      if (!padded) break;
      auto found = by_columns(columns_of(words, heads, measure, indented), items,
                              columns_of(under, items, measure, indented));
      if (found) return found;
    }
  }
  std::vector<Cluster> clusters;
  if (items.size() == heads.size()) {
    for (const std::string_view item : items) clusters.push_back({item});
    return clusters;
  }
  if (std::count_if(heads.begin(), heads.end(), std::not_fn(is_all_punctuation)) != std::ssize(joined))
    return std::nullopt;
  auto next = joined.begin();
  for (const std::string_view head : heads) clusters.push_back(is_all_punctuation(head) ? Cluster() : *next++);
  return clusters;
}

std::string_view tag_of_stem(const Cluster& tags, const Cluster& morphemes) {
  for (size_t index = 0; index < tags.size(); ++index) {
    if (!is_affix(tags[index]) && (morphemes.size() != tags.size() || !is_affix(morphemes[index])))
      return tags[index];
  }
  return tags.size() == 1 ? tags[0] : std::string_view();
}

}  // namespace cotag
