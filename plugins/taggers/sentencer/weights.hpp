// What the sentencer learns.
#pragma once

#include <cotag/sdk/tagger.hpp>
#include <cstdint>

#include "plugins/sdk/learning/frozen_table.hpp"

namespace cotag::sentencer {

struct Weights {
  sdk::FrozenTable<float> features;
  sdk::FrozenTable<uint8_t> in_small;  // by a word's hash: how common it is without a capital
  // Of the logarithm of a sentence's length.
  float mean = 0;
  float deviation = 1;
};

// `start` is the tag of a sentence's first word.
Weights learn(sdk::Host host, sdk::Setup setup, const sdk::Training& training, sdk::Tag start);

}  // namespace cotag::sentencer
