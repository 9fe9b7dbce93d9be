#include "engine/host/registry.hpp"

#include <algorithm>
#include <boost/dll/runtime_symbol_info.hpp>
#include <boost/dll/shared_library.hpp>
#include <boost/filesystem/path.hpp>
#include <filesystem>
#include <span>

#include "engine/base/error.hpp"
#include "engine/base/output.hpp"
#include "engine/base/strings.hpp"

namespace cotag {
namespace {

namespace fs = std::filesystem;

constexpr const char* entry_name = "cotag_plugin_entry";

// Beside the library; a program with the engine linked in lies in bin/, next to lib/.
fs::path bundled_folder() {
  std::error_code ignored;
  const fs::path home =
      fs::weakly_canonical(boost::dll::symbol_location(open_library).string(), ignored).parent_path();
  const fs::path beside = home / COTAG_PLUGIN_FOLDER;
  return fs::is_directory(beside, ignored) ? beside : home.parent_path() / "lib" / COTAG_PLUGIN_FOLDER;
}

// By Boost, since libstdc++ may crash at a ".." when memory runs out.
std::string normal_path(const std::string& path) {
  return boost::filesystem::path(fs::absolute(path).string()).lexically_normal().string();
}

std::vector<std::string> libraries_in(const std::string& folder, std::error_code& error) {
  std::vector<std::string> paths;
  for (const std::string& name : list_folder(folder, error)) {
    if (fs::path(name).extension() == ".so") paths.push_back(normal_path(path_in(folder, name)));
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
  namespace mode = boost::dll::load_mode;
  const std::string absolute = normal_path(path);
  auto library = std::make_shared<boost::dll::shared_library>();
  boost::dll::fs::error_code error;
  library->load(absolute, error, mode::rtld_now | mode::rtld_local);
  if (error) {
    // Boost 1.74 overwrites the loader's message, so ask again.
    void* retried = dlopen(absolute.c_str(), RTLD_NOW | RTLD_LOCAL);
    const char* reason = retried == nullptr ? dlerror() : nullptr;
    const std::string cause = reason == nullptr ? error.message() : reason;
    if (retried != nullptr) dlclose(retried);
    fail(Fault::plugin, "cannot load the plugin {}: {}. Rebuild it, or install what it needs.", absolute,
         cause);
  }
  if (!library->has(entry_name)) {
    fail(Fault::plugin, "cannot use the plugin {}: it does not export {}. Move it out of the plugin folder.",
         absolute, entry_name);
  }
  return plugins_of(library->get<const cotag_plugin*()>(entry_name)(), absolute, library);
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

void Registry::add(const cotag_plugin* table) {
  const std::lock_guard lock(mutex_);
  open_all();
  std::vector<Plugin> added = plugins_of(table, "", nullptr);
  for (const Plugin& plugin : added) {
    if (find_in(plugins_, plugin.descriptor->kind, plugin.name()) == nullptr) continue;
    fail(Fault::plugin, "the {} name '{}' is already taken. Choose another.", plugin.kind(), plugin.name());
  }
  adopt(std::move(added));
}

std::optional<Plugin> Registry::try_find(uint32_t kind, std::string_view name) {
  const std::lock_guard lock(mutex_);
  // A bundled library is named after its plugin, which spares loading the others.
  for (Library& library : libraries_) {
    if (only_bundled_ && fs::path(library.path).stem() == name) open(library);
  }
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

}  // namespace cotag
