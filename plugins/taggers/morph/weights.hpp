// A model's weights, and the scores that learning and tagging both take from them.
#pragma once

#include <algorithm>
#include <cotag/sdk/tagger.hpp>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "plugins/sdk/learning/feature_rows.hpp"
#include "plugins/sdk/learning/trellis.hpp"
#include "plugins/taggers/morph/words.hpp"

namespace cotag::morph {

struct Weights {
  // A word goes on to the chain with at most so many tags, and none that is so many nats behind.
  static constexpr size_t beam = 6;
  static constexpr float beam_nats = 8;
  // Each feature has many weights here, and so starts with smaller steps. Tuned on French and Sami.
  static constexpr float caution = 4;
  // In nats. Each part that the lexicon gives a word has this lead, since the seed may hold none of its words.
  static constexpr float listed_lead = 2;
  // The same of the part of speech that an earlier layer gave it, which no other evidence outweighs.
  static constexpr float class_lead = 50;

  Weights(Host host, Setup setup)
      : bundles(setup.tags()),
        words(Unicode(host.raw()), setup),
        parts(bundles.width(), caution),
        wholes(1, caution) {}

  static void add_row(float* out, const FeatureRows& rows, uint64_t key, float scale = 1) {
    if (const uint32_t id = rows.find(key); id != FeatureRows::absent)
      kernels::add_scaled(out, rows[id], scale, rows.width());
  }

  // What earlier layers and the lexicon say.
  void add_leads(float* row, const WordFeatures& word) const {
    if (word.word_class != StringTable::absent) row[word.word_class] += class_lead;
    for (const uint32_t part : word.listed_parts) row[part] += listed_lead;
  }

  float whole_score(const WordFeatures& word, uint32_t tag) const {
    float sum = 0;
    for (const uint64_t sign : word.signs) {
      if (const uint32_t id = wholes.find(whole_tag_key(sign, tag)); id != FeatureRows::absent)
        sum += *wholes[id];
    }
    return sum;
  }

  // The row of what follows a tag.
  void fill_moves(float* row, uint32_t before) const {
    std::fill_n(row, parts.width(), 0.0F);
    for (const uint16_t part : bundles.parts_of(before)) add_row(row, parts, move_key(part));
  }

  // Keeps the best, first, and `kept` wherever it stands.
  static void prune(std::vector<Trellis::Node>& nodes, size_t most, float nats, uint32_t kept = no_tag) {
    float top = std::numeric_limits<float>::lowest();
    for (const Trellis::Node& node : nodes) top = std::max(top, node.score);
    std::erase_if(nodes,
                  [&](const Trellis::Node& node) { return node.score < top - nats && node.state != kept; });
    const auto end = nodes.begin() + static_cast<ptrdiff_t>(std::min(most, nodes.size()));
    std::partial_sort(nodes.begin(), end, nodes.end(),
                      [&](const Trellis::Node& one, const Trellis::Node& other) {
                        return std::tuple(one.state == kept, one.score, other.state) >
                               std::tuple(other.state == kept, other.score, one.state);
                      });
    nodes.erase(end, nodes.end());
  }

  Bundles bundles;
  Words words;
  FeatureRows parts;
  FeatureRows wholes;
};

// The bytes of a trained model.
std::string learn(Host host, Setup setup, const Training& training);

}  // namespace cotag::morph
