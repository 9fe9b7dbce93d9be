// The library's commands and options, with the few that belong to the command line itself.
#pragma once

#include <string>
#include <vector>

namespace cli {

// INCEpTION sends all documents at once, with some 300 bytes for each word.
inline constexpr int usual_request_megabytes = 256;

struct Option {
  enum class Owner { command, context, program };

  std::string name;
  std::string type;
  std::string placeholder;
  std::string help;
  std::string default_value;
  std::string letter;
  bool repeats = false;
  Owner owner = Owner::program;

  bool is_flag() const { return type == "flag"; }
  // "-o, --output FILE"
  std::string synopsis() const;
  std::string help_with_default() const;
};

struct Command {
  std::string name;
  std::string summary;
  std::string usage;
  std::string example;
  std::string positional;
  std::vector<Option> options;

  bool needs_positional() const;
};

struct Catalogue {
  Catalogue();

  std::vector<Command> commands;
  std::vector<Option> common;
};

}  // namespace cli
