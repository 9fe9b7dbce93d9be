#include "engine/tools/labelling/requests.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/tools/labelling/concordance.hpp"
#include "engine/tools/labelling/store/as_json.hpp"

namespace cotag::labelling {
namespace {

constexpr size_t most_doubts = 30;

double rounded(float confidence) { return std::round(1000.0 * confidence) / 1000; }

Json json_of_interval(const Interval& interval) {
  return {{"value", interval.value}, {"low", interval.low}, {"high", interval.high}};
}

Json json_of_question(const Question& question) {
  Json json = json_of(question.sentence);
  json["revision"] = question.sentence.revision;
  for (size_t at = 0; at < question.ask.size(); ++at) {
    if (!question.ask[at]) continue;
    Json& word = json["words"][at];
    word["ask"] = true;
    if (!question.split_confidences.empty()) word["split_confidence"] = rounded(question.split_confidences[at]);
    for (const auto& [layer, guess] : question.sentence.words[at].guesses)
      word["guesses"][layer] = {{"value", guess.value}, {"confidence", rounded(guess.confidence)}};
  }
  return json;
}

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

std::set<std::string> features_in_use(const Labels& labels, const std::string& layer) {
  std::set<std::string_view> bundles;
  for (const auto& answer : labels.answers) {
    for (const Word& word : answer->words) bundles.insert(word.label(layer));
  }
  std::set<std::string> features;
  for (const std::string_view bundle : bundles) {
    for (std::string& feature : split(bundle, '|')) {
      if (has(feature, '=')) features.insert(std::move(feature));
    }
  }
  return features;
}

Json counted_layer(const Labels& labels, const LayerTags& layer) {
  Json json = json_of(layer);
  const std::vector<LayerSpec> plan = labels.plan();
  std::map<std::string_view, size_t> counts;
  for (const auto& answer : labels.answers) {
    for (const Unit& unit : layer.is_closed() ? answer->units(layer) : std::vector<Unit>())
      ++counts[unit.label];
  }
  for (size_t at = 0; at < layer.tags.size(); ++at) json["tags"][at]["count"] = counts[layer.tags[at].name];
  json["reads"] = find_layer(plan, layer.name)->reads;
  if (layer.kind == kinds::bundles) json["features"] = features_in_use(labels, layer.name);
  return json;
}

Json on_status(Project& project, const Json& /*arguments*/) {
  const Project::State state = project.state();
  const Labels& labels = *state.labels;
  const Corpus& pool = project.resources().texts.pool;
  const bool tells = state.assessment && state.assessment->estimate.tells();
  Json json{{"name", project.name()},
            {"started", labels.started},
            {"layers", Json::array()},
            {"formats", Json::array()},
            {"sentences", std::count_if(labels.answers.begin(), labels.answers.end(),
                                        [](const auto& each) { return each->has_labels(); })},
            {"labels", labels.count()},
            {"pool_sentences", pool.size()},
            {"pool_words", pool.token_count()},
            {"change", labels.change},
            {"learned", project.has_learned(state)},
            {"trouble", state.trouble.empty() ? Json() : Json(state.trouble)},
            {"estimate", tells ? json_of_interval(state.assessment->estimate.score) : Json()}};
  for (const LayerTags& layer : labels.layers) json["layers"].push_back(counted_layer(labels, layer));
  for (const Format* format : formats()) {
    // Plain text has no room for a tag, brat takes two files, and ELAN is only written over a file of its own.
    if (format->writer == nullptr || is_among(format->name, "text brat eaf")) continue;
    const std::string_view extension = format->extensions.substr(0, format->extensions.find(' '));
    json["formats"].push_back({{"name", format->name},
                               {"title", format->title},
                               {"extension", extension.empty() ? "txt" : extension}});
  }
  return json;
}

Json on_tags(Project& project, const Json& arguments) {
  project.retag(tag_change_from(arguments), arguments.at("change").get<uint32_t>());
  return on_status(project, arguments);
}

Json on_next(Project& project, const Json& arguments) {
  const std::string unit = arguments.value("unit", "sentence");
  if (unit != "sentence" && unit != "word")
    fail(Fault::usage, "{} is no unit. Give sentence or word.", shown(unit));
  const Project::State state = project.state();
  const auto question =
      next_question(project.resources(), state.knowledge, *state.labels, *state.shortlist, unit == "word");
  return {{"sentence", question ? json_of_question(*question) : Json()}};
}

// It asks again about the words that were asked about.
Json reopened(Project& project, const Answer& answer) {
  const Project::State state = project.state();
  Question question(answer);
  for (size_t at = 0; at < answer.words.size(); ++at)
    question.ask[at] = answer.words[at].asked != Asked::no || !answer.words[at].labels.empty();
  add_guesses(project.resources(), state.knowledge, *state.labels, question);
  return json_of_question(question);
}

Json on_open(Project& project, const Json& arguments) {
  const std::shared_ptr<const Labels> labels = project.state().labels;
  const Answer* answer = labels->find(id_from(arguments.at("id")));
  if (answer == nullptr)
    fail(Fault::usage, "that sentence has no answer. It may have been undone in another tab.");
  return {{"sentence", reopened(project, *answer)}};
}

Json on_guess(Project& project, const Json& arguments) {
  const Project::State state = project.state();
  Question question(answer_from(arguments.at("sentence")));
  add_guesses(project.resources(), state.knowledge, *state.labels, question);
  return {{"sentence", json_of_question(question)}};
}

Json on_answer(Project& project, const Json& arguments) {
  const Answer answer = answer_from(arguments.at("sentence"));
  const bool saved = project.answer(answer);
  const std::shared_ptr<const Labels> labels = project.state().labels;
  const Answer* stored = labels->find(answer.id);
  return {{"saved", saved},
          {"revision", stored != nullptr ? stored->revision : 0},
          {"status", on_status(project, arguments)}};
}

Json on_undo(Project& project, const Json& arguments) {
  const std::optional<Answer> undone = project.undo(arguments.at("change").get<uint32_t>());
  return {{"sentence", undone ? reopened(project, *undone) : Json()},
          {"status", on_status(project, arguments)}};
}

Json on_uses(Project& project, const Json& arguments) {
  const auto form = arguments.at("form").get<std::string>();
  check_value("the word", form);
  const PoolUses pool = uses_in_pool(project.resources().texts.pool, form);
  return {{"labelled", list_of(labels_of_word(*project.state().labels, form), json_of_usage)},
          {"pool_count", pool.count},
          {"pool", list_of(pool.uses, json_of_use)}};
}

Json on_progress(Project& project, const Json& /*arguments*/) {
  project.want_assessment();
  const Project::State state = project.state();
  const Assessment found = state.assessment ? *state.assessment : Assessment();
  constexpr std::array verdicts{"too_early", "pays", "unclear", "levelled"};
  Json json{{"measure", state.labels->first().has_spans() ? "F1" : "accuracy"},
            {"current", found.change == state.labels->change},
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
  project.want_assessment();
  const Project::State state = project.state();
  const Labels& labels = *state.labels;
  Json json{{"current", state.assessment && state.assessment->change == labels.change},
            {"doubted", Json::array()},
            {"two_ways", Json::array()},
            {"unsure", list_of(unsure_words(labels), json_of_use)}};
  for (const Labelled& each : labelled_in_two_ways(labels))
    json["two_ways"].push_back({{"form", each.form}, {"labelled", list_of(each.usages, json_of_usage)}});
  if (!state.assessment) return json;
  for (const Assessment::Doubt& doubt : state.assessment->doubts) {
    // The sentence may have been mended since.
    const Answer* answer = labels.find(doubt.id);
    if (answer == nullptr || doubt.word >= answer->words.size()) continue;
    const Word& word = answer->words[doubt.word];
    if (word.reviewed || word.label(labels.first_layer()) != doubt.label) continue;
    Json& entry = json["doubted"].emplace_back(json_of_use(Use(*answer, doubt.word, doubt.word + 1)));
    entry.update({{"label", doubt.label}, {"guess", doubt.guess}, {"confidence", doubt.confidence}});
    if (json["doubted"].size() == most_doubts) break;
  }
  return json;
}

Json on_tag(Project& project, const Json& arguments) {
  const Project::State state = project.state();
  const Runtime runtime = project.resources().runtime.silent();
  Json sentences = Json::array();
  for (const Document& document :
       split_text(runtime, state.knowledge, arguments.at("text").get<std::string>(), false)) {
    for (const Question& question : annotate(runtime, state.knowledge, document))
      sentences.push_back(json_of_question(question));
  }
  return {{"sentences", sentences}};
}

}  // namespace

Result reply_to(Project& project, std::string_view request, std::string_view arguments) {
  using Handler = Json (*)(Project&, const Json&);
  static constexpr std::array<std::pair<std::string_view, Handler>, 11> handlers{{{"status", on_status},
                                                                                  {"tags", on_tags},
                                                                                  {"next", on_next},
                                                                                  {"open", on_open},
                                                                                  {"guess", on_guess},
                                                                                  {"answer", on_answer},
                                                                                  {"undo", on_undo},
                                                                                  {"uses", on_uses},
                                                                                  {"progress", on_progress},
                                                                                  {"review", on_review},
                                                                                  {"tag", on_tag}}};
  std::vector<std::string> names;
  for (const auto& [name, handler] : handlers) {
    names.emplace_back(name);
    if (name != request) continue;
    try {
      return {dump(handler(project, parse_json(arguments))), ""};
    } catch (const Json::exception& failure) {
      fail(Fault::usage, "the arguments of the request '{}' are not as the manual gives them.\n  {}", name,
           failure.what());
    }
  }
  fail(Fault::usage, "unknown request {}. {}", shown(request), suggest_name(request, names));
}

}  // namespace cotag::labelling
