// From the words of the command line, and a configuration file, to options.
#pragma once

#include <string>
#include <vector>

#include "catalogue.hpp"

namespace cli {

struct Argument {
  Option option;
  std::string value;
};

// The library checks the values. Options that it might know under a near name are passed on for its advice.
std::vector<Argument> parse_arguments(const Catalogue& catalogue, const Command& command,
                                      const std::vector<std::string>& words);

// The last value given, or an empty string.
std::string value_of(const std::vector<Argument>& arguments, const std::string& name);

}  // namespace cli
