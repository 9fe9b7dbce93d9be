// The part of Labels that changes the tags, and undoes that.
#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/limits.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/learning/layers/plan.hpp"
#include "engine/tools/labelling/store/alignment.hpp"
#include "engine/tools/labelling/store/labels.hpp"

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
  if (wanted.layers.empty() || !wanted.layers[0].may_be_first())
    fail(Fault::usage,
         "lemmas and features need tags to go with. Give upos, xpos or names as the first layer.");
  const auto has_line = [&](MorphemeLine line) {
    return layers.contains(std::string(morpheme_layers.at(line)));
  };
  if (has_line(morpheme_line) != has_line(gloss_line) || (has_line(category_line) && !has_line(gloss_line)))
    fail(Fault::usage, "the layers morphemes and gloss go together, and mpos needs them. Give both.");
}

void rename(const std::vector<TagChange::Rename>& renames, const LayerTags& layer, std::string& label) {
  const std::string_view tag = layer.tag_of(label);
  for (const TagChange::Rename& each : renames) {
    if (each.layer != layer.name || each.from != tag || tag.empty()) continue;
    label.replace(label.size() - tag.size(), tag.size(), each.to);
    return;
  }
}

bool has_tag(const LayerTags* layer, std::string_view name) {
  return layer != nullptr && find_layer(layer->tags, name) != nullptr;
}

std::vector<TagChange::Rename> ways_back(const std::vector<TagChange::Rename>& renames,
                                         const std::vector<LayerTags>& before) {
  std::vector<TagChange::Rename> back;
  for (const TagChange::Rename& each : renames) {
    const auto frees_name = [&](const auto& other) {
      return other.layer == each.layer && other.from == each.to;
    };
    if (!has_tag(find_layer(before, each.layer), each.to) || std::ranges::any_of(renames, frees_name))
      back.push_back({each.layer, each.to, each.from});
  }
  return back;
}

}  // namespace

std::string Labels::renamed(const LayerTags& layer, std::string label, uint32_t since) const {
  for (auto each = retaggings_.rbegin(); each != retaggings_.rend(); ++each) {
    if (each->number <= since && each->undone_by > since) rename(each->back, layer, label);
  }
  for (const Retagging& each : retaggings_) {
    if (each.number > since && each.undone_by == 0) rename(each.renames, layer, label);
  }
  return label;
}

Answer Labels::renamed(Answer answer, uint32_t since) const {
  for (Word& word : answer.words) {
    for (auto& [name, label] : word.labels) {
      if (const LayerTags* own = layer(name)) label = renamed(*own, label, since);
    }
  }
  return answer;
}

uint32_t Labels::last_retagging() const {
  const auto found = std::find_if(retaggings_.rbegin(), retaggings_.rend(),
                                  [](const Retagging& each) { return each.undone_by == 0; });
  return found == retaggings_.rend() ? 0 : found->number;
}

void Labels::retag(const TagChange& wanted, Effect& effect) {
  check_layers(wanted);
  if (count() > 0 && wanted.layers[0].name != first_layer())
    fail(Fault::usage, "the labels so far are of the layer {}, so that stays the first. Put others after it.",
         first_layer());
  for (const TagChange::Rename& each : wanted.renames) check_value("the tag", each.to);
  const std::vector<LayerTags>& before = effect.layers.emplace(std::exchange(layers, wanted.layers));
  for (LayerTags& each : layers) {
    const LayerTags* old = find_layer(before, each.name);
    each.since = old == nullptr || (old->is_closed() && old->tags.empty()) ? change : old->since;
    if (old != nullptr && each.layout.empty()) each.layout = old->layout;
  }
  retaggings_.push_back({change, 0, wanted.renames, ways_back(wanted.renames, before)});
  for (auto& answer : answers) {
    Answer changed = renamed(*answer, change - 1);
    check_tags_of(changed);
    if (changed.words == answer->words) continue;
    changed.revision = change;
    effect.answers.push_back({answer, std::make_shared<const Answer>(std::move(changed))});
    answer = effect.answers.back().after;
  }
  tags_change = change;
  count_anew();
}

// Later answers stay, in the old names of their tags, and a tag that they need stays with them.
void Labels::revert_tags(const Effect& effect) {
  if (last_retagging() != effect.number)
    fail(Fault::usage, "the tags have been changed again since. Undo that first.");
  std::ranges::find(retaggings_, effect.number, &Retagging::number)->undone_by = tags_change = change;
  const std::vector<LayerTags> undone = std::exchange(layers, *effect.layers);
  std::unordered_map<uint64_t, const Effect::Replaced*> replaced;
  for (const Effect::Replaced& each : effect.answers) replaced[each.after->id] = &each;
  for (auto& answer : answers) {
    const Effect::Replaced* old = replaced.contains(answer->id) ? replaced[answer->id] : nullptr;
    if (old != nullptr && old->after->given == answer->given) {
      answer = old->before;
      continue;
    }
    if (answer->revision < effect.number) continue;
    Answer changed = renamed(*answer, change - 1);
    // A sentence that was mended since gets back the tags that the mending left alone.
    const std::vector<size_t> same = old != nullptr ? same_words(*answer, *old->after) : std::vector<size_t>();
    for (size_t at = 0; at < same.size(); ++at) {
      for (auto& [name, label] : changed.words[at].labels) {
        if (same[at] != npos && answer->words[at].label(name) == old->after->words[same[at]].label(name))
          label = old->before->words[same[at]].label(name);
      }
    }
    for (LayerTags& each : layers) {
      for (const Word& word : changed.words) {
        if (each.allows(word.label(each.name))) continue;
        const std::string name(each.tag_of(word.label(each.name)));
        const LayerTags* later = find_layer(undone, each.name);
        each.tags.push_back(has_tag(later, name) ? *find_layer(later->tags, name) : TagEntry{name});
      }
    }
    changed.revision = change;
    if (changed.words != answer->words) answer = std::make_shared<const Answer>(std::move(changed));
  }
  count_anew();
}

}  // namespace cotag::labelling
