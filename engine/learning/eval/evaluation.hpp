// Predicted tags against gold ones.
#pragma once

#include <cstdint>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engine/core/base/result.hpp"
#include "engine/core/base/runtime.hpp"
#include "engine/core/corpus/corpus.hpp"

namespace cotag {

// Figures are percentages. For tokens, all three are the accuracy.
struct Tally {
  uint64_t correct = 0;
  uint64_t predicted = 0;
  uint64_t gold = 0;

  double precision() const { return percent(correct, predicted); }
  double recall() const { return percent(correct, gold); }
  double f1() const { return percent(2 * correct, predicted + gold); }
  Tally& operator+=(const Tally& other);

  static double percent(uint64_t part, uint64_t whole) {
    return whole == 0 ? 0 : 100.0 * static_cast<double>(part) / static_cast<double>(whole);
  }
};

// Words without a gold tag are left out, and so are predicted spans that touch one.
struct Evaluation {
  bool has_spans = false;
  Tally tokens;
  Tally known;
  Tally unknown;
  std::map<std::string, Tally> by_tag;
  std::map<std::pair<std::string, std::string>, uint64_t> confusions;  // gold, predicted

  Tally spans;
  std::map<std::string, Tally> by_type;
  uint64_t missing = 0;    // gold spans that no prediction touches
  uint64_t spurious = 0;   // predicted spans that touch no gold one
  uint64_t incorrect = 0;  // predicted spans that touch a gold one, with another extent or type

  std::vector<Tally> by_sentence;  // of the measure below

  // F1 for spans, else accuracy.
  double score() const { return has_spans ? spans.f1() : tokens.f1(); }
  const char* measure() const { return has_spans ? "F1" : "accuracy"; }
  Evaluation& operator+=(const Evaluation& other);
};

// Refuses gold tags that are no spans when the tagset's are, so that F1 never turns into accuracy.
void check_scorable(const Corpus& gold, const Tagset& tagset);

// Tags are compared by name. Without `known_words`, no word is known or unknown.
Evaluation evaluate(const Runtime& runtime, const Corpus& gold, const Tagset& tagset,
                    std::span<const Tag> predicted, const StringTable* known_words = nullptr);

nlohmann::ordered_json to_json(const Tally& tally);
nlohmann::ordered_json to_json(const Evaluation& evaluation);
Result describe(const Evaluation& evaluation);

}  // namespace cotag
