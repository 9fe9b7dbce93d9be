#include "engine/commands/tag.hpp"
#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/corpus/foreign_tags.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/splitting/sentence_rules.hpp"
#include "engine/formats/terms/layer_names.hpp"
#include "engine/learning/eval/morpheme_score.hpp"
#include "engine/learning/eval/significance.hpp"
#include "engine/learning/eval/text_score.hpp"
#include "engine/learning/layers/plan.hpp"
#include "engine/learning/seeds/answers.hpp"

namespace cotag {
namespace {

bool has_same_words(const Corpus& predicted, const Corpus& gold) {
  const Sentences ours = predicted.view();
  const Sentences theirs = gold.view();
  const auto same_word = [&](WordId one, WordId other) { return ours.spelling(one) == theirs.spelling(other); };
  return ours.size() == theirs.size() &&
         std::equal(ours.raw().sentence_starts, ours.raw().sentence_starts + ours.size() + 1,
                    theirs.raw().sentence_starts) &&
         std::equal(ours.words().begin(), ours.words().end(), theirs.words().begin(), same_word);
}

// Scores the layers of an attempt that the gold has labels of. With `on_tags`, the first is against the gold's
// tags.
TextScore score_layers(const Corpus& gold, const Document& attempt, const Model* model, bool on_tags,
                       const std::string& name) {
  const Document text = document_of(gold);
  std::vector<Annotation> right;
  std::vector<Annotation> ours;
  for (const Annotation& guesses : attempt.guesses) {
    const bool is_tags = on_tags && ours.empty();
    Annotation labels =
        is_tags ? text.tags
                : labels_of(text, model != nullptr ? LayerSpec(*find_layer(model->layers, guesses.name))
                                                   : LayerSpec{guesses.name, guesses.kind});
    if (!is_tags && !labels.is_filled() && ours.empty())
      fail(Fault::input,
           "{} has no {} to score against. Give CoNLL-U, or a table whose header names that column.",
           gold.name(), guesses.name);
    if (!is_tags && !labels.is_filled()) continue;
    right.push_back(std::move(labels));
    ours.push_back(guesses);
  }
  return score_text({text, right, gold.name()}, {attempt, ours, name});
}

Document attempt_of(const Request& request, const Model& model, Document text, bool splits) {
  // The gold's morphemes are not the model's to keep.
  Annotator annotator(request.runtime, model, {}, request.options.text("use"));
  if (splits) annotator.words().split(text);
  const std::optional<Adapter> adapter = make_adapter(request, model);
  Corpus words;
  if (adapter) append_words(text, nullptr, words);
  const Tagging adapted = adapter ? adapter->label(words) : Tagging();
  annotator.annotate_words(text, adapter ? &adapted : nullptr);
  return text;
}

// A tagged file's labels are its guesses.
Document attempt_of(const Request& request, const Corpus& predicted, const std::string& only_layer) {
  Document attempt = document_of(predicted);
  if (!only_layer.empty()) {
    attempt.guesses = {labels_of(attempt, {only_layer, std::string(usual_kind(only_layer))})};
    if (only_layer == morpheme_layers[morpheme_line])
      attempt.guesses.push_back(
          labels_of(attempt, {std::string(morpheme_layers[gloss_line]), std::string(kinds::morphemes)}));
    return attempt;
  }
  attempt.guesses = {attempt.tags};
  for (const LayerSpec& layer : layers_offered(request.runtime, {&predicted, 1}, {})) {
    if (layer.name != attempt.tags.name)
      attempt.guesses.push_back(labels_of(attempt, {layer.name, layer.kind}));
  }
  return attempt;
}

// In the gold's own paragraphs, if it marks them.
Document raw_text_of(const Document& gold, const Corpus& named, const Model& model, bool presegmented) {
  constexpr uint32_t usual_paragraph = 5;
  const auto is_marked = [&](const Document::Details& each) { return has(gold.at(each.comments), "# newpar"); };
  const bool has_marks = std::any_of(gold.details.begin(), gold.details.end(), is_marked);
  Tokenizer tokenizer(Habits::load(model.token_habits));
  Document raw{.keeps_sentences = presegmented};
  std::string paragraph;
  for (uint32_t sentence = 0, joined = 0; sentence < gold.size(); ++sentence) {
    if (!has_spacing(gold, sentence)) {
      fail(Fault::input,
           "{}: this sentence does not show its text, which --from-text needs. Give CoNLL-U with '# text' or "
           "SpaceAfter=No.",
           named.place(sentence));
    }
    if (gold.header_at(sentence) != nullptr) raw.begin_document();
    paragraph += gap_between_sentences(paragraph);
    paragraph += one_line_text_of(gold, sentence);
    if (!presegmented && sentence + 1 < gold.size() && gold.header_at(sentence + 1) == nullptr &&
        (has_marks ? !is_marked(gold.details[sentence + 1]) : ++joined < usual_paragraph))
      continue;
    append_raw(tokenizer, std::exchange(paragraph, {}), raw,
               presegmented ? Tokenizer::Extent::sentence : Tokenizer::Extent::paragraph);
    joined = 0;
  }
  return raw;
}

// Of the attempt's first layer, on the gold's own words.
Evaluation evaluate_first(const Request& request, const Corpus& gold, const Document& attempt,
                          const Model* model, bool on_tags) {
  // Of interlinear text, the glosses say most.
  const Annotation* glosses = find_layer(attempt.guesses, morpheme_layers[gloss_line]);
  const bool by_glosses = !on_tags && attempt.guesses[0].kind == kinds::morphemes && glosses != nullptr &&
                          labels_of(document_of(gold), {glosses->name, glosses->kind}).is_filled();
  const Annotation& ours = by_glosses ? *glosses : attempt.guesses[0];
  const StringTable* known_words = model == nullptr ? nullptr : &model->known_words;
  if (!on_tags)
    return evaluate_values(gold, labels_of(document_of(gold), {ours.name, ours.kind}), ours, known_words);
  const Tagset tagset(ours.distinct());
  std::vector<Tag> tags(gold.token_count());
  for (uint32_t token = 0; token < tags.size(); ++token) tags[token] = tagset.find(ours[token]);
  return evaluate(request.runtime, gold, tagset, tags, known_words);
}

void warn_of_foreign_tags(const Request& request, const Corpus& gold, const Tagset& tagset) {
  const ForeignTags foreign = foreign_tags(gold, tagset);
  if (foreign.words * 4 < gold.tagged_count()) return;
  request.runtime.warn(fmt::format("{} of {} have a tag that the model lacks, such as '{}'. Is --column right?",
                                   counted(foreign.words, "word"), gold.name(), foreign.first));
}

void add_comparison(const Request& request, const Corpus& gold, const Evaluation& ours, Json& json,
                    std::string& text) {
  const auto other = request.model(request.options.text("against"));
  Document attempt = document_of(gold);
  Annotator(request.runtime, *other, {}, request.options.text("against-use")).annotate_words(attempt);
  const Evaluation theirs = evaluate_first(request, gold, attempt, nullptr, other->writes_tags());
  if (theirs.has_spans != ours.has_spans) {
    fail(Fault::input,
         "{} is scored by {} and the other by {}, so they cannot be compared. Give models of the same task.",
         request.options.text("against"), theirs.measure(), ours.measure());
  }
  const Comparison comparison =
      compare(request.runtime, ours.by_sentence, theirs.by_sentence, request.options.integer("random-seed"));
  json["against"] = {{"score", theirs.score()},
                     {"difference", comparison.difference},
                     {"low", comparison.low},
                     {"high", comparison.high},
                     {"p_value", comparison.p_value}};
  text += fmt::format(
      "\nagainst {}: {} {:.2f}\ndifference {:+.2f}, 95% interval {:+.2f} to {:+.2f}, p = {:.4f} ({})\n",
      request.options.text("against"), theirs.measure(), theirs.score(), comparison.difference, comparison.low,
      comparison.high, comparison.p_value, comparison.p_value < 0.05 ? "significant" : "not significant");
}

Result describe_all(const Request& request, const Corpus& gold, const Document& attempt,
                    const Evaluation& evaluation, const TextScore& layers) {
  Json json = to_json(evaluation);
  std::string text = describe(evaluation).text;
  // A model of one layer of tags has no scores by layer.
  if (layers.layers.empty()) {
    const LayerSpec only{attempt.guesses[0].name, attempt.guesses[0].kind};
    json["layer_names"].push_back(only.title());
  }
  if (layers.layers.size() > 1) text += "\nlayer\n";
  for (const TextScore::OfLayer& layer : layers.layers) {
    json["layers"][layer.title()] = to_json(layer);
    json["layer_names"].push_back(layer.title());
    if (layers.layers.size() > 1)
      text += fmt::format("{:<14}{:6.2f}  ({})\n", layer.title(), layer.tally.f1(),
                          layer.spans ? "F1" : "accuracy");
  }
  if (std::ranges::count(attempt.guesses, kinds::morphemes, &Annotation::kind) > 0) {
    const MorphemeScore score = score_morphemes(document_of(gold), attempt);
    json["interlinear"] = to_json(score);
    text += in_words(score);
  }
  if (request.options.given("against")) add_comparison(request, gold, evaluation, json, text);
  return {dump(json), text};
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
  if (options.flag("from-text") && (options.given("predicted") || options.given("against")))
    fail(Fault::usage, "--from-text scores one model on the gold's text. Leave out --predicted and --against.");
  ReadOptions how =
      model ? request.read_options(Expect::labelled, *model) : request.read_options(Expect::labelled);
  const std::string only_layer = options.given("predicted") && is_own_column(options.text("column"))
                                     ? canonical_column(options.text("column"))
                                     : "";
  if (!only_layer.empty()) how.column.clear();
  if (is_morpheme_layer(only_layer)) how.layers.push_back(only_layer);
  const bool scores_tags = only_layer.empty() && (options.given("predicted") || model->writes_tags());
  if (!scores_tags) how.expect = Expect::anything;
  const auto read = [&](const char* key) {
    Corpus corpus = request.corpus(options.text(key), how);
    Corpus of_layer = corpus;
    if (model && scores_tags && !options.given("column") && !model->layers[0].name.empty())
      settle_labels(std::vector<LayerSpec>{model->layers[0]}, of_layer);
    return of_layer.tagged_count() > 0 ? of_layer : corpus;
  };
  Corpus gold = read("gold");
  fill_no_features(request.runtime, gold);
  fill_outside(request.runtime, {&gold, 1});
  if (model && scores_tags) warn_of_foreign_tags(request, gold, model->tagset());
  if (options.given("predicted")) {
    const Corpus predicted = read("predicted");
    const Document attempt = attempt_of(request, predicted, only_layer);
    const TextScore score = score_layers(gold, attempt, nullptr, scores_tags, predicted.name());
    if (has_same_words(predicted, gold))
      return describe_all(request, gold, attempt,
                          evaluate_first(request, gold, attempt, model.get(), scores_tags), score);
    request.warn_of_idle("against", "when the words differ");
    return describe(score);
  }
  const bool from_text = options.flag("from-text");
  const Document attempt =
      attempt_of(request, *model,
                 from_text ? raw_text_of(document_of(gold), gold, *model, options.flag("presegmented"))
                           : document_of(gold),
                 from_text);
  const bool has_layers = from_text || !scores_tags || attempt.guesses.size() > 1;
  const TextScore score =
      has_layers ? score_layers(gold, attempt, model.get(), scores_tags, "the model's text") : TextScore();
  return from_text ? describe(score)
                   : describe_all(request, gold, attempt,
                                  evaluate_first(request, gold, attempt, model.get(), scores_tags), score);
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
       "the same text as some tagger split and tagged it; -m then only tells the known words"},
      {"from-text", flag, "", "give the model running text, and score its sentences, tokens and words too"},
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
