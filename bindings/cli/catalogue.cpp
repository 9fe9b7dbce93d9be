#include "catalogue.hpp"

#include <algorithm>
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

// The library starts no server, so this command is the program's own. It has the options of a project.
Command serve_command(const Command& label) {
  Command command{
      "serve",
      "annotate over HTTP, and learn from the users of Label Studio or INCEpTION",
      "[-m MODEL] [--project DIR --pool FILE...]",
      "cotag serve -m my.cotag\ncotag serve --pool text.txt --project my-names/",
      "",
      {{"model", "input", "MODEL", "a model to annotate with, until the project's does better", "", "m"}}};
  for (Option option : label.options) {
    if (option.name == "project")
      option.help = "the folder that keeps what the tool's users confirm, and the address";
    if (option.name == "pool")
      option.help = "unlabelled text to learn from, such as all that is to be labelled";
    if (option.owner == Option::Owner::command) command.options.push_back(option);
  }
  command.options.insert(
      command.options.end(),
      {{"host", "text", "ADDRESS", "the address of this machine to listen on; 0.0.0.0 is all", "127.0.0.1"},
       {"port", "integer", "N", "the port; 0 is any that is free, and a project keeps its last"},
       {"secret-file", "text", "FILE",
        "where the address's secret is kept between starts; it is made if need be"},
       {"request-limit", "integer", "MB", "the largest request to take",
        std::to_string(usual_request_megabytes)}});
  return command;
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
  commands.insert(commands.begin() + 1, serve_command(*std::ranges::find(commands, "label", &Command::name)));
  common = options_of(json["context"], Option::Owner::context);
  common.insert(common.end(),
                {{"config", "input", "FILE", "read options from lines of name = value; the command line wins"},
                 {"json", "flag", "",
                  "print the command's figures as JSON; on standard error if the output is standard output"},
                 {"quiet", "flag", "", "print no progress and no notes, only warnings and errors", "", "q"},
                 {"help", "flag", "", "print this help", "", "h"}});
}

}  // namespace cli
