// A conditional random field for large sets of composite tags, whose parts share what is learned.
#include <cotag/sdk/tagger.hpp>
#include <memory>

#include "plugins/taggers/morph/weights.hpp"

namespace cotag::morph {
namespace {

// All that depends on a word type alone.
struct Type {
  WordFeatures features;
  std::vector<float> rows;          // one for each place of the window
  std::vector<Trellis::Node> tags;  // those that are likely at all, with the scores of their wholes
};

class Morph {
 public:
  static constexpr const char* name = "morph";
  static constexpr const char* summary = "for hundreds of composite tags; the tagger of the features layer";
  static constexpr uint32_t payload_version = 1;
  static constexpr std::array options{
      number_option("l2", "0.3", 0, 1e4, "the strength of the prior that keeps weights small"),
      number_option("rate", "0.15", 1e-4, 10, "the size of the first steps"),
      number_option("margin", "3", 0, 20, "by how much the right tag must win while learning"),
      number_option("dropout", "0.2", 0, 0.9, "the share of the features that each pass hides"),
      integer_option("passes", "14", 1, 10000, "over the labelled text")};
  static constexpr std::array markers{COTAG_EXTENSION_CONSTRAINED, COTAG_EXTENSION_PARTIAL,
                                      COTAG_EXTENSION_VECTORS, COTAG_EXTENSION_FIELDS};
  struct Memo {
    std::vector<std::unique_ptr<Type>> types;
  };

  static Morph train(Host host, Setup setup, const Training& training) {
    return {host, setup, learn(host, setup, training)};
  }
  static Morph load(Host host, Setup setup, std::string_view payload, uint32_t version) {
    require(version == payload_version, "its version is unknown");
    return {host, setup, std::string(payload)};
  }
  std::string save() const { return payload_; }

  void tag(Host host, const Batch& batch, Memo& memo, Tag* tags) const {
    decode(host, batch, memo, [&](Trellis& trellis, const auto& move, uint32_t first) {
      trellis.best(move, [&](size_t at, uint32_t tag) { tags[first + at] = static_cast<Tag>(tag); });
    });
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
  Morph(Host host, Setup setup, std::string payload)
      : payload_(std::move(payload)), weights_(host, setup), width_(weights_.parts.width()) {
    PayloadReader in(payload_);
    weights_.words.load(in);
    weights_.parts.load(in);
    weights_.wholes.load(in);
    in.finish();
    moves_.resize(weights_.bundles.tag_count() * width_);
    for (uint32_t tag = 0; tag < weights_.bundles.tag_count(); ++tag)
      weights_.fill_moves(&moves_[tag * width_], tag);
    const uint32_t dimensions = weights_.words.dimensions();
    dense_.resize(size_t{window} * dimensions * width_);
    for (uint32_t row = 0; row < window * dimensions; ++row) {
      Weights::add_row(&dense_[row * width_], weights_.parts, vector_key(row / dimensions, row % dimensions),
                       vector_say[row / dimensions]);
    }
    boundary_ = type_of(weights_.words.boundary());
  }

  Type type_of(WordFeatures features) const {
    // Its neighbours can make up for much, so a word keeps more tags than a token does.
    constexpr size_t most_tags = 24;
    Type type{{}, std::vector<float>(window * width_)};
    for (uint32_t place = 0; place < window; ++place) {
      float* row = &type.rows[place * width_];
      for (const uint64_t key : features.keys[place]) Weights::add_row(row, weights_.parts, key);
      const size_t axes = vector_say[place] > 0 ? features.vector.size() : 0;
      if (axes > 0)
        kernels::add_product(row, features.vector.data(), &dense_[place * axes * width_], axes, width_);
    }
    float* own = &type.rows[reach * width_];
    weights_.add_leads(own, features);
    for (uint32_t tag = 0; tag < weights_.bundles.tag_count(); ++tag)
      type.tags.push_back({tag, weights_.bundles.score(own, tag)});
    Weights::prune(type.tags, 2 * most_tags, 2.5F * Weights::beam_nats);
    for (Trellis::Node& node : type.tags) node.score += weights_.whole_score(features, node.state);
    Weights::prune(type.tags, most_tags, 1.5F * Weights::beam_nats);
    type.tags.shrink_to_fit();
    type.features = {
        .word = features.word, .ending = features.ending, .fields = features.fields, .shape = features.shape};
    return type;
  }

  // use(trellis, move, the sentence's first token)
  template <class Use>
  void decode(Host host, const Batch& batch, Memo& memo, const Use& use) const {
    memo.types.resize(std::max<size_t>(memo.types.size(), batch.type_count()));
    const auto move = [&](uint32_t before, uint32_t tag) {
      return weights_.bundles.score(&moves_[before * width_], tag);
    };
    Trellis trellis;
    std::vector<float> row(width_);
    std::vector<Trellis::Node> nodes;
    for (uint32_t sentence = 0; sentence < batch.size(); ++sentence) {
      host.stop_if_cancelled();
      const std::span<const WordId> words = batch.words(sentence);
      for (const WordId word : words) {
        if (!memo.types[word])
          memo.types[word] = std::make_unique<Type>(
              type_of(weights_.words.features_of(batch.spelling(word), weights_.bundles)));
      }
      const auto type_at = [&](size_t at) -> const Type& {
        return at < words.size() ? *memo.types[words[at]] : boundary_;
      };
      trellis.clear();
      for (size_t at = 0; at < words.size(); ++at) {
        nodes = type_at(at).tags;
        if (!batch.held(sentence).empty() && batch.held(sentence)[at] != no_tag)
          nodes = {{batch.held(sentence)[at], 0}};
        if (nodes.size() > 1) {
          std::array<const float*, window - 1> rows{};
          for (uint32_t place = 0, used = 0; place < window; ++place) {
            if (place != reach) rows[used++] = &type_at(at + place - reach).rows[place * width_];
          }
          kernels::sum(row.data(), rows.data(), rows.size(), width_);
          for (const uint64_t key :
               pair_features(type_at(at - 1).features, type_at(at).features, type_at(at + 1).features))
            Weights::add_row(row.data(), weights_.parts, key);
          for (Trellis::Node& node : nodes) node.score += weights_.bundles.score(row.data(), node.state);
          Weights::prune(nodes, Weights::beam, Weights::beam_nats);
        }
        for (const Trellis::Node& node : nodes) trellis.add(node.state, node.score);
        trellis.end_place();
      }
      use(trellis, move, batch.start(sentence));
    }
  }

  std::string payload_;
  Weights weights_;
  size_t width_;
  std::vector<float> moves_;  // a row for each tag
  std::vector<float> dense_;  // a row for each place and axis
  Type boundary_;
};

}  // namespace
}  // namespace cotag::morph

COTAG_EXPORT_TAGGER(cotag::morph::Morph)
