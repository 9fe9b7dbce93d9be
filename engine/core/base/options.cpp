#include "engine/core/base/options.hpp"

#include <algorithm>
#include <cmath>

#include "engine/core/base/error.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"

namespace cotag {
namespace {

std::string checked_number(const OptionSpec& spec, std::string_view value, std::string_view owner) {
  const bool whole = spec.type == OptionType::integer;
  const auto number = parse_number(value);
  if (!number || *number < spec.minimum || *number > spec.maximum ||
      (whole && *number != std::floor(*number))) {
    fail(Fault::usage, "{}{} takes a {}number from {} to {}, not '{}'.", owner, spec.name,
         whole ? "whole " : "", spec.minimum, spec.maximum, value);
  }
  return fmt::format("{}", *number);
}

std::string checked_flag(const OptionSpec& spec, std::string_view value, std::string_view owner) {
  if (contains(split("true yes on 1", ' '), value)) return "true";
  if (contains(split("false no off 0", ' '), value)) return "false";
  fail(Fault::usage, "{}{} takes true or false, not '{}'.", owner, spec.name, value);
}

}  // namespace

std::string checked_value(const OptionSpec& spec, std::string_view value, std::string_view owner) {
  if (spec.type == OptionType::flag) return checked_flag(spec, value, owner);
  if (spec.type == OptionType::integer || spec.type == OptionType::number) {
    if (!spec.takes_list) return checked_number(spec, value, owner);
    std::vector<std::string> values = split(value, ',');
    for (std::string& each : values) each = checked_number(spec, each, owner);
    return join(values, ",");
  }
  if (spec.type == OptionType::choice) {
    const std::vector<std::string> choices = split(spec.placeholder, '|');
    if (!contains(choices, value))
      fail(Fault::usage, "{}{} cannot be '{}'. {}", owner, spec.name, value, suggest_name(value, choices));
  }
  if ((spec.type == OptionType::input || spec.type == OptionType::output) && value.empty()) {
    fail(Fault::usage, "{}{} is empty. Give a path.", owner, spec.name);
  }
  return std::string(value);
}

void Options::check(std::vector<OptionSpec> table) {
  table_ = std::move(table);
  for (auto& [key, value] : entries_) {
    const OptionSpec* known = spec(key);
    if (known == nullptr) {
      std::vector<std::string> names;
      for (const OptionSpec& each : table_) names.push_back(each.name);
      fail(Fault::usage, "unknown option '{}'. {}", key, suggest_name(key, names));
    }
    if (!known->repeats && all(key).size() > 1) fail(Fault::usage, "--{} is given twice. Give it once.", key);
    value = checked_value(*known, value, "--");
  }
  for (const OptionSpec& each : table_) {
    if (each.required && !given(each.name)) {
      fail(Fault::usage, "--{} {} is missing: {}.", each.name, each.placeholder, each.help);
    }
  }
}

const OptionSpec* Options::spec(std::string_view key) const {
  const auto found = std::ranges::find(table_, key, &OptionSpec::name);
  return found == table_.end() ? nullptr : &*found;
}

std::vector<std::string> Options::all(std::string_view key) const {
  std::vector<std::string> values;
  for (const auto& [name, value] : entries_) {
    if (name == key) values.push_back(value);
  }
  return values;
}

std::vector<std::string> Options::all(OptionType type) const {
  std::vector<std::string> values;
  for (const auto& [name, value] : entries_) {
    if (spec(name)->type == type) values.push_back(value);
  }
  return values;
}

std::string Options::text(std::string_view key) const {
  if (const auto values = all(key); !values.empty()) return values.back();
  return spec(key) == nullptr ? "" : spec(key)->default_value;
}

double Options::number(std::string_view key) const { return parse_number(text(key)).value_or(0); }

}  // namespace cotag
