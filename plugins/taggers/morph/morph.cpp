// A conditional random field for large sets of composite tags, whose parts share what is learned.
#include <algorithm>
#include <cotag/sdk/tagger.hpp>
#include <utility>

#include "plugins/taggers/morph/scorer.hpp"

namespace cotag::morph {
namespace {

class Morph {
 public:
  static constexpr const char* name = "morph";
  static constexpr const char* summary = "for hundreds of composite tags; the tagger of the features layer";
  static constexpr uint32_t payload_version = 1;
  static constexpr std::array options{
      flag_option("positions", true, "where no tag has | or ; in it, a tag's words or letters are its parts"),
      number_option("l2", "0.3", 0, 1e4, "the strength of the prior that keeps weights small"),
      number_option("rate", "0.15", 1e-4, 10, "the size of the first steps"),
      number_option("margin", "3", 0, 20, "by how much the right tag must win while learning"),
      number_option("dropout", "0.2", 0, 0.9, "the share of the features that each pass hides"),
      integer_option("passes", "14", 1, 10000, "over the labelled text")};
  static constexpr std::array markers{COTAG_EXTENSION_CONSTRAINED, COTAG_EXTENSION_PARTIAL,
                                      COTAG_EXTENSION_VECTORS, COTAG_EXTENSION_FIELDS};
  using Memo = Scorer;

  static Morph train(Host host, Setup setup, const Training& training) {
    return Morph(learn(host, setup, training));
  }
  static Morph load(Host host, Setup setup, std::string_view payload, uint32_t version) {
    require(version == payload_version, "its version is unknown");
    PayloadReader in(payload);
    Weights weights(host, setup, in);
    in.finish();
    return Morph(std::move(weights));
  }
  std::string save() const {
    PayloadWriter out;
    weights_.save(out);
    return out.take();
  }

  void tag(Host host, const Batch& batch, Memo& memo, Tag* tags) const {
    decode(host, batch, memo,
           [&](Trellis& trellis, const auto& move, uint32_t first) { trellis.best(move, tags + first); });
  }

  void marginals(Host host, const Batch& batch, Memo& memo, float* probabilities) const {
    const size_t count = weights_.bundles.tag_count();
    std::fill_n(probabilities, batch.token_count() * count, 0.0F);
    decode(host, batch, memo, [&](Trellis& trellis, const auto& move, uint32_t first) {
      trellis.sum(move, [](size_t, uint32_t, uint32_t, float) {});
      for (size_t at = 0; at < trellis.length(); ++at) {
        for (const Trellis::Node& node : trellis[at])
          probabilities[(first + at) * count + node.state] = node.probability;
      }
    });
  }

 private:
  explicit Morph(Weights weights) : weights_(std::move(weights)) {}

  // use(trellis, move, the sentence's first token)
  template <class Use>
  void decode(Host host, const Batch& batch, Scorer& scorer, const Use& use) const {
    const auto move = [&](uint32_t before, uint32_t tag) { return scorer.move(before, tag); };
    Trellis trellis;
    for (uint32_t sentence = 0; sentence < batch.size(); ++sentence) {
      host.stop_if_cancelled();
      scorer.fill(weights_, batch, sentence, trellis);
      use(trellis, move, batch.start(sentence));
    }
  }

  Weights weights_;
};

}  // namespace
}  // namespace cotag::morph

COTAG_EXPORT_TAGGER(cotag::morph::Morph)
