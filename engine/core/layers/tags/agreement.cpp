#include "engine/core/layers/tags/agreement.hpp"

#include <cmath>
#include <map>
#include <set>

#include "engine/core/text/characters.hpp"

namespace cotag {

std::string agreeing_pairs(const Annotation& classes, const Annotation& tags) {
  // Of the pairs that chance would give. Layers that are independent show nearly all, and UPOS and XPOS a
  // fifth.
  constexpr double most_shown = 0.75;
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  std::map<std::string_view, double> class_counts;
  std::map<std::string_view, double> tag_counts;
  double words = 0;
  for (size_t word = 0; word < tags.ids.size(); ++word) {
    if (classes[word].empty() || tags[word].empty()) continue;
    pairs.emplace(classes[word], tags[word]);
    ++class_counts[classes[word]];
    ++tag_counts[tags[word]];
    ++words;
  }
  double by_chance = 0;
  for (const auto& one : class_counts) {
    for (const auto& other : tag_counts) by_chance -= std::expm1(-one.second * other.second / words);
  }
  std::string stored;
  for (const auto& [word_class, tag] : pairs) stored.append(word_class).append("\n").append(tag).append("\n");
  return static_cast<double>(pairs.size()) < most_shown * by_chance ? stored : "";
}

void make_agree(std::string_view pairs, const Annotation& classes, const Labeller& labeller,
                const Corpus& units, Tagging& tagging) {
  std::vector<std::vector<Tag>> allowed(classes.names.size());
  while (!pairs.empty()) {
    const uint32_t id = classes.names.find(take_line(pairs));
    const Tag tag = tagging.tagset->find(take_line(pairs));
    if (id != StringTable::absent && tag != no_tag) allowed[id].push_back(tag);
  }
  const Sentences text = units.view();
  const auto is_odd = [&](uint32_t word) {
    const std::vector<Tag>& tags = allowed[word < classes.ids.size() ? classes.ids[word] : 0];
    return !tags.empty() && text.tags()[word] == no_tag &&
           std::find(tags.begin(), tags.end(), tagging.tags[word]) == tags.end();
  };
  std::vector<uint32_t> odd_sentences;
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    uint32_t word = text.start(sentence);
    while (word < text.start(sentence + 1) && !is_odd(word)) ++word;
    if (word < text.start(sentence + 1)) odd_sentences.push_back(sentence);
  }
  if (odd_sentences.empty()) return;
  const std::vector<float> rows = labeller.marginals(units.subset(odd_sentences));
  const float* row = rows.data();
  for (const uint32_t sentence : odd_sentences) {
    for (uint32_t word = text.start(sentence); word < text.start(sentence + 1);
         ++word, row += tagging.tagset->size()) {
      if (!is_odd(word)) continue;
      const std::vector<Tag>& tags = allowed[classes.ids[word]];
      tagging.tags[word] = *std::max_element(tags.begin(), tags.end(),
                                             [&](Tag one, Tag other) { return row[one] < row[other]; });
      if (!tagging.confidences.empty()) tagging.confidences[word] = row[tagging.tags[word]];
    }
  }
}

}  // namespace cotag
