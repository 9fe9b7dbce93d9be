#include "engine/tools/labelling/guessing.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "engine/core/layers/annotator.hpp"
#include "engine/tools/labelling/analyses.hpp"
#include "engine/tools/labelling/corpus/dictionary.hpp"

namespace cotag::labelling {
namespace {

// That a word had a label once makes it about as likely as not to have it again.
constexpr float recalled_confidence = 0.5F;
// A guess of the model that is surer than this, about a word that it has learned, stands against such a label.
constexpr float firm_confidence = 0.8F;

// Its label, or else its guess.
const std::string& shown_value(const Word& word, const std::string& layer) {
  const auto guess = word.guesses.find(layer);
  return word.labels.contains(layer) || guess == word.guesses.end() ? word.label(layer) : guess->second.value;
}

// Where the person has given a word another class than was guessed, the layers that read it are guessed anew.
void follow_classes(const Runtime& runtime, const Knowledge& knowledge, const Labels& labels,
                    Sentence& sentence) {
  const std::string& classes = labels.first_layer();
  const auto is_corrected = [&](const Word& word) {
    const auto guess = word.guesses.find(classes);
    return word.labels.contains(classes) && guess != word.guesses.end() &&
           guess->second.value != word.label(classes);
  };
  if (!knowledge.later.thing || labels.first().kind != kinds::tags ||
      std::ranges::none_of(sentence.words, is_corrected))
    return;
  const Model model = joined_model(knowledge);
  Annotator annotator(runtime, model, {.confidence = true, .keep_tags = true});
  Sentence bare = sentence;
  for (Word& word : bare.words) {
    std::erase_if(word.labels, [&](const auto& entry) {
      return entry.first != classes || annotator.labeller().tagset().find(entry.second) == no_tag;
    });
  }
  Document document{.tags = Annotation(classes)};
  bare.append_to(document);
  annotator.annotate_words(document);
  Sentence guessed = Sentence::of(document, 0);
  for (const LayerSpec& layer : labels.plan()) {
    for (size_t at = 0; !layer.reads.empty() && at < sentence.words.size(); ++at) {
      if (!is_corrected(sentence.words[at])) continue;
      sentence.words[at].guesses.erase(layer.name);
      if (!bare.words[at].labels.empty())
        sentence.words[at].guesses.insert(guessed.words[at].guesses.extract(layer.name));
    }
  }
}

// The model may not have learned an entry yet, and learns only those of its first layer.
void follow_dictionary(const Labels& labels, const LayerTags& layer, Sentence& sentence) {
  const Dictionary dictionary(labels, layer);
  for (Word& word : sentence.words) {
    const Dictionary::Values* values = dictionary.find(word.form);
    const auto guess = word.guesses.find(layer.name);
    const bool fits = guess != word.guesses.end() && dictionary.allows(word.form, guess->second.value);
    if (values == nullptr && !fits) word.guesses.erase(layer.name);
    if (values == nullptr) continue;
    if (!fits) word.guesses[layer.name] = {dictionary.label_of(values->front()), 0};
    if (values->size() == 1) word.guesses[layer.name].confidence = 1;
  }
}

// Guesses that words and names have the labels that they last had.
class Recall {
 public:
  Recall(Question& question, const Labels& labels, const Model* model)
      : question_(question), labels_(labels), plan_(labels.plan()), model_(model) {
    for (uint32_t at = 0; at < question.sentence.words.size(); ++at)
      places_.emplace(question.sentence.words[at].form, at);
  }

  void from(const Answer& answer, const LayerTags& layer, bool is_lexicon) {
    const auto occurs = [&](const Word& word) { return places_.contains(word.form); };
    if (std::none_of(answer.words.begin(), answer.words.end(), occurs)) return;
    for (const Unit& unit : answer.units(layer)) {
      if (layer.has_spans() && unit.label == "O") continue;
      const auto [first, last] = places_.equal_range(answer.words[unit.first].form);
      for (auto place = first; place != last; ++place) {
        if (!fits(answer, unit, place->second, layer)) continue;
        for (uint32_t at = unit.first; at < unit.end; ++at) {
          const std::string& label = answer.words[at].label(layer.name);
          Guess& guess = question_.sentence.words[place->second + at - unit.first].guesses[layer.name];
          if (guess.value != label)
            guess = {is_lexicon ? labels_.renamed(layer, label) : label, recalled_confidence};
        }
      }
    }
  }

 private:
  bool fits(const Answer& answer, const Unit& unit, uint32_t place, const LayerTags& layer) const {
    const std::vector<Word>& words = question_.sentence.words;
    // One common word, as `of` is, does not speak against a whole name.
    bool is_known = true;
    for (uint32_t at = unit.first; at < unit.end; ++at, ++place) {
      if (place == words.size() || words[place].form != answer.words[at].form) return false;
      if (const std::vector<std::string>& reads = find_layer(plan_, layer.name)->reads; !reads.empty()) {
        const std::string& word_class = shown_value(words[place], reads[0]);
        if (!word_class.empty() && word_class != answer.words[at].label(reads[0])) return false;
      }
      const auto guess = words[place].guesses.find(layer.name);
      is_known = is_known && guess != words[place].guesses.end();
      if (guess == words[place].guesses.end()) continue;
      // One name does not cut into another.
      if (layer.has_spans() && guess->second.value != "O") return false;
      is_known = is_known && guess->second.confidence > firm_confidence && model_ != nullptr &&
                 model_->known_words.find(words[place].form) != StringTable::absent;
    }
    return !is_known;
  }

  Question& question_;
  const Labels& labels_;
  std::vector<LayerSpec> plan_;
  const Model* model_;
  std::unordered_multimap<std::string_view, uint32_t> places_;
};

}  // namespace

Model joined_model(const Knowledge& knowledge) {
  Model model{.layers = (knowledge.later.thing ? knowledge.later : knowledge.first).thing->layers};
  model.layers[0] = knowledge.first.thing->layers[0];
  return model;
}

std::vector<Document> split_text(const Runtime& runtime, const Knowledge& knowledge, std::string text,
                                 bool line_for_line, std::vector<float>* confidences) {
  // Where the pool is split already, no splitting is learned.
  const Splitting none{knowledge.first.thing ? knowledge.first.thing->token_habits : ""};
  const Splitting& splitting = knowledge.splitting.thing ? *knowledge.splitting.thing : none;
  const ReadOptions how{.expect = Expect::text,
                        .format = "text",
                        .encoding = "utf-8",
                        .tokenization = Tokenization::raw,
                        .token_habits = splitting.token_habits,
                        .line_for_line = line_for_line,
                        .patient = true};
  const auto reader = open_reader_on_bytes(runtime, "the text", std::move(text), how);
  WordFinder finder(runtime, splitting.layers, confidences != nullptr);
  std::vector<Document> documents;
  for (Document document; reader->next(document);) {
    finder.split(documents.emplace_back(document));
    if (confidences != nullptr)
      confidences->insert(confidences->end(), finder.confidences().begin(), finder.confidences().end());
  }
  return documents;
}

std::vector<Question> annotate(const Runtime& runtime, const Knowledge& knowledge, Document document) {
  if (knowledge.first.thing)
    Annotator(runtime, joined_model(knowledge), {.confidence = true}).annotate_words(document);
  std::vector<Question> questions;
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence)
    questions.emplace_back(document, sentence);
  return questions;
}

void add_guesses(const Resources& resources, const Knowledge& knowledge, const Labels& labels,
                 Question& question) {
  const Model* model = knowledge.first.thing.get();
  if (model != nullptr) {
    const Runtime runtime = resources.runtime.silent().with_threads(1);
    Document document;
    question.sentence.append_to(document);
    const Question guessed = annotate(runtime, knowledge, std::move(document)).at(0);
    for (size_t at = 0; at < question.ask.size(); ++at)
      question.sentence.words[at].guesses = guessed.sentence.words[at].guesses;
    follow_classes(runtime, knowledge, labels, question.sentence);
    add_analyses(runtime, joined_model(knowledge), question);
  }
  // The model may be from before a tag was renamed.
  const auto drop_strangers = [&] {
    for (Word& word : question.sentence.words) {
      std::erase_if(word.guesses, [&](const auto& entry) {
        const LayerTags* layer = labels.layer(entry.first);
        return layer == nullptr || !layer->allows(entry.second.value);
      });
    }
  };
  drop_strangers();
  Recall recall(question, labels, model);
  for (const LayerTags& layer : labels.layers) {
    const bool is_learned =
        model != nullptr && std::ranges::any_of(question.sentence.words, [&](const Word& word) {
          return word.guesses.contains(layer.name);
        });
    // A tagger trusts a list of names only as far as the labels bear it out, and a few cannot.
    if ((!is_learned || layer.has_spans()) && layer.name == resources.texts.lexicon_layer) {
      for (const auto& entry : resources.texts.lexicon) recall.from(*entry, layer, true);
    }
    const uint32_t learned =
        layer.name == labels.first_layer() ? knowledge.first.change : knowledge.later.change;
    for (const auto& answer : labels.answers) {
      if (!is_learned || answer->revision > learned) recall.from(*answer, layer, false);
    }
    follow_dictionary(labels, layer, question.sentence);
  }
  drop_strangers();
}

}  // namespace cotag::labelling
