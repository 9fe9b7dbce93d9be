// One tagger or selector that a library offers.
#pragma once

#include <cotag/plugin.h>

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/base/options.hpp"

namespace cotag {

struct Plugin {
  const cotag_descriptor* descriptor = nullptr;
  std::string path;               // empty when the embedding program gave it
  std::shared_ptr<void> library;  // keeps the code loaded

  std::string name() const { return descriptor->name; }
  const char* kind() const;
  const cotag_tagger_table& tagger() const {
    return *static_cast<const cotag_tagger_table*>(descriptor->table);
  }
  const cotag_selector_table& selector() const {
    return *static_cast<const cotag_selector_table*>(descriptor->table);
  }

  bool has(std::string_view extension) const { return find_extension(extension) != nullptr; }
  // Null when the plugin lacks it.
  const cotag_extension* find_extension(std::string_view extension) const;
  std::vector<std::string> extensions() const;
  std::vector<OptionSpec> options() const;
};

const char* kind_name(uint32_t kind);

// Why the table cannot be used; empty when it can.
std::string find_flaw(const cotag_plugin* table);

}  // namespace cotag
