// Labelling where one answer settles the most doubt: a token that the model is unsure of, and that is like many
// others that it is unsure of.
#include <cmath>
#include <cotag/sdk/covering.hpp>
#include <cotag/sdk/key_index.hpp>
#include <cotag/sdk/random.hpp>
#include <cotag/sdk/spelling.hpp>

namespace {

using namespace cotag::sdk;

struct Doubt {
  float size;  // the square of 1 less the first tag's lead in probability over the second
  Tag first;
  Tag second;
};

Doubt doubt_of(std::span<const float> probabilities) {
  constexpr float least = 1e-6F;
  Doubt doubt{0, 0, 0};
  float first = 0;
  float second = 0;
  for (Tag tag = 0; tag < probabilities.size(); ++tag) {
    if (probabilities[tag] > first) {
      second = std::exchange(first, probabilities[tag]);
      doubt.second = std::exchange(doubt.first, tag);
    } else if (probabilities[tag] > second) {
      second = probabilities[tag];
      doubt.second = tag;
    }
  }
  doubt.size = std::max(least, (1 - first + second) * (1 - first + second));
  return doubt;
}

// A stretch of the cache at a time, so that a large tagset takes no more memory.
std::vector<Doubt> doubts_of(const Selection& selection, uint32_t tags) {
  constexpr size_t most_cells = size_t{1} << 24U;
  const Sentences cache = selection.cache();
  std::vector<Doubt> doubts;
  doubts.reserve(cache.token_count());
  for (uint32_t begin = 0, end = 0; begin < cache.size(); begin = end) {
    std::vector<uint32_t> starts{0};
    while (end < cache.size() && size_t{starts.back()} * tags < most_cells)
      starts.push_back(starts.back() + cache.length(end++));
    cotag_sentences part = cache.raw();
    part.sentence_count = end - begin;
    part.sentence_starts = starts.data();
    part.document_count = 0;
    part.word_ids += cache.start(begin);
    part.tags += cache.start(begin);
    part.weights += begin;
    part.origins += begin;
    const std::vector<float> marginals = selection.teacher().marginals(part, tags);
    for (size_t token = 0; token < starts.back(); ++token)
      doubts.push_back(doubt_of({&marginals[token * tags], tags}));
  }
  return doubts;
}

// What a word has in common with others.
struct Likeness {
  uint64_t folded = 0;
  uint64_t spelling = 0;  // its shape and its ending
  uint64_t region = 0;    // on which side of some random planes its vector lies
};

std::vector<Likeness> likenesses_of(Host host, const Selection& selection, const cotag_word_vectors* vectors) {
  constexpr size_t plane_count = 8;
  const Sentences cache = selection.cache();
  std::vector<float> vector(vectors == nullptr ? 0 : vectors->dimensions);
  std::vector<float> planes(plane_count * vector.size());
  Random random(selection.random_seed());
  for (float& value : planes) value = static_cast<float>(random.uniform() - 0.5);
  Spelling spelling{Unicode(host.raw())};
  std::string text;
  std::vector<Likeness> words(cache.type_count());
  for (WordId word = 0; word < words.size(); ++word) {
    if (word % 1024 == 0) host.stop_if_cancelled();
    spelling.assign(cache.spelling(word));
    spelling.shape(text);
    words[word].spelling = combine(stable_hash(text), stable_hash(spelling.suffix(2)));
    spelling.fold(text);
    words[word].folded = stable_hash(text);
    if (vector.empty()) continue;
    vectors->lookup(vectors, text.data(), text.size(), vector.data(), nullptr);
    for (size_t plane = 0; plane < plane_count; ++plane) {
      const float side = std::inner_product(vector.begin(), vector.end(), &planes[plane * vector.size()], 0.0F);
      words[word].region = 2 * words[word].region + (side > 0 ? 1 : 0);
    }
  }
  return words;
}

struct Valuation {
  float weight;
  float power;  // of the summed doubt of a trait's tokens
  float repeat;
};

template <class Key>
Covering::Kind kind_of(Host host, const std::vector<Doubt>& doubts, Valuation valuation, const Key& key_of) {
  host.stop_if_cancelled();
  Covering::Kind kind{std::vector<uint32_t>(doubts.size()), {}, valuation.repeat};
  KeyIndex traits;
  for (uint32_t token = 0; token < doubts.size(); ++token) {
    kind.traits[token] = traits.intern(key_of(token));
    kind.worth.resize(traits.size());
    kind.worth[kind.traits[token]] += doubts[token].size;
  }
  for (float& worth : kind.worth) worth = valuation.weight * std::pow(worth, valuation.power);
  return kind;
}

class Uncertainty {
 public:
  static constexpr const char* name = "uncertainty";
  static constexpr const char* summary =
      "suggests what the model is unsure of, where that is common and varied";
  static constexpr std::array options{
      number_option("frequency", "1", 0, 2,
                    "how much it counts that a doubt is common; 0 is plain uncertainty"),
      number_option("spread", "1", 0, 100,
                    "the weight of likeness in vector, spelling and context, against the word itself")};
  static constexpr std::array markers{COTAG_EXTENSION_VECTORS};
  static constexpr Needs needs{.purposes = COTAG_SELECTS_FOR_LABELLING, .teacher = COTAG_EXTENSION_MARGINALS};

  explicit Uncertainty(Setup setup) : setup_(setup) {}

  void select(Host host, const Selection& selection) const {
    const Sentences cache = selection.cache();
    const std::vector<Doubt> doubts = doubts_of(selection, setup_.tags().size());
    Covering covering;
    covering.kinds = kinds_of(host, selection, doubts);
    for (uint32_t sentence = 0; sentence < cache.size(); ++sentence) {
      const float ease = selection.keep_words().empty() ? 1 : brevity(cache.length(sentence));
      for (const Doubt& doubt : cache.part(doubts.data(), sentence))
        covering.fitness.push_back(ease * doubt.size);
    }
    covering.fill_budget(host, selection);
  }

 private:
  std::vector<Covering::Kind> kinds_of(Host host, const Selection& selection,
                                       const std::vector<Doubt>& doubts) const {
    const auto frequency = static_cast<float>(setup_.number("frequency"));
    const auto spread = static_cast<float>(setup_.number("spread"));
    // A label says most about its own word, and less about a wide class.
    const Valuation own{1, 0.8F * frequency, 0.15F};
    const Valuation wide{spread, 0.5F * frequency, 0.8F};
    const Valuation near{3 * wide.weight, wide.power, wide.repeat};
    const std::vector<Likeness> words = likenesses_of(host, selection, setup_.vectors());
    const std::span<const WordId> text = selection.cache().words();
    const auto guess = [&](uint32_t token) { return token < doubts.size() ? doubts[token].first : no_tag; };
    const auto rivals = [&](uint32_t token) {
      const auto [low, high] = std::minmax(doubts[token].first, doubts[token].second);
      return combine(low, high);
    };

    std::vector<Covering::Kind> kinds;
    const auto add = [&](Valuation valuation, const auto& key_of) {
      kinds.push_back(kind_of(host, doubts, valuation, key_of));
    };
    add(own, [&](uint32_t token) { return words[text[token]].folded; });
    add(near, [&](uint32_t token) { return combine(words[text[token]].region, guess(token)); });
    add(wide, [&](uint32_t token) { return combine(words[text[token]].spelling, guess(token)); });
    add(wide, rivals);
    add(wide,
        [&](uint32_t token) { return combine(combine(guess(token - 1), guess(token + 1)), rivals(token)); });
    return kinds;
  }

  Setup setup_;
};

}  // namespace

COTAG_EXPORT_SELECTOR(Uncertainty)
