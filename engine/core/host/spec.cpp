#include "engine/core/host/spec.hpp"

#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"

namespace cotag {
namespace {

using ValueLists = std::vector<std::pair<std::string, std::vector<std::string>>>;

ValueLists parse_value_lists(std::string_view whole, std::string_view text) {
  ValueLists lists;
  for (const std::string& item : split(text, ',')) {
    const size_t equals = item.find('=');
    if (equals != std::string::npos) {
      lists.push_back(
          {std::string(trim(item.substr(0, equals))), {std::string(trim(item.substr(equals + 1)))}});
    } else if (!lists.empty()) {
      lists.back().second.emplace_back(trim(item));
    } else {
      fail(Fault::usage, "cannot read '{}'. Write it as name:key=value,key=value.", whole);
    }
  }
  return lists;
}

double as_number(const OptionSpec& spec, const std::string& value) {
  if (spec.type == OptionType::flag) return value == "true" ? 1 : 0;
  if (spec.type != OptionType::choice) return parse_number(value).value_or(0);
  const std::vector<std::string> choices = split(spec.placeholder, '|');
  return static_cast<double>(std::find(choices.begin(), choices.end(), value) - choices.begin());
}

}  // namespace

Spec::Spec(Plugin plugin, const Options::Entries& options) : plugin_(std::move(plugin)) {
  const std::string owner = plugin_.name() + ":";
  const std::vector<OptionSpec> specs = plugin_.options();
  std::vector<std::string> names;
  for (const OptionSpec& spec : specs) {
    names.push_back(spec.name);
    options_.emplace_back(spec.name, checked_value(spec, spec.default_value, owner));
  }
  for (const auto& [key, value] : options) {
    const auto index = static_cast<size_t>(std::find(names.begin(), names.end(), key) - names.begin());
    if (index == names.size()) {
      fail(Fault::usage, "the {} '{}' has no option '{}'. {}", plugin_.kind(), plugin_.name(), key,
           suggest_name(key, names));
    }
    options_[index].second = checked_value(specs[index], value, owner);
  }
}

std::vector<Spec> Spec::parse_grid(Registry& registry, uint32_t kind, std::string_view text) {
  constexpr size_t most_combinations = 1000;
  const size_t colon = text.find(':');
  const Plugin plugin = registry.find(kind, trim(text.substr(0, colon)));
  std::vector<Options::Entries> grid(1);
  if (colon != std::string_view::npos) {
    for (const auto& [key, values] : parse_value_lists(text, text.substr(colon + 1))) {
      if (grid.size() * values.size() > most_combinations) {
        fail(Fault::usage, "'{}' has more than {} combinations. Try fewer values.", text, most_combinations);
      }
      for (const Options::Entries& partial : std::exchange(grid, {})) {
        for (const std::string& value : values) grid.emplace_back(partial).emplace_back(key, value);
      }
    }
  }
  std::vector<Spec> specs;
  specs.reserve(grid.size());
  for (const Options::Entries& options : grid) specs.emplace_back(plugin, options);
  return specs;
}

Spec Spec::parse(Registry& registry, uint32_t kind, std::string_view text) {
  const std::vector<Spec> specs = parse_grid(registry, kind, text);
  if (specs.size() > 1)
    fail(Fault::usage, "'{}' has a list of values. Give one value for each option here.", text);
  return specs.front();
}

std::string Spec::text() const {
  const Spec defaults(plugin_, {});
  std::vector<std::string> changed;
  for (size_t index = 0; index < options_.size(); ++index) {
    const auto& [key, value] = options_[index];
    if (value != defaults.options_[index].second) changed.push_back(fmt::format("{}={}", key, value));
  }
  return plugin_.name() + (changed.empty() ? "" : ":") + join(changed, ",");
}

Setup::Setup(Spec spec, Tagset tagset, const std::shared_ptr<const WordVectors>& vectors)
    : spec_(std::move(spec)), tagset_(std::move(tagset)), raw_tagset_(tagset_.raw()) {
  if (vectors && plugin().has(COTAG_EXTENSION_VECTORS)) {
    vectors_ = vectors;
    raw_vectors_ = vectors->raw();
  }
  const std::vector<OptionSpec> specs = plugin().options();
  for (size_t index = 0; index < specs.size(); ++index) {
    const std::string& value = spec_.options()[index].second;
    values_.push_back(value.c_str());
    numbers_.push_back(as_number(specs[index], value));
  }
  const cotag_descriptor& descriptor = *plugin().descriptor;
  raw_ = {.size = sizeof raw_,
          .data = descriptor.data,
          .option_count = descriptor.option_count,
          .options = descriptor.options,
          .values = values_.data(),
          .numbers = numbers_.data(),
          .tagset = &raw_tagset_,
          .vectors = vectors_ ? &raw_vectors_ : nullptr};
}

}  // namespace cotag
