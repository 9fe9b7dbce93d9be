// Options and contexts.
#include <filesystem>

#include "capi/src/tagging/handles.hpp"
#include "engine/core/base/os/process.hpp"
#include "engine/core/base/strings.hpp"

using namespace cotag;
using namespace cotag::capi;

namespace {

std::vector<std::string> plugin_folders(const Options& options) {
  std::vector<std::string> folders = options.all("plugin-dir");
  const std::string path = os::environment_variable("COTAG_PLUGIN_PATH");
  for (const std::string& folder : split(path, os::list_separator())) {
    // As in PATH, an entry need not exist; unlike there, an empty one is not the current folder.
    std::error_code ignored;
    if (std::filesystem::is_directory(folder, ignored)) folders.push_back(folder);
  }
  return folders;
}

}  // namespace

uint32_t cotag_api_version(void) { return COTAG_API_VERSION; }
const char* cotag_version(void) { return COTAG_VERSION; }

cotag_status cotag_options_create(cotag_options** options, cotag_error** error) {
  return produce(options, error, [] { return new cotag_options; });
}

cotag_status cotag_options_add(cotag_options* options, const char* key, const char* value,
                               cotag_error** error) {
  return barrier(error, [&] {
    needed(options, "options").arguments.options.add(needed_text(key, "key"), needed_text(value, "value"));
  });
}

void cotag_options_destroy(cotag_options* options) { delete options; }

cotag_status cotag_context_create(const cotag_options* options, cotag_context** context, cotag_error** error) {
  return produce(context, error, [&] {
    Options checked = options == nullptr ? Options() : options->arguments.options;
    checked.check(context_options());
    const Runtime runtime(checked.integer("threads"));
    return new cotag_context{runtime, std::make_shared<Registry>(runtime, plugin_folders(checked))};
  });
}

void cotag_context_set_log(cotag_context* context, cotag_log_listener listener, void* data) {
  barrier(nullptr, [&] {
    needed(context, "context").runtime.on_log([=](Level level, const std::string& message) {
      if (listener != nullptr) listener(data, static_cast<cotag_level>(level), message.c_str());
    });
  });
}

void cotag_context_set_progress(cotag_context* context, cotag_progress_listener listener, void* data) {
  barrier(nullptr, [&] {
    needed(context, "context").runtime.on_progress([=](const std::string& what, uint64_t done, uint64_t total) {
      if (listener != nullptr) listener(data, what.c_str(), done, total);
    });
  });
}

cotag_status cotag_context_add_plugin(cotag_context* context, const cotag_plugin* plugin, cotag_error** error) {
  return barrier(error, [&] { needed(context, "context").registry->add(&needed(plugin, "plugin")); });
}

void cotag_context_cancel(cotag_context* context) {
  if (context != nullptr) context->runtime.set_cancelled(true);
}

void cotag_context_reset(cotag_context* context) {
  if (context != nullptr) context->runtime.set_cancelled(false);
}

int cotag_context_cancelled(const cotag_context* context) {
  return context != nullptr && context->runtime.cancelled() ? 1 : 0;
}

void cotag_context_destroy(cotag_context* context) {
  if (context == nullptr) return;
  context->runtime.on_log(nullptr);
  context->runtime.on_progress(nullptr);
  delete context;
}
