// Labelling as many different words as the budget allows (Xi and Hwa 2005, section 3.2).
#include <cotag/sdk/covering.hpp>
#include <cotag/sdk/random.hpp>
#include <cotag/sdk/ranking.hpp>

namespace {

using namespace cotag::sdk;

// For each word, how many labels it has.
std::vector<uint32_t> label_counts(const Selection& selection) {
  std::vector<uint32_t> counts(selection.cache().type_count());
  const std::optional<Sentences> labelled = selection.labelled();
  for (uint32_t token = 0; labelled && token < labelled->token_count(); ++token) {
    if (labelled->tags()[token] != no_tag) ++counts[labelled->words()[token]];
  }
  return counts;
}

// The paper's Figure 1: maximum word coverage, by one pass of swaps from a random start.
class Swaps {
 public:
  explicit Swaps(const Selection& selection)
      : cache_(selection.cache()),
        covered_(label_counts(selection)),
        types_(cache_.size()),
        unselected_(selection.candidates()) {
    for (const uint32_t sentence : unselected_) {
      std::vector<WordId>& types = types_[sentence];
      types.assign(cache_.words(sentence).begin(), cache_.words(sentence).end());
      std::sort(types.begin(), types.end());
      types.erase(std::unique(types.begin(), types.end()), types.end());
    }
    Random(selection.random_seed()).shuffle(unselected_);
    selected_ = within_budget(unselected_, cache_, selection.budget());
    room_ = selection.budget();
    std::vector<bool> taken(cache_.size());
    for (const uint32_t sentence : selected_) {
      add(sentence);
      taken[sentence] = true;
    }
    std::erase_if(unselected_, [&](uint32_t sentence) { return taken[sentence]; });
  }

  std::vector<uint32_t> run(Host host) {
    for (uint32_t& sentence : selected_) {
      host.stop_if_cancelled();
      remove(sentence);
      uint32_t* best = &sentence;
      size_t most = new_types(sentence);
      for (uint32_t& other : unselected_) {
        if (cache_.length(other) > room_ || types_[other].size() <= most || new_types(other) <= most) continue;
        best = &other;
        most = new_types(other);
      }
      std::swap(sentence, *best);
      add(sentence);
    }
    return selected_;
  }

 private:
  void add(uint32_t sentence) {
    for (const WordId word : types_[sentence]) ++covered_[word];
    room_ -= cache_.length(sentence);
  }
  void remove(uint32_t sentence) {
    for (const WordId word : types_[sentence]) --covered_[word];
    room_ += cache_.length(sentence);
  }
  size_t new_types(uint32_t sentence) const {
    const std::vector<WordId>& types = types_[sentence];
    return std::count_if(types.begin(), types.end(), [&](WordId word) { return covered_[word] == 0; });
  }

  Sentences cache_;
  std::vector<uint32_t> covered_;
  std::vector<std::vector<WordId>> types_;
  std::vector<uint32_t> unselected_;
  std::vector<uint32_t> selected_;
  uint32_t room_ = 0;
};

class Coverage {
 public:
  static constexpr const char* name = "coverage";
  static constexpr const char* summary = "suggests what has the most words without a label (Xi and Hwa 2005)";
  static constexpr std::array options{
      choice_option("method", "greedy", "greedy|swap",
                    "greedy by frequency, or the paper's swaps over plain types"),
      choice_option("weight", "log", "none|log|root|count", "for greedy, how a word's frequency counts"),
      number_option("repeat", "0.5", 0, 0.99,
                    "for greedy, the share of a word's worth that each label leaves")};
  static constexpr Needs needs{.purposes = COTAG_SELECTS_FOR_LABELLING};

  explicit Coverage(Setup setup)
      : swaps_(setup.text("method") == "swap"),
        weight_(setup.text("weight")),
        repeat_(static_cast<float>(setup.number("repeat"))) {}

  void select(Host host, const Selection& selection) const {
    if (swaps_ && !selection.keep_words().empty())
      throw std::invalid_argument("method=swap chooses whole sentences. Use method=greedy with --unit word.");
    if (swaps_) return selection.keep_only(Swaps(selection).run(host));

    const Sentences cache = selection.cache();
    std::vector<float> counts(cache.type_count());
    for (const WordId word : cache.words()) ++counts[word];
    const std::vector<uint32_t> labels = label_counts(selection);
    Covering::Kind words{{cache.words().begin(), cache.words().end()}, counts, repeat_};
    for (WordId word = 0; word < counts.size(); ++word)
      words.worth[word] = worth_of(counts[word]) * std::pow(repeat_, static_cast<float>(labels[word]));
    Covering covering;
    covering.kinds.push_back(std::move(words));
    covering.fitness =
        selection.keep_words().empty() ? std::vector<float>(cache.token_count(), 1) : tie_breaks(selection);
    covering.fill_budget(host, selection);
  }

 private:
  float worth_of(float count) const {
    if (weight_ == "none") return 1;
    if (weight_ == "log") return std::log1p(count);
    return weight_ == "root" ? std::sqrt(count) : count;
  }

  // Nearly 1, so that it only chooses among a word's tokens: a random one, and not in a long sentence.
  static std::vector<float> tie_breaks(const Selection& selection) {
    const Sentences cache = selection.cache();
    Random random(selection.random_seed());
    std::vector<float> fitness;
    for (uint32_t sentence = 0; sentence < cache.size(); ++sentence) {
      for (uint32_t at = 0; at < cache.length(sentence); ++at)
        fitness.push_back(
            1 + 1e-3F * (brevity(cache.length(sentence)) + 0.1F * static_cast<float>(random.uniform())));
    }
    return fitness;
  }

  bool swaps_;
  std::string_view weight_;
  float repeat_;
};

}  // namespace

COTAG_EXPORT_SELECTOR(Coverage)
