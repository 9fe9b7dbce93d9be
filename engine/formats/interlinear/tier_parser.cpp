// The utterances of all speakers, in the order of their times.
#include <algorithm>
#include <tuple>

#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/formats/interlinear/elan.hpp"
#include "engine/formats/interlinear/morphs.hpp"

namespace cotag {
namespace {

// The annotations of a tier that lie anywhere under this one, without those under an affix.
void collect_under(const ElanAnnotation& above, const ElanTier& tier, Cluster& values) {
  if (above.tier == &tier && !above.value.empty()) values.push_back(above.value);
  for (const ElanAnnotation* child : above.children) {
    if (tier.is_within(*child->tier) && (child->tier == &tier || !is_affix(child->value)))
      collect_under(*child, tier, values);
  }
}

Cluster values_under(const ElanAnnotation& above, const ElanTier* tier) {
  Cluster values;
  if (tier != nullptr) collect_under(above, *tier, values);
  return values;
}

std::string first_under(const ElanAnnotation& above, const ElanTier* tier) {
  const Cluster values = values_under(above, tier);
  return values.empty() ? "" : std::string(values[0]);
}

// Several tags are those of a word's morphemes, or else analyses between which nobody has chosen.
std::string one_value_of(const ElanAnnotation& word, const ElanTier* tier) {
  const Cluster values = values_under(word, tier);
  if (values.empty()) return "";
  const bool in_doubt = (tier->subdivides || tier->parent->role == TierRole::lemma) &&
                        std::ranges::count(values, values[0]) != std::ssize(values) &&
                        std::ranges::none_of(values, is_affix);
  return in_doubt ? "" : std::string(tag_of_stem(values, {}));
}

// The glosses are under each morpheme, or beside the morphemes.
MorphemeLines lines_under(const ElanAnnotation& word, const std::array<const ElanTier*, 3>& tiers) {
  const auto own_values = [](const ElanAnnotation& above, const ElanTier* tier) {
    Cluster values;
    for (const ElanAnnotation* child : above.children) {
      if (child->tier == tier && !child->value.empty()) values.push_back(child->value);
    }
    return values;
  };
  std::array<Cluster, 3> items;
  for (size_t line = 0; line < items.size(); ++line) items.at(line) = own_values(word, tiers.at(line));
  for (const ElanAnnotation* morph : word.children) {
    for (size_t line = gloss_line;
         morph->tier == tiers[morpheme_line] && !morph->value.empty() && line < items.size(); ++line) {
      if (tiers.at(line) == nullptr || tiers.at(line)->parent != morph->tier) continue;
      const Cluster values = own_values(*morph, tiers.at(line));
      items.at(line).push_back(values.empty() ? "" : values[0]);
    }
  }
  return joined_lines(items, tiers[morpheme_line] != nullptr && tiers[morpheme_line]->subdivides);
}

// Each tier has one annotation for the whole utterance, as lines of Toolbox have.
void split_under_morphemes(const Input& input, const ElanAnnotation& whole,
                           const std::array<const ElanTier*, 3>& tiers, Utterance& utterance) {
  const Cluster words = split_at_blanks(utterance.text);
  std::array<std::string, 2> lines;
  std::array<std::optional<std::vector<Cluster>>, 2> items;
  for (size_t line = 0; line < lines.size(); ++line) {
    lines.at(line) = first_under(whole, tiers.at(line));
    items.at(line) = clusters_under({utterance.text}, {lines.at(line)});
  }
  if (!items[morpheme_line] || !items[gloss_line])
    input.flaw(utterance.line,
               "this text and its morphemes or glosses differ in number, so those are read as unknown. Give "
               "one for each word.");
  for (size_t at = 0; at < words.size(); ++at) {
    Word word{.form = std::string(words[at]), .line = utterance.line};
    const auto own = [&](size_t line) { return items.at(line) ? (*items.at(line))[at] : Cluster(); };
    set_lines(joined_lines({own(morpheme_line), own(gloss_line), Cluster()}), word);
    add_written_word(std::move(word), utterance);
  }
}

}  // namespace

const ElanAnnotation* text_under(const ElanAnnotation& utterance, const ElanVoice& voice) {
  if (voice.text == voice.utterances) return utterance.value.empty() ? nullptr : &utterance;
  const auto found = std::ranges::find_if(utterance.children, [&](const auto* child) {
    return child->tier == voice.text && !child->value.empty();
  });
  return found == utterance.children.end() ? nullptr : *found;
}

std::vector<const ElanAnnotation*> words_under(const ElanAnnotation& utterance, const ElanVoice& voice) {
  std::vector<const ElanAnnotation*> words;
  std::ranges::copy_if(utterance.children, std::back_inserter(words),
                       [&](const auto* child) { return child->tier == voice.words && !child->value.empty(); });
  return words;
}

void TierParser::begin_turns() {
  link_by_time(input_, *tiers_);
  voices_ = choose_elan_voices(input_, *tiers_, named_);
  describe();
  std::vector<std::string_view> unsplit;
  for (size_t index = 0; index < voices_.size(); ++index) {
    const ElanVoice& voice = voices_[index];
    for (const ElanAnnotation& annotation : voice.utterances->annotations) {
      turns_.emplace_back(&annotation, index);
      const ElanAnnotation* text = text_under(annotation, voice);
      const bool is_split =
          voice.words == nullptr ? voice.tags != nullptr : !words_under(annotation, voice).empty();
      if (text != nullptr && !is_split) unsplit.emplace_back(text->value);
    }
  }
  std::ranges::stable_sort(
      turns_, {}, [](const auto& turn) { return std::tuple(turn.first->time, turn.second, turn.first->rank); });
  utterances_.look_at(unsplit);
}

bool TierParser::add_more() {
  if (next_ == turns_.size()) return false;
  const auto [annotation, voice] = turns_[next_++];
  const std::vector<const ElanAnnotation*> words = words_under(*annotation, voices_[voice]);
  const Utterance utterance = utterance_of(*annotation, voices_[voice], words);
  utterances_.add(utterance, annotator(voice, *annotation, words));
  return true;
}

void TierParser::describe() const {
  std::vector<std::string> texts;
  std::vector<std::string> tags;
  for (const ElanVoice& voice : voices_) {
    texts.push_back((voice.words != nullptr ? voice.words : voice.text)->id);
    if (voice.tags != nullptr) tags.push_back(voice.tags->id);
  }
  if (voices_.empty()) return;
  const std::string fact =
      "words in " + join(texts, " and ") + (tags.empty() ? "" : ", tags in " + join(tags, " and "));
  input_.add_fact(fact);
  if (input_.options.tiers.empty() && tiers_->size() > texts.size() + tags.size())
    input_.note("read with " + fact + ". --tiers names others.");
}

const ElanTier* TierParser::tier_under(const ElanTier* parent, TierRole role, const ElanVoice& voice) const {
  const bool takes_own = voice.tags != nullptr && voice.tags->is_own();
  for (const ElanTier& tier : *tiers_) {
    if (parent != nullptr && tier.parent == parent && tier.role == role && (takes_own || !tier.is_own()))
      return &tier;
  }
  return nullptr;
}

std::array<const ElanTier*, 3> TierParser::morpheme_tiers(const ElanTier* above) const {
  const auto find = [&](const ElanTier* parent, const std::string& name, TierRole role) -> const ElanTier* {
    for (const ElanTier& tier : *tiers_) {
      // cotag's own tiers are guesses, unless their morphemes have been named.
      const bool is_usual =
          tier.role == role && (!tier.is_own() || (parent != nullptr && parent->is_own() && parent != above));
      const bool fits =
          name.empty() ? is_usual : tier.id == name || tier.id.substr(0, tier.id.find('@')) == name;
      if (parent != nullptr && tier.parent == parent && fits) return &tier;
    }
    return nullptr;
  };
  const ElanTier* morphemes = find(above, named_.morphemes, TierRole::morphemes);
  const ElanTier* glosses = find(morphemes, named_.gloss, TierRole::gloss);
  if (glosses == nullptr && morphemes != nullptr) glosses = find(above, named_.gloss, TierRole::gloss);
  return {morphemes, glosses, find(morphemes, "", TierRole::tags)};
}

Utterance TierParser::utterance_of(const ElanAnnotation& annotation, const ElanVoice& voice,
                                   const std::vector<const ElanAnnotation*>& words) const {
  const ElanTier& tier = *voice.utterances;
  std::string speaker =
      tier.participant.empty() && has(tier.id, '@') ? tier.id.substr(tier.id.find('@') + 1) : tier.participant;
  if (speaker.empty() && voices_.size() > 1) speaker = tier.id;
  const ElanTier* translations = tier_under(&tier, TierRole::translation, voice);
  for (const ElanTier& each : *tiers_) {
    if (each.parent == &tier && each.id.substr(0, each.id.find('@')) == named_.translation)
      translations = &each;
  }
  Utterance utterance{"",
                      first_under(annotation, voice.text),
                      first_under(annotation, translations),
                      {},
                      annotation.line,
                      spoken_by(speaker, annotation.end_time < 0 ? -1 : annotation.time, annotation.end_time)};
  if (tier.role == TierRole::other) utterance.id = annotation.value;
  const ElanTier* lemmas = tier_under(voice.words, TierRole::lemma, voice);
  const ElanTier* glosses = tier_under(voice.words, TierRole::gloss, voice);
  const auto lines = morpheme_tiers(voice.words != nullptr ? voice.words : &tier);
  const bool has_morphemes = reads_morphemes(input_, lines[morpheme_line] != nullptr);
  for (const ElanAnnotation* child : words) {
    Word& word = utterance.words.emplace_back(Word{.form = child->value, .line = child->line});
    word.labels = {{"", one_value_of(*child, voice.tags)},
                   {"lemma", one_value_of(*child, lemmas)},
                   {gloss_column, first_under(*child, glosses)}};
    for (const ElanAnnotation* under : child->children) {
      const bool is_own = under->tier->is_own();
      const std::string layer =
          under->tier->id.substr(0, under->tier->id.find('@')).substr(is_own ? own_tier_prefix.size() : 0);
      const bool is_wanted = is_own ? voice.tags != nullptr && voice.tags->is_own() && layer != "confidence"
                                    : is_further_layer(input_, layer);
      if (under->tier != voice.tags && is_wanted && !layer.empty())
        word.labels[layer] = one_value_of(*child, under->tier);
    }
    if (has_morphemes) set_lines(lines_under(*child, lines), word);
  }
  if (voice.words == nullptr && has_morphemes && lines[morpheme_line] != nullptr &&
      !contains(input_.options.layers, "all"))
    split_under_morphemes(input_, annotation, lines, utterance);
  else if (voice.words == nullptr && voice.tags != nullptr)
    split_under_tags(values_under(annotation, voice.tags), utterance);
  return utterance;
}

void TierParser::split_under_tags(const Cluster& values, Utterance& utterance) const {
  const std::string line = fmt::to_string(fmt::join(values, " "));
  const Cluster words = split_at_blanks(utterance.text);
  const auto tags = clusters_under({utterance.text}, {line});
  if (!tags && !input_.expects_text())
    input_.flaw(
        utterance.line,
        "this text and its tags differ in number, so the tags are read as unknown. Give one for each word.");
  for (size_t word = 0; word < words.size(); ++word) {
    add_written_word({.form = std::string(words[word]),
                      .labels = {{"", std::string(tags ? tag_of_stem((*tags)[word], {}) : "")}},
                      .line = utterance.line},
                     utterance);
  }
}

}  // namespace cotag
