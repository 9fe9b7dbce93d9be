#include "engine/commands/request.hpp"

#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/document/layer.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/splitting/habits.hpp"
#include "engine/formats/stream/folder.hpp"
#include "engine/formats/stream/sampled_file.hpp"
#include "engine/formats/terms/layer_names.hpp"
#include "engine/learning/runs/run_files.hpp"

namespace cotag {

namespace {

void use_habits(ReadOptions& how, const std::string& token_habits) {
  how.token_habits = token_habits;
  if (how.tokenization == Tokenization::detect && Habits::has_spaced_words(token_habits))
    how.tokenization = Tokenization::raw;
}

}  // namespace

std::pair<std::string, std::optional<double>> split_weight(const std::string& value) {
  const size_t colon = value.rfind(':');
  if (colon == std::string::npos || path_exists(value)) return {value, std::nullopt};
  const std::optional<double> weight = parse_number(value.substr(colon + 1));
  return {weight ? value.substr(0, colon) : value, weight};
}

Request::Request(Runtime caller, Registry& plugins, Arguments arguments, std::vector<OptionSpec> table)
    : runtime(std::move(caller)),
      registry(plugins),
      options(std::move(arguments.options)),
      corpora_(std::move(arguments.corpora)),
      models_(std::move(arguments.models)) {
  takes_folder_ = std::ranges::any_of(table, &OptionSpec::takes_folder);
  options.check(std::move(table));
  if (options.flag("raw") && options.flag("tokenized")) {
    fail(Fault::usage, "--raw and --tokenized contradict each other. Give one of them.");
  }
  check_attached();
  check_outputs();
}

void Request::check_attached() const {
  for (const auto& [key, value] : options.entries()) {
    const bool is_model = models_.contains(value);
    if (!is_model && !is_attached(value)) continue;
    if (key == "input")
      fail(Fault::usage, "this command streams files. Give a path, or use a tagger on the corpus.");
    const bool takes_model = is_among(key, "model against");
    const bool takes_path = is_among(key, "vectors counts alignments tag-map tagger-seed");
    if (is_model == takes_model && !takes_path) continue;
    fail(Fault::usage, "the option '{}' takes {}a path, not {}.", key,
         takes_model  ? "a model or "
         : takes_path ? ""
                      : "sentences or ",
         is_model ? "a model" : "sentences");
  }
}

std::vector<std::string> Request::input_paths() const {
  std::vector<std::string> inputs;
  for (const std::string& value : options.all(OptionType::input)) {
    // A path may have a weight after it, or a tagger's name before it.
    inputs.push_back(split_weight(value).first);
    inputs.push_back(split_weight(value.substr(value.find('=') + 1)).first);
    if (value.ends_with(".ann") && !brat_partner(value).empty()) inputs.push_back(brat_partner(value));
  }
  return inputs;
}

bool Request::writes_folder() const {
  const std::string output = options.text("output");
  return takes_folder_ && (os::ends_with_separator(output) || is_folder(output));
}

void Request::check_outputs() const {
  if (writes_folder()) return;
  const std::vector<std::string> inputs = input_paths();
  const std::string run_dir = options.text("run-dir");
  for (const std::string& output : options.all(OptionType::output)) {
    spare_run_files(output);
    // A run makes its folder, and checks the output then.
    const std::string folder = parent_of(resolved_path(output));
    if (!run_dir.empty() && (resolved_path(run_dir) + "/").starts_with(folder + "/") && !path_exists(folder))
      continue;
    check_output(output, inputs);
  }
}

void Request::warn_of_idle(const std::string& key, std::string_view circumstance) const {
  if (options.given(key) && options.text(key) != "false")
    runtime.warn(fmt::format("--{} does nothing {}.", key, circumstance));
}

ReadOptions Request::read_options(Expect expect) const {
  ReadOptions how;
  how.expect = expect;
  how.keep_source = true;
  how.format = options.text("format");
  how.encoding = options.text("encoding");
  how.column = options.text("column");
  how.word_column = options.text("word-column");
  how.tiers = options.text("tiers");
  how.elements = options.text("elements");
  how.skipped_elements = options.text("skip-elements");
  how.presegmented = options.flag("presegmented");
  if (options.flag("raw") || how.presegmented) how.tokenization = Tokenization::raw;
  if (options.flag("tokenized")) how.tokenization = Tokenization::tokenized;
  return how;
}

ReadOptions Request::read_options(Expect expect, const Model& model) const {
  ReadOptions how = read_options(expect);
  use_habits(how, model.token_habits);
  for (const Layer& layer : model.layers) how.layers.push_back(layer.name);
  // Such a layer has its own column, and the option must not send the tags there.
  const Layer* named = find_layer(model.layers, canonical_column(how.column));
  if (named != nullptr && !is_tagged_as_is(named->kind)) how.column.clear();
  for (const auto& [key, value] : model.settings) {
    if (key == "column" && is_further_tag_layer(value) && how.column.empty()) how.column = value;
  }
  return how;
}

ReadOptions Request::pool_options(const std::string& token_habits) const {
  ReadOptions how = read_options(Expect::text);
  if (how.format != "text") how.format.clear();
  how.column.clear();
  how.word_column.clear();
  use_habits(how, token_habits);
  how.keep_source = false;
  return how;
}

WriteOptions Request::write_options(const std::string& input_format) const {
  WriteOptions how;
  how.format =
      options.given("to") ? options.text("to") : default_output_format(options.text("output"), input_format);
  how.scheme = options.text("scheme");
  how.output = options.text("output");
  how.placeholder_trees = options.flag("placeholder-trees");
  how.confidences = options.flag("confidence");
  how.runtime = runtime;
  how.column = options.text("column");
  return how;
}

Corpus Request::corpus(const std::string& value, const ReadOptions& how, std::string* format) const {
  const auto attached = corpora_.find(value);
  if (attached == corpora_.end()) return read_corpus(runtime, value, how, format);
  Corpus copy = *attached->second;
  if (copy.name().empty()) copy.set_name(value);
  if (copy.empty()) fail(Fault::input, "{} has no sentence. Add some.", copy.name());
  if (how.expect == Expect::labelled && copy.tagged_count() == 0) {
    fail(Fault::input, "{} has no tag. Give labelled sentences here.", copy.name());
  }
  return copy;
}

std::shared_ptr<const Model> Request::model(const std::string& value) const {
  const auto attached = models_.find(value);
  if (attached != models_.end()) return attached->second;
  return std::make_shared<const Model>(Model::load_file(runtime, registry, value));
}

}  // namespace cotag
