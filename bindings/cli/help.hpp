// Help, the manual page and shell completion, all from the catalogue.
#pragma once

#include <string>

#include "catalogue.hpp"

namespace cli {

std::string program_help(const Catalogue& catalogue);
std::string command_help(const Catalogue& catalogue, const Command& command);
std::string man_page(const Catalogue& catalogue);
std::string bash_completion(const Catalogue& catalogue);

}  // namespace cli
