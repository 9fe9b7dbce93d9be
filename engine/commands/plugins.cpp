
#include "engine/commands/command.hpp"
#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/tools/verify/checklist.hpp"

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

// All of a library's plugins, or the one that a spec names.
std::vector<Spec> specs_to_verify(Registry& registry, const std::string& value) {
  const std::string name = value.substr(0, value.find(':'));
  std::vector<Spec> specs;
  for (const uint32_t kind : {COTAG_KIND_TAGGER, COTAG_KIND_SELECTOR}) {
    if (registry.try_find(kind, name)) specs.push_back(Spec::parse(registry, kind, value));
  }
  if (!specs.empty()) return specs;
  if (!is_file(value)) {
    fail(Fault::input,
         "{} is neither a file nor a plugin that `cotag plugins` lists. Give the path of a library.", value);
  }
  for (const Plugin& plugin : open_library(value)) specs.emplace_back(plugin, Options::Entries());
  return specs;
}

Result verify_all(const Request& request) {
  Json all = Json::array();
  std::string text;
  bool passed = true;
  for (const std::string& value : request.options.all("verify")) {
    for (const Spec& spec : specs_to_verify(request.registry, value)) {
      const verify::Checklist list = verify::verify_plugin(request.runtime, request.registry, spec);
      passed = passed && list.passed();
      text +=
          fmt::format("{} {}: {}\n", spec.plugin().kind(), spec.text(), list.passed() ? "passed" : "FAILED");
      std::vector<std::string> checks;
      for (const verify::Finding& each : list.findings()) {
        checks.push_back(each.check);
        text += each.failure.empty() ? fmt::format("  ok      {}\n", each.check)
                                     : fmt::format("  FAILED  {}: {}\n", each.check, each.failure);
      }
      for (const std::string& remark : list.remarks()) text += fmt::format("  note    {}\n", remark);
      all.push_back({{"kind", spec.plugin().kind()},
                     {"name", spec.plugin().name()},
                     {"checks", checks},
                     {"notes", list.remarks()}});
    }
  }
  if (!passed) fail(Fault::plugin, "a plugin does not keep the promises of plugin.h.\n{}", trim(text));
  return {dump({{"verified", all}}), text};
}

}  // namespace

Command plugins_command() {
  return {"plugins",
          "list the taggers and selectors with their options, or verify one",
          "[--verify FILE]",
          "cotag plugins --plugin-dir my-plugins\ncotag plugins --verify my-plugins/suffix.so",
          "",
          {{.name = "verify",
            .type = OptionType::input,
            .placeholder = "FILE",
            .help = "run the conformance checks on a plugin library, or on a SPEC such as hmm",
            .repeats = true}},
          [](const Request& request) {
            return request.options.given("verify") ? verify_all(request) : list(request);
          }};
}

}  // namespace cotag
