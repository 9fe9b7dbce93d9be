#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/tools/labelling/concordance.hpp"
#include "engine/tools/labelling/corpus/morpheme_list.hpp"
#include "engine/tools/labelling/replies/replies.hpp"
#include "engine/tools/labelling/reports.hpp"
#include "engine/tools/labelling/store/history.hpp"

namespace cotag::labelling {
namespace {

WordPlace place_from(const Json& json) {
  return {id_from(json.at("id")), json.value("word", size_t{0}), json.value("form", "")};
}

// A lemma keeps the spelling of its text.
std::string value_from(const Labels& labels, const std::string& layer, const Json& json) {
  return labels.layer(layer) != nullptr && labels.layer(layer)->kind == kinds::rewrites
             ? json.get<std::string>()
             : composed_text(json);
}

Json receipt_of(Project& project, uint32_t change) {
  return {{"change", change == 0 ? Json() : Json(change)}, {"status", on_status(project, {})}};
}

Json store_entry(Project& project, const Json& arguments, const std::string& form, const char* key) {
  return receipt_of(project, project.edit([&](const Labels& labels) {
    const std::string layer = arguments.value("layer", labels.first_layer());
    if (labels.layer(layer) == nullptr)
      fail(Fault::usage, "{} is no layer of the project. Add it first.", shown(layer));
    std::vector<std::string> values;
    for (const Json& value : list_at(arguments, key)) values.push_back(value_from(labels, layer, value));
    return entered(labels, layer, form, std::move(values));
  }));
}

}  // namespace

Json on_correct(Project& project, const Json& arguments) {
  const auto seen = project.last_corpus();
  std::vector<size_t> missed;
  const auto make = [&](const Labels& labels) {
    std::vector<Correction> corrections;
    for (const Json& word : list_at(arguments, "words")) {
      Correction& correction = corrections.emplace_back(Correction{place_from(word)});
      for (const auto& item : word.at("labels").items())
        correction.labels[item.key()] = value_from(labels, item.key(), item.value());
    }
    return corrected(labels, *seen, corrections, missed);
  };
  Json json = receipt_of(project, project.edit(make, arguments.value("checked", false)));
  json["missed"] = missed;
  return json;
}

Json on_enter(Project& project, const Json& arguments) {
  const auto form = arguments.at("form").get<std::string>();
  check_value("the word", form);
  return store_entry(project, arguments, form, "values");
}

Json on_close(Project& project, const Json& arguments) { return store_entry(project, arguments, "", "tags"); }

Json on_regloss(Project& project, const Json& arguments) {
  return receipt_of(project, project.edit([&](const Labels& labels) {
    return reglossed(labels, arguments.at("form").get<std::string>(), arguments.at("gloss").get<std::string>(),
                     composed_text(arguments.at("to")));
  }));
}

Json on_note(Project& project, const Json& arguments) {
  return receipt_of(project, project.edit([&](const Labels& labels) {
    return noted(labels, *project.corpus(), place_from(arguments), arguments.at("text").get<std::string>());
  }));
}

Json on_cut(Project& project, const Json& arguments) {
  return receipt_of(project, project.edit([&](const Labels& /*labels*/) {
    return recut(*project.corpus(), project.resources().texts.pool, arguments.at("at").get<size_t>(),
                 place_from(arguments));
  }));
}

Json on_merge(Project& project, const Json& arguments) {
  const Merge merge =
      project.merge(arguments.at("journal").get<std::string>(), arguments.value("name", journal_name));
  Json json = receipt_of(project, merge.change);
  json.update({{"taken", merge.taken},
               {"compared", merge.compared},
               {"differing", merge.differing},
               {"unmatched", merge.unmatched},
               {"summary", summary_of(merge)}});
  return json;
}

Json review_of_corpus(Project& project) {
  constexpr size_t most_lines = 100;
  const std::shared_ptr<const Labels> labels = project.state().labels;
  Json json{{"agreement", Json::array()},
            {"difference_count", 0},
            {"differences", Json::array()},
            {"notes", Json::array()}};
  for (const Agreement& each : agreement_of(*labels))
    json["agreement"].push_back(
        {{"layer", each.layer}, {"words", each.words}, {"share", each.share}, {"kappa", or_null(each.kappa)}});
  size_t count = 0;
  for (const auto& [key, opinion] : labels->records.of(Record::Kind::opinion)) {
    const size_t word = open_difference(*labels, opinion);
    if (word == npos || ++count > most_lines) continue;
    const Answer& answer = *labels->find(key.id);
    const Use use(answer, static_cast<uint32_t>(word), static_cast<uint32_t>(word + 1));
    json["differences"].push_back(
        {{"id", id_text(key.id)},
         {"word", word},
         {"before", use.before},
         {"form", key.form},
         {"after", use.after},
         {"layer", key.layer},
         {"label", answer.words[word].label(key.layer)},
         {"other", labels->renamed(*labels->layer(key.layer), opinion.values[0], opinion.given)}});
  }
  json["difference_count"] = count;
  if (labels->records.of(Record::Kind::note).empty()) return json;
  const auto corpus = project.corpus();
  for (const auto& [hit, note] : notes_in(*corpus))
    json["notes"].emplace_back(json_of_hit(*corpus, hit))["text"] = note->values[0];
  return json;
}

}  // namespace cotag::labelling
