#include "engine/tools/labelling/store/as_json.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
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

Json json_of_edit(const Edit& edit) {
  Json json{{"change", "edit"}};
  for (const Answer& answer : edit.answers) json["sentences"].push_back(labelling::json_of(answer));
  for (const uint64_t id : edit.removed) json["removed"].push_back(id_text(id));
  for (const auto& [kind, key, values, given, rank] : edit.records) {
    Json& record =
        json["records"].emplace_back(Json{{"kind", Record::kind_names.at(static_cast<size_t>(kind))}});
    if (kind != Record::Kind::entry) record.update({{"id", id_text(key.id)}, {"offset", key.offset}});
    record.update({{"form", key.form}, {"layer", key.layer}, {"values", values}});
  }
  return json;
}

Record record_from(const Json& json) {
  const auto name = json.at("kind").get<std::string>();
  const auto* kind = std::ranges::find(Record::kind_names, name);
  if (kind == Record::kind_names.end()) fail(Fault::input, "{} is no kind of record.", shown(name));
  Record record{static_cast<Record::Kind>(kind - Record::kind_names.begin()),
                {json.contains("id") ? id_from(json.at("id")) : 0, json.value("offset", 0U),
                 json.at("form").get<std::string>(), json.at("layer").get<std::string>()},
                json.at("values").get<std::vector<std::string>>()};
  if ((record.kind == Record::Kind::opinion && record.values.size() == 1) ||
      (record.kind == Record::Kind::cut &&
       (record.key.offset == 0 || record.key.offset >= record.key.form.size())))
    fail(Fault::input, "this {} is not whole.", name);
  return record;
}

Edit edit_from(const Json& json) {
  Edit edit;
  for (const Json& each : list_at(json, "sentences")) edit.answers.push_back(answer_from(each));
  for (const Json& each : list_at(json, "removed")) edit.removed.push_back(id_from(each));
  for (const Json& each : list_at(json, "records")) edit.records.push_back(record_from(each));
  return edit;
}

Json with_checks(Json json, const std::vector<Check>& checks) {
  for (const auto& [layer, confidence, was_right] : checks)
    json["checks"].push_back({layer, std::round(1e5 * confidence) / 1e5, was_right});
  return json;
}

std::vector<Check> checks_from(const Json& json) {
  std::vector<Check> checks;
  for (const Json& each : list_at(json, "checks"))
    checks.push_back({each.at(0).get<std::string>(), std::clamp(each.at(1).get<float>(), 0.0F, 1.0F),
                      each.at(2).get<bool>()});
  return checks;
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
  if (answer.from_corpus) json["from_corpus"] = true;
  if (answer.skipped) json["skipped"] = true;
  if (answer.tokenized) json["tokenized"] = true;
  if (!answer.translation.empty()) json["translation"] = answer.translation;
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
  answer.from_corpus = json.value("from_corpus", false);
  answer.translation = json.value("translation", "");
  for (const Json& word : list_at(json, "words")) answer.words.push_back(word_from(word));
  answer.check();
  answer.settle_spans(usual_layer(kinds::spans));
  return answer;
}

Json json_of(const LayerTags& layer) {
  Json tags = Json::array();
  for (const TagEntry& tag : layer.tags)
    tags.push_back({{"name", tag.name}, {"help", tag.help}, {"key", tag.key}});
  Json json{{"name", layer.name}, {"kind", layer.kind}, {"tags", tags}};
  if (!layer.layout.empty()) json["layout"] = layer.layout;
  return json;
}

TagChange tag_change_from(const Json& json) {
  TagChange change;
  for (const Json& each : list_at(json, "layers")) {
    LayerTags& layer = change.layers.emplace_back();
    layer.name = each.at("name").get<std::string>();
    layer.layout = each.value("layout", "");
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
    return with_checks({{"change", "answer"}, {"sentence", json_of(**answer)}}, change.checks);
  if (const auto* edit = std::get_if<Edit>(&change.what))
    return with_checks(json_of_edit(*edit), change.checks);
  return {{"change", "undo"}, {"of", std::get<Undo>(change.what).of}};
}

Change change_from(const Json& json, uint32_t number) {
  const auto kind = json.at("change").get<std::string>();
  if (kind == "undo") return {number, Undo{json.value("of", 0U)}};
  if (kind == "answer") return {number, stored_answer(json.at("sentence"), number), checks_from(json)};
  if (kind == "edit") return {number, edit_from(json), checks_from(json)};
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
