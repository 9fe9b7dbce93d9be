#include "engine/tools/labelling/store/labels.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/learning/layers/plan.hpp"

namespace cotag::labelling {
namespace {

std::string_view bytes_of_id(const uint64_t& id) { return {reinterpret_cast<const char*>(&id), sizeof id}; }

}  // namespace

const Answer* Labels::find(uint64_t id) const {
  const uint32_t place = places_.find(bytes_of_id(id));
  return place == StringTable::absent ? nullptr : answers[place].get();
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

std::vector<std::string> Labels::late_layers(const Answer& answer) const {
  std::vector<std::string> late;
  for (const LayerTags& each : layers) {
    const auto lacks = [&](const Word& word) {
      return word.labels.contains(first_layer()) && !word.labels.contains(each.name);
    };
    if (each.since > answer.given && !(each.is_closed() && each.tags.empty()) &&
        std::ranges::any_of(answer.words, lacks))
      late.push_back(each.name);
  }
  return late;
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

void Labels::tally(const Answer& answer, int64_t sign) {
  if (!answer.has_labels()) return;
  counts.labels += sign * static_cast<int64_t>(answer.label_count(first_layer()));
  counts.sentences += sign;
  counts.answered += answer.from_seed || answer.from_corpus ? 0 : sign;
  counts.drawn += answer.from_seed || !answer.is_drawn() ? 0 : sign;
  for (const LayerTags& each : layers) {
    auto& uses = counts.uses[each.name];
    if (each.kind == kinds::rewrites) continue;
    for (const Unit& unit : answer.units(each)) {
      for (const std::string& name :
           each.is_closed() ? std::vector{std::string(unit.label)} : split(unit.label, '|')) {
        if ((uses[name] += sign) == 0) uses.erase(name);
      }
    }
  }
}

void Labels::count_anew() {
  counts = {};
  for (const auto& answer : answers) tally(*answer, 1);
}

std::shared_ptr<const Answer> Labels::put(std::shared_ptr<const Answer> answer) {
  check_tags_of(*answer);
  tally(*answer, 1);
  const uint32_t place = places_.intern(bytes_of_id(answer->id));
  std::swap(place == answers.size() ? answers.emplace_back() : answers[place], answer);
  if (answer) tally(*answer, -1);
  return answer;
}

void Labels::remove(const std::vector<uint64_t>& ids) {
  if (ids.empty()) return;
  for (const uint64_t id : ids) {
    std::shared_ptr<const Answer>& answer = answers[places_.find(bytes_of_id(id))];
    tally(*answer, -1);
    answer.reset();
  }
  std::erase(answers, nullptr);
  places_ = StringTable();
  for (const auto& answer : answers) places_.intern(bytes_of_id(answer->id));
}

void Labels::edit(const Edit& wanted, Effect& effect) {
  std::unordered_set<uint64_t> ids;
  for (Answer answer : wanted.answers) {
    answer.revision = answer.given = change;
    const auto stored = std::make_shared<const Answer>(std::move(answer));
    effect.answers.push_back({put(stored), stored});
    ids.insert(stored->id);
  }
  for (const uint64_t id : wanted.removed) {
    if (find(id) == nullptr) continue;
    effect.answers.push_back({answers[places_.find(bytes_of_id(id))], nullptr});
    ids.insert(id);
  }
  if (ids.size() != wanted.answers.size() + wanted.removed.size())
    fail(Fault::usage, "an edit names a sentence twice, or removes one that has no answer.");
  remove(wanted.removed);
  std::vector<Record>& replaced = effect.records.emplace();
  for (Record record : wanted.records) {
    record.given = change;
    record.rank = static_cast<uint32_t>(replaced.size());
    replaced.push_back(records.put(std::move(record)));
  }
  effect.may_be_undone = true;
}

Effect Labels::apply(const Change& next) {
  Effect effect{change = next.number};
  if (const auto* file = std::get_if<KeptFile>(&next.what)) {
    files.push_back(*file);
  } else if (const auto* seed = std::get_if<SeedChange>(&next.what)) {
    seeds.push_back(seed->checksum);
    for (const auto& sentence : seed->sentences) put(sentence);
  } else if (const auto* tags = std::get_if<TagChange>(&next.what)) {
    retag(*tags, effect);
    effect.may_be_undone = started && tags->by_person;
    started = started || tags->by_person;
  } else if (const auto* wanted = std::get_if<Edit>(&next.what)) {
    edit(*wanted, effect);
  } else {
    const auto& answer = std::get<std::shared_ptr<const Answer>>(next.what);
    effect.answers.push_back({put(answer), answer});
    effect.may_be_undone = true;
  }
  if (!next.checks.empty())
    checks.emplace_back(change, std::make_shared<const std::vector<Check>>(next.checks));
  return effect;
}

void Labels::revert(const Effect& effect, uint32_t number) {
  change = number;
  if (effect.layers) return revert_tags(effect);
  std::vector<uint64_t> gone;
  for (const auto& [before, after] : effect.answers) {
    const Answer* stored = find((after ? after : before)->id);
    if ((stored == nullptr ? 0 : stored->given) != (after ? effect.number : 0))
      fail(Fault::usage,
           "that sentence has had another answer since, perhaps in another tab, so it stays. Open it to mend "
           "it.");
    if (before) {
      put(std::make_shared<const Answer>(renamed(*before, effect.number)));
    } else {
      gone.push_back(after->id);
    }
  }
  remove(gone);
  for (size_t at = effect.records ? effect.records->size() : 0; at-- > 0;) {
    if (records.put((*effect.records)[at]).given > effect.number)
      fail(Fault::usage, "that has been changed again since, perhaps in another tab. Undo that first.");
  }
  std::erase_if(checks, [&](const auto& each) { return each.first == effect.number; });
}

}  // namespace cotag::labelling
