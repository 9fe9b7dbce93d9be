#include "engine/tools/labelling/questions.hpp"

#include <algorithm>
#include <cotag/sdk/random.hpp>
#include <unordered_set>

#include "engine/core/document/tokens.hpp"
#include "engine/tools/labelling/analyses.hpp"
#include "engine/tools/labelling/corpus/outline.hpp"
#include "engine/tools/labelling/suggestion.hpp"

namespace cotag::labelling {
namespace {

// The selectors count words, and would choose mostly headings and fragments. A longer sentence fills the screen
// and tires. Both are still drawn at random.
constexpr uint32_t least_length = 6;
constexpr uint32_t comfortable_length = 40;
// Enough for the few answers that can come before the next shortlist.
constexpr uint32_t sentence_budget = 200;
constexpr uint32_t word_budget = 20;
constexpr double random_share = 0.4;
// For a question that cannot wait for the next shortlist.
constexpr uint32_t quick_sample_words = 1000;
// One question in so many is drawn at random: often until an estimate can be made, and then less often.
constexpr size_t early_draw_period = 2;
constexpr size_t later_draw_period = 4;
constexpr size_t early_draws = 10;

uint64_t id_at(const Corpus& pool, uint32_t sentence) {
  return text_id_of(*pool.source(sentence).document, pool.source(sentence).sentence);
}

// With the words that the latest answers would give it.
Question split_again(const Resources& resources, const Knowledge& knowledge, Question question) {
  if (!question.is_raw || !knowledge.splitting.thing) return question;
  std::vector<float> confidences;
  const std::vector<Document> documents =
      split_text(resources.runtime.silent().with_threads(1), knowledge,
                 question.sentence.phrase(0, question.ask.size()) + "\n", true, &confidences);
  if (documents.empty() || documents[0].size() != 1 || text_id_of(documents[0], 0) != question.sentence.id)
    return question;
  Question split(documents[0], 0);
  for (Word& word : split.sentence.words) word.asked = question.sentence.words[0].asked;
  split.split_confidences = std::move(confidences);
  return split;
}

Corpus sample_of(const Resources& resources, const Knowledge& knowledge, const Labels& labels, uint32_t words,
                 uint32_t longest) {
  const Corpus& pool = resources.texts.pool;
  Corpus sample;
  std::string raw_lines;
  uint32_t tokens = 0;
  const std::unordered_set<uint64_t> given_up = ids_given_up(labels);
  for (const uint32_t sentence :
       sdk::Random(sdk::combine(resources.random_seed, labels.change)).permutation(pool.size())) {
    const uint32_t length = pool.view().length(sentence);
    if (length > longest) continue;
    if (const uint64_t id = id_at(pool, sentence); labels.find(id) != nullptr || given_up.contains(id))
      continue;
    const auto& [document, number] = pool.source(sentence);
    if (knowledge.splitting.thing && document->details_of(number).source == Document::Source::raw_text) {
      raw_lines.append(one_line_text_of(*document, number)).push_back('\n');
    } else {
      sample.append(pool, sentence);
    }
    if ((tokens += length) >= words) break;
  }
  if (raw_lines.empty()) return sample;
  for (Document& document : split_text(resources.runtime.silent(), knowledge, std::move(raw_lines), true))
    append_document(std::make_shared<const Document>(std::move(document)), sample);
  return sample;
}

std::vector<Question> choose(const Resources& resources, const Model* model, const Corpus& sample,
                             const Corpus& labelled, Query query) {
  const Runtime runtime = resources.runtime.silent();
  query.tagger = model != nullptr && model->writes_tags() ? &model->tagger() : nullptr;
  std::vector<Selector> chain = selectors_for(runtime, *resources.registry, {}, query.tagger,
                                              model != nullptr ? model->vectors : nullptr);
  const Corpus chosen = suggest(runtime, sample, labelled, chain, query);
  std::vector<Question> questions;
  for (uint32_t sentence = 0; sentence < chosen.size(); ++sentence) {
    Question& question =
        questions.emplace_back(*chosen.source(sentence).document, chosen.source(sentence).sentence);
    for (uint32_t at = 0; at < question.ask.size(); ++at) {
      question.sentence.words[at].asked = chosen.asked(chosen.view().start(sentence) + at);
      question.ask[at] = question.sentence.words[at].asked != Asked::no;
    }
    take_given_lines(chosen.source(sentence), question.sentence);
  }
  return questions;
}

bool is_time_to_draw(const Labels& labels) {
  const auto answered = static_cast<size_t>(labels.counts.answered);
  const auto drawn = static_cast<size_t>(labels.counts.drawn);
  const size_t early = std::min(answered, early_draws * early_draw_period);
  return drawn < (early + 1) / early_draw_period + (answered - early) / later_draw_period;
}

// The first that has no answer yet, of those that were drawn at random or else of the others.
const Question* first_open(const std::vector<Question>& listed, const Labels& labels, Asked how) {
  const std::unordered_set<uint64_t> given_up = ids_given_up(labels);
  const auto found = std::find_if(listed.begin(), listed.end(), [&](const Question& each) {
    return labels.find(each.sentence.id) == nullptr && !given_up.contains(each.sentence.id) &&
           std::any_of(each.sentence.words.begin(), each.sentence.words.end(),
                       [&](const Word& word) { return word.asked == how; });
  });
  return found == listed.end() ? nullptr : &*found;
}

std::optional<Question> pick(const Resources& resources, const Knowledge& knowledge, const Labels& labels,
                             const Shortlist& shortlist, bool single_words) {
  for (const Asked how : {Asked::chosen, Asked::at_random}) {
    if (how == Asked::chosen && is_time_to_draw(labels)) continue;
    // F1 is of whole names, so those are drawn in whole sentences.
    const bool of_words =
        single_words && !shortlist.words.empty() && (how == Asked::chosen || !labels.first().has_spans());
    if (const Question* found = first_open(of_words ? shortlist.words : shortlist.sentences, labels, how))
      return of_words ? *found : split_again(resources, knowledge, *found);
  }
  return std::nullopt;
}

// An answer that lacks a layer which was added since. Those of the seeds may be many, and come last.
std::optional<Question> lacking_layer(const Labels& labels, bool with_seeds) {
  const uint32_t newest = std::ranges::max(labels.layers, {}, &LayerTags::since).since;
  for (const auto& answer : labels.answers) {
    if (answer->given > newest || (answer->from_seed && !with_seeds) ||
        answer->words.size() > longest_question || labels.late_layers(*answer).empty())
      continue;
    Question question(*answer);
    for (size_t at = 0; at < question.ask.size(); ++at)
      question.ask[at] = answer->words[at].labels.contains(labels.first_layer());
    return question;
  }
  return std::nullopt;
}

// Once every sentence has been asked about, the other words of those that were asked about in part.
std::optional<Question> unfinished(const Labels& labels) {
  for (const auto& answer : labels.answers) {
    const auto is_open = [&](const Word& word) {
      return word.asked == Asked::no && word.label(labels.first_layer()).empty();
    };
    if (answer->is_skipped() || answer->words.size() > longest_question ||
        std::ranges::none_of(answer->words, is_open))
      continue;
    Question question(*answer);
    std::transform(answer->words.begin(), answer->words.end(), question.ask.begin(), is_open);
    for (Word& word : question.sentence.words) word.asked = is_open(word) ? Asked::chosen : word.asked;
    return question;
  }
  return std::nullopt;
}

}  // namespace

Shortlist make_shortlist(const Resources& resources, const Knowledge& knowledge, const Labels& labels,
                         uint32_t sample_words) {
  const Model* model = knowledge.first.thing.get();
  Corpus sample = sample_of(resources, knowledge, labels, sample_words, sentence_budget / 2);
  if (sample.empty()) sample = sample_of(resources, knowledge, labels, 1, longest_question);
  if (sample.empty()) return {};
  const Corpus labelled = corpus_of(labels.answers, labels.first_layer());
  Query query{.budget = std::max(sentence_budget, 2 * sample.view().length(0)),
              .random_seed = sdk::combine(resources.random_seed, labels.change),
              .random_share = random_share,
              .excerpts = false,
              .shortest = least_length,
              .longest = comfortable_length};
  Shortlist list{choose(resources, model, sample, labelled, query)};
  query.budget = word_budget;
  query.single_words = true;
  // Without a model, one word says too little about where the names are.
  if (model != nullptr || !labels.first().has_spans())
    list.words = choose(resources, model, sample, labelled, query);
  return list;
}

std::optional<Question> next_question(const Resources& resources, const Knowledge& knowledge,
                                      const Labels& labels, const Shortlist& shortlist, bool single_words) {
  // Earlier sentences take turns with new ones, so that neither has to wait for all of the others.
  std::optional<Question> question;
  if (labels.started && (labels.change - labels.tags_change) % 2 == 0) question = lacking_layer(labels, false);
  if (!question) question = pick(resources, knowledge, labels, shortlist, single_words);
  if (!question)
    question = pick(resources, knowledge, labels,
                    make_shortlist(resources, knowledge, labels, quick_sample_words), single_words);
  if (!question) question = unfinished(labels);
  if (!question && labels.started) question = lacking_layer(labels, true);
  if (question) add_guesses(resources, knowledge, labels, *question);
  return question;
}

}  // namespace cotag::labelling
