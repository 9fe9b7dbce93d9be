#include "engine/learning/runs/sentence_json.hpp"

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {

bool is_nested_deeper(std::string_view text, int64_t deepest) {
  int64_t depth = 0;
  bool in_string = false;
  for (size_t at = 0; at < text.size() && depth <= deepest; ++at) {
    if (text[at] == '\\') {
      ++at;
    } else if (text[at] == '"') {
      in_string = !in_string;
    } else if (!in_string) {
      if (has("[{", text[at])) ++depth;
      if (has("]}", text[at])) --depth;
    }
  }
  return depth > deepest;
}

Json parse_json(std::string_view text) {
  constexpr int deepest = 16;
  if (is_nested_deeper(text, deepest))
    fail(Fault::usage, "the JSON is nested more than {} deep. Send it flatter.", deepest);
  return Json::parse(text);
}

const Json& list_at(const Json& json, const char* key) {
  static const Json none = Json::array();
  if (!json.contains(key)) return none;
  if (!json.at(key).is_array()) fail(Fault::usage, "'{}' is not a list. Give one.", key);
  return json.at(key);
}

std::string composed_text(const Json& json) {
  const auto text = json.get<std::string>();
  return composed_if_different(text).value_or(text);
}

Json json_of(const Word& word) {
  Json json{{"form", word.form}};
  if (word.touches) json["touches"] = true;
  if (word.parts > 1) {
    json["token"] = word.token;
    json["parts"] = word.parts;
  }
  json["labels"] = word.labels;
  if (!word.unsure.empty()) json["unsure"] = word.unsure;
  if (word.asked != Asked::no) json["asked"] = word.asked == Asked::at_random ? "random" : "chosen";
  if (word.reviewed) json["reviewed"] = true;
  return json;
}

Word word_from(const Json& json) {
  const std::string asked = json.value("asked", "");
  Word word{.form = json.at("form").get<std::string>(),
            .touches = json.value("touches", false),
            .token = json.value("token", ""),
            .parts = json.value("parts", 1U),
            .asked = asked.empty()       ? Asked::no
                     : asked == "random" ? Asked::at_random
                                         : Asked::chosen,
            .reviewed = json.value("reviewed", false)};
  for (const Json& layer : list_at(json, "unsure")) word.unsure.insert(layer.get<std::string>());
  if (!json.contains("labels")) return word;
  for (const auto& item : json.at("labels").items()) {
    // A lemma keeps the spelling of its text.
    std::string label = usual_kind(item.key()) == kinds::rewrites ? item.value().get<std::string>()
                                                                  : composed_text(item.value());
    if (!label.empty()) word.labels[item.key()] = std::move(label);
  }
  return word;
}

}  // namespace cotag
