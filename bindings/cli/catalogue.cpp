#include "catalogue.hpp"

#include <cotag/cotag.hpp>
#include <nlohmann/json.hpp>

namespace cli {
namespace {

std::vector<Option> options_of(const nlohmann::json& table, Option::Owner owner) {
  std::vector<Option> options;
  for (const nlohmann::json& each : table) {
    options.push_back({each["name"], each["type"], each["placeholder"], each["help"], each["default"],
                       each["letter"], each["repeats"], owner});
  }
  return options;
}

}  // namespace

std::string Option::synopsis() const {
  return (letter.empty() ? "--" : "-" + letter + ", --") + name +
         (placeholder.empty() ? "" : " " + placeholder);
}

std::string Option::help_with_default() const {
  return default_value.empty() || is_flag() ? help : help + " (default " + default_value + ")";
}

bool Command::needs_positional() const { return !positional.empty() && !usage.ends_with("...]"); }

Catalogue::Catalogue() {
  const auto json = nlohmann::json::parse(cotag::commands().json());
  for (const nlohmann::json& each : json["commands"]) {
    commands.push_back({each["name"], each["summary"], each["usage"], each["example"], each["positional"],
                        options_of(each["options"], Option::Owner::command)});
    if (commands.back().name != "label") continue;
    commands.back().options.push_back(
        {"port", "integer", "N", "the port on 127.0.0.1; 0 is any that is free", "0"});
    commands.back().options.push_back({"no-browser", "flag", "", "only print the page's address"});
  }
  common = options_of(json["context"], Option::Owner::context);
  common.insert(common.end(),
                {{"config", "input", "FILE", "read options from lines of name = value; the command line wins"},
                 {"json", "flag", "",
                  "print the command's figures as JSON; on standard error if the output is standard output"},
                 {"quiet", "flag", "", "print no progress and no notes, only warnings and errors", "", "q"},
                 {"help", "flag", "", "print this help", "", "h"}});
}

}  // namespace cli
