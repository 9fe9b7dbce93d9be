#include "engine/commands/command.hpp"

#include <array>

#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/layers/annotator.hpp"

namespace cotag {

#define COTAG_COMMAND(name) Command name##_command();
#include "engine/commands/list.inc"
#undef COTAG_COMMAND

const std::vector<Command>& commands() {
#define COTAG_COMMAND(name) name##_command(),
  static const std::vector<Command> all{
#include "engine/commands/list.inc"
  };
#undef COTAG_COMMAND
  return all;
}

const Command& find_command(std::string_view name) {
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  fail(Fault::usage, "unknown command '{}'. {}", name, suggest_name(name, names));
}

Result describe_commands() {
  const auto describe = [](const common::Table& table) {
    constexpr std::array types{"text", "flag", "integer", "number", "choice", "input", "output"};
    Json all = Json::array();
    for (const OptionSpec& option : table) {
      Json& entry = all.emplace_back();
      entry["name"] = option.name;
      entry["type"] = types.at(static_cast<size_t>(option.type));
      entry["placeholder"] = option.placeholder;
      entry["help"] = option.help;
      entry["default"] = option.default_value;
      entry["letter"] = std::string(option.letter == 0 ? 0 : 1, option.letter);
      entry["repeats"] = option.repeats;
      entry["required"] = option.required;
    }
    return all;
  };
  Json json{{"context", describe(context_options())}, {"commands", Json::array()}};
  std::string text;
  for (const Command& command : commands()) {
    json["commands"].push_back({{"name", command.name},
                                {"summary", command.summary},
                                {"usage", command.usage},
                                {"example", command.example},
                                {"positional", command.positional}});
    json["commands"].back()["options"] = describe(command.options);
    text += fmt::format("  {:<11}{}\n", command.name, command.summary);
  }
  return {dump(json), text};
}

namespace common {

Table concat(std::initializer_list<Table> tables) {
  Table all;
  for (const Table& table : tables) all.insert(all.end(), table.begin(), table.end());
  return all;
}

Table reading() {
  return {
      {"format", OptionType::text, "FORMAT", "the input's format, when detection is not enough"},
      {"encoding", OptionType::text, "NAME", "the input's encoding, such as windows-1252 or gb18030"},
      {"column", OptionType::text, "COLUMN",
       "where the tags are: upos, xpos, a number from 1, or a header's name"},
      {"word-column", OptionType::text, "COLUMN", "where the words are: a number from 1, or a header's name"},
      {"tiers", OptionType::text, "TEXT[,TAGS]", "the tiers to read in ELAN, Toolbox or FLEx, such as tx,ps"},
      {"elements", OptionType::text, "NAMES", "the elements of XML to read, such as p,l or text,note"},
      {"skip-elements", OptionType::text, "NAMES", "further elements to leave out, such as head,stage"},
      {"raw", OptionType::flag, "", "split plain text into sentences and words"},
      {"presegmented", OptionType::flag, "",
       "keep each line, record or cell as one sentence, and split its words"},
      {"tokenized", OptionType::flag, "", "take plain text as one sentence a line, with spaces between words"}};
}

Table writing(bool gives_back) {
  return {{.name = "output",
           .type = OptionType::output,
           .placeholder = "FILE",
           .help = gives_back ? "the file to write; - is standard output, and DIR/ gets a file for each input"
                              : "the file to write; - is standard output",
           .default_value = "-",
           .letter = 'o',
           .takes_folder = gives_back},
          {"to", OptionType::text, "FORMAT",
           gives_back ? "the format to write, such as conllu, xlsx, jsonl or vrt; same adds to the input"
                      : "the format to write, such as conllu, csv, xlsx or jsonl"},
          {"placeholder-trees", OptionType::flag, "",
           "give CoNLL-U flat trees, for UD's validator and for tree editors"},
          {"scheme", OptionType::choice, "iob2|iob1|bioes|bilou|bmes", "how to write spans", "iob2"}};
}

OptionSpec model(bool required) {
  return {.name = "model",
          .type = OptionType::input,
          .placeholder = "MODEL",
          .help = "a model from bootstrap or train",
          .letter = 'm',
          .required = required};
}

OptionSpec use() { return annotator_options()[0]; }

OptionSpec random_seed() {
  return {"random-seed", OptionType::integer, "N", "the seed of all random choices", "1", 0, 4294967295.0};
}

}  // namespace common
}  // namespace cotag
