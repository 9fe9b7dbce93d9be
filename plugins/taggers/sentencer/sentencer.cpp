// Finds where sentences start in running text. docs/methods/splitting.md describes its units.
#include <algorithm>
#include <cotag/sdk/tagger.hpp>
#include <utility>

#include "plugins/taggers/sentencer/gaps.hpp"
#include "plugins/taggers/sentencer/lengths.hpp"
#include "plugins/taggers/sentencer/weights.hpp"

namespace cotag::sentencer {
namespace {

// With other tags, the last stands for a start and the first for all else.
Tag start_of(Tags tags) {
  Tag start = 0;
  while (start + 1U < tags.size() && tags.name(start) != "start") ++start;
  return start;
}

class Sentencer {
 public:
  static constexpr const char* name = "sentencer";
  static constexpr const char* summary =
      "finds the sentences of running text; the tagger of the sentences layer";
  static constexpr uint32_t payload_version = 1;
  static constexpr std::array options{
      number_option("l2", "1", 0, 1e4, "the strength of the prior that keeps weights small"),
      number_option("rate", "0.1", 1e-4, 10, "the size of the first steps"),
      integer_option("passes", "6", 1, 10000, "over the text"),
      number_option("pool-weight", "1", 0, 100, "of a gap in the pool, against one in the seed"),
      number_option("doubt", "0.05", 0, 1,
                    "what each sentence costs; more gives fewer where no mark ends them")};
  static constexpr std::array markers{COTAG_EXTENSION_FIELDS};
  struct Type {
    Word word;
    std::array<float, 2 * reach> says{};  // of the gaps around it, by its place
  };
  struct Memo {
    std::vector<Type> types;
    Gaps gaps;
    std::vector<float> sums;
    std::vector<Candidate> candidates;
  };

  static Sentencer train(Host host, Setup setup, const Training& training) {
    return {setup, learn(host, setup, training, start_of(setup.tags()))};
  }
  static Sentencer load(Host /*host*/, Setup setup, std::string_view payload, uint32_t version) {
    require(version == payload_version, "its version is unknown");
    PayloadReader in(payload);
    Weights weights{.mean = in.get<float>(), .deviation = in.get<float>()};
    require(weights.mean >= 0 && weights.mean < 30 && weights.deviation > 0.1F && weights.deviation < 20,
            "its lengths are impossible");
    weights.features.load(in);
    weights.in_small.load(in);
    in.finish();
    return {setup, std::move(weights)};
  }
  std::string save() const {
    PayloadWriter out;
    out.put(weights_.mean);
    out.put(weights_.deviation);
    weights_.features.save(out);
    weights_.in_small.save(out);
    return out.take();
  }

  void tag(Host host, const Batch& batch, Memo& memo, Tag* tags) const {
    memo.types.resize(std::max<size_t>(memo.types.size(), batch.type_count()));
    Spelling spelling{Unicode(host.raw())};
    std::fill_n(tags, batch.token_count(), inside_);
    for (uint32_t paragraph = 0; paragraph < batch.size(); ++paragraph) {
      host.stop_if_cancelled();
      if (batch.length(paragraph) == 0) continue;
      for (const WordId id : batch.words(paragraph)) {
        if (memo.types[id].word.text == 0) memo.types[id] = type_of(spelling, batch.spelling(id));
      }
      find_candidates(batch.words(paragraph), memo);
      lengths_.choose(memo.candidates, doubt_,
                      [&](uint32_t word) { tags[batch.start(paragraph) + word] = start_; });
    }
  }

 private:
  Sentencer(Setup setup, Weights weights)
      : weights_(std::move(weights)),
        lengths_(weights_.mean, weights_.deviation),
        doubt_(setup.number("doubt")),
        start_(start_of(setup.tags())),
        inside_(start_ == 0 && setup.tags().size() > 1 ? 1 : 0) {}

  Type type_of(Spelling& spelling, std::string_view unit) const {
    Type type{Word::of(spelling, unit)};
    const uint32_t in_small = type.word.capital ? weights_.in_small[type.word.text][0] : 0;
    for (size_t place = 0; place < type.says.size(); ++place)
      type.word.list(place, in_small, [&](uint64_t key) { type.says[place] += weights_.features[key][0]; });
    return type;
  }

  // Single words rule out most gaps, and what each says is worked out once.
  void find_candidates(std::span<const WordId> words, Memo& memo) const {
    constexpr float hopeless = -5.5F;
    constexpr float surest = 30;
    memo.gaps.open(words.size(), [&](size_t at) -> const Word& { return memo.types[words[at]].word; });
    memo.sums.assign(words.size() + 2 * reach, 0);
    for (size_t at = 0; at < words.size(); ++at) {
      for (size_t place = 0; place < 2 * reach; ++place)
        memo.sums[at + 2 * reach - place] += memo.types[words[at]].says[place];
    }
    memo.candidates.assign(1, {0, 0});
    for (uint32_t at = 1; at < words.size(); ++at) {
      float score = memo.sums[at + reach];
      if (score < hopeless + 1) continue;
      memo.gaps.list_joint(at, [&](uint64_t key) { score += weights_.features[key][0]; });
      if (score > hopeless) memo.candidates.push_back({at, std::min(score, surest)});
    }
    memo.candidates.push_back({static_cast<uint32_t>(words.size()), 0});
  }

  Weights weights_;
  Lengths lengths_;
  double doubt_;
  Tag start_;
  Tag inside_;
};

}  // namespace
}  // namespace cotag::sentencer

COTAG_EXPORT_TAGGER(cotag::sentencer::Sentencer)
