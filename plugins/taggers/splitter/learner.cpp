// Stochastic steps on the seed's sentences.
#include <algorithm>

#include "plugins/taggers/splitter/weights.hpp"

namespace cotag::splitter {
namespace {

class Learner {
 public:
  Learner(Host host, Setup setup, const Training& training)
      : host_(host),
        setup_(setup),
        text_(training.labelled()),
        states_(setup.tags()),
        strings_(host, training, states_.inside()),
        rows_(states_.width()),
        random_(training.random_seed()) {}

  Weights run() {
    list_features();
    run_passes(host_, setup_, "training splitter", random_, sentences_, {&rows_},
               [&](uint32_t sentence, float rate) { learn(sentence, rate); });
    return {states_, strings_, rows_};
  }

 private:
  void note(std::vector<uint32_t>& ids, uint64_t key) { ids.push_back(rows_.intern(key)); }
  void note(std::vector<uint32_t>& ids, Cell cell) {
    if (cell.holds) note(ids, cell.number);
  }

  // A teacher's sentences only add to the dictionary: as examples they teach nothing new.
  void list_features() {
    Evidence evidence;
    std::vector<std::vector<uint32_t>> ids;
    for (uint32_t sentence = 0; sentence < text_.size(); ++sentence) {
      host_.stop_if_cancelled();
      const bool gold = text_.origin(sentence) == COTAG_ORIGIN_GOLD;
      if (text_.origin(sentence) == COTAG_ORIGIN_AUTOMATIC) {
        ends_.resize(ends_.size() + text_.length(sentence), ids_.size());
        continue;
      }
      sentences_.push_back(sentence);
      const auto atoms = table_.of(Unicode(host_.raw()), text_, sentence);
      if (gold) strings_.count_seed(atoms, text_.tags(sentence), -1);
      evidence.open(atoms, strings_);
      ids.resize(std::max(ids.size(), atoms.size()));
      evidence.list(
          [&](ptrdiff_t at, auto... features) { (note(ids[static_cast<size_t>(at)], features), ...); });
      for (size_t at = 0; at < atoms.size(); ids[at++].clear()) {
        ids_.insert(ids_.end(), ids[at].begin(), ids[at].end());
        ends_.push_back(ids_.size());
      }
      if (gold) strings_.count_seed(atoms, text_.tags(sentence), 1);
    }
  }

  // Each pass hides other features, so that none of them is leant on alone.
  void draw_features(uint32_t sentence) {
    const auto hidden = static_cast<uint32_t>(setup_.number("dropout") * 256);
    drawn_.clear();
    drawn_ends_.assign(1, 0);
    for (uint32_t token = text_.start(sentence); token < text_.start(sentence + 1); ++token) {
      uint64_t bits = 0;
      for (size_t at = ends_[token], taken = 0; at < ends_[token + 1]; ++at, ++taken, bits >>= 8U) {
        if (taken % 8 == 0) bits = random_.next();
        if ((bits & 0xFFU) >= hidden) drawn_.push_back(ids_[at]);
      }
      drawn_ends_.push_back(drawn_.size());
    }
  }

  std::span<const uint32_t> drawn_at(size_t at) const {
    return std::span(drawn_).subspan(drawn_ends_[at], drawn_ends_[at + 1] - drawn_ends_[at]);
  }

  void learn(uint32_t sentence, float rate) {
    draw_features(sentence);
    const std::span<const Tag> gold = text_.tags(sentence);
    const size_t width = rows_.width();
    const auto margin = static_cast<float>(setup_.number("margin"));
    std::vector<float> scores(gold.size() * width);
    std::vector<float> gradients(scores.size());
    const auto atoms = table_.of(Unicode(host_.raw()), text_, sentence);
    for (size_t at = 0; at < gold.size(); ++at) {
      rows_.add_rows(&scores[at * width], drawn_at(at));
      states_.add_lead(&scores[at * width], atoms[at].rule_break());
      if (gold[at] != no_tag) scores[at * width + gold[at]] -= margin;
    }
    for (const float sign : {1.0F, -1.0F}) {
      states_.fill(trellis_, gold.size(), sign > 0 ? std::span<const Tag>() : gold,
                   [&](size_t at, uint32_t state) { return states_.score(&scores[at * width], state); });
      trellis_.sum(states_.moves(), [](size_t, uint32_t, uint32_t, float) {});
      for (size_t at = 0; at < gold.size(); ++at) {
        for (const Trellis::Node& node : trellis_[at])
          states_.add_to_row(&gradients[at * width], node.state, sign * node.probability);
      }
    }
    for (size_t at = 0; at < gold.size(); ++at) {
      const float* gradient = &gradients[at * width];
      const float square = kernels::dot(gradient, gradient, width);
      if (square < 1e-5F) continue;
      for (const uint32_t id : drawn_at(at)) rows_.step(id, gradient, square, rate, text_.weight(sentence));
    }
  }

  Host host_;
  Setup setup_;
  Sentences text_;
  States states_;
  Strings strings_;
  FeatureRows rows_;
  Random random_;
  AtomTable table_;
  std::vector<uint32_t> sentences_;
  std::vector<uint32_t> ids_;  // the features of each atom, end to end
  std::vector<size_t> ends_{0};
  std::vector<uint32_t> drawn_;  // the same for the sentence at hand
  std::vector<size_t> drawn_ends_;
  Trellis trellis_;
};

}  // namespace

Weights learn(Host host, Setup setup, const Training& training) { return Learner(host, setup, training).run(); }

}  // namespace cotag::splitter
