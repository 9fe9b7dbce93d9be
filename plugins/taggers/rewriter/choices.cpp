#include "plugins/taggers/rewriter/choices.hpp"

#include <cotag/sdk/fields.hpp>
#include <numeric>
#include <set>

#include "plugins/sdk/learning/feature_rows.hpp"

namespace cotag::rewriter {
namespace {

// Models store keys made of these numbers, so new kinds go at the end.
enum Kind : uint64_t {
  bias,
  whole,
  suffix,
  prefix,
  field,
  field_part,
  class_and_suffix,
  fields_and_suffix,
  new_end,
  casing,
  in_pool,
  likeness,
  result_known,
  result_in_class,
  result_listed,
  pair_listed,
  result_end,
  near,
  near_vector,
  joint,
  word_known,
  word_met,
  pair_met,
  script_words,
  attested
};

// The first field, such as the part of speech.
uint64_t class_of(std::string_view unit) {
  const size_t tab = std::min(unit.find('\t'), unit.size());
  return stable_hash(unit.substr(tab, unit.find('\t', tab + 1) - tab));
}

std::string lowered(Unicode unicode, std::string_view word) {
  return EditScript::in_case(unicode, word, EditScript::Case::lower);
}

}  // namespace

struct Choices::Word {
  std::string lower;
  uint64_t word_class = 0;
  uint64_t capitals = 0;        // its own, and those that it has in the pool
  std::vector<uint64_t> signs;  // each is joined with the script
  std::vector<uint64_t> parts;  // of its fields
  std::vector<float> vector;
  uint32_t times_met = 0;  // in the seed, but for the token at hand
};

Choices::Choices(Unicode unicode, Setup setup)
    : unicode_(unicode), tags_(setup.tags()), vectors_(setup.vectors()) {
  for (Tag tag = 0; tag < tags_.size(); ++tag) {
    const auto& script = scripts_.emplace_back(EditScript::named(tags_.name(tag)));
    // Whatever the case, the same ends are replaced in the same way.
    hashes_.push_back(stable_hash(tags_.name(tag).substr(script ? 1 : 0)));
    by_old_end_[script ? lowered(unicode, script->old_end) : ""].push_back(tag);
  }
}

void Choices::count(uint64_t key) {
  const uint32_t id = known_.intern(key);
  counts_.resize(known_.size());
  ++counts_[id];
}

uint32_t Choices::count_of(uint64_t key) const {
  const uint32_t id = known_.find(key);
  return id == KeyIndex::absent ? 0 : counts_[id];
}

void Choices::count_results(const Training& training) {
  // visit(unit, result) once for each pair.
  const auto each_pair = [&](const Sentences& text, const auto& visit) {
    std::set<std::pair<WordId, Tag>> met;
    for (uint32_t token = 0; token < text.token_count(); ++token) {
      const Tag tag = text.tags()[token];
      if (tag == no_tag || !met.emplace(text.words()[token], tag).second) continue;
      const std::string_view unit = text.spelling(text.words()[token]);
      if (const auto result = result_of(word_of(unit), tag)) visit(unit, stable_hash(*result));
    }
  };
  each_pair(training.labelled(), [&](std::string_view unit, uint64_t result) {
    count(feature_key(result_known, result));
    count(feature_key(result_in_class, result, class_of(unit)));
  });
  const Sentences text = training.labelled();
  for (uint32_t token = 0; token < text.token_count(); ++token) {
    const std::string_view word = word_of(text.spelling(text.words()[token]));
    const auto result = text.tags()[token] == no_tag ? std::nullopt : result_of(word, text.tags()[token]);
    if (!result) continue;
    const uint64_t lower = stable_hash(lowered(unicode_, word));
    const uint64_t pair = feature_key(pair_met, lower, stable_hash(lowered(unicode_, *result)));
    if (count_of(pair) == 0) count(feature_key(script_words, hashes_[text.tags()[token]]));
    count(pair);
    count(feature_key(word_met, lower));
  }
  if (!training.lexicon()) return;
  each_pair(*training.lexicon(), [&](std::string_view unit, uint64_t result) {
    count(feature_key(result_listed, result));
    count(feature_key(pair_listed, stable_hash(lowered(unicode_, word_of(unit))), result));
  });
}

void Choices::save(PayloadWriter& out) const {
  out.put(known_.keys());
  out.put(counts_);
}

void Choices::load(PayloadReader& in) {
  known_ = KeyIndex(in.get_vector<uint64_t>());
  counts_ = in.get_vector<uint32_t>(known_.size());
}

std::optional<std::string> Choices::result_of(std::string_view word, Tag tag) const {
  if (!scripts_[tag]) return std::string(tags_.name(tag));
  return scripts_[tag]->apply(EditScript::in_case(unicode_, word, scripts_[tag]->casing));
}

std::vector<Choice> Choices::of(std::string_view unit, std::string_view own_result) const {
  const std::string_view written = word_of(unit);
  Word word{lowered(unicode_, written), class_of(unit)};
  const std::string title = EditScript::in_case(unicode_, written, EditScript::Case::title);
  std::vector<Choice> choices;
  for (size_t cut = 0; cut <= word.lower.size(); ++cut) {
    const auto found = by_old_end_.find(std::string_view(word.lower).substr(cut));
    if (found == by_old_end_.end()) continue;
    for (const Tag tag : found->second) {
      const auto& script = scripts_[tag];
      const std::optional<std::string> result =
          !script ? std::string(tags_.name(tag))
                  : script->apply(script->casing == EditScript::Case::lower   ? word.lower
                                  : script->casing == EditScript::Case::title ? title
                                                                              : written);
      if (!result) continue;
      const auto same = std::find_if(choices.begin(), choices.end(),
                                     [&](const Choice& each) { return each.result == *result; });
      if (same == choices.end()) {
        choices.push_back({tag, *result});
      } else if (tags_.name(tag).size() < tags_.name(same->tag).size()) {
        same->tag = tag;
      }
    }
  }
  if (choices.size() < 2) return choices;

  Spelling spelling(unicode_);
  spelling.assign(written);
  std::string shape;
  spelling.shape(shape);
  cotag_word_use use{};
  if (vectors_ != nullptr) {
    word.vector.resize(vectors_->dimensions);
    vectors_->lookup(vectors_, written.data(), written.size(), word.vector.data(), &use);
  }
  word.times_met = count_of(feature_key(word_met, stable_hash(word.lower)));
  word.times_met -= !own_result.empty() && word.times_met > 0 ? 1 : 0;
  word.capitals = feature_key(stable_hash(shape),
                              use.inner_count == 0 ? 0 : 1 + 3 * use.inner_capitalized / use.inner_count);
  spelling.assign(word.lower);
  const uint64_t fields = stable_hash(unit.substr(written.size()));
  word.signs = {feature_key(bias),
                feature_key(whole, stable_hash(word.lower)),
                feature_key(whole, stable_hash(word.lower), fields),
                feature_key(field, fields),
                feature_key(casing, stable_hash(shape)),
                feature_key(field, word.word_class, 0),
                feature_key(word_known, word.word_class, std::min<size_t>(spelling.length(), 9))};
  for (size_t length = 1; length <= std::min<size_t>(spelling.length(), 5); ++length) {
    const uint64_t end = stable_hash(spelling.suffix(length));
    word.signs.insert(word.signs.end(),
                      {feature_key(suffix, end), feature_key(class_and_suffix, word.word_class, end)});
    if (length > 3) continue;
    word.signs.insert(word.signs.end(),
                      {feature_key(fields_and_suffix, fields, end),
                       feature_key(prefix, word.word_class, stable_hash(spelling.prefix(length)))});
  }
  each_field(unit, [&](std::string_view /*name*/, std::string_view value) {
    each_part(value, [&](std::string_view part) { word.parts.push_back(stable_hash(part)); });
  });
  for (Choice& choice : choices) {
    add_script_features(word, choice);
    add_result_features(word, choice, choice.result == own_result);
  }
  return choices;
}

void Choices::add_script_features(const Word& word, Choice& choice) const {
  const uint64_t script = hashes_[choice.tag];
  choice.keys.reserve(word.signs.size() + 3 * word.parts.size() + 16);
  for (const uint64_t sign : word.signs) choice.keys.push_back(feature_key(joint, sign, script));
  for (const uint64_t part : word.parts) choice.keys.push_back(feature_key(field_part, part, script));
  if (!scripts_[choice.tag]) return;
  const EditScript& edit = *scripts_[choice.tag];
  const uint64_t start = feature_key(stable_hash(edit.old_start), stable_hash(edit.new_start));
  for (const uint64_t part : word.parts) {
    choice.keys.push_back(feature_key(new_end, 0, part, stable_hash(edit.new_end)));
    choice.keys.push_back(feature_key(new_end, 1, part, start));
  }
  const bool is_lower = choice.result == lowered(unicode_, choice.result);
  choice.keys.push_back(feature_key(casing, word.word_class, word.capitals, is_lower, edit.casing));
  choice.keys.push_back(feature_key(casing, word.word_class, is_lower));
  choice.keys.push_back(feature_key(casing, stable_hash(word.lower), is_lower, 0));
}

void Choices::add_result_features(const Word& word, Choice& choice, bool is_own) const {
  const uint64_t result = stable_hash(choice.result);
  const std::string lower = lowered(unicode_, choice.result);
  const bool same = lower == word.lower;
  const auto add = [&](auto... values) { choice.keys.push_back(feature_key(values...)); };
  const auto others = [&](uint64_t key) {
    return magnitude(count_of(key) - (is_own && count_of(key) > 0 ? 1 : 0), 2);
  };
  // A script that few words take, as a contraction's is, is for those words alone.
  const uint32_t met = count_of(feature_key(pair_met, stable_hash(word.lower), stable_hash(lower)));
  const uint32_t words = count_of(feature_key(script_words, hashes_[choice.tag]));
  const uint32_t met_elsewhere = met - (is_own && met > 0 ? 1 : 0);
  add(attested, same, met_elsewhere > 0, word.times_met > 0,
      magnitude(words - (met > 0 && words > 0 ? 1 : 0), 4));
  if (met_elsewhere == 0 && !same) add(attested, magnitude(words - (met > 0 && words > 0 ? 1 : 0), 3));
  if (word.times_met > 0) add(attested, magnitude(word.times_met, 3), 4 * met_elsewhere / word.times_met);
  const uint32_t in_class = others(feature_key(result_in_class, result, word.word_class));
  add(result_known, same, in_class, others(feature_key(result_known, result)));
  add(result_in_class, same, in_class, word.word_class);
  if (count_of(feature_key(result_listed, result)) > 0) add(result_listed, same);
  choice.listed = count_of(feature_key(pair_listed, stable_hash(word.lower), result)) > 0;
  Spelling spelling(unicode_);
  spelling.assign(lower);
  for (size_t length = 1; length <= 4; ++length)
    add(result_end, word.word_class, length, stable_hash(spelling.suffix(length)));
  add(result_end, word.word_class, std::min<size_t>(spelling.length(), 5));
  if (vectors_ == nullptr || same) return;
  cotag_word_use use{};
  vectors_->lookup(vectors_, lower.data(), lower.size(), nullptr, &use);
  add(in_pool, word.word_class, use.count > 0);
  add(in_pool, magnitude(use.count, 4), std::min<size_t>(spelling.length(), 5), 0);
  if (use.count == 0) return;
  std::vector<float> vector(word.vector.size());
  vectors_->lookup(vectors_, lower.data(), lower.size(), vector.data(), nullptr);
  const float cosine = std::inner_product(vector.begin(), vector.end(), word.vector.begin(), 0.0F);
  add(likeness, static_cast<uint32_t>(std::max(0.0F, 5 * cosine)));
}

Neighbour Choices::neighbour(std::string_view unit) const {
  const std::string_view written = word_of(unit);
  const std::string lower = lowered(unicode_, written);
  Spelling spelling(unicode_);
  spelling.assign(lower);
  Neighbour made{stable_hash(lower), stable_hash(spelling.suffix(2)), stable_hash(spelling.prefix(1)),
                 stable_hash(unit.substr(written.size()))};
  if (vectors_ == nullptr) return made;
  made.vector.resize(vectors_->dimensions);
  vectors_->lookup(vectors_, written.data(), written.size(), made.vector.data(), nullptr);
  return made;
}

void Choices::describe_context(const Neighbour* const* window, std::vector<Feature>& features) {
  // Against that of a plain feature, the weight of a whole vector.
  constexpr float vector_say = 4;
  features.clear();
  for (const int place : {-2, -1, 1, 2}) {
    const Neighbour& each = *window[place];
    features.insert(features.end(), {{feature_key(near, place, 0, each.word)},
                                     {feature_key(near, place, 1, each.ending, each.fields)},
                                     {feature_key(near, place, 2, each.start, each.fields)},
                                     {feature_key(near, place, 3, each.word, window[0]->word)}});
    const float say = vector_say / static_cast<float>(place * place);
    for (size_t axis = 0; axis < each.vector.size(); ++axis)
      features.push_back({feature_key(near_vector, place, axis), say * each.vector[axis]});
  }
}

}  // namespace cotag::rewriter
