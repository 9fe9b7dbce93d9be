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

void make_agree(std::string_view pairs, const Guessed& classes, const Guessed& tags, bool moves_classes) {
  // By the ids of the values, which are those of the tags plus one.
  std::vector<std::vector<uint32_t>> allowed(classes.values.names.size());
  while (!pairs.empty()) {
    const uint32_t word_class = classes.values.names.find(take_line(pairs));
    const Tag tag = tags.labeller.tagset().find(take_line(pairs));
    if (word_class != StringTable::absent && tag != no_tag) allowed[word_class].push_back(tag + 1U);
  }
  const Sentences text = tags.units.view();
  const auto is_odd = [&](uint32_t word) {
    const std::vector<uint32_t>& own = allowed[classes.values.ids[word]];
    return !own.empty() && tags.values.ids[word] <= tags.labeller.tagset().size() &&
           std::find(own.begin(), own.end(), tags.values.ids[word]) == own.end();
  };
  const auto is_held = [](const Guessed& layer, uint32_t word) {
    return layer.units.view().tags()[word] != no_tag;
  };
  std::vector<uint32_t> sentences;
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    uint32_t word = text.start(sentence);
    while (word < text.start(sentence + 1) && !is_odd(word)) ++word;
    if (word < text.start(sentence + 1)) sentences.push_back(sentence);
  }
  if (sentences.empty()) return;
  const std::vector<float> of_tags = tags.labeller.marginals(tags.units.subset(sentences));
  const std::vector<float> of_classes =
      moves_classes ? classes.labeller.marginals(classes.units.subset(sentences)) : std::vector<float>();
  size_t row = 0;
  for (const uint32_t sentence : sentences) {
    for (uint32_t word = text.start(sentence); word < text.start(sentence + 1); ++word, ++row) {
      float best = 0;
      const uint32_t guessed = classes.values.ids[word];
      const uint32_t guessed_tag = tags.values.ids[word];
      for (uint32_t id = is_odd(word) ? 1 : UINT32_MAX; id < allowed.size(); ++id) {
        const float of_class = moves_classes   ? of_classes[row * (allowed.size() - 1) + id - 1]
                               : id == guessed ? 1.0F
                                               : 0.0F;
        for (const uint32_t tag : allowed[id]) {
          const float of_tag = of_tags[row * tags.labeller.tagset().size() + tag - 1];
          if (of_class * of_tag <= best || (id != guessed && is_held(classes, word)) ||
              (tag != guessed_tag && is_held(tags, word)))
            continue;
          best = of_class * of_tag;
          classes.values.ids[word] = id;
          tags.values.ids[word] = tag;
          if (tags.values.confidences.empty()) continue;
          tags.values.confidences[word] = std::min(1.0F, of_tag);
          if (moves_classes) classes.values.confidences[word] = std::min(1.0F, of_class);
        }
      }
    }
  }
}

}  // namespace cotag
