// A conditional random field that finds where words start in running text. See docs/methods/splitting.md.
#include <algorithm>
#include <cotag/sdk/tagger.hpp>
#include <limits>
#include <utility>

#include "plugins/taggers/splitter/weights.hpp"

namespace cotag::splitter {
namespace {

class Splitter {
 public:
  static constexpr const char* name = "splitter";
  static constexpr const char* summary = "finds the words of running text; the tagger of the words layer";
  static constexpr uint32_t payload_version = 1;
  static constexpr std::array options{
      number_option("l2", "1", 0, 1e4, "the strength of the prior that keeps weights small"),
      number_option("rate", "0.2", 1e-4, 10, "the size of the first steps"),
      number_option("margin", "1", 0, 20, "by how much the right tag must win while learning"),
      number_option("dropout", "0.3", 0, 0.9, "the share of the features that each pass hides"),
      integer_option("passes", "12", 1, 10000, "over the labelled text")};
  static constexpr std::array markers{COTAG_EXTENSION_CONSTRAINED, COTAG_EXTENSION_PARTIAL,
                                      COTAG_EXTENSION_FIELDS};
  struct Memo {
    AtomTable atoms;
    Evidence evidence;
    std::vector<Weights::Row> sums;
  };

  static Splitter train(Host host, Setup setup, const Training& training) {
    return {setup, learn(host, setup, training)};
  }
  static Splitter load(Host /*host*/, Setup setup, std::string_view payload, uint32_t version) {
    require(version == payload_version, "its version is unknown");
    PayloadReader in(payload);
    Weights weights(States(setup.tags()), in);
    in.finish();
    return {setup, std::move(weights)};
  }
  std::string save() const {
    PayloadWriter out;
    weights_.save(out);
    return out.take();
  }

  // Viterbi. A state asks of the one before it only whether a word ended, so two paths are kept.
  void tag(Host host, const Batch& batch, Memo& memo, Tag* tags) const {
    // A path's score stands above its last tag, so that one maximum finds both.
    constexpr int64_t tag_room = 1 << 16;
    std::vector<std::array<Tag, 2>> last_tags;
    decode(host, batch, memo, [&](uint32_t sentence, const auto& score) {
      const std::span<const Tag> held = batch.held(sentence);
      last_tags.resize(batch.length(sentence));
      std::array<int64_t, 2> paths{};  // in a word, and at its end
      for (size_t at = 0; at < last_tags.size(); ++at) {
        const bool is_free = held.empty() || held[at] == no_tag;
        std::array<int64_t, 2> best{std::numeric_limits<int64_t>::min(), std::numeric_limits<int64_t>::min()};
        for (uint32_t tag = is_free ? 0 : held[at]; tag < (is_free ? states_.tag_count() : held[at] + 1U);
             ++tag) {
          const int64_t before = (tag == states_.inside() ? paths[0] : paths[1]) + tag;
          best = {std::max(best[0], before + tag_room * score(at, 2 * tag)),
                  std::max(best[1], before + tag_room * score(at, 2 * tag + 1))};
        }
        last_tags[at] = {static_cast<Tag>(best[0]), static_cast<Tag>(best[1])};
        paths = {best[0] & -tag_room, best[1] & -tag_room};
      }
      Tag* const own = tags + batch.start(sentence);
      for (size_t at = last_tags.size(), ends = 1; at-- > 0; ends = size_t{own[at] != states_.inside()})
        own[at] = last_tags[at][ends];
    });
  }

  void marginals(Host host, const Batch& batch, Memo& memo, float* probabilities) const {
    const size_t count = states_.tag_count();
    std::fill_n(probabilities, batch.token_count() * count, 0.0F);
    Trellis trellis;
    decode(host, batch, memo, [&](uint32_t sentence, const auto& score) {
      states_.fill(trellis, batch.length(sentence), batch.held(sentence), [&](size_t at, uint32_t state) {
        return static_cast<float>(score(at, state)) / Weights::steps_per_nat;
      });
      trellis.sum(states_.moves(), [](size_t, uint32_t, uint32_t, float) {});
      for (size_t at = 0; at < trellis.length(); ++at) {
        for (const Trellis::Node& node : trellis[at])
          probabilities[(batch.start(sentence) + at) * count + States::tag_of(node.state)] += node.probability;
      }
    });
  }

 private:
  Splitter(Setup setup, Weights weights) : states_(setup.tags()), weights_(std::move(weights)) {}

  // use(sentence, score), where score(at, state) is in steps.
  template <class Use>
  void decode(Host host, const Batch& batch, Memo& memo, const Use& use) const {
    for (uint32_t sentence = 0; sentence < batch.size(); ++sentence) {
      host.stop_if_cancelled();
      const auto atoms = memo.atoms.of(Unicode(host.raw()), batch, sentence);
      weights_.score(atoms, memo.evidence, memo.sums);
      use(sentence, [&](size_t at, uint32_t state) {
        return memo.sums[state / Weights::states_per_row * atoms.size() + at][state % Weights::states_per_row];
      });
    }
  }

  States states_;
  Weights weights_;
};

}  // namespace
}  // namespace cotag::splitter

COTAG_EXPORT_TAGGER(cotag::splitter::Splitter)
