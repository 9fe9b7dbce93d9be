#include "engine/tools/labelling/take_away.hpp"

#include <algorithm>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/layers/boundaries/word_finder.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/stream/writer.hpp"

namespace cotag::labelling {
namespace {

Answer completed(Answer sentence) {
  for (Word& word : sentence.words) {
    for (auto& [layer, guess] : word.guesses) word.labels.try_emplace(layer, std::move(guess.value));
    word.asked = Asked::no;
  }
  return sentence;
}

}  // namespace

std::string model_file(Project& project) {
  return project.full_model(*project.state().labels)->save(project.resources().runtime);
}

std::string labels_file(const Project& project, const std::string& format) {
  const std::shared_ptr<const Labels> labels = project.state().labels;
  const WriteOptions how{
      .format = format, .marks = format_named(format, "--to").name == "conllu", .gathers = true};
  if (labels->count() == 0) fail(Fault::usage, "there are no labels yet. Label a sentence first.");
  return labels_as(how, labels->answers, labels->first_layer());
}

std::string tagged_pool_file(Project& project, const std::string& format) {
  const Resources& resources = project.resources();
  if (!resources.texts.pool_is_whole) {
    fail(Fault::usage,
         "this text is too long for the page, which holds only a sample of it. Download the model, and tag all "
         "of the "
         "text with `cotag tag -m MODEL FILE`.");
  }
  const std::shared_ptr<const Labels> labels = project.state().labels;
  const auto writer = make_writer({.format = format, .gathers = true});
  const std::shared_ptr<const Model> model = project.full_model(*labels);
  const Knowledge knowledge{.first = {model, labels->change}, .later = {model, labels->change}};
  WordFinder finder(resources.runtime.silent(), model->splitting);
  const Corpus& pool = resources.texts.pool;
  std::string bytes;
  for (uint32_t first = 0; first < pool.size(); first += pool.source(first).document->size()) {
    resources.runtime.stop_if_cancelled();
    Document document = *pool.source(first).document;
    // They are the sentences that the person was shown.
    document.keeps_sentences = true;
    finder.split(document);
    std::vector<Question> questions = annotate(resources.runtime.silent(), knowledge, document);
    Document tagged{.tags = Annotation(labels->first_layer()), .file = "the pool"};
    for (uint32_t at = 0; at < questions.size(); ++at) {
      if (const Answer* stored = labels->find(questions[at].sentence.id);
          stored != nullptr && stored->has_labels()) {
        questions[at] = Question(*stored);
        add_guesses(resources, knowledge, *labels, questions[at]);
      }
      if (const Document::Header* header = document.header_at(at)) tagged.begin_document(*header);
      Answer sentence = completed(std::move(questions[at].sentence));
      for (const LayerTags& layer : labels->layers) {
        if (layer.has_spans()) sentence.settle_spans(layer.name);
      }
      sentence.append_to(tagged);
      tagged.details.back().id = tagged.append(document.at(document.details_of(at).id));
    }
    writer->write(tagged, bytes);
  }
  writer->finish(bytes);
  return bytes;
}

}  // namespace cotag::labelling
