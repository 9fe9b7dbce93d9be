// What speaks for an analysis: in the word itself, and in its sentence.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "plugins/sdk/learning/frozen_table.hpp"
#include "plugins/taggers/glosser/paradigms.hpp"
#include "plugins/taggers/glosser/precedents.hpp"
#include "plugins/taggers/glosser/search.hpp"
#include "plugins/taggers/glosser/translation.hpp"

namespace cotag::glosser {

struct Feature {
  uint64_t key = 0;
  float value = 1;
};
using Features = std::vector<Feature>;

template <class Weights>
float score_of(const Weights& weights, const Features& features) {
  for (const Feature& feature : features) weights.prefetch(feature.key);
  float sum = 0;
  for (const Feature& feature : features) sum += feature.value * weights[feature.key][0];
  return sum;
}

struct Knowledge {
  const Inventory& inventory;
  const Grammar& grammar;
  const Paradigms& paradigms;
};

struct Option {
  Candidate candidate;
  Features features;             // that depend on the word alone
  float score = 0;               // by those
  std::vector<uint64_t> labels;  // of its affixes
  uint64_t category = 0;         // of its stem
  uint64_t habits = 0;           // the affixes that its stem most often has, which stand for a category
};

// A word with the analyses that it may have, the likeliest out of context first. Punctuation may have none.
struct WordType {
  WordType(Unicode unicode, std::string_view word, std::string_view morphemes)
      : subject(unicode, word, morphemes),
        key(key_of(subject.letters)),
        is_mark(is_punctuation(unicode, subject.letters)) {}

  Subject subject;
  uint64_t key;
  bool is_mark;
  std::vector<Option> options;
};

// With the general features, which are few, and mean the same in any language.
std::vector<Option> options_of(const Knowledge& knowledge, const Subject& subject,
                               std::vector<Candidate> candidates);
// What those weigh before any word has been held out.
Features general_weights();
// The same for those of its sentence.
Features context_weights();
// Adds the features that name morphemes and letters.
void add_particulars(const Knowledge& knowledge, const WordType& type, Option& option);

// A word in its sentence.
class Context {
 public:
  // `own` is the sentence's number in the seed, or `none`.
  void begin(std::span<const WordType* const> words, const Translation& translation,
             const Precedents& precedents, uint32_t own);
  // `chosen` has the options that the other words have taken so far.
  void move_to(size_t at, std::span<const uint32_t> chosen);
  void add_features(const Knowledge& knowledge, const Option& option, Features& features);
  // Of those features, with less work. The weights must stay the same until the next move.
  float score(const Knowledge& knowledge, const Option& option, const FrozenTable<float>& weights);

 private:
  // Of an option, such as its stem. Each is paired with the cues.
  struct Part {
    bool operator==(const Part&) const = default;

    uint64_t key = 0;
    bool meets_far_cues = false;
  };

  // It leaves the option's parts in `parts_`.
  void add_unpaired(const Knowledge& knowledge, const Option& option, Features& features);
  void add_pairs(Part part, Features& features) const;
  void add_translation(const Knowledge& knowledge, const Option& option, Features& features);
  void add_precedents(const Option& option, Features& features);

  std::span<const WordType* const> words_;
  Precedents::Likeness likeness_;
  std::vector<float> ties_;
  std::vector<uint64_t> aligned_cues_;  // from around the word that translates an option's stem
  size_t at_ = 0;
  const WordType* word_ = nullptr;
  const Translation* translation_ = nullptr;
  bool is_first_ = false;
  // Each is paired with the parts of an option in which options differ.
  std::vector<uint64_t> cues_;
  std::vector<uint64_t> far_cues_;  // from anywhere in the sentence
  std::vector<uint64_t> near_labels_;
  std::vector<uint64_t> shared_labels_;  // which all options have
  std::vector<Part> parts_;
  std::vector<std::pair<Part, float>> scored_parts_;  // options share many
  Features scratch_;
  bool stems_differ_ = false;
  bool patterns_differ_ = false;
};

}  // namespace cotag::glosser
