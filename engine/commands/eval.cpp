#include "engine/base/error.hpp"
#include "engine/base/json.hpp"
#include "engine/base/strings.hpp"
#include "engine/commands/tag.hpp"
#include "engine/eval/significance.hpp"
#include "engine/host/scoring.hpp"

namespace cotag {
namespace {

void check_same_words(const Corpus& predicted, const Corpus& gold) {
  const Sentences ours = predicted.view();
  const Sentences theirs = gold.view();
  for (uint32_t sentence = 0; sentence < std::min(ours.size(), theirs.size()); ++sentence) {
    const auto word = [&](const Sentences& text, uint32_t at) {
      return at < text.length(sentence) ? fmt::format("'{}'", text.spelling(text.words(sentence)[at]))
                                        : "the sentence's end";
    };
    for (uint32_t at = 0; at < std::max(ours.length(sentence), theirs.length(sentence)); ++at) {
      if (word(ours, at) == word(theirs, at)) continue;
      fail(Fault::input,
           "{}: word {} is {}, where {} has {}. Tag the gold file itself, so that the words are the same.",
           predicted.place(sentence), at + 1, word(ours, at), gold.place(sentence), word(theirs, at));
    }
  }
  if (ours.size() != theirs.size()) {
    fail(Fault::input, "{} has {} and {} has {}. Tag the whole gold file.", predicted.name(),
         counted(ours.size(), "sentence"), gold.name(), theirs.size());
  }
}

Evaluation evaluate_file(const Request& request, const Corpus& gold, const ReadOptions& how,
                         const Model* model) {
  const Corpus predicted = request.corpus(request.options.text("predicted"), how);
  check_same_words(predicted, gold);
  const Tagset tagset(predicted.used_tags());
  std::vector<Tag> tags(predicted.token_count());
  for (uint32_t token = 0; token < tags.size(); ++token) tags[token] = tagset.find(predicted.tag_name(token));
  return evaluate(request.runtime, gold, tagset, tags, model == nullptr ? nullptr : &model->known_words);
}

Evaluation evaluate_model(const Request& request, const Corpus& gold, const Model& model) {
  const std::optional<Adapter> adapter = make_adapter(request, model);
  if (!adapter)
    return score_tagger(request.runtime, model.tagger(request.options.text("use")), gold, &model.known_words)
        .evaluation;
  const Prediction prediction = adapter->label(without_tags(gold));
  return evaluate(request.runtime, gold, *prediction.tagset, prediction.tags, &model.known_words);
}

void warn_of_foreign_tags(const Request& request, const Corpus& gold, const Tagset& tagset) {
  uint32_t foreign = 0;
  std::string example;
  for (uint32_t token = 0; token < gold.token_count(); ++token) {
    const std::string_view tag = gold.tag_name(token);
    if (!tag.empty() && tagset.find(tag) == no_tag && foreign++ == 0) example = tag;
  }
  if (foreign * 4 < gold.tagged_count()) return;
  request.runtime.warn(fmt::format("{} of {} have a tag that the model lacks, such as '{}'. Is --column right?",
                                   counted(foreign, "word"), gold.name(), example));
}

Result compared(const Request& request, const Corpus& gold, const Evaluation& ours) {
  const auto other = request.model(request.options.text("against"));
  const Evaluation theirs =
      score_tagger(request.runtime, other->tagger(request.options.text("against-use")), gold).evaluation;
  if (theirs.has_spans != ours.has_spans) {
    fail(Fault::input,
         "{} is scored by {} and the other by {}, so they cannot be compared. Give models of the same task.",
         request.options.text("against"), theirs.measure(), ours.measure());
  }
  const Comparison comparison =
      compare(request.runtime, ours.by_sentence, theirs.by_sentence, request.options.integer("random-seed"));
  const Result alone = describe(ours);
  Json json = Json::parse(alone.json);
  json["against"] = {{"score", theirs.score()},
                     {"difference", comparison.difference},
                     {"low", comparison.low},
                     {"high", comparison.high},
                     {"p_value", comparison.p_value}};
  return {
      dump(json),
      fmt::format(
          "{}\nagainst {}: {} {:.2f}\ndifference {:+.2f}, 95% interval {:+.2f} to {:+.2f}, p = {:.4f} ({})\n",
          alone.text, request.options.text("against"), theirs.measure(), theirs.score(), comparison.difference,
          comparison.low, comparison.high, comparison.p_value,
          comparison.p_value < 0.05 ? "significant" : "not significant")};
}

Result run_eval(const Request& request) {
  const Options& options = request.options;
  if (!options.given("model") && !options.given("predicted")) {
    fail(Fault::usage, "there is nothing to score. Give -m MODEL or --predicted FILE.");
  }
  if (options.given("predicted") && (options.flag("adapt") || options.given("adapt-by")))
    fail(Fault::usage, "--adapt changes how a model tags, and --predicted is tagged already. Leave one out.");
  if (!options.given("against")) request.warn_of_idle("against-use", "without --against");
  if (options.given("predicted")) request.warn_of_idle("use", "with --predicted, which is tagged already");
  const auto model = options.given("model") ? request.model(options.text("model")) : nullptr;
  const ReadOptions how =
      model ? request.read_options(Expect::labelled, *model) : request.read_options(Expect::labelled);
  const Corpus gold = request.corpus(options.text("gold"), how);
  if (model) warn_of_foreign_tags(request, gold, model->tagset());
  const Evaluation evaluation = options.given("predicted") ? evaluate_file(request, gold, how, model.get())
                                                           : evaluate_model(request, gold, *model);
  return options.given("against") ? compared(request, gold, evaluation) : describe(evaluation);
}

}  // namespace

Command eval_command() {
  using enum OptionType;
  const common::Table own{
      common::model(false),
      {.name = "gold",
       .type = input,
       .placeholder = "FILE",
       .help = "sentences with the right tags",
       .required = true},
      {"predicted", input, "FILE",
       "the same sentences as some tagger tagged them; -m then only tells the known words"},
      common::use(),
      {"against", input, "MODEL", "another model, to test whether the difference is more than chance"},
      {"against-use", text, "NAME", "which of the other model's taggers to use"},
      common::random_seed()};
  return {"eval",          "score a model, or a tagged file, against the right tags",
          "-m MODEL GOLD", "cotag eval -m my.cotag test.conllu",
          "gold",          common::concat({own, common::adapting(), common::reading()}),
          run_eval};
}

}  // namespace cotag
