#include "engine/base/error.hpp"
#include "engine/base/json.hpp"
#include "engine/base/strings.hpp"
#include "engine/commands/command.hpp"

namespace cotag {
namespace {

Result list(const Request& request) {
  Json all = Json::array();
  std::string text;
  for (const Plugin& plugin : request.registry.all()) {
    text += fmt::format("{} {}: {}\n", plugin.kind(), plugin.name(), plugin.descriptor->summary);
    if (!plugin.extensions().empty()) text += fmt::format("  extensions: {}\n", join(plugin.extensions(), " "));
    Json options = Json::array();
    for (const OptionSpec& option : plugin.options()) {
      options.push_back({{"name", option.name}, {"default", option.default_value}, {"help", option.help}});
      text += fmt::format("  {:<22} {}{}\n", option.name + "=" + option.default_value, option.help,
                          option.placeholder.empty() ? "" : " (" + option.placeholder + ")");
    }
    text += "\n";
    all.push_back({{"kind", plugin.kind()},
                   {"name", plugin.name()},
                   {"summary", plugin.descriptor->summary},
                   {"path", plugin.path},
                   {"extensions", plugin.extensions()},
                   {"options", options}});
  }
  return {dump({{"plugins", all}}), text};
}

}  // namespace

Command plugins_command() {
  return {"plugins", "list the taggers and selectors, with their options",
          "",        "cotag plugins --plugin-dir my-plugins",
          "",        {},
          list};
}

}  // namespace cotag
