#include "engine/core/host/registry.hpp"

#include <algorithm>
#include <filesystem>
#include <span>

#include "engine/core/base/error.hpp"
#include "engine/core/base/os/process.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"

namespace cotag {
namespace {

namespace fs = std::filesystem;

constexpr const char* entry_name = "cotag_plugin_entry";

// The library lies in lib/, or on Windows above it. A program with the engine linked in lies in bin/.
std::string bundled_folder() {
  const std::string home = parent_of(os::own_path());
  for (const char* relative : {COTAG_PLUGIN_FOLDER, "lib/" COTAG_PLUGIN_FOLDER}) {
    if (is_folder(path_in(home, relative))) return path_in(home, relative);
  }
  return path_in(parent_of(home), "lib/" COTAG_PLUGIN_FOLDER);
}

std::vector<std::string> libraries_in(const std::string& folder, std::error_code& error) {
  std::vector<std::string> paths;
  for (const std::string& name : list_folder(folder, error)) {
    if (os::is_library_name(name)) paths.push_back(os::absolute_path(path_in(folder, name)));
  }
  return paths;
}

std::vector<Plugin> plugins_of(const cotag_plugin* table, const std::string& path,
                               const std::shared_ptr<void>& library) {
  if (const std::string flaw = find_flaw(table); !flaw.empty()) {
    fail(Fault::plugin, "cannot use the plugin {}: {}. Build it against this cotag's plugin.h.",
         path.empty() ? "table" : path, flaw);
  }
  std::vector<Plugin> plugins;
  for (const cotag_descriptor* each : std::span(table->descriptors, table->descriptor_count)) {
    plugins.push_back({each, path, library});
  }
  return plugins;
}

const Plugin* find_in(const std::vector<Plugin>& plugins, uint32_t kind, std::string_view name) {
  for (const Plugin& plugin : plugins) {
    if (plugin.descriptor->kind == kind && name == plugin.descriptor->name) return &plugin;
  }
  return nullptr;
}

}  // namespace

std::vector<Plugin> open_library(const std::string& path) {
  const std::string absolute = os::absolute_path(path);
  std::string reason;
  const std::shared_ptr<void> library = os::load_library(absolute, reason);
  if (!library) {
    fail(Fault::plugin, "cannot load the plugin {}: {}. Rebuild it, or install what it needs.", absolute,
         reason);
  }
  void* const entry = os::find_symbol(library.get(), entry_name);
  if (entry == nullptr) {
    fail(Fault::plugin, "cannot use the plugin {}: it does not export {}. Move it out of the plugin folder.",
         absolute, entry_name);
  }
  return plugins_of(reinterpret_cast<const cotag_plugin* (*)()>(entry)(), absolute, library);
}

Registry::Registry(Runtime runtime, const std::vector<std::string>& folders)
    : runtime_(std::move(runtime)), only_bundled_(folders.empty()) {
  std::error_code error;
  for (const std::string& path : libraries_in(bundled_folder(), error)) libraries_.push_back({path});
  for (const std::string& folder : folders) {
    for (const std::string& path : libraries_in(folder, error)) {
      const auto same = [&](const Library& library) { return library.path == path; };
      if (std::none_of(libraries_.begin(), libraries_.end(), same)) libraries_.push_back({path});
    }
    if (error)
      fail(Fault::input, "cannot read the plugin folder {}: {}. Check the path.", folder, error.message());
  }
}

void Registry::open(Library& library) {
  if (library.opened) return;
  std::vector<Plugin> found;
  try {
    for (const Plugin& plugin : open_library(library.path)) {
      const Plugin* taken = find_in(plugins_, plugin.descriptor->kind, plugin.name());
      if (taken == nullptr) taken = find_in(found, plugin.descriptor->kind, plugin.name());
      if (taken != nullptr) {
        runtime_.warn(fmt::format("skipped the {} '{}' of {}: the name is already taken by {}. Rename it.",
                                  plugin.kind(), plugin.name(), plugin.path, taken->path));
      } else {
        found.push_back(plugin);
      }
    }
  } catch (const Error& error) {
    runtime_.warn(fmt::format("{} It is skipped.", error.what()));
  }
  adopt(std::move(found));
  library.opened = true;
}

// All or none, so that a call that ran out of memory can be made again.
void Registry::adopt(std::vector<Plugin> plugins) {
  plugins_.reserve(plugins_.size() + plugins.size());
  for (Plugin& plugin : plugins) plugins_.push_back(std::move(plugin));
}

void Registry::open_all() {
  for (Library& library : libraries_) open(library);
}

// A bundled library is named after its plugin, which spares loading the others.
void Registry::open_those_with(std::string_view name) {
  for (Library& library : libraries_) {
    if (!only_bundled_ || fs::path(library.path).stem() == name) open(library);
  }
}

void Registry::add(const cotag_plugin* table) {
  const std::lock_guard lock(mutex_);
  std::vector<Plugin> added = plugins_of(table, "", nullptr);
  for (const Plugin& plugin : added) {
    open_those_with(plugin.name());
    if (find_in(plugins_, plugin.descriptor->kind, plugin.name()) == nullptr) continue;
    fail(Fault::plugin, "the {} name '{}' is already taken. Choose another.", plugin.kind(), plugin.name());
  }
  adopt(std::move(added));
}

std::optional<Plugin> Registry::try_find(uint32_t kind, std::string_view name) {
  const std::lock_guard lock(mutex_);
  open_those_with(name);
  if (find_in(plugins_, kind, name) == nullptr) open_all();
  const Plugin* found = find_in(plugins_, kind, name);
  return found == nullptr ? std::nullopt : std::optional(*found);
}

Plugin Registry::find(uint32_t kind, std::string_view name) {
  if (const auto found = try_find(kind, name)) return *found;
  std::vector<std::string> names;
  for (const Plugin& plugin : all()) {
    if (plugin.descriptor->kind == kind) names.push_back(plugin.name());
  }
  fail(Fault::usage, "there is no {} '{}'. {} Your own plugins need --plugin-dir.", kind_name(kind), name,
       suggest_name(name, names));
}

std::vector<Plugin> Registry::all() {
  const std::lock_guard lock(mutex_);
  open_all();
  std::vector<Plugin> sorted = plugins_;
  std::sort(sorted.begin(), sorted.end(), [](const Plugin& first, const Plugin& second) {
    return std::pair(first.descriptor->kind, first.name()) < std::pair(second.descriptor->kind, second.name());
  });
  return sorted;
}

std::vector<OptionSpec> context_options() {
  return {{"threads", OptionType::integer, "N", "threads to use; 0 is one for each core", "0", 0, 1024},
          {.name = "plugin-dir",
           .type = OptionType::input,
           .placeholder = "DIR",
           .help = "a folder with more plugins; COTAG_PLUGIN_PATH names others",
           .repeats = true}};
}

}  // namespace cotag
