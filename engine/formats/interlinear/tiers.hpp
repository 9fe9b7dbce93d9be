// The lines of interlinear text: which of them the user has named, and what their usual names mean.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/parsing/builder.hpp"

namespace cotag {

// From --tiers, or else from --word-column and --column. An empty name is left to the reader.
struct Tiers {
  explicit Tiers(Input& input, Builder& builder);

  std::string text;
  std::string words;
  std::string tags;
};

[[noreturn]] void refuse_tier(const Input& input, std::string_view name, std::vector<std::string> names);

enum class TierRole { unknown, text, words, morphemes, tags, lemma, gloss, translation, other };

// By the parts of a name such as "tx@Ana", "A_word-pos-en" or "posT".
TierRole role_of_tier(std::string_view name);

// Whether the options ask for this tier as a layer of its own. "all" means those that have no usual role.
bool is_further_layer(const Input& input, std::string_view tier);

// Whether a morpheme or its tag is marked as an affix or clitic, as in "-kon" and "pfx-".
bool is_affix(std::string_view morpheme);
// What annotators and their tools write where they know nothing.
bool is_left_open(std::string_view value);

}  // namespace cotag
