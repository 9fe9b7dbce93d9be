#include "models.hpp"

#include <algorithm>

#include "json.hpp"
#include "offsets.hpp"

namespace serve {
namespace {

Passage split_by_rules(std::string_view text) {
  // As when a model splits it, each line is a paragraph.
  std::string paragraphs;
  for (const char byte : text) {
    if (byte == '\n') paragraphs += '\n';
    paragraphs += byte != '\n' && space_length({&byte, 1}) > 0 ? ' ' : byte;
  }
  Passage passage;
  if (on_one_line(text).empty()) return passage;
  // The reader's notes are for one who gives it a file.
  const cotag::Context silent;
  const cotag::Corpus corpus = cotag::Corpus::from_bytes(
      silent, paragraphs, {{"format", "text"}, {"encoding", "utf-8"}, {"raw", "true"}});
  for (size_t sentence = 0, token = 0, at = 0; sentence < corpus.size(); ++sentence) {
    for (const size_t end = token + corpus.length(sentence); token < end; ++token) {
      const std::string_view form = corpus.word(token);
      const size_t begin = text.find(form, at);
      if (begin == std::string_view::npos) continue;
      at = begin + form.size();
      passage.words.push_back({std::string(form), begin, at});
    }
    passage.end_sentence();
  }
  return passage;
}

}  // namespace

const Predictor* Models::source_of(const std::string& layer) const {
  const bool is_given = given && find_layer(given->layers(), layer) != nullptr;
  const bool is_learned = learned && find_layer(learned->layers(), layer) != nullptr;
  return is_learned && (!is_given || overtaken.contains(layer)) ? learned.get() : given.get();
}

std::string Models::version() const {
  if (empty()) return "cotag-untrained";
  std::string sources;
  for (const Predictor* model : {given.get(), learned.get()}) {
    for (size_t at = 0; model != nullptr && at < model->layers().size(); ++at) {
      if (source_of(model->layers()[at].name) == model) sources += model->version();
    }
  }
  return "cotag-" + digest_of(sources).substr(0, 8);
}

std::vector<Layer> Models::layers() const {
  std::vector<Layer> all = project_layers;
  for (const Predictor* model : {given.get(), learned.get()}) {
    if (model == nullptr) continue;
    for (const Layer& layer : model->layers()) {
      const auto known = std::ranges::find(all, layer.name, &Layer::name);
      if (known == all.end()) {
        all.push_back(layer);
      } else {
        known->tags.insert(known->tags.end(), layer.tags.begin(), layer.tags.end());
      }
    }
  }
  return all;
}

// `first` has given the passage its columns already.
void Models::complete(Passage& passage, const Predictor* first, bool with_confidence) const {
  std::erase_if(passage.columns, [&](const Column& each) { return source_of(each.layer.name) != first; });
  for (const Predictor* model : {given.get(), learned.get()}) {
    const auto is_its_own = [&](const Layer& layer) { return source_of(layer.name) == model; };
    if (model == nullptr || model == first || std::ranges::none_of(model->layers(), is_its_own)) continue;
    for (Column& column : model->columns_for(passage, with_confidence)) {
      if (is_its_own(column.layer)) passage.columns.push_back(std::move(column));
    }
  }
}

Passage Models::annotate(std::string_view text, bool with_confidence) const {
  if (empty()) return split_by_rules(text);
  // The words are those of the model that gives the first layer.
  const Predictor* first = given ? source_of(given->layers()[0].name) : learned.get();
  Passage passage = first->annotate(text, with_confidence);
  complete(passage, first, with_confidence);
  return passage;
}

void Models::annotate_words(Passage& passage) const { complete(passage, nullptr, true); }

}  // namespace serve
