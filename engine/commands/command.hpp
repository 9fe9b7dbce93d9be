// The commands, as data. The command line, its help, the man page and the bindings all come from these tables.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "engine/commands/request.hpp"
#include "engine/core/base/result.hpp"

namespace cotag {

struct Command {
  std::string name;
  std::string summary;
  std::string usage;       // what follows the name
  std::string example;     // whole command lines
  std::string positional;  // the option that bare arguments go to, if any
  std::vector<OptionSpec> options;
  // Writes any output file itself, "-" being standard output.
  Result (*run)(const Request& request);
};

const std::vector<Command>& commands();
const Command& find_command(std::string_view name);
// The commands and the options of a context.
Result describe_commands();

// Groups of options that several commands have.
namespace common {

using Table = std::vector<OptionSpec>;

Table concat(std::initializer_list<Table> tables);
// --format, --encoding, --column, --raw, --tokenized
Table reading();
// --output, --to, --scheme
Table writing(bool gives_back = false);
OptionSpec model(bool required = true);
OptionSpec use();
OptionSpec random_seed();

}  // namespace common
}  // namespace cotag
