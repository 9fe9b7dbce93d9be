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
  std::stable_sort(tags.begin(), tags.end(),
                   [&](const auto& one, const auto& other) { return errors[one] > errors[other]; });
  return tags;
}

// Errors among the tags after the first `size` share a last row and column.
class Matrix {
 public:
  Matrix(const Evaluation& dev, std::vector<std::string> tags, size_t size)
      : labels_(std::move(tags)), size_(size) {
    std::map<std::string, size_t> index;
    for (size_t at = 0; at < labels_.size(); ++at) index[labels_[at]] = std::min(at, size);
    if (const size_t others = labels_.size() - size; others > 0) {
      labels_.resize(size);
      labels_.push_back(counted(others, "other"));
    }
    counts_.assign(labels_.size(), std::vector<uint64_t>(labels_.size()));
    for (const auto& [pair, count] : dev.confusions) {
      const size_t row = index[pair.first];
      const size_t column = index[pair.second];
      if (row == size && pair.first == pair.second) continue;
      counts_[row][column] += count;
      if (row != column && row < size && column < size) worst_ = std::max(worst_, count);
    }
  }

  Html draw() const {
    Html head = html("<td class='corner'>tagged as →<br>gold ↓</td>");
    Html rows;
    for (size_t row = 0; row < labels_.size(); ++row) {
      head += html("<th scope='col'>{}</th>", label(row));
      rows += html("<tr><th scope='row'>{}</th>", label(row));
      for (size_t column = 0; column < labels_.size(); ++column) rows += cell(row, column);
      rows += html("</tr>\n");
    }
    return table("Confusion matrix", "matrix", head, rows);
  }

 private:
  Html label(size_t at) const { return html("<bdi title='{0}'>{0}</bdi>", labels_[at]); }

  Html cell(size_t row, size_t column) const {
    constexpr double shades = 5;
    const uint64_t count = counts_[row][column];
    if (row == column && row < size_) return html("<td class='right'>{}</td>", count);
    if (count == 0) return html("<td></td>");
    const double share = std::sqrt(static_cast<double>(count) / static_cast<double>(worst_));
    const double shade = row == size_ || column == size_ ? 1 : std::ceil(shades * share);
    return html("<td class='h{:.0f}' title='{} tagged as {}'>{}</td>", shade, clipped(labels_[row], 60),
                clipped(labels_[column], 60), count);
  }

  std::vector<std::string> labels_;
  size_t size_;
  std::vector<std::vector<uint64_t>> counts_;
  uint64_t worst_ = 1;
};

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
  Html content = html("{}{}", commonest(dev), Matrix(dev, tags, shown).draw());
  if (shown < tags.size()) {
    remark += html(" Of {} tags, these {} are in the most errors.", tags.size(), shown);
    const size_t more = std::min(tags.size(), most_unfolded);
    content += folded(html("{} {} tags", more == tags.size() ? "All" : "The first", more),
                      Matrix(dev, tags, more).draw());
  }
  return section("Confusions", remark, content);
}

}  // namespace cotag::report
