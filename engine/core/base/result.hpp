// What a command found, for programs and for people.
#pragma once

#include <string>

namespace cotag {

struct Result {
  std::string json = "{}";
  std::string text;
};

}  // namespace cotag
