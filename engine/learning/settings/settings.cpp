#include "engine/learning/settings/settings.hpp"

#include <algorithm>
#include <array>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag {
namespace {

constexpr std::array<std::string_view, 4> method_names{"self", "co", "tri", "em"};

std::string as_typed(const std::string& key, const std::string& value) {
  const auto quoted = [](const std::string& word) {
    const auto harmless = [](char byte) {
      return is_letter(byte) || is_digit(byte) || is_beyond_ascii(byte) || has("-_./:,=+@%", byte);
    };
    return has_only(word, harmless) ? word : "'" + join(split(word, '\''), "'\\''") + "'";
  };
  if (value == "true") return quoted("--" + key);
  return quoted("--" + key) + (value == "false" || value.starts_with('-') ? "=" : " ") + quoted(value);
}

std::vector<std::string> numbered_names(const std::vector<Spec>& specs, std::vector<std::string> taken) {
  std::vector<std::string> names;
  for (const Spec& spec : specs) {
    std::string name = spec.plugin().name();
    for (int number = 2; std::find(taken.begin(), taken.end(), name) != taken.end(); ++number)
      name = fmt::format("{}-{}", spec.plugin().name(), number);
    taken.push_back(name);
    names.push_back(name);
  }
  return names;
}

}  // namespace

std::string_view name_of(Method method) { return method_names.at(static_cast<size_t>(method)); }

std::string as_flags(const Options::Entries& entries) {
  std::vector<std::string> flags;
  for (const auto& [key, value] : entries) flags.push_back(as_typed(key, value));
  return join(flags, " ");
}

std::vector<std::string> Settings::tagger_names() const { return numbered_names(taggers, {}); }

std::vector<std::string> Settings::teacher_names() const { return numbered_names(teachers, tagger_names()); }

const LayerTagger* Settings::tagger_of(std::string_view layer) const {
  const auto found = std::find_if(layer_taggers.rbegin(), layer_taggers.rend(),
                                  [&](const LayerTagger& each) { return each.layer == layer; });
  return found == layer_taggers.rend() ? nullptr : &*found;
}

Settings Settings::without_rounds() const {
  Settings first = *this;
  first.rounds = 0;
  first.selectors.clear();
  first.method = Method::self;
  return first;
}

bool Settings::wants_vectors() const {
  const auto wants = [](const std::vector<Spec>& specs) {
    return std::any_of(specs.begin(), specs.end(),
                       [](const Spec& spec) { return spec.plugin().has(COTAG_EXTENSION_VECTORS); });
  };
  return wants(taggers) || wants(selectors) || wants(teachers);
}

uint32_t Settings::selector_needs() const {
  uint32_t needs = 0;
  for (const Spec& spec : selectors) needs |= spec.plugin().selector().needs;
  return needs;
}

}  // namespace cotag
