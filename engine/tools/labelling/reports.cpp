#include "engine/tools/labelling/reports.hpp"

#include <algorithm>
#include <array>

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/tools/labelling/concordance.hpp"
#include "engine/tools/labelling/replies/replies.hpp"
#include "engine/tools/labelling/take_away.hpp"

namespace cotag::labelling {
namespace {

constexpr size_t most_doubts = 30;
constexpr size_t usual_answers = 50;

Json json_of_use(const Use& use) {
  Json json{{"word", use.word}, {"before", use.before}, {"form", use.form}, {"after", use.after}};
  if (use.id) json["id"] = id_text(*use.id);
  return json;
}

template <class Item>
Json list_of(const std::vector<Item>& items, Json (*spell)(const Item&)) {
  Json list = Json::array();
  for (const Item& item : items) list.push_back(spell(item));
  return list;
}

Json json_of_usage(const Usage& usage) {
  return {{"label", usage.label}, {"count", usage.count}, {"uses", list_of(usage.uses, json_of_use)}};
}

Json counted_layer(const Labels& labels, const LayerTags& layer) {
  Json json = json_of(layer);
  const auto found = labels.counts.uses.find(layer.name);
  auto uses = found == labels.counts.uses.end() ? Counts::Uses() : found->second;
  for (size_t at = 0; at < layer.tags.size(); ++at) json["tags"][at]["count"] = uses[layer.tags[at].name];
  const std::vector<LayerSpec> plan = labels.plan();
  json["reads"] = find_layer(plan, layer.name)->reads;
  if (layer.kind != kinds::bundles) return json;
  Json& features = json["features"] = Json::array();
  for (const auto& [feature, count] : uses) {
    if (has(feature, '=')) features.push_back(feature);
  }
  return json;
}

}  // namespace

Json on_status(Project& project, const Json& /*arguments*/) {
  const Project::State state = project.state();
  const Labels& labels = *state.labels;
  const Corpus& pool = project.resources().texts.pool;
  const bool tells = state.assessment && state.assessment->estimate.tells();
  Json json{{"name", project.name()},
            {"started", labels.started},
            {"layers", Json::array()},
            {"layer_names", Json::array()},
            {"formats", Json::array()},
            {"sentences", labels.counts.sentences},
            {"labels", labels.count()},
            {"pool_sentences", pool.size()},
            {"pool_words", pool.token_count()},
            {"long_sentences", project.long_sentences()},
            {"change", labels.change},
            {"tags_change", labels.tags_change},
            {"undoable_tags", state.undoable_tags == 0 ? Json() : Json(state.undoable_tags)},
            {"learned", project.has_learned(state)},
            {"trouble", state.trouble.empty() ? Json() : Json(state.trouble)},
            {"estimate", tells ? json_of_interval(state.assessment->estimate.score) : Json()}};
  for (const LayerTags& layer : labels.layers) {
    json["layers"].push_back(counted_layer(labels, layer));
    json["layer_names"].push_back(layer.name);
  }
  for (const bool of_pool : {false, true}) {
    for (const auto& [name, title, extension] : download_formats(project.resources().texts, of_pool)) {
      const bool is_interlinear = name == "cldf";
      if (is_interlinear && std::ranges::none_of(labels.layers, &LayerTags::has_morphemes)) continue;
      json[of_pool ? "pool_formats" : "formats"].push_back(
          {{"name", name}, {"title", title}, {"extension", is_interlinear ? "csv" : extension}});
    }
  }
  return json;
}

Json on_uses(Project& project, const Json& arguments) {
  const auto form = arguments.at("form").get<std::string>();
  check_value("the word", form);
  const PoolUses pool = uses_in_pool(project.resources().texts.pool, form);
  return {{"labelled", list_of(labels_of_word(*project.state().labels, form), json_of_usage)},
          {"pool_count", pool.count},
          {"pool", list_of(pool.uses, json_of_use)}};
}

Json on_progress(Project& project, const Json& arguments) {
  const Json corpus = progress_of_corpus(project, arguments);
  if (arguments.value("only", "") == "corpus") return {{"corpus", corpus}};
  project.want_assessment();
  const Project::State state = project.state();
  const Assessment found = state.assessment ? *state.assessment : Assessment();
  constexpr std::array verdicts{"too_early", "pays", "unclear", "levelled"};
  Json json{{"measure", state.labels->first().has_spans() ? "F1" : "accuracy"},
            {"current", found.change == state.labels->change && project.has_learned(state)},
            {"corpus", corpus},
            {"with_splitting", found.with_splitting},
            {"curve", Json::array()},
            {"drawn_words", found.estimate.words},
            {"words_wanted", found.estimate.words_wanted},
            {"verdict", verdicts.at(static_cast<size_t>(found.verdict))},
            {"gain", found.gain ? json_of_interval(*found.gain) : Json()}};
  for (const Assessment::Point& point : found.curve)
    json["curve"].emplace_back(json_of_interval(point.score))["labels"] = point.labels;
  return json;
}

Json on_review(Project& project, const Json& /*arguments*/) {
  project.want_doubts();
  const Project::State state = project.state();
  const Labels& labels = *state.labels;
  Json json{{"current", state.doubts && state.doubts->change == labels.change},
            {"doubted", Json::array()},
            {"two_ways", Json::array()},
            {"unsure", list_of(unsure_words(labels), json_of_use)}};
  for (const Labelled& each : labelled_in_two_ways(labels))
    json["two_ways"].push_back(
        {{"form", each.form}, {"layer", each.layer}, {"labelled", list_of(each.usages, json_of_usage)}});
  json.update(review_of_corpus(project));
  if (!state.doubts) return json;
  for (const Doubts::Doubt& doubt : state.doubts->all) {
    // The sentence may have been mended since.
    const Answer* answer = labels.find(doubt.id);
    if (answer == nullptr || doubt.word >= answer->words.size()) continue;
    const Word& word = answer->words[doubt.word];
    if (word.reviewed || word.label(doubt.layer) != doubt.label || labels.layer(doubt.layer) == nullptr)
      continue;
    Json& entry = json["doubted"].emplace_back(json_of_use(Use(*answer, doubt.word, doubt.word + 1)));
    entry.update({{"layer", doubt.layer},
                  {"label", doubt.label},
                  {"guess", doubt.guess.value},
                  {"confidence", doubt.guess.confidence}});
    if (json["doubted"].size() == most_doubts) break;
  }
  return json;
}

Json on_answers(Project& project, const Json& arguments) {
  const std::shared_ptr<const Labels> labels = project.state().labels;
  const std::string wanted = lower_case(arguments.value("search", ""));
  Answers found = labels->answers;
  std::erase_if(found, [&](const auto& each) {
    return !wanted.empty() && !has(lower_case(each->phrase(0, each->words.size())), wanted);
  });
  std::reverse(found.begin(), found.end());
  std::stable_sort(found.begin(), found.end(),
                   [](const auto& one, const auto& other) { return one->given > other->given; });
  Json json{{"count", found.size()}, {"sentences", Json::array()}};
  found.resize(std::min(found.size(), arguments.value("most", usual_answers)));
  for (const auto& answer : found)
    json["sentences"].emplace_back(json_of(*answer))["revision"] = answer->revision;
  return json;
}

Json on_losses(Project& project, const Json& arguments) {
  const auto what = arguments.at("what").get<std::string>();
  if (what != "labels" && what != "pool")
    fail(Fault::usage, "{} has no formats. Give labels or pool.", shown(what));
  const Losses losses = losses_of(project, what == "pool", arguments.at("to").get<std::string>());
  return {{"layers", losses.layers},
          {"marks", losses.marks},
          {"refusal", losses.refusal.empty() ? Json() : Json(losses.refusal)}};
}

}  // namespace cotag::labelling
