// The tiers of an ELAN file as a tree, and which of them hold its text, words and tags.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <set>
#include <string>
#include <vector>

#include "engine/formats/interlinear/interlinear.hpp"
#include "engine/formats/interlinear/xml.hpp"

namespace cotag {

struct ElanTier;

struct ElanAnnotation {
  const ElanTier* tier = nullptr;
  std::string id;
  std::string value;
  uint32_t line = 0;
  int64_t time = 0;                             // where it starts, or the last time known before it
  size_t rank = 0;                              // among those of its tier that start then
  std::vector<const ElanAnnotation*> children;  // those of one tier are in their order
};

struct ElanTier {
  // Whether it is the other, or lies somewhere under it.
  bool is_within(const ElanTier& other) const {
    return this == &other || (parent != nullptr && parent->is_within(other));
  }
  bool is_empty() const {
    return std::ranges::all_of(annotations, [](const auto& each) { return each.value.empty(); });
  }

  std::string id;
  std::string type;
  std::string participant;
  TierRole role = TierRole::unknown;
  bool subdivides = false;  // its parent's annotations
  const ElanTier* parent = nullptr;
  std::vector<ElanAnnotation> annotations;
};

std::deque<ElanTier> read_elan_tiers(const Input& input, const Xml& xml);

// What one speaker says. Each but the first may be null.
struct ElanVoice {
  const ElanTier* utterances = nullptr;  // an annotation for each
  const ElanTier* text = nullptr;        // that tier itself, or one under it
  const ElanTier* words = nullptr;
  const ElanTier* tags = nullptr;
};

std::vector<ElanVoice> choose_elan_voices(const Input& input, const std::deque<ElanTier>& tiers,
                                          const Tiers& named);

// What the reader leaves for the writer that adds tiers to the file.
struct ElanFile : Document::Original {
  // An annotation whose words were read, in the order in which they were.
  struct Anchor {
    const ElanAnnotation* annotation;
    bool is_word = false;  // as opposed to an utterance, whose words need a tier too
  };

  std::string xml;  // with plain line ends
  bool had_returns = false;
  bool had_mark = false;
  std::deque<ElanTier> tiers;
  std::vector<Anchor> anchors;

  // The schema has an order, so new elements go to these offsets in `xml`.
  size_t after_tiers = 0;
  size_t after_constraints = 0;
  std::set<std::string> names;  // of its tiers, types and constraints
  uint64_t last_id = 0;         // the highest N of the annotations aN
  size_t last_id_at = 0;        // of the header's property that holds it; 0 for none
};

}  // namespace cotag
