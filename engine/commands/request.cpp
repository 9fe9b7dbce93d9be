#include "engine/commands/request.hpp"

#include <filesystem>

#include "engine/base/error.hpp"
#include "engine/base/output.hpp"
#include "engine/base/strings.hpp"

namespace cotag {

void Arguments::attach(const std::string& key, std::shared_ptr<const Corpus> corpus) {
  const std::string name = fmt::format("<{} {}>", key, options.all(key).size() + 1);
  corpora[name] = std::move(corpus);
  options.add(key, name);
}

void Arguments::attach(const std::string& key, std::shared_ptr<const Model> model) {
  const std::string name = fmt::format("<{} {}>", key, options.all(key).size() + 1);
  models[name] = std::move(model);
  options.add(key, name);
}

std::pair<std::string, std::optional<double>> split_weight(const std::string& value) {
  const size_t colon = value.rfind(':');
  std::error_code ignored;
  if (colon == std::string::npos || std::filesystem::exists(value, ignored)) return {value, std::nullopt};
  const std::optional<double> weight = parse_number(value.substr(colon + 1));
  return {weight ? value.substr(0, colon) : value, weight};
}

Request::Request(Runtime caller, Registry& plugins, Arguments arguments, std::vector<OptionSpec> table)
    : runtime(std::move(caller)),
      registry(plugins),
      options(std::move(arguments.options)),
      corpora_(std::move(arguments.corpora)),
      models_(std::move(arguments.models)) {
  options.check(std::move(table));
  if (options.flag("raw") && options.flag("tokenized")) {
    fail(Fault::usage, "--raw and --tokenized contradict each other. Give one of them.");
  }
  for (const std::string& value : options.all("input")) {
    if (is_attached(value))
      fail(Fault::usage, "this command streams files. Give a path, or use a tagger on the corpus.");
  }
  std::vector<std::string> inputs;
  for (const std::string& value : options.all(OptionType::input)) {
    // A path may have a weight after it, or a tagger's name before it.
    inputs.push_back(split_weight(value).first);
    inputs.push_back(split_weight(value.substr(value.find('=') + 1)).first);
  }
  for (const std::string& output : options.all(OptionType::output)) check_output(output, inputs);
}

ReadOptions Request::read_options(Expect expect) const {
  ReadOptions how;
  how.expect = expect;
  how.format = options.text("format");
  how.encoding = options.text("encoding");
  how.column = options.text("column");
  if (options.flag("raw")) how.tokenization = Tokenization::raw;
  if (options.flag("tokenized")) how.tokenization = Tokenization::tokenized;
  return how;
}

ReadOptions Request::read_options(Expect expect, const Model& model) const {
  ReadOptions how = read_options(expect);
  how.token_habits = model.token_habits;
  for (const auto& [key, value] : model.settings) {
    if (key == "column" && value == "xpos" && how.column.empty()) how.column = value;
  }
  return how;
}

ReadOptions Request::pool_options(const std::string& token_habits) const {
  ReadOptions how = read_options(Expect::text);
  if (how.format != "text") how.format.clear();
  how.column.clear();
  how.token_habits = token_habits;
  return how;
}

WriteOptions Request::write_options(const std::string& input_format) const {
  WriteOptions how;
  how.format =
      options.given("to") ? options.text("to") : default_output_format(options.text("output"), input_format);
  how.scheme = options.text("scheme");
  how.column = options.text("column");
  return how;
}

Corpus Request::corpus(const std::string& value, const ReadOptions& how) const {
  const auto attached = corpora_.find(value);
  if (attached == corpora_.end()) return read_corpus(runtime, value, how);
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
