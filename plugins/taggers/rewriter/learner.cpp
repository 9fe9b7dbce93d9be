// Stochastic steps on the seed's words and the lexicon's.
#include <algorithm>
#include <cmath>
#include <cotag/sdk/fields.hpp>
#include <deque>
#include <map>
#include <utility>

#include "plugins/taggers/rewriter/context.hpp"
#include "plugins/taggers/rewriter/model.hpp"

namespace cotag::rewriter {
namespace {

class Learner {
 public:
  Learner(Host host, Setup setup, const Training& training)
      : host_(host), setup_(setup), choices_(Unicode(host.raw()), setup), random_(training.random_seed()) {
    choices_.count_results(training);
    list_examples(training.labelled(), setup.flag("context"), 1);
    if (training.lexicon()) list_examples(*training.lexicon(), false, list_weight);
  }

  Model run() {
    run_passes(host_, setup_, "training rewriter", random_, examples_, {&weights_},
               [&](const Example& example, float rate) { learn(example, rate); });
    return {choices_, weights_.frozen(0.01F)};
  }

 private:
  // A lexicon's entries teach what endings mean, but its words are not those of running text.
  static constexpr float list_weight = 0.2F;
  static constexpr uint32_t most_entries = 5000;

  struct Feature {
    uint64_t key;
    float value = 1;
  };
  struct Option {
    uint64_t script;
    float lead;
    std::vector<uint64_t> keys;
    bool is_attested = false;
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

  Case case_of(std::string_view unit, Tag tag) {
    const std::optional<std::string> right = choices_.result_of(word_of(unit), tag);
    Case made;
    if (!right) return made;
    choices_.open(unit, word_, *right);
    if (word_.choices.size() < 2) return made;
    for (Choice& choice : word_.choices) {
      if (choice.result == stable_hash(*right)) made.right = made.options.size();
      Option& option = made.options.emplace_back(
          Option{choices_.hash_of(choice.tag), choices_.is_listed(word_, choice) ? listed_lead : 0});
      choices_.add_features(word_, choice, option.keys);
      option.is_attested = choice.is_attested;
    }
    return made;
  }

  static std::vector<Feature> features_of(const Context& context) {
    std::vector<Feature> features;
    for (const uint64_t key : context.keys) features.push_back({key});
    for (size_t at = 0; at < context.values.size(); ++at) {
      if (context.values[at] != 0) features.push_back({Context::key_of_value(at), context.values[at]});
    }
    return features;
  }

  // Without context, the tokens of a case are one example, which gains weight slowly.
  void list_examples(const Sentences& text, bool in_context, float weight) {
    const bool is_list = weight == list_weight;
    const uint32_t stride = is_list ? text.size() / most_entries + 1 : 1;
    std::map<std::pair<WordId, Tag>, size_t> first_examples;
    Context context(Unicode(host_.raw()), setup_.vectors());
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
        if (!in_context || examples_.back().its_case->options.size() < 2) continue;
        context.open(text, sentence, at);
        examples_.back().context = features_of(context);
      }
    }
    std::erase_if(examples_, [](const Example& example) { return example.its_case->options.size() < 2; });
  }

  void learn(const Example& example, float rate) {
    const Case& its_case = *example.its_case;
    scores_.clear();
    for (const Option& option : its_case.options) {
      float score = option.lead;
      for (const uint64_t key : option.keys) score += weights_.weight_of(key);
      scores_.push_back(score);
    }
    scores_[its_case.right] -= static_cast<float>(setup_.number("margin"));
    const float least = *std::max_element(scores_.begin(), scores_.end()) - context_reach;
    for (size_t index = 0; index < scores_.size(); ++index) {
      if (scores_[index] < least && index != its_case.right && !its_case.options[index].is_attested) continue;
      for (const Feature& feature : example.context)
        scores_[index] += feature.value * weights_.weight_of(feature.key + its_case.options[index].script);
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
      for (const Feature& feature : example.context) step(feature.key + option.script, feature.value);
    }
  }

  Host host_;
  Setup setup_;
  Choices choices_;
  Word word_{Unicode(host_.raw())};
  FeatureRows weights_{1};
  Random random_;
  std::deque<Case> cases_;
  std::vector<Example> examples_;
  std::vector<float> scores_;
};

}  // namespace

Model learn(Host host, Setup setup, const Training& training) { return Learner(host, setup, training).run(); }

}  // namespace cotag::rewriter
