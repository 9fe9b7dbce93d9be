#include "engine/loop/settings.hpp"

#include <algorithm>
#include <array>

#include "engine/base/error.hpp"
#include "engine/base/strings.hpp"
#include "engine/host/tagger.hpp"
#include "engine/learning/recipe.hpp"
#include "engine/text/characters.hpp"

namespace cotag {
namespace {

constexpr std::array<std::string_view, 4> method_names{"self", "co", "tri", "em"};

std::string recipe_for(const Options& options, const Situation& situation) {
  if (options.given("method")) return options.text("method");
  const std::vector<std::string> taggers = options.all("tagger");
  if (situation.bootstraps && taggers.size() > 1) return taggers.size() == 3 ? "tri" : "co";
  // Naming the default tagger, to set its options, keeps the rest of the default recipe.
  const std::string usual = situation.spans ? "names" : "default";
  const auto plugin_of = [](const std::string& spec) { return spec.substr(0, spec.find(':')); };
  for (const auto& [key, value] : recipe_options(usual)) {
    if (key == "tagger" && (taggers.empty() || plugin_of(taggers[0]) == plugin_of(value))) return usual;
  }
  return "self";
}

// Every way to take one spec from each text's grid.
std::vector<std::vector<Spec>> combinations(Registry& registry, uint32_t kind,
                                            const std::vector<std::string>& texts) {
  std::vector<std::vector<Spec>> all(1);
  for (const std::string& text : texts) {
    const std::vector<Spec> specs = Spec::parse_grid(registry, kind, text);
    for (const std::vector<Spec>& partial : std::exchange(all, {})) {
      for (const Spec& spec : specs) all.emplace_back(partial).push_back(spec);
    }
  }
  return all;
}

void check_method(const Settings& settings) {
  const size_t count = settings.taggers.size();
  const size_t needed = settings.method == Method::co ? 2 : settings.method == Method::tri ? 3 : count;
  if (count != needed) {
    fail(Fault::usage, "--method {} takes {} taggers, not {}. Give --tagger {} times, or not at all.",
         method_names[static_cast<size_t>(settings.method)], needed, count, needed);
  }
  if (settings.disagreement && settings.method != Method::tri) {
    fail(Fault::usage, "--disagreement is a rule of tri-training. Use it with --method tri.");
  }
  if (settings.method != Method::em) return;
  if (!settings.selectors.empty())
    fail(Fault::usage, "--method em learns from the whole cache. Leave out --select.");
  for (const Spec& spec : settings.taggers)
    require_extension(spec.plugin(), COTAG_EXTENSION_REESTIMATE, "--method em");
}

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

}  // namespace

std::vector<Settings> settings_grid(Registry& registry, const Options& given, const Situation& situation) {
  Settings settings{.recipe = recipe_for(given, situation)};
  Options options = given;
  for (const auto& [key, value] : recipe_options(settings.recipe)) {
    if (!given.given(key) && (situation.bootstraps || key == "tagger" || key == "self-tuning"))
      options.add(key, value);
  }
  if (situation.bootstraps) {
    settings.method = static_cast<Method>(
        std::find(method_names.begin(), method_names.end(), options.text("method")) - method_names.begin());
    settings.cache_growth = options.number("cache-growth");
    if (options.given("auto-weight")) settings.auto_weight = options.number("auto-weight");
  }
  settings.rounds = options.integer("rounds");
  settings.relabel = options.flag("relabel") || settings.method == Method::em;
  settings.disagreement = options.flag("disagreement");
  settings.gate = !options.flag("no-gate");
  settings.punctuation_tags = options.flag("punctuation-tags");
  settings.self_tuning = options.flag("self-tuning") && !options.flag("no-self-tuning");
  settings.noisy_weight = options.number("noisy-weight");
  settings.agreement_size = options.integer("agreement-size");
  settings.dimensions = options.integer("dimensions");
  settings.random_seed = options.integer("random-seed");
  settings.column = situation.in_xpos ? "xpos" : options.text("column");

  std::vector<Settings> grid;
  for (const std::vector<Spec>& taggers : combinations(registry, COTAG_KIND_TAGGER, options.all("tagger"))) {
    for (const std::vector<Spec>& selectors :
         combinations(registry, COTAG_KIND_SELECTOR, options.all("select"))) {
      for (const std::string& cache : split(options.text("cache"), ',')) {
        settings.taggers = taggers;
        settings.selectors = selectors;
        settings.cache = static_cast<uint32_t>(parse_number(cache).value_or(0));
        check_method(settings);
        grid.push_back(settings);
      }
    }
  }
  return grid;
}

std::string as_flags(const Options::Entries& entries) {
  std::vector<std::string> flags;
  for (const auto& [key, value] : entries) flags.push_back(as_typed(key, value));
  return join(flags, " ");
}

std::vector<std::string> Settings::tagger_names() const {
  std::vector<std::string> names;
  for (const Spec& spec : taggers) {
    std::string name = spec.plugin().name();
    for (int number = 2; std::find(names.begin(), names.end(), name) != names.end(); ++number) {
      name = fmt::format("{}-{}", spec.plugin().name(), number);
    }
    names.push_back(name);
  }
  return names;
}

bool Settings::wants_vectors() const {
  const auto wants = [](const Spec& spec) { return spec.plugin().has(COTAG_EXTENSION_VECTORS); };
  return std::any_of(taggers.begin(), taggers.end(), wants) ||
         std::any_of(selectors.begin(), selectors.end(), wants);
}

uint32_t Settings::selector_needs() const {
  uint32_t needs = 0;
  for (const Spec& spec : selectors) needs |= spec.plugin().selector().needs;
  return needs;
}

Options::Entries Settings::entries() const {
  Options::Entries all;
  const auto add = [&](const char* key, const auto& value) { all.emplace_back(key, fmt::format("{}", value)); };
  if (rounds > 0) add("method", method_names[static_cast<size_t>(method)]);
  for (const Spec& spec : taggers) add("tagger", spec.text());
  if (rounds > 0) {
    for (const Spec& spec : selectors) add("select", spec.text());
    add("cache", cache);
    if (cache_growth != 1) add("cache-growth", cache_growth);
    add("rounds", rounds);
    if (auto_weight != 1) add("auto-weight", auto_weight);
    if (relabel || method == Method::tri) add("relabel", relabel);
    if (disagreement) add("disagreement", true);
    if (!gate) add("no-gate", true);
    if (taggers.size() > 1) add("agreement-size", agreement_size);
  }
  if (punctuation_tags) add("punctuation-tags", true);
  if (noisy_weight != 1) add("noisy-weight", noisy_weight);
  if (wants_vectors()) add("dimensions", dimensions);
  if (wants_vectors() && !self_tuning) add("no-self-tuning", true);
  if (!column.empty()) add("column", column);
  add("random-seed", random_seed);
  return all;
}

}  // namespace cotag
