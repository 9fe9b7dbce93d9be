// Characters that people type for each other, such as the apostrophes. A model meets each as its seed has it.
#pragma once

#include <cotag/sdk/sentences.hpp>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>

namespace cotag {

struct Variants {
  // Each is two characters: the one that is typed, and the one that it stands for.
  using Pairs = std::set<std::string, std::less<>>;

  static Pairs learn(const sdk::Sentences& seed);
  // Nothing when the word has none of them.
  std::optional<std::string> unified(std::string_view word) const;

  Pairs pairs;
};

}  // namespace cotag
