// A logistic regression at each gap. The seed says of every gap whether a sentence starts there. The pool says
// so only where a paragraph does, so its other gaps are unlabelled in the sense of Elkan and Noto (2008).
#include <cmath>
#include <map>

#include "plugins/taggers/sentencer/gaps.hpp"
#include "plugins/taggers/sentencer/weights.hpp"

namespace cotag::sentencer {
namespace {

class Learner {
 public:
  Learner(Host host, Setup setup, const Training& training, Tag start)
      : host_(host), setup_(setup), start_(start), random_(training.random_seed()) {
    texts_.push_back({training.labelled()});
    if (const auto pool = training.pool()) texts_.push_back({*pool});
  }

  Weights run() {
    for (Text& text : texts_) read_words(text);
    FrozenTable<uint8_t>::Entries in_small;
    for (const auto& [word, count] : in_small_)
      in_small.push_back({word, {static_cast<uint8_t>(magnitude(count / 4 + 1, 3))}});
    weights_.in_small = FrozenTable<uint8_t>(in_small);
    measure_lengths();
    for (const Text& text : texts_) list_gaps(text, &text != texts_.data());
    shown_ = std::min(0.95, paragraphs_ * usual_length_ / std::max(1.0, pool_words_));
    pool_weight_ = static_cast<float>(setup_.number("pool-weight"));
    run_passes(host_, setup_, "training sentencer", random_, examples_, {&rows_},
               [&](const Example& example, float rate) { learn(example, rate); });
    weights_.features = rows_.frozen(0.02F);
    return std::move(weights_);
  }

 private:
  struct Text {
    Sentences paragraphs;
    std::vector<Word> types;
  };
  struct Example {
    uint32_t first;  // of its features in ids_
    uint8_t count;
    bool starts;
    bool is_pool;
    float weight;
  };

  void read_words(Text& text) {
    text.types.resize(text.paragraphs.type_count());
    Spelling spelling{Unicode(host_.raw())};
    for (const WordId id : text.paragraphs.words()) {
      Word& word = text.types[id];
      if (word.text == 0) word = Word::of(spelling, text.paragraphs.spelling(id));
      if (!word.capital && !word.is_mark) ++in_small_[word.text];
    }
  }

  void measure_lengths() {
    double count = 0;
    double sum = 0;
    double squares = 0;
    const Sentences seed = texts_[0].paragraphs;
    const std::span<const Tag> tags = seed.tags();
    for (size_t at = 1, first = 0; at <= tags.size(); ++at) {
      if (at < tags.size() && tags[at] != start_) continue;
      const double length = std::log(static_cast<double>(at - std::exchange(first, at)));
      count += 1;
      sum += length;
      squares += length * length;
    }
    count = std::max(count, 1.0);
    usual_length_ = static_cast<double>(tags.size()) / count;
    weights_.mean = static_cast<float>(sum / count);
    // Other text varies more than a few sentences do.
    weights_.deviation =
        static_cast<float>(std::sqrt(std::max(0.0, squares / count - sum * sum / count / count) + 0.05));
  }

  void list_gaps(const Text& text, bool is_pool) {
    Gaps gaps;
    const auto note = [&](uint64_t key) { ids_.push_back(rows_.intern(key)); };
    for (uint32_t paragraph = 0; paragraph < text.paragraphs.size(); ++paragraph) {
      host_.stop_if_cancelled();
      const std::span<const WordId> words = text.paragraphs.words(paragraph);
      const std::span<const Tag> tags = text.paragraphs.tags(paragraph);
      gaps.open(words.size(), [&](size_t at) -> const Word& { return text.types[words[at]]; });
      for (size_t at = 1; at < words.size(); ++at) {
        if (!is_pool && tags[at] == no_tag) continue;
        const auto first = static_cast<uint32_t>(ids_.size());
        for (size_t place = 0; place < 2 * reach; ++place) {
          const Word& word = gaps.near(at, place);
          if (word.text != 0) word.list(place, word.capital ? weights_.in_small[word.text][0] : 0, note);
        }
        gaps.list_joint(at, note);
        const bool starts = is_pool ? gaps.word(at).opens_paragraph : tags[at] == start_;
        examples_.push_back({first, static_cast<uint8_t>(ids_.size() - first), starts, is_pool,
                             text.paragraphs.weight(paragraph)});
        pool_words_ += is_pool ? 1 : 0;
        paragraphs_ += is_pool && starts ? 1 : 0;
      }
    }
    if (paragraphs_ == 0) std::erase_if(examples_, [](const Example& each) { return each.is_pool; });
  }

  void learn(const Example& example, float rate) {
    const std::span<const uint32_t> ids = std::span(ids_).subspan(example.first, example.count);
    double score = 0;
    for (const uint32_t id : ids) score += *rows_[id];
    const double ours = 1 / (1 + std::exp(-score));
    const double unshown = example.is_pool ? (1 - shown_) * ours / (1 - shown_ * ours) : 0;
    const auto gradient = static_cast<float>(ours - (example.starts ? 1 : unshown));
    if (std::abs(gradient) < 1e-4F) return;
    for (const uint32_t id : ids)
      rows_.step(id, &gradient, gradient * gradient, rate,
                 example.weight * (example.is_pool ? pool_weight_ : 1));
  }

  Host host_;
  Setup setup_;
  Tag start_;
  Random random_;
  std::vector<Text> texts_;
  std::map<uint32_t, uint32_t> in_small_;
  std::vector<Example> examples_;
  std::vector<uint32_t> ids_;
  FeatureRows rows_{1};
  Weights weights_;
  double usual_length_ = 1;
  double pool_words_ = 0;
  double paragraphs_ = 0;
  double shown_ = 1;  // the share of the pool's sentences that open a paragraph
  float pool_weight_ = 1;
};

}  // namespace

Weights learn(Host host, Setup setup, const Training& training, Tag start) {
  return Learner(host, setup, training, start).run();
}

}  // namespace cotag::sentencer
