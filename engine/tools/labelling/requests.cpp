#include "engine/tools/labelling/requests.hpp"

#include <algorithm>
#include <array>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/tools/labelling/analyses.hpp"
#include "engine/tools/labelling/finding.hpp"
#include "engine/tools/labelling/replies/replies.hpp"
#include "engine/tools/labelling/reports.hpp"

namespace cotag::labelling {
namespace {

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
    for (size_t rank = 0; !question.analyses.empty() && rank < question.analyses[at].size(); ++rank) {
      Json& lines = word["analyses"].emplace_back(Json::object());
      for (size_t line = 0; line < morpheme_layers.size(); ++line)
        lines[std::string(morpheme_layers.at(line))] = question.analyses[at][rank].lines.at(line);
    }
  }
  if (!question.glosses.empty()) json["glosses"] = question.glosses;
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
  const std::string aim = arguments.value("aim", "model");
  if (aim != "model" && aim != "corpus") fail(Fault::usage, "{} is no aim. Give model or corpus.", shown(aim));
  const Project::State state = project.state();
  const auto question = aim == "corpus" ? next_check(project, arguments)
                                        : next_question(project.resources(), state.knowledge, *state.labels,
                                                        *state.shortlist, unit == "word");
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

// Any sentence of the corpus, with all its words asked about.
Json opened_in_corpus(Project& project, size_t row) {
  const auto corpus = project.corpus();
  if (row >= corpus->rows.size()) return nullptr;
  Question question(corpus->sentence(row));
  if (!corpus->rows[row].answer)
    take_given_lines(project.resources().texts.pool.source(corpus->rows[row].source), question.sentence);
  for (Word& word : question.sentence.words) word.asked = word.asked == Asked::no ? Asked::chosen : word.asked;
  add_guesses(project.resources(), project.state().knowledge, *corpus->labels, question);
  return json_of_question(question);
}

Json on_open(Project& project, const Json& arguments) {
  if (arguments.contains("at"))
    return {{"sentence", opened_in_corpus(project, arguments.at("at").get<size_t>())}};
  const std::shared_ptr<const Labels> labels = project.state().labels;
  const Answer* answer = labels->find(id_from(arguments.at("id")));
  if (answer == nullptr)
    fail(Fault::usage, "that sentence has no answer. It may have been undone in another tab.");
  return {{"sentence", reopened(project, *answer)}};
}

// The sentence may be from before a change of the tags, which it then follows.
Json on_guess(Project& project, const Json& arguments) {
  const Project::State state = project.state();
  const Labels& labels = *state.labels;
  Question question(answer_from(arguments.at("sentence")));
  if (Answer& sentence = question.sentence; arguments.contains("since")) {
    sentence = labels.renamed(std::move(sentence), arguments.at("since").get<uint32_t>());
    const Answer* stored = labels.find(sentence.id);
    if (stored != nullptr && stored->given <= sentence.revision) sentence.revision = stored->revision;
    for (Word& word : sentence.words) {
      std::erase_if(word.labels, [&](const auto& entry) {
        const LayerTags* layer = labels.layer(entry.first);
        return layer != nullptr && !layer->allows(entry.second);
      });
    }
  }
  add_guesses(project.resources(), state.knowledge, labels, question);
  return {{"sentence", json_of_question(question)}, {"status", on_status(project, arguments)}};
}

Json on_answer(Project& project, const Json& arguments) {
  const Project::Receipt receipt = project.answer(answer_from(arguments.at("sentence")));
  return {{"saved", receipt.saved},
          {"revision", receipt.revision},
          {"change", receipt.is_new ? Json(receipt.revision) : Json()},
          {"status", on_status(project, arguments)}};
}

Json on_undo(Project& project, const Json& arguments) {
  const std::optional<Answer> undone = arguments.contains("of")
                                           ? project.undo(arguments.at("of").get<uint32_t>())
                                           : project.undo_last(arguments.at("change").get<uint32_t>());
  return {{"sentence", undone ? reopened(project, *undone) : Json()},
          {"status", on_status(project, arguments)}};
}

Json on_drafts(Project& project, const Json& /*arguments*/) {
  Json drafts = Json::object();
  for (const auto& [key, draft] : project.drafts().all()) drafts[key] = Json::parse(draft);
  return {{"drafts", drafts}};
}

Json on_keep(Project& project, const Json& arguments) {
  const Json& draft = arguments.at("draft");
  project.drafts().keep(arguments.at("key").get<std::string>(), draft.is_null() ? "" : dump(draft));
  return Json::object();
}

Json on_tag(Project& project, const Json& arguments) {
  const Project::State state = project.state();
  const Runtime runtime = project.resources().runtime.silent();
  const auto text = arguments.at("text").get<std::string>();
  Json json{{"sentences", Json::array()}, {"current", project.has_learned(state)}};
  Knowledge knowledge = state.knowledge;
  if (arguments.value("full", false)) {
    json["current"] = state.full.change == state.labels->change;
    if (state.full.change != state.labels->change) {
      project.want_full_model();
      return json;
    }
    const Model& model = Project::needed(state.full.thing);
    knowledge = {{std::make_shared<const Splitting>(Splitting{model.token_habits, model.splitting})},
                 state.full,
                 state.full};
  }
  for (const Document& document : split_text(runtime, knowledge, text, false)) {
    for (const Question& question : annotate(runtime, knowledge, document))
      json["sentences"].push_back(json_of_question(question));
  }
  return json;
}

}  // namespace

Result reply_to(Project& project, std::string_view request, std::string_view arguments) {
  struct Handler {
    std::string_view name;
    Json (*reply)(Project&, const Json&);
  };
  static constexpr auto handlers = std::to_array<Handler>(
      {{"status", on_status},       {"tags", on_tags},       {"next", on_next},       {"open", on_open},
       {"guess", on_guess},         {"answer", on_answer},   {"undo", on_undo},       {"answers", on_answers},
       {"drafts", on_drafts},       {"keep", on_keep},       {"uses", on_uses},       {"progress", on_progress},
       {"review", on_review},       {"tag", on_tag},         {"losses", on_losses},   {"texts", on_texts},
       {"text", on_text},           {"context", on_context}, {"search", on_search},   {"check", on_check},
       {"words", on_words},         {"table", on_table},     {"correct", on_correct}, {"enter", on_enter},
       {"close", on_close},         {"note", on_note},       {"cut", on_cut},         {"merge", on_merge},
       {"morphemes", on_morphemes}, {"regloss", on_regloss}, {"find", on_find}});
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
