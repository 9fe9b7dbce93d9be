// The confusion matrix.
#include <algorithm>
#include <cmath>

#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/tools/report/sections.hpp"

namespace cotag::report {
namespace {

constexpr size_t most_shown = 20;
constexpr size_t most_unfolded = 64;

// The tags that are in the most errors come first.
std::vector<std::string> ranked_tags(const Evaluation& dev) {
  std::map<std::string, uint64_t> errors;
  for (const auto& [pair, count] : dev.confusions) {
    for (const std::string& tag : {pair.first, pair.second})
      errors[tag] += pair.first == pair.second ? 0 : count;
  }
  std::vector<std::string> tags;
  tags.reserve(errors.size());
  for (const auto& entry : errors) tags.push_back(entry.first);
  std::ranges::stable_sort(tags, std::greater(), [&](const std::string& tag) { return errors[tag]; });
  return tags;
}

// Errors among the tags after the first `size` share a last row and column.
Html matrix(const Evaluation& dev, std::vector<std::string> labels, size_t size) {
  std::map<std::string, size_t> index;
  for (size_t at = 0; at < labels.size(); ++at) index[labels[at]] = std::min(at, size);
  if (const size_t others = labels.size() - size; others > 0) {
    labels.resize(size);
    labels.push_back(counted(others, "other"));
  }
  std::vector counts(labels.size(), std::vector<uint64_t>(labels.size()));
  uint64_t worst = 1;
  for (const auto& [pair, count] : dev.confusions) {
    const size_t row = index[pair.first];
    const size_t column = index[pair.second];
    if (row == size && pair.first == pair.second) continue;
    counts[row][column] += count;
    if (row != column && row < size && column < size) worst = std::max(worst, count);
  }

  const auto cell = [&](size_t row, size_t column) {
    constexpr double shades = 5;
    const uint64_t count = counts[row][column];
    if (row == column && row < size) return html("<td class='right'>{}</td>", count);
    if (count == 0) return html("<td></td>");
    const double share = std::sqrt(static_cast<double>(count) / static_cast<double>(worst));
    const double shade = row == size || column == size ? 1 : std::ceil(shades * share);
    return html("<td class='h{:.0f}' title='{} tagged as {}'>{}</td>", shade, clipped(labels[row], 60),
                clipped(labels[column], 60), count);
  };
  Html head = html("<td class='corner'>tagged as →<br>gold ↓</td>");
  Html rows;
  for (size_t row = 0; row < labels.size(); ++row) {
    const Html label = html("<bdi title='{0}'>{0}</bdi>", labels[row]);
    head += html("<th scope='col'>{}</th>", label);
    rows += html("<tr><th scope='row'>{}</th>", label);
    for (size_t column = 0; column < labels.size(); ++column) rows += cell(row, column);
    rows += html("</tr>\n");
  }
  return table("Confusion matrix", "matrix", head, rows);
}

Html commonest(const Evaluation& dev) {
  constexpr size_t most = 6;
  std::multimap<uint64_t, Html, std::greater<>> errors;
  for (const auto& [pair, count] : dev.confusions) {
    if (pair.first != pair.second) errors.emplace(count, html("{} as {}", name(pair.first), name(pair.second)));
    if (errors.size() > most) errors.erase(std::prev(errors.end()));
  }
  Html items;
  for (const auto& [count, error] : errors) items += html("<li>{} <b>{}</b></li>", error, with_commas(count));
  return items.empty() ? items : html("<ul class='chips'>{}</ul>\n", items);
}

}  // namespace

Html confusions_section(const Evaluation& dev) {
  const std::vector<std::string> tags = ranked_tags(dev);
  if (tags.empty()) return {};
  const size_t shown = tags.size() <= most_shown + 2 ? tags.size() : most_shown;
  Html remark =
      html("Tokens of dev. Those in boxes are right; the stronger the shade, the commoner the error.");
  Html content = html("{}{}", commonest(dev), matrix(dev, tags, shown));
  if (shown < tags.size()) {
    remark += html(" Of {} tags, these {} are in the most errors.", tags.size(), shown);
    const size_t more = std::min(tags.size(), most_unfolded);
    content +=
        folded(html("{} {} tags", more == tags.size() ? "All" : "The first", more), matrix(dev, tags, more));
  }
  return section("Confusions", remark, content);
}

}  // namespace cotag::report
