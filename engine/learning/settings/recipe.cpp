#include "engine/learning/settings/recipe.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/document/layer.hpp"
#include "engine/core/host/tagger.hpp"

namespace cotag {
namespace {

struct Recipe {
  std::string_view name;
  std::string_view options;
};

// docs/methods/benchmarks.md says what each part is worth.
constexpr std::array recipes{
    Recipe{"default",
           "method=self tagger=crf select=naive cache=1500 rounds=2 auto-weight=0.05 relabel=true "
           "self-tuning=true"},
    // Sentences without a name would pull the student toward O.
    Recipe{"names",
           "method=self tagger=crf select=filter:words=1 cache=3000 rounds=1 auto-weight=0.05 relabel=true "
           "self-tuning=true"},
    // Teachers see few sentences, so each round asks for what the student is still unsure of.
    Recipe{"taught",
           "method=self select=naive ask=uncertainty cache=15000 rounds=4 auto-weight=0.3 self-tuning=true"},
    // Hundreds of tags share what their parts learn.
    Recipe{"composite", "method=self tagger=morph rounds=0 self-tuning=true"},
    // The teacher's words are a dictionary for the splitter.
    Recipe{"words", "method=self tagger=splitter select=naive cache=0 rounds=1 auto-weight=0.05 relabel=true"},
    Recipe{"sentences", "tagger=sentencer"},
    Recipe{"expansions", "tagger=rewriter"},
    // The other kinds of layer, by their names.
    Recipe{"bundles", "tagger=morph:positions=false self-tuning=true"},
    Recipe{"rewrites", "tagger=rewriter:context=false self-tuning=true"},
    Recipe{"morphemes", "tagger=glosser"},
    // For tags that go by the word.
    Recipe{"rival", "tagger=hmm"},
    Recipe{"self", "method=self tagger=hmm select=naive cache=500 rounds=50"},
    Recipe{"co", "method=co tagger=hmm tagger=maxent select=naive cache=500 rounds=50"},
    Recipe{"tri",
           "method=tri tagger=crf tagger=hmm tagger=maxent select=naive cache=2000 rounds=9 relabel=true"},
    Recipe{"em", "method=em tagger=hmm cache=0 rounds=3"},
    Recipe{"suggest", "select=coverage"},
    Recipe{"suggest-with-model", "select=uncertainty"},
};

// Matches are many and often wrong, so together they count as a small seed does.
constexpr double usual_match_weight = 0.15;

std::string recipe_for(const Options& options, const Task& task) {
  if (options.given("method")) return options.text("method");
  const std::vector<std::string> taggers = options.all("tagger");
  if (task.bootstraps && taggers.size() > 1) return taggers.size() == 3 ? "tri" : "co";
  // Naming the default tagger, to set its options, keeps the rest of the default recipe.
  const auto plugin_of = [](const std::string& spec) { return spec.substr(0, spec.find(':')); };
  for (const std::string& usual : {task.recipe, std::string(task.recipe == "composite" ? "default" : "")}) {
    for (const auto& [key, value] : recipe_options(usual == "composite" && task.has_list ? "" : usual)) {
      if (key == "tagger" && (taggers.empty() || plugin_of(taggers[0]) == plugin_of(value))) return usual;
    }
  }
  return "self";
}

void check_teachers(const Settings& settings) {
  if (settings.teachers.empty()) {
    if (!settings.askers.empty())
      fail(Fault::usage,
           "--ask picks sentences for a teacher. Give --teacher or --encoder too, or leave it out.");
    return;
  }
  if (settings.method == Method::tri || settings.method == Method::em) {
    fail(Fault::usage,
         "--method {} takes no other teacher. Use --method self or co, or leave out --teacher and --encoder.",
         name_of(settings.method));
  }
  for (const auto* specs : {&settings.taggers, &settings.teachers}) {
    for (const Spec& spec : *specs) require_extension(spec.plugin(), COTAG_EXTENSION_MARGINALS, "teaching");
  }
}

void check_method(const Settings& settings) {
  const size_t count = settings.taggers.size();
  const size_t needed = settings.method == Method::co ? 2 : settings.method == Method::tri ? 3 : count;
  if (count != needed) {
    fail(Fault::usage, "--method {} takes {} taggers, not {}. Give --tagger {} times, or not at all.",
         name_of(settings.method), needed, count, needed);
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

// The values that an option stands for, as in "crf:l2=1,2".
std::vector<std::string> alternatives(Registry& registry, const std::string& key, const std::string& value) {
  if (key == "cache") return split(value, ',');
  if (key != "tagger" && key != "select") return {value};
  std::vector<std::string> texts;
  for (const Spec& spec :
       Spec::parse_grid(registry, key == "tagger" ? COTAG_KIND_TAGGER : COTAG_KIND_SELECTOR, value))
    texts.push_back(spec.text());
  return texts;
}

// Trials are numbered in this order, whatever that of the options: taggers vary slowest, and the cache fastest.
std::vector<Options> combinations(Registry& registry, Options::Entries entries) {
  std::stable_partition(entries.begin(), entries.end(),
                        [](const auto& entry) { return entry.first != "cache"; });
  std::stable_partition(entries.begin(), entries.end(),
                        [](const auto& entry) { return entry.first == "tagger"; });
  std::vector<Options> all(1);
  for (const auto& [key, value] : entries) {
    const std::vector<std::string> values = alternatives(registry, key, value);
    for (const Options& partial : std::exchange(all, {})) {
      for (const std::string& each : values) all.emplace_back(partial).add(key, each);
    }
  }
  return all;
}

}  // namespace

Options::Entries recipe_options(std::string_view name) {
  Options::Entries entries;
  for (const Recipe& recipe : recipes) {
    if (recipe.name != name) continue;
    for (const std::string& option : split(recipe.options, ' ')) {
      const size_t equals = option.find('=');
      entries.emplace_back(option.substr(0, equals), option.substr(equals + 1));
    }
  }
  return entries;
}

std::string recipe_of(std::string_view kind, const std::vector<std::string>& values) {
  if (!is_tagged_as_is(kind)) return std::string(kind);
  return Tagset(values).are_spans() ? "names" : are_composite(values) ? "composite" : "default";
}

bool draws_at_random(const Plugin& selector) { return selector.name() == "random"; }

Settings make_settings(Registry& registry, const std::string& recipe, const Options& options, bool bootstraps) {
  Options filled = options;
  const auto fill = [&](std::string_view name) {
    const Options so_far = filled;
    for (const auto& [key, value] : recipe_options(name)) {
      if (!so_far.given(key) && (bootstraps || key == "tagger" || key == "self-tuning")) filled.add(key, value);
    }
  };
  if (options.given("teacher")) {
    fill("taught");
    if (!options.given("relabel")) filled.add("relabel", "false");
  }
  fill(recipe);
  Settings settings = parse_settings(registry, filled, bootstraps);
  settings.recipe = recipe;
  check_method(settings);
  check_teachers(settings);
  return settings;
}

Options with_encoder_as_teacher(Registry& registry, Options options) {
  if (!options.given("encoder")) return options;
  if (!registry.try_find(COTAG_KIND_TAGGER, "encoder")) {
    fail(Fault::usage,
         "--encoder needs cotag's Python package with its extra. Run `pip install \".[encoder]\"` in cotag's "
         "source folder, or put its wheel's name for the dot. Then use the `cotag` command that pip installs.");
  }
  std::string name = options.text("encoder");
  // The model then has to find the folder from anywhere.
  if (options.flag("keep-teachers") && is_folder(name)) name = resolved_path(name);
  if (name.empty() || name.find(',') != std::string::npos)
    fail(Fault::usage,
         "cannot use '{}' as --encoder. Give a model's name, or a folder whose path has no comma.", name);
  options.add("teacher", "encoder:model=" + name);
  return options;
}

Options without_teachers(const Options& options) {
  Options rest;
  for (const auto& [key, value] : options.entries()) {
    if (key != "teacher" && key != "ask" && key != "ask-budget" && key != "keep-teachers") rest.add(key, value);
  }
  return rest;
}

std::vector<Settings> settings_grid(Registry& registry, const Options& options, const Task& task) {
  const std::string recipe = recipe_for(options, task);
  std::vector<Settings> grid;
  for (const Options& combination : combinations(registry, options.entries())) {
    grid.push_back(make_settings(registry, recipe, combination, task.bootstraps));
    Settings& settings = grid.back();
    if (!options.given("tagger") && !options.given("teacher") && is_among(recipe, "default composite"))
      settings.rivals = {Spec::parse(registry, COTAG_KIND_TAGGER, recipe_options("rival")[0].second)};
    if (!task.column.empty()) settings.column = task.column;
    // Another recipe's taggers read a lexicon in their papers' ways, so they get its matches only for want of a
    // seed.
    const bool wants_matches = recipe == "default" || recipe == "names" || !task.has_seed;
    if (task.has_list && wants_matches && !options.given("match-weight"))
      settings.match_weight = usual_match_weight;
  }
  return grid;
}

}  // namespace cotag
