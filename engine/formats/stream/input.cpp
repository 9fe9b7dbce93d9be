#include "engine/formats/stream/input.hpp"

#include <algorithm>

#include "engine/core/base/lists.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag {

void refuse_empty(const std::string& name, std::string_view item) {
  fail(Fault::input, "{} is empty: it has no {}. Check the path.", name, item);
}

void Input::refuse_open_quote(uint32_t line) const {
  refuse(line, "a quote opens here and is never closed. Inside quotes, write a quote twice.");
}

void Input::flaw(uint32_t line, std::string_view message, bool fatal) const {
  constexpr size_t most_warnings = 3;
  if (options.on_flaw) {
    options.on_flaw(fmt::format("{}:{}: {}", name, line, message), fatal);
  } else if (fatal) {
    refuse(line, "{}", message);
  } else if (++remarks.flaws <= most_warnings) {
    runtime.warn(fmt::format("{}:{}: {}", name, line, message));
  } else if (remarks.flaws == most_warnings + 1) {
    runtime.warn(fmt::format("{} has more such flaws. `cotag check` lists them.", name));
  }
}

void Input::note(const std::string& message, Level level) const {
  if (remarks.notes.insert(message).second) runtime.log(level, name + ": " + message);
}

bool Input::wants_layer(std::string_view layer) const {
  const auto means_it = [&](const std::string& wanted) {
    return wanted == "all" || lower_case(wanted) == lower_case(layer);
  };
  return (!is_known_layer(layer) || is_morpheme_layer(layer)) && std::ranges::any_of(options.layers, means_it);
}

bool Input::wants_morphemes() const {
  return contains(options.layers, morpheme_layers[morpheme_line]) || contains(options.layers, "all");
}

void Input::add_fact(const std::string& fact) {
  if (!contains(facts, fact)) facts.push_back(fact);
}

}  // namespace cotag
