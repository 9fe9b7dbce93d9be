#include "engine/commands/command.hpp"
#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/corpus/punctuation.hpp"
#include "engine/core/layers/boundaries/sentence_finder.hpp"
#include "engine/core/layers/morphemes/morphemes.hpp"

namespace cotag {
namespace {

// --lexicon reads it back.
Result morpheme_table(const Request& request, const Model& model) {
  Json json{{"morphemes", Json::array()}};
  std::string text = "morpheme\tgloss\tcategory\tallomorphs\tcount\n";
  for (const auto& [lines, allomorphs, count] : analyser_of(request.runtime, model).morphemes()) {
    json["morphemes"].push_back(
        {{"morpheme", lines[morpheme_line]},
         {"gloss", lines[gloss_line]},
         {"category", lines[category_line]},
         {"allomorphs", allomorphs.empty() ? std::vector<std::string>() : split(allomorphs, ' ')},
         {"count", count}});
    text += fmt::format("{}\t{}\t{}\n", join({lines.begin(), lines.end()}, "\t"), allomorphs, count);
  }
  return {dump(json), text};
}

Result run_info(const Request& request) {
  const auto model = request.model(request.options.text("model"));
  if (request.options.flag("morphemes")) return morpheme_table(request, *model);
  const Layer& own = model->layers[0];
  const std::vector<std::string> tags =
      is_tagged_as_is(own.kind) ? UserTags(model->tagset()).tagset().names() : std::vector<std::string>();
  Json json{{"tags", tags},
            {"spans", model->tagset().are_spans()},
            {"known_words", model->known_words.size()},
            {"vectors", nullptr},
            {"default", own.taggers[own.default_tagger].name},
            {"taggers", Json::array()},
            {"settings", model->settings}};
  std::string text =
      fmt::format("{:<13}{}: {}\nknown words  {}\n", model->tagset().are_spans() ? "span tags" : "tags",
                  tags.size(), join(tags, " "), with_commas(model->known_words.size()));
  if (const auto& vectors = model->vectors) {
    json["vectors"] = {{"words", vectors->size()}, {"dimensions", vectors->dimensions()}};
    text += fmt::format("vectors      {}, {}\n", counted(vectors->size(), "word"),
                        counted(vectors->dimensions(), "dimension"));
  }
  for (const NamedTagger& each : own.taggers) {
    const Spec& spec = each.tagger.setup()->spec();
    Json options = Json::object();
    for (const auto& [key, value] : spec.options()) options[key] = value;
    json["taggers"].push_back({{"name", each.name}, {"plugin", spec.plugin().name()}, {"options", options}});
    text += fmt::format("tagger       {}{}{}\n", each.name, spec.text() == each.name ? "" : " = " + spec.text(),
                        json["default"] == each.name ? " (default)" : "");
  }
  for (const AbsentTagger& each : own.absent) {
    json["taggers"].push_back({{"name", each.name}, {"plugin", each.plugin}, {"missing", true}});
    for (const auto& [key, value] : each.options) json["taggers"].back()["options"][key] = value;
    text += fmt::format("tagger       {} (its plugin is missing)\n", each.name);
  }
  for (const LayerSpec& layer : model->written_layers()) {
    json["layers"].push_back(layer.title());
    json["layer_names"].push_back(layer.title());
  }
  const bool has_sentences = find_layer(model->splitting, sentences_layer) != nullptr;
  json["learned_words"] = model->splitting.size() > (has_sentences ? 1 : 0);
  json["learned_sentences"] = has_sentences;
  for (const Layer& layer : model->splitting)
    text += fmt::format("layer        {} = {}\n", layer.name, layer.tagger().setup()->spec().text());
  for (const Layer& layer : model->layers) {
    std::vector<std::string> reads;
    for (const std::string& name : layer.reads) {
      if (const Layer* read = find_layer(model->layers, name)) reads.push_back(read->title());
    }
    json["layer_details"].push_back(
        {{"name", layer.title()}, {"kind", layer.kind}, {"reads", reads}, {"written", layer.written}});
    text += fmt::format("layer        {} = {}; {}{}{}\n", layer.title(),
                        (layer.is_dependent() ? *find_layer(model->layers, layer.reads[0]) : layer)
                            .tagger()
                            .setup()
                            ->spec()
                            .text(),
                        layer.kind, reads.empty() ? "" : ", reads " + join(reads, " and "),
                        layer.written ? "" : " (not written)");
  }
  for (const auto& [key, value] : model->settings) text += fmt::format("setting      {} = {}\n", key, value);
  return {dump(json), text};
}

}  // namespace

Command info_command() {
  return {"info",
          "show what a model holds",
          "MODEL",
          "cotag info my.cotag",
          "model",
          {common::model(),
           {"morphemes", OptionType::flag, "", "list the morphemes that it has learned, as a table"}},
          run_info};
}

}  // namespace cotag
