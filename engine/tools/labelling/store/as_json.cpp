#include "engine/tools/labelling/store/as_json.hpp"

#include <charconv>
#include <filesystem>

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag::labelling {
namespace {

std::shared_ptr<const Answer> stored_answer(const Json& json, uint32_t revision) {
  Answer answer = answer_from(json);
  answer.revision = answer.given = revision;
  return std::make_shared<const Answer>(std::move(answer));
}

KeptFile kept_file_from(const Json& json) {
  KeptFile file{json.at("role").get<std::string>(),
                json.at("path").get<std::string>(),
                id_from(json.at("checksum")),
                {},
                json.value("joins", false)};
  // A project may come from someone else.
  const std::filesystem::path path(file.path);
  if (path.has_root_path() || has("/" + path.generic_string() + "/", "/../"))
    fail(Fault::input, "the path {} leads out of the project.", shown(file.path));
  for (const auto& item : json.at("reading").items())
    file.reading.emplace_back(item.key(), item.value().get<std::string>());
  return file;
}

}  // namespace

std::string id_text(uint64_t id) { return fmt::format("{:016x}", id); }

uint64_t id_from(const Json& json) {
  const auto text = json.get<std::string>();
  uint64_t id = 0;
  std::from_chars(text.data(), text.data() + text.size(), id, 16);
  if (id_text(id) != text) fail(Fault::usage, "{} is no id. Give one as it came.", shown(text));
  return id;
}

Json json_of(const Answer& answer) {
  Json json{{"id", id_text(answer.id)}};
  if (answer.from_seed) json["from_seed"] = true;
  if (answer.skipped) json["skipped"] = true;
  if (answer.tokenized) json["tokenized"] = true;
  Json& words = json["words"] = Json::array();
  for (const Word& word : answer.words) words.push_back(cotag::json_of(word));
  return json;
}

Answer answer_from(const Json& json) {
  Answer answer{{json.value("tokenized", false)},
                id_from(json.at("id")),
                json.value("revision", 0U),
                json.value("from_seed", false),
                json.value("skipped", false)};
  for (const Json& word : list_at(json, "words")) answer.words.push_back(word_from(word));
  answer.check();
  answer.settle_spans(usual_layer(kinds::spans));
  return answer;
}

Json json_of(const LayerTags& layer) {
  Json tags = Json::array();
  for (const TagEntry& tag : layer.tags)
    tags.push_back({{"name", tag.name}, {"help", tag.help}, {"key", tag.key}});
  return {{"name", layer.name}, {"kind", layer.kind}, {"tags", tags}};
}

TagChange tag_change_from(const Json& json) {
  TagChange change;
  for (const Json& each : list_at(json, "layers")) {
    LayerTags& layer = change.layers.emplace_back();
    layer.name = each.at("name").get<std::string>();
    layer.kind =
        each.value("kind", std::string(is_known_layer(layer.name) ? usual_kind(layer.name) : kinds::tags));
    for (const Json& tag : list_at(each, "tags"))
      layer.tags.push_back({composed_text(tag.at("name")), tag.value("help", ""), tag.value("key", "")});
  }
  for (const Json& each : list_at(json, "renames"))
    change.renames.push_back(
        {each.at("layer").get<std::string>(), composed_text(each.at("from")), composed_text(each.at("to"))});
  return change;
}

Json json_of(const Change& change) {
  if (const auto* file = std::get_if<KeptFile>(&change.what)) {
    Json reading = Json::object();
    for (const auto& [key, value] : file->reading) reading[key] = value;
    return {{"change", "file"},   {"role", file->role},
            {"path", file->path}, {"checksum", id_text(file->checksum)},
            {"reading", reading}, {"joins", file->joins}};
  }
  if (const auto* seed = std::get_if<SeedChange>(&change.what)) {
    Json json{{"change", "seed"}, {"checksum", id_text(seed->checksum)}, {"sentences", Json::array()}};
    for (const auto& sentence : seed->sentences) json["sentences"].push_back(json_of(*sentence));
    return json;
  }
  if (const auto* tags = std::get_if<TagChange>(&change.what)) {
    Json json{{"change", tags->by_person ? "tags" : "proposed_tags"}, {"layers", Json::array()}};
    for (const LayerTags& layer : tags->layers) json["layers"].push_back(json_of(layer));
    for (const auto& [layer, from, to] : tags->renames)
      json["renames"].push_back({{"layer", layer}, {"from", from}, {"to", to}});
    return json;
  }
  if (const auto* answer = std::get_if<std::shared_ptr<const Answer>>(&change.what))
    return {{"change", "answer"}, {"sentence", json_of(**answer)}};
  return {{"change", "undo"}, {"of", std::get<Undo>(change.what).of}};
}

Change change_from(const Json& json, uint32_t number) {
  const auto kind = json.at("change").get<std::string>();
  if (kind == "undo") return {number, Undo{json.value("of", 0U)}};
  if (kind == "answer") return {number, stored_answer(json.at("sentence"), number)};
  if (kind == "file") return {number, kept_file_from(json)};
  if (kind == "seed") {
    SeedChange seed{id_from(json.at("checksum"))};
    for (const Json& sentence : list_at(json, "sentences"))
      seed.sentences.push_back(stored_answer(sentence, number));
    return {number, std::move(seed)};
  }
  if (kind != "tags" && kind != "proposed_tags") fail(Fault::input, "{} is no kind of change.", shown(kind));
  TagChange tags = tag_change_from(json);
  tags.by_person = kind == "tags";
  return {number, std::move(tags)};
}

}  // namespace cotag::labelling
