#include "engine/core/host/plugin.hpp"

#include <cotag/morphemes.h>

#include <algorithm>
#include <array>
#include <span>

#include "engine/core/base/error.hpp"

namespace cotag {
namespace {

bool is_plain_name(const char* name) {
  const std::string_view text = name == nullptr ? "" : name;
  return !text.empty() && text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
}

// Takes the last function of ABI 1 first: what comes after it is optional.
template <class Table, class Last, class... Others>
bool is_complete(const void* untyped, Last Table::*last, Others Table::*... others) {
  const auto* table = static_cast<const Table*>(untyped);
  const Table layout{};
  const auto needed =
      reinterpret_cast<const char*>(&(layout.*last) + 1) - reinterpret_cast<const char*>(&layout);
  return table != nullptr && table->size >= static_cast<size_t>(needed) && table->*last != nullptr &&
         ((table->*others != nullptr) && ...);
}

bool is_complete(const cotag_extension& extension) {
  if (extension.name == nullptr) return false;
  const std::string_view name = extension.name;
  const void* table = extension.table;
  if (name == COTAG_EXTENSION_MEMO)
    return is_complete(table, &cotag_memo_table::destroy, &cotag_memo_table::create);
  if (name == COTAG_EXTENSION_SCORES) return is_complete(table, &cotag_scores_table::score);
  if (name == COTAG_EXTENSION_MARGINALS) return is_complete(table, &cotag_marginals_table::marginals);
  if (name == COTAG_EXTENSION_NBEST) return is_complete(table, &cotag_nbest_table::nbest);
  if (name == COTAG_EXTENSION_REESTIMATE) return is_complete(table, &cotag_reestimate_table::reestimate);
  if (name == COTAG_EXTENSION_MORPHEMES)
    return is_complete(table, &cotag_morphemes_table::list, &cotag_morphemes_table::analyse,
                       &cotag_morphemes_table::train);
  if (name == COTAG_EXTENSION_UPDATE) {
    return is_complete(table, &cotag_update_table::undo, &cotag_update_table::add, &cotag_update_table::copy);
  }
  return true;
}

bool is_complete(const cotag_option& option) {
  return is_plain_name(option.name) && option.type <= COTAG_OPTION_CHOICE && option.default_value != nullptr &&
         option.help != nullptr && (option.type != COTAG_OPTION_CHOICE || option.choices != nullptr);
}

template <class Item>
bool are_complete(const Item* items, uint32_t count) {
  return count == 0 || (items != nullptr &&
                        std::all_of(items, items + count, [](const Item& item) { return is_complete(item); }));
}

bool has_functions(const cotag_descriptor& descriptor) {
  using Tagger = cotag_tagger_table;
  using Selector = cotag_selector_table;
  if (descriptor.kind == COTAG_KIND_TAGGER) {
    return is_complete(descriptor.table, &Tagger::destroy, &Tagger::train, &Tagger::tag, &Tagger::save,
                       &Tagger::load);
  }
  return is_complete(descriptor.table, &Selector::destroy, &Selector::create, &Selector::select);
}

std::string find_descriptor_flaw(const cotag_descriptor* descriptor) {
  if (descriptor == nullptr || !COTAG_HAS_FIELD(cotag_descriptor, descriptor, data)) {
    return "a descriptor is null or its size is too small";
  }
  if (!is_plain_name(descriptor->name)) return "a name is not made of lower-case letters, digits, '-' and '_'";
  const char* flaw = nullptr;
  if (descriptor->kind != COTAG_KIND_TAGGER && descriptor->kind != COTAG_KIND_SELECTOR) {
    flaw = "is neither a tagger nor a selector";
  } else if (descriptor->summary == nullptr) {
    flaw = "has no summary";
  } else if (!has_functions(*descriptor)) {
    flaw = "lacks a required function";
  } else if (!are_complete(descriptor->options, descriptor->option_count)) {
    flaw = "has an incomplete option";
  } else if (!are_complete(descriptor->extensions, descriptor->extension_count)) {
    flaw = "has an incomplete extension";
  }
  return flaw == nullptr ? "" : fmt::format("'{}' {}", descriptor->name, flaw);
}

}  // namespace

const char* kind_name(uint32_t kind) { return kind == COTAG_KIND_TAGGER ? "tagger" : "selector"; }

const char* Plugin::kind() const { return kind_name(descriptor->kind); }

const cotag_extension* Plugin::find_extension(std::string_view extension) const {
  for (const cotag_extension& each : std::span(descriptor->extensions, descriptor->extension_count)) {
    if (extension == each.name) return &each;
  }
  return nullptr;
}

std::vector<std::string> Plugin::extensions() const {
  std::vector<std::string> names;
  for (const auto& each : std::span(descriptor->extensions, descriptor->extension_count)) {
    names.emplace_back(each.name);
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::vector<OptionSpec> Plugin::options() const {
  constexpr std::array types{OptionType::text, OptionType::flag, OptionType::integer, OptionType::number,
                             OptionType::choice};
  std::vector<OptionSpec> specs;
  for (const cotag_option& each : std::span(descriptor->options, descriptor->option_count)) {
    specs.push_back({each.name, types[each.type], each.type == COTAG_OPTION_CHOICE ? each.choices : "",
                     each.help, each.default_value, each.minimum, each.maximum});
  }
  return specs;
}

std::string find_flaw(const cotag_plugin* table) {
  if (table == nullptr || !COTAG_HAS_FIELD(cotag_plugin, table, abi)) return "it gives no table";
  if (table->abi < 1 || table->abi > COTAG_PLUGIN_ABI) {
    return fmt::format("it is built for plugin ABI {}, and this cotag has ABI {}", table->abi,
                       COTAG_PLUGIN_ABI);
  }
  if (!COTAG_HAS_FIELD(cotag_plugin, table, descriptors) || table->descriptor_count == 0 ||
      table->descriptors == nullptr) {
    return "it has no descriptor";
  }
  for (const cotag_descriptor* descriptor : std::span(table->descriptors, table->descriptor_count)) {
    if (std::string flaw = find_descriptor_flaw(descriptor); !flaw.empty()) return flaw;
  }
  return "";
}

}  // namespace cotag
