#include "passage.hpp"

#include <algorithm>

#include "offsets.hpp"

namespace serve {

const Layer* find_layer(const std::vector<Layer>& layers, std::string_view name) {
  const auto found = std::ranges::find(layers, name, &Layer::name);
  return found == layers.end() ? nullptr : &*found;
}

void Passage::end_sentence() {
  if (words.size() > sentence_starts.back()) sentence_starts.push_back(words.size());
}

const Column* Passage::column(std::string_view layer) const {
  const auto found =
      std::ranges::find_if(columns, [&](const Column& each) { return each.layer.name == layer; });
  return found == columns.end() ? nullptr : &*found;
}

std::vector<Mark> Passage::marks(std::string_view layer) const {
  const Column* found = column(layer);
  if (found == nullptr) return {};
  if (found->layer.has_spans()) return found->spans;
  std::vector<Mark> all;
  for (size_t at = 0; at < words.size(); ++at) {
    const std::string& value = found->values[at];
    if (value.empty() || value == "_" || (at > 0 && words[at].begin == words[at - 1].begin)) continue;
    all.push_back(
        {words[at].begin, words[at].end, value, found->confidences.empty() ? 0 : found->confidences[at]});
  }
  return all;
}

Mark trimmed(std::string_view text, Mark mark) {
  const size_t limit = mark.end;
  mark.end = mark.begin;
  for (size_t at = mark.begin; at < limit;) {
    const size_t space = space_length(text.substr(at, limit - at));
    at += std::max<size_t>(space, 1);
    if (space == 0) {
      mark.end = at;
    } else if (mark.end == mark.begin) {
      mark.begin = mark.end = at;
    }
  }
  return mark;
}

std::string on_one_line(std::string_view text) {
  std::string line;
  for (bool is_after_space = false; !text.empty();) {
    const size_t space = space_length(text);
    if (space == 0 && is_after_space && !line.empty()) line += ' ';
    if (space == 0) line += text[0];
    is_after_space = space > 0;
    text.remove_prefix(std::max<size_t>(space, 1));
  }
  return line;
}

}  // namespace serve
