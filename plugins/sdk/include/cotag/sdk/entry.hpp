// What the tagger and selector adapters share: the descriptor and the library's entry point.
#pragma once

#include <cotag/plugin.h>

#include <array>
#include <vector>

namespace cotag::sdk {

template <class Object>
void destroy(void* object) {
  delete static_cast<Object*>(object);
}

template <class Plugin>
std::vector<cotag_extension> marker_extensions() {
  std::vector<cotag_extension> found;
  if constexpr (requires { Plugin::markers; }) {
    found.reserve(Plugin::markers.size());
    for (const char* marker : Plugin::markers) found.push_back({marker, nullptr});
  }
  return found;
}

template <class Plugin>
cotag_descriptor describe(uint32_t kind, const void* table, const std::vector<cotag_extension>& extensions) {
  return {.size = sizeof(cotag_descriptor),
          .kind = kind,
          .name = Plugin::name,
          .summary = Plugin::summary,
          .table = table,
          .option_count = static_cast<uint32_t>(Plugin::options.size()),
          .options = Plugin::options.data(),
          .extension_count = static_cast<uint32_t>(extensions.size()),
          .extensions = extensions.data(),
          .data = nullptr};
}

}  // namespace cotag::sdk

#define COTAG_EXPORT_DESCRIPTOR(descriptor)                                             \
  extern "C" const cotag_plugin* cotag_plugin_entry(void) {                             \
    static const cotag_descriptor* const only = (descriptor);                           \
    static const cotag_plugin plugin{sizeof(cotag_plugin), COTAG_PLUGIN_ABI, 1, &only}; \
    return &plugin;                                                                     \
  }
