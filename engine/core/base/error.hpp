// The one exception of the engine. A message gives the place, the cause and the remedy.
#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <utility>

namespace cotag {

enum class Fault { input, usage, cancelled, system, plugin };

class Error : public std::runtime_error {
 public:
  Error(Fault fault, const std::string& message) : std::runtime_error(message), fault_(fault) {}
  Fault fault() const { return fault_; }

 private:
  Fault fault_;
};

template <class... Values>
[[noreturn]] void fail(Fault fault, fmt::format_string<Values...> message, Values&&... values) {
  throw Error(fault, fmt::format(message, std::forward<Values>(values)...));
}

}  // namespace cotag
