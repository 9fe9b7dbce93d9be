// Stochastic steps on a chain that is pruned to each word's likeliest tags, as in MarMoT (Müller et al. 2013).
#include <algorithm>
#include <limits>
#include <numeric>
#include <tuple>

#include "plugins/sdk/learning/trellis.hpp"
#include "plugins/taggers/morph/weights.hpp"

namespace cotag::morph {
namespace {

// Each feature has many weights here, and so starts with smaller steps. Tuned on French and Sami.
constexpr float caution = 4;
// In nats. The part of speech that an earlier layer gave a word has this lead, which no evidence outweighs.
constexpr float class_lead = 50;

// Keeps the best, first, and `kept` wherever it stands.
void prune(std::vector<Trellis::Node>& nodes, size_t most, float nats, uint32_t kept) {
  float top = std::numeric_limits<float>::lowest();
  for (const Trellis::Node& node : nodes) top = std::max(top, node.score);
  std::erase_if(nodes,
                [&](const Trellis::Node& node) { return node.score < top - nats && node.state != kept; });
  const auto end = nodes.begin() + static_cast<ptrdiff_t>(std::min(most, nodes.size()));
  std::partial_sort(nodes.begin(), end, nodes.end(), [&](const Trellis::Node& one, const Trellis::Node& other) {
    return std::tuple(one.state == kept, one.score, other.state) >
           std::tuple(other.state == kept, other.score, one.state);
  });
  nodes.erase(end, nodes.end());
}

// What earlier layers and the lexicon say.
void add_leads(float* row, const WordFeatures& word) {
  if (word.word_class != StringTable::absent) row[word.word_class] += class_lead;
  for (const uint32_t part : word.listed_parts) row[part] += listed_lead;
}

class Learner {
 public:
  Learner(Host host, Setup setup, const Training& training)
      : host_(host),
        setup_(setup),
        text_(training.labelled()),
        bundles_(setup),
        words_(Unicode(host.raw()), setup),
        width_(bundles_.width()),
        random_(training.random_seed()),
        types_(text_.type_count()),
        move_slots_(bundles_.tag_count(), no_slot) {
    if (training.lexicon()) words_.add_lexicon(*training.lexicon(), setup.tags());
    for (uint32_t place = 0; place < window; ++place) {
      for (uint32_t axis = 0; axis < words_.dimensions(); ++axis) parts_.intern(vector_key(place, axis));
    }
    Words::Scratch scratch;
    for (const WordId word : text_.words()) {
      if (types_[word].keys.empty()) words_.describe(text_.spelling(word), bundles_, scratch, types_[word]);
    }
    list_features();
  }

  Weights run() {
    std::vector<uint32_t> sentences(text_.size());
    std::iota(sentences.begin(), sentences.end(), 0U);
    run_passes(host_, setup_, "training morph", random_, sentences, {&parts_, &wholes_},
               [&](uint32_t sentence, float rate) { learn_from(sentence, rate); });
    return {bundles_, words_, parts_, wholes_};
  }

 private:
  static constexpr uint32_t no_slot = UINT32_MAX;
  // Tags that get a score for their wholes; the others are too far behind by their parts.
  static constexpr size_t first_beam = 12;

  const WordFeatures& word_at(uint32_t sentence, uint32_t at) const {
    return at < text_.length(sentence) ? types_[text_.words(sentence)[at]] : boundary_;
  }

  // A feature of the neighbours that is met once costs a whole row, and says next to nothing.
  void list_features() {
    KeyTable<uint32_t> counts;
    for (const bool counting : {true, false}) {
      for (uint32_t sentence = 0; sentence < text_.size(); ++sentence) {
        host_.stop_if_cancelled();
        for (uint32_t at = 0; at < text_.length(sentence); ++at) {
          const auto take = [&](uint64_t key, bool own) {
            if (counting) counts.change(key) += own ? 2 : 1;
            if (!counting && counts[key] > 1) ids_.push_back(parts_.intern(key));
          };
          for (uint32_t place = 0; place < window; ++place) {
            const WordFeatures& word = word_at(sentence, at + place - reach);
            const NeighbourKeys seen(word.outline, place);
            for (const uint64_t key : place == reach ? std::span(word.keys) : seen.all())
              take(key, place == reach);
          }
          for (const uint64_t key :
               pair_features(word_at(sentence, at - 1).outline, word_at(sentence, at).outline,
                             word_at(sentence, at + 1).outline))
            take(key, false);
          if (!counting) ends_.push_back(ids_.size());
        }
      }
    }
  }

  // visit(row's id, value) for each axis of the vectors around a word.
  template <class Visit>
  void each_axis(uint32_t sentence, uint32_t at, const Visit& visit) const {
    for (uint32_t place = 0; place < window; ++place) {
      const std::vector<float>& vector = word_at(sentence, at + place - reach).vector;
      for (uint32_t axis = 0; vector_say[place] > 0 && axis < vector.size(); ++axis)
        visit(static_cast<uint32_t>(place * vector.size() + axis), vector_say[place] * vector[axis]);
    }
  }

  float whole_score(const WordFeatures& word, uint32_t tag) const {
    float sum = 0;
    for (const uint64_t sign : word.signs) sum += wholes_.weight_of(whole_tag_key(sign, tag));
    return sum;
  }

  // The row of what follows a tag.
  void fill_moves(float* row, uint32_t before) const {
    for (const uint16_t part : bundles_.parts_of(before)) {
      if (const uint32_t id = parts_.find(move_key(part)); id != FeatureRows::absent)
        kernels::add_scaled(row, parts_[id], 1, width_);
    }
  }

  void score_word(uint32_t sentence, uint32_t at, std::vector<Trellis::Node>& nodes) {
    const uint32_t token = text_.start(sentence) + at;
    const WordFeatures& word = word_at(sentence, at);
    const Tag gold = text_.tags()[token];
    drawn_[at].clear();
    for (size_t index = ends_[token]; index < ends_[token + 1]; ++index) {
      if (random_.uniform() >= dropout_) drawn_[at].push_back(ids_[index]);
    }
    row_.assign(width_, 0);
    parts_.add_rows(row_.data(), drawn_[at]);
    each_axis(sentence, at,
              [&](uint32_t id, float value) { kernels::add_scaled(row_.data(), parts_[id], value, width_); });
    add_leads(row_.data(), word);
    nodes.clear();
    for (uint32_t tag = 0; tag < bundles_.tag_count(); ++tag)
      nodes.push_back({tag, bundles_.score(row_.data(), tag)});
    prune(nodes, first_beam, 1.5F * beam_nats, gold);
    for (Trellis::Node& node : nodes)
      node.score += whole_score(word, node.state) - (node.state == gold ? margin_ : 0);
    prune(nodes, beam, beam_nats, gold);
  }

  // Each tag of the sentence has two rows: the scores of what follows it, and their gradient.
  float* moves_from(uint32_t tag) {
    if (move_slots_[tag] == no_slot) {
      move_slots_[tag] = static_cast<uint32_t>(moved_tags_.size());
      moved_tags_.push_back(tag);
      moves_.resize(moves_.size() + 2 * size_t{width_});
      fill_moves(&moves_[moves_.size() - 2 * size_t{width_}], tag);
    }
    return &moves_[size_t{2} * move_slots_[tag] * width_];
  }

  // Leaves in each node's probability what the model expects less what the gold tags show.
  void find_residuals(std::span<const Tag> gold) {
    for (const float sign : {1.0F, -1.0F}) {
      trellis_.clear();
      for (size_t at = 0; at < gold.size(); ++at) {
        for (const Trellis::Node& node : nodes_[at]) {
          if (sign > 0 || gold[at] == no_tag || node.state == gold[at]) trellis_.add(node.state, node.score);
        }
        trellis_.end_place();
      }
      trellis_.sum([&](uint32_t before, uint32_t tag) { return bundles_.score(moves_from(before), tag); },
                   [&](size_t /*at*/, uint32_t before, uint32_t tag, float probability) {
                     bundles_.add_to_row(moves_from(before) + width_, tag, sign * probability);
                   });
      // The gold tag stands first.
      for (size_t at = 0; at < gold.size(); ++at) {
        for (size_t index = 0; index < trellis_[at].size(); ++index)
          nodes_[at][index].probability += sign * trellis_[at][index].probability;
      }
    }
  }

  void step_word(uint32_t sentence, uint32_t at, float rate) {
    const float weight = text_.weight(sentence);
    row_.assign(width_, 0);
    for (const Trellis::Node& node : nodes_[at]) {
      bundles_.add_to_row(row_.data(), node.state, node.probability);
      if (std::abs(node.probability) < 0.02F) continue;
      for (const uint64_t sign : word_at(sentence, at).signs) {
        wholes_.step(wholes_.intern(whole_tag_key(sign, node.state)), &node.probability,
                     node.probability * node.probability, rate, weight);
      }
    }
    const float square = kernels::dot(row_.data(), row_.data(), width_);
    if (square < 1e-4F) return;
    for (const uint32_t id : drawn_[at]) parts_.step(id, row_.data(), square, rate, weight);
    each_axis(sentence, at,
              [&](uint32_t id, float value) { parts_.step(id, row_.data(), square, rate, weight * value); });
  }

  void learn_from(uint32_t sentence, float rate) {
    const std::span<const Tag> gold = text_.tags(sentence);
    nodes_.resize(std::max(nodes_.size(), gold.size()));
    drawn_.resize(nodes_.size());
    for (uint32_t at = 0; at < gold.size(); ++at) score_word(sentence, at, nodes_[at]);
    find_residuals(gold);
    for (uint32_t at = 0; at < gold.size(); ++at) step_word(sentence, at, rate);
    for (const uint32_t tag : moved_tags_) {
      const float* gradient = moves_from(tag) + width_;
      const float square = kernels::dot(gradient, gradient, width_);
      for (const uint16_t part : bundles_.parts_of(tag)) {
        if (square > 1e-4F)
          parts_.step(parts_.intern(move_key(part)), gradient, square, rate, text_.weight(sentence));
      }
      move_slots_[tag] = no_slot;
    }
    moved_tags_.clear();
    moves_.clear();
  }

  Host host_;
  Setup setup_;
  Sentences text_;
  Bundles bundles_;
  Words words_;
  uint32_t width_;
  FeatureRows parts_{width_, caution};
  FeatureRows wholes_{1, caution};
  Random random_;
  double dropout_ = setup_.number("dropout");
  float margin_ = static_cast<float>(setup_.number("margin"));
  WordFeatures boundary_;
  std::vector<WordFeatures> types_;
  std::vector<uint32_t> ids_;  // the features of each token, end to end
  std::vector<size_t> ends_{0};

  // For the sentence at hand.
  std::vector<std::vector<uint32_t>> drawn_;
  std::vector<std::vector<Trellis::Node>> nodes_;
  std::vector<uint32_t> move_slots_;
  std::vector<uint32_t> moved_tags_;
  std::vector<float> moves_;
  std::vector<float> row_;
  Trellis trellis_;
};

}  // namespace

Weights learn(Host host, Setup setup, const Training& training) { return Learner(host, setup, training).run(); }

}  // namespace cotag::morph
