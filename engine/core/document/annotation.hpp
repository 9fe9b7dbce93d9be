// The values that words have in one layer.
#pragma once

#include <algorithm>
#include <cotag/sdk/predictions.hpp>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/corpus/tagset.hpp"
#include "engine/core/document/layer.hpp"

namespace cotag {

struct Annotation {
  Annotation() : Annotation("") {}
  explicit Annotation(std::string layer) : name(std::move(layer)), kind(usual_kind(name)) { names.intern(""); }

  // Empty when unknown.
  std::string_view operator[](size_t word) const { return names[word < ids.size() ? ids[word] : 0]; }
  void set(size_t word, std::string_view value) {
    const uint32_t id = value.empty() ? 0 : names.intern(value);
    if (word < ids.size()) return void(ids[word] = id);
    if (id == 0) return;
    ids.resize(word);
    ids.push_back(id);
  }
  // Whether any word has a value other than "none".
  bool is_filled() const {
    const uint32_t none = names.find(no_value);
    return std::any_of(ids.begin(), ids.end(), [none](uint32_t id) { return id != 0 && id != none; });
  }
  // The same values without the empty one. Some may be on no word.
  std::vector<std::string> distinct() const {
    std::vector<std::string> all;
    for (uint32_t id = 1; id < names.size(); ++id) all.emplace_back(names[id]);
    return all;
  }

  std::string name;
  std::string kind;           // empty until a name or a model says it
  StringTable names;          // the empty one is 0
  std::vector<uint32_t> ids;  // up to the last word that has a value, or further
  // How the seed's file wrote this layer, in its format's own terms. A model keeps it, for files that lack it.
  std::string layout;

  // Only of guesses.
  std::vector<float> confidences;  // none, or one a word
  std::vector<uint8_t> stems;      // of morphemes: for each word, how many come before its stem
  sdk::NBest nbest;                // a tag there is an id less one; n is 0 when not asked for
};

// Null when there is none.
template <class Annotations>
auto* find_layer(Annotations& all, std::string_view name) {
  const auto found = std::find_if(all.begin(), all.end(), [&](const auto& each) { return each.name == name; });
  return found == all.end() ? nullptr : &*found;
}

}  // namespace cotag
