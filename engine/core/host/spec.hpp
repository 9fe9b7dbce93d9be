// A plugin with values for its options, written as "name" or "name:key=value,key=value".
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/corpus/tagset.hpp"
#include "engine/core/host/registry.hpp"
#include "engine/core/vectors/word_vectors.hpp"

namespace cotag {

class Spec {
 public:
  // Checks each key and value.
  Spec(Plugin plugin, const Options::Entries& options);

  // One for each combination when options have lists of values, as in "maxent:sigma=1,2,4".
  static std::vector<Spec> parse_grid(Registry& registry, uint32_t kind, std::string_view text);
  static Spec parse(Registry& registry, uint32_t kind, std::string_view text);

  const Plugin& plugin() const { return plugin_; }
  // Every option, in the plugin's order.
  const Options::Entries& options() const { return options_; }
  // With the options that differ from their defaults.
  std::string text() const;

 private:
  Plugin plugin_;
  Options::Entries options_;
};

// Owns all that a cotag_setup points to.
class Setup {
 public:
  Setup(Spec spec, Tagset tagset, const std::shared_ptr<const WordVectors>& vectors);
  Setup(const Setup&) = delete;
  Setup& operator=(const Setup&) = delete;

  const Spec& spec() const { return spec_; }
  const Plugin& plugin() const { return spec_.plugin(); }
  const Tagset& tagset() const { return tagset_; }
  const cotag_setup* raw() const { return &raw_; }

 private:
  Spec spec_;
  Tagset tagset_;
  std::shared_ptr<const WordVectors> vectors_;
  std::vector<const char*> values_;
  std::vector<double> numbers_;
  cotag_tagset raw_tagset_;
  cotag_word_vectors raw_vectors_{};
  cotag_setup raw_{};
};

}  // namespace cotag
