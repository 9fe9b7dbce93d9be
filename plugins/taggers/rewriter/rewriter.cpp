// A log-linear choice among the edit scripts that fit a word, as in Lemming (Müller et al. 2015).
#include <cotag/sdk/fields.hpp>
#include <cotag/sdk/random.hpp>
#include <cotag/sdk/tagger.hpp>
#include <deque>
#include <map>

#include "plugins/sdk/learning/feature_rows.hpp"
#include "plugins/taggers/rewriter/choices.hpp"

namespace cotag::rewriter {
namespace {

// In nats. The lexicon's result has this lead, since the seed may hold none of its words.
constexpr float listed_lead = 6;

// In nats. A script that the word itself puts further behind is not asked for its context.
constexpr float context_reach = 6;

float weight_of(const FeatureRows& weights, uint64_t key) {
  const uint32_t id = weights.find(key);
  return id == FeatureRows::absent ? 0 : *weights[id];
}

void to_probabilities(std::vector<float>& scores) {
  const float top = *std::max_element(scores.begin(), scores.end());
  float total = 0;
  for (float& score : scores) total += score = std::exp(score - top);
  for (float& score : scores) score /= total;
}

// What each word type is to its neighbours, and the window around a token.
class Surroundings {
 public:
  const std::vector<Feature>& at(const Choices& choices, const Sentences& text, uint32_t sentence,
                                 uint32_t place) {
    types_.resize(std::max<size_t>(types_.size(), text.type_count()));
    const std::span<const WordId> words = text.words(sentence);
    std::array<const Neighbour*, 5> window{};
    for (uint32_t index = 0; index < window.size(); ++index) {
      const uint32_t other = place + index - 2;
      Neighbour& type = other < words.size() ? types_[words[other]] : outside_;
      if (other < words.size() && type.word == 0) type = choices.neighbour(text.spelling(words[other]));
      window[index] = &type;
    }
    Choices::describe_context(&window[2], features_);
    return features_;
  }

 private:
  std::vector<Neighbour> types_;
  Neighbour outside_;
  std::vector<Feature> features_;
};

class Learner {
 public:
  Learner(Host host, Setup setup, const Training& training)
      : host_(host), setup_(setup), choices_(Unicode(host.raw()), setup), random_(training.random_seed()) {
    choices_.count_results(training);
    list_examples(training.labelled(), setup.flag("context"), 1);
    if (training.lexicon()) list_examples(*training.lexicon(), false, list_weight);
  }

  std::string payload() {
    const uint32_t passes = setup_.integer("passes");
    for (uint32_t pass = 0; pass < passes; ++pass) {
      host_.progress("training rewriter", pass, passes);
      const float rate = rate_of_pass(static_cast<float>(setup_.number("rate")), pass, passes);
      random_.shuffle(examples_);
      for (const Example& example : examples_) learn(example, rate);
      weights_.shrink(rate, static_cast<float>(setup_.number("l2")));
    }
    host_.progress("training rewriter", passes, passes);
    PayloadWriter out;
    choices_.save(out);
    weights_.save(out, 0.01F);
    return out.take();
  }

 private:
  // A lexicon's entries teach what endings mean, but its words are not those of running text.
  static constexpr float list_weight = 0.2F;
  static constexpr uint32_t most_entries = 5000;

  struct Option {
    uint64_t script;
    float lead;
    std::vector<uint64_t> keys;
  };
  // A word type with one result.
  struct Case {
    std::vector<Option> options;
    size_t right = 0;
  };
  struct Example {
    const Case* its_case;
    float weight;
    std::vector<Feature> context;
  };

  Case case_of(std::string_view unit, Tag tag) const {
    const std::optional<std::string> right = choices_.result_of(word_of(unit), tag);
    Case made;
    if (!right) return made;
    for (Choice& choice : choices_.of(unit, *right)) {
      if (choice.result == *right) made.right = made.options.size();
      made.options.push_back(
          {choices_.hash_of(choice.tag), choice.listed ? listed_lead : 0, std::move(choice.keys)});
    }
    return made;
  }

  // Without context, the tokens of a case are one example, which gains weight slowly.
  void list_examples(const Sentences& text, bool in_context, float weight) {
    const bool is_list = weight == list_weight;
    const uint32_t stride = is_list ? text.size() / most_entries + 1 : 1;
    std::map<std::pair<WordId, Tag>, size_t> first_examples;
    Surroundings surroundings;
    for (uint32_t sentence = 0; sentence < text.size(); sentence += stride) {
      host_.stop_if_cancelled();
      for (uint32_t at = 0; at < text.length(sentence); ++at) {
        const WordId word = text.words(sentence)[at];
        const Tag tag = text.tags(sentence)[at];
        if (tag == no_tag) continue;
        const float own = weight * text.weight(sentence);
        const auto [found, is_new] = first_examples.try_emplace({word, tag}, examples_.size());
        if (is_new) {
          Case& made = cases_.emplace_back(case_of(text.spelling(word), tag));
          for (Option& option : made.options) option.lead *= is_list ? 0 : 1;
          examples_.push_back({&made, own});
        } else if (!in_context) {
          float& so_far = examples_[found->second].weight;
          so_far = std::cbrt(so_far * so_far * so_far + own);
        } else {
          examples_.push_back({examples_[found->second].its_case, own});
        }
        if (in_context && examples_.back().its_case->options.size() > 1)
          examples_.back().context = surroundings.at(choices_, text, sentence, at);
      }
    }
    std::erase_if(examples_, [](const Example& example) { return example.its_case->options.size() < 2; });
  }

  void learn(const Example& example, float rate) {
    host_.stop_if_cancelled();
    const Case& its_case = *example.its_case;
    scores_.clear();
    for (const Option& option : its_case.options) {
      float score = option.lead;
      for (const uint64_t key : option.keys) score += weight_of(weights_, key);
      scores_.push_back(score);
    }
    scores_[its_case.right] -= static_cast<float>(setup_.number("margin"));
    const float least = *std::max_element(scores_.begin(), scores_.end()) - context_reach;
    for (size_t index = 0; index < scores_.size(); ++index) {
      if (scores_[index] < least && index != its_case.right) continue;
      for (const Feature& feature : example.context)
        scores_[index] +=
            feature.value * weight_of(weights_, feature_key(feature.key, its_case.options[index].script));
    }
    to_probabilities(scores_);
    scores_[its_case.right] -= 1;
    for (size_t index = 0; index < scores_.size(); ++index) {
      const float gradient = scores_[index];
      // Most scripts are soon out of the question, and need no weights of their own.
      if (std::abs(gradient) < 0.01F) continue;
      const auto step = [&](uint64_t key, float value) {
        weights_.step(weights_.intern(key), &gradient, gradient * gradient, rate, value * example.weight);
      };
      const Option& option = its_case.options[index];
      for (const uint64_t key : option.keys) step(key, 1);
      for (const Feature& feature : example.context)
        step(feature_key(feature.key, option.script), feature.value);
    }
  }

  Host host_;
  Setup setup_;
  Choices choices_;
  FeatureRows weights_{1};
  Random random_;
  std::deque<Case> cases_;
  std::vector<Example> examples_;
  std::vector<float> scores_;
};

class Rewriter {
 public:
  static constexpr const char* name = "rewriter";
  static constexpr const char* summary = "chooses among edit scripts; the tagger of lemmas and of contractions";
  static constexpr uint32_t payload_version = 1;
  static constexpr std::array options{
      flag_option("context", true, "also look at the two words on each side"),
      number_option("l2", "0.3", 0, 1e4, "the strength of the prior that keeps weights small"),
      number_option("rate", "0.2", 1e-4, 10, "the size of the first steps"),
      number_option("margin", "2", 0, 20, "by how much the right tag must win while learning"),
      integer_option("passes", "6", 1, 10000, "over the labelled words")};
  static constexpr std::array markers{COTAG_EXTENSION_CONSTRAINED, COTAG_EXTENSION_PARTIAL,
                                      COTAG_EXTENSION_VECTORS, COTAG_EXTENSION_FIELDS};
  struct Memo {
    std::vector<std::vector<std::pair<Tag, float>>> scores;  // of each word type's likely scripts
    Surroundings surroundings;
  };

  static Rewriter train(Host host, Setup setup, const Training& training) {
    return {host, setup, Learner(host, setup, training).payload()};
  }
  static Rewriter load(Host host, Setup setup, std::string_view payload, uint32_t version) {
    require(version == payload_version, "its version is unknown");
    return {host, setup, std::string(payload)};
  }
  std::string save() const { return payload_; }

  void tag(Host host, const Batch& batch, Memo& memo, Tag* tags) const {
    decode(host, batch, memo, [&](uint32_t token, const auto& scripts, const std::vector<float>& scores) {
      tags[token] =
          scripts[static_cast<size_t>(std::max_element(scores.begin(), scores.end()) - scores.begin())].first;
    });
  }

  void marginals(Host host, const Batch& batch, Memo& memo, float* probabilities) const {
    std::fill_n(probabilities, size_t{batch.token_count()} * tag_count_, 0.0F);
    decode(host, batch, memo, [&](uint32_t token, const auto& scripts, std::vector<float>& scores) {
      to_probabilities(scores);
      for (size_t index = 0; index < scores.size(); ++index)
        probabilities[size_t{token} * tag_count_ + scripts[index].first] = scores[index];
    });
  }

 private:
  using Scripts = std::vector<std::pair<Tag, float>>;

  Rewriter(Host host, Setup setup, std::string payload)
      : payload_(std::move(payload)),
        tag_count_(setup.tags().size()),
        in_context_(setup.flag("context")),
        choices_(Unicode(host.raw()), setup) {
    PayloadReader in(payload_);
    choices_.load(in);
    weights_.load(in);
    in.finish();
  }

  Scripts scripts_of(std::string_view unit) const {
    Scripts scripts;
    float top = std::numeric_limits<float>::lowest();
    for (const Choice& choice : choices_.of(unit)) {
      float score = choice.listed ? listed_lead : 0;
      for (const uint64_t key : choice.keys) weights_.prefetch(key);
      for (const uint64_t key : choice.keys) score += weight_of(weights_, key);
      scripts.emplace_back(choice.tag, score);
      top = std::max(top, score);
    }
    std::erase_if(scripts, [&](const auto& each) { return each.second < top - context_reach; });
    if (scripts.empty()) scripts.emplace_back(0, 0);
    return scripts;
  }

  // use(token, its scripts, their scores)
  template <class Use>
  void decode(Host host, const Batch& batch, Memo& memo, const Use& use) const {
    memo.scores.resize(std::max<size_t>(memo.scores.size(), batch.type_count()));
    std::vector<float> scores;
    Scripts only(1);
    for (uint32_t sentence = 0; sentence < batch.size(); ++sentence) {
      host.stop_if_cancelled();
      for (uint32_t at = 0; at < batch.length(sentence); ++at) {
        const WordId word = batch.words(sentence)[at];
        if (memo.scores[word].empty()) memo.scores[word] = scripts_of(batch.spelling(word));
        only[0].first = batch.held(sentence).empty() ? no_tag : batch.held(sentence)[at];
        const Scripts& scripts = only[0].first == no_tag ? memo.scores[word] : only;
        scores.clear();
        for (const auto& each : scripts) scores.push_back(each.second);
        if (in_context_ && scripts.size() > 1) {
          for (const Feature& feature : memo.surroundings.at(choices_, batch, sentence, at)) {
            for (size_t index = 0; index < scripts.size(); ++index)
              scores[index] +=
                  feature.value *
                  weight_of(weights_, feature_key(feature.key, choices_.hash_of(scripts[index].first)));
          }
        }
        use(batch.start(sentence) + at, scripts, scores);
      }
    }
  }

  std::string payload_;
  uint32_t tag_count_;
  bool in_context_;
  Choices choices_;
  FeatureRows weights_{1};
};

}  // namespace
}  // namespace cotag::rewriter

COTAG_EXPORT_TAGGER(cotag::rewriter::Rewriter)
