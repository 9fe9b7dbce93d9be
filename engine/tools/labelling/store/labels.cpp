#include "engine/tools/labelling/store/labels.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/limits.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/stream/reader.hpp"
#include "engine/learning/layers/plan.hpp"

namespace cotag::labelling {
namespace {

void check_layers(const TagChange& wanted) {
  std::set<std::string> layers;
  for (const LayerTags& layer : wanted.layers) {
    check_value("the layer", layer.name);
    const std::vector<LayerSpec> read = LayerChoice::parse(layer.name + ":" + layer.kind).named;
    if (read.size() != 1 || read[0].name != layer.name || layer.name.find_first_of("=| ") != npos ||
        !layers.insert(layer.name).second)
      fail(Fault::usage,
           "{} cannot be a layer of the kind {}, or stands twice. Name it by one word, and give it tags, "
           "spans, bundles or rewrites.",
           shown(layer.name), shown(layer.kind));
    if (wanted.by_person && layer.is_closed() && layer.tags.empty())
      fail(Fault::usage, "there is no tag to label with. Give at least one.");
    if (layer.tags.size() >= limits::tags / 2)
      fail(Fault::usage, "{} tags are too many. Give fewer than {}.", layer.tags.size(), limits::tags / 2);
    std::set<std::string> names;
    for (const TagEntry& tag : layer.tags) {
      check_value("the tag", tag.name);
      if (!names.insert(tag.name).second)
        fail(Fault::usage, "the tag {} stands twice. Give it once.", shown(tag.name));
      const bool misread = layer.has_spans() ? has(tag.name, '|') || tag.name == "O" : tag.name == "_";
      if (misread)
        fail(Fault::usage, "a file could not tell the tag {} from no tag. Name it otherwise.", shown(tag.name));
    }
  }
  if (wanted.layers.empty() || !wanted.layers[0].is_closed())
    fail(Fault::usage,
         "lemmas and features need tags to go with. Give upos, xpos or names as the first layer.");
}

void rename(const std::vector<TagChange::Rename>& renames, const LayerTags& layer, std::string& label) {
  const std::string_view tag = layer.tag_of(label);
  for (const TagChange::Rename& each : renames) {
    if (each.layer != layer.name || each.from != tag || tag.empty()) continue;
    label.replace(label.size() - tag.size(), tag.size(), each.to);
    return;
  }
}

}  // namespace

const Answer* Labels::find(uint64_t id) const {
  const auto found = places_.find(id);
  return found == places_.end() ? nullptr : answers[found->second].get();
}

const LayerTags* Labels::layer(const std::string& name) const {
  const auto found =
      std::find_if(layers.begin(), layers.end(), [&](const LayerTags& each) { return each.name == name; });
  return found == layers.end() ? nullptr : &*found;
}

const LayerTags& Labels::first() const {
  static const LayerTags none;
  return layers.empty() ? none : layers[0];
}

std::vector<LayerSpec> Labels::plan() const {
  std::vector<LayerSpec> plan(layers.begin(), layers.end());
  std::stable_sort(plan.begin() + (plan.empty() ? 0 : 1), plan.end(),
                   [](const LayerSpec& one, const LayerSpec& other) {
                     return known_rank(one.name) < known_rank(other.name);
                   });
  link_layers(plan);
  return plan;
}

size_t Labels::count() const {
  size_t count = 0;
  for (const auto& answer : answers) count += answer->label_count(first_layer());
  return count;
}

std::string Labels::renamed(const LayerTags& layer, std::string label) const {
  for (const auto& renames : renames_) rename(renames, layer, label);
  return label;
}

void Labels::check_tags_of(const Answer& answer) const {
  for (const LayerTags& layer : layers) {
    for (const Word& word : answer.words) {
      if (layer.allows(word.label(layer.name))) continue;
      fail(Fault::usage,
           "the word {} has the tag {}, which would not be among the project's. Keep that tag, or merge it "
           "into another.",
           shown(word.form), shown(layer.tag_of(word.label(layer.name))));
    }
  }
}

void Labels::put(std::shared_ptr<const Answer> answer) {
  check_tags_of(*answer);
  const auto [place, is_new] = places_.emplace(answer->id, answers.size());
  (is_new ? answers.emplace_back() : answers[place->second]) = std::move(answer);
}

void Labels::retag(const TagChange& wanted) {
  check_layers(wanted);
  if (count() > 0 && wanted.layers[0].name != first_layer())
    fail(Fault::usage, "the labels so far are of the layer {}, so that stays the first. Put others after it.",
         first_layer());
  layers = wanted.layers;
  for (const TagChange::Rename& each : wanted.renames) check_value("the tag", each.to);
  for (auto& answer : answers) {
    Answer changed = *answer;
    for (const LayerTags& layer : layers) {
      for (Word& word : changed.words) {
        if (word.labels.contains(layer.name)) rename(wanted.renames, layer, word.labels[layer.name]);
      }
    }
    check_tags_of(changed);
    changed.revision = change;
    if (changed.words != answer->words) answer = std::make_shared<const Answer>(std::move(changed));
  }
  renames_.push_back(wanted.renames);
}

void Labels::apply(const Change& next) {
  change = next.number;
  can_undo = false;
  if (const auto* file = std::get_if<KeptFile>(&next.what)) {
    files.push_back(*file);
  } else if (const auto* seed = std::get_if<SeedChange>(&next.what)) {
    seeds.push_back(seed->checksum);
    for (const auto& sentence : seed->sentences) put(sentence);
  } else if (const auto* tags = std::get_if<TagChange>(&next.what)) {
    retag(*tags);
    can_undo = started && tags->by_person;
    started = started || tags->by_person;
  } else {
    put(std::get<std::shared_ptr<const Answer>>(next.what));
    can_undo = true;
  }
}

std::string labels_as(const WriteOptions& how, const Answers& answers, const std::string& layer) {
  Document document{.tags = Annotation(layer), .file = "labels.conllu"};
  for (const auto& answer : answers) {
    if (!answer->has_labels()) continue;
    Sentence sentence = *answer;
    for (Word& word : sentence.words) {
      if (word.labels.empty()) word.asked = Asked::no;
      if (how.marks && !word.unsure.empty())
        word.labels["Unsure"] = join({word.unsure.begin(), word.unsure.end()}, ",");
    }
    sentence.append_to(document);
    document.details.back().id = document.append(fmt::format("{:016x}", answer->id));
  }
  std::string bytes;
  const auto writer = make_writer(how);
  writer->write(document, bytes);
  writer->finish(bytes);
  return bytes;
}

Corpus corpus_of(const Answers& answers, const std::string& layer) {
  const auto document = std::make_shared<Document>(Document{.tags = Annotation(layer)});
  for (const auto& answer : answers) {
    if (answer->label_count(layer) > 0) answer->append_to(*document);
  }
  Corpus corpus;
  corpus.set_name("the labels");
  append_document(document, corpus);
  return corpus;
}

std::string token_habits_of(const Answers& answers) {
  Corpus whole;
  for (const auto& answer : answers) {
    if (!answer->is_whole() || !answer->has_labels()) continue;
    for (const Word& word : answer->words) whole.add_word(word.form);
    whole.end_sentence();
  }
  return whole.empty() ? "" : learn_token_habits(whole);
}

}  // namespace cotag::labelling
