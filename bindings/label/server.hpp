// The labelling page's server.
#pragma once

#include <cotag/cotag.hpp>
#include <functional>
#include <string>

namespace label {

struct Serving {
  int port = 0;  // 0 is any that is free
  // Called once, as soon as the address can be opened.
  std::function<void(const std::string& address)> on_ready;
};

// Opens the project that the options of `label` name, and serves it until the context is cancelled.
void serve(const cotag::Context& context, const cotag::Options& options, const Serving& serving);

// Does nothing where there is no desktop.
void open_in_browser(const std::string& address);

}  // namespace label
