#include "engine/learning/runs/additions.hpp"

#include "engine/core/base/error.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/layers/boundaries/atoms.hpp"
#include "engine/learning/runs/sentence_json.hpp"

namespace cotag {

std::string Addition::spell(Role role, const Corpus& corpus) {
  const Document document = document_of(corpus);
  Json line{{"role", role == Role::labels ? "labels" : "text"},
            {"tags", document.tags.name},
            {"heading", document.tag_heading}};
  for (uint32_t number = 0; number < corpus.size(); ++number) {
    Json& json = line["sentences"].emplace_back(Json::object());
    if (corpus.opens_document(number)) json["opens_document"] = true;
    if (role == Role::text && document.details_of(number).source == Document::Source::raw_text) {
      json["text"] = one_line_text_of(document, number);
      continue;
    }
    const Sentence sentence = Sentence::labelled(document, number);
    if (role == Role::labels)
      json.update({{"tokenized", sentence.tokenized}, {"weight", corpus.view().weight(number)}});
    if (!sentence.translation.empty()) json["translation"] = sentence.translation;
    for (const Word& word : sentence.words)
      json["words"].push_back(role == Role::labels ? json_of(word) : Json(word.form));
  }
  return dump(line);
}

Addition Addition::read(std::string_view line, const std::string& token_habits, const std::string& place) try {
  // Raw text is split again a passage at a time.
  constexpr size_t passage_words = 64'000;
  const Json json = parse_json(line);
  Addition added{json.at("role").get<std::string>() == "labels" ? Role::labels : Role::text};
  added.corpus.set_name(place);
  Tokenizer tokenizer(Habits::load(token_habits));
  const Document blank{.tags = Annotation(json.at("tags")), .tag_heading = json.at("heading")};
  Document open = blank;
  const auto close = [&] {
    append_document(std::make_shared<const Document>(std::exchange(open, blank)), added.corpus);
  };
  std::vector<float> weights;
  for (const Json& each : list_at(json, "sentences")) {
    const bool is_raw = added.role == Role::text && each.contains("text");
    if (is_raw != (open.source == Document::Source::raw_text) || (is_raw && open.words.size() > passage_words))
      close();
    if (each.value("opens_document", false)) open.begin_document();
    if (is_raw) {
      append_raw(tokenizer, each.at("text").get<std::string>(), open);
      continue;
    }
    Sentence sentence{each.value("tokenized", true)};
    for (const Json& word : list_at(each, "words"))
      sentence.words.push_back(word.is_string() ? Word{word} : word_from(word));
    sentence.translation = each.value("translation", "");
    sentence.check();
    sentence.append_to(open);
    if (added.role == Role::labels) weights.push_back(std::clamp(each.value("weight", 1.0F), 1e-6F, 1e6F));
  }
  close();
  for (uint32_t sentence = 0; sentence < weights.size(); ++sentence)
    added.corpus.set_weight(sentence, weights[sentence]);
  return added;
} catch (const Json::exception& failure) {
  fail(Fault::input, "{} is damaged. Put back a copy of the file, or take that line out.\n  {}", place,
       failure.what());
}

}  // namespace cotag
