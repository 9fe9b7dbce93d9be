// The tiers of an ELAN file as a tree, and which of them hold its text, words and tags.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "engine/formats/interlinear/tiers.hpp"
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
  bool is_within(const ElanTier& other) const;
  bool is_empty() const;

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

}  // namespace cotag
