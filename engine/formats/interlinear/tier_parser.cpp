// The utterances of all speakers, in the order of their times.
#include <algorithm>
#include <tuple>

#include "engine/core/base/strings.hpp"
#include "engine/formats/interlinear/elan.hpp"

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

Utterance TierParser::utterance_of(const ElanAnnotation& annotation, const ElanVoice& voice,
                                   const std::vector<const ElanAnnotation*>& words) const {
  const ElanTier& tier = *voice.utterances;
  std::string speaker =
      tier.participant.empty() && has(tier.id, '@') ? tier.id.substr(tier.id.find('@') + 1) : tier.participant;
  if (speaker.empty() && voices_.size() > 1) speaker = tier.id;
  const ElanTier* translations = tier_under(&tier, TierRole::translation, voice);
  Utterance utterance{"",
                      first_under(annotation, voice.text),
                      first_under(annotation, translations),
                      {},
                      annotation.line,
                      spoken_by(speaker, annotation.end_time < 0 ? -1 : annotation.time, annotation.end_time)};
  if (tier.role == TierRole::other) utterance.id = annotation.value;
  const ElanTier* lemmas = tier_under(voice.words, TierRole::lemma, voice);
  const ElanTier* glosses = tier_under(voice.words, TierRole::gloss, voice);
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
  }
  if (voice.words == nullptr && voice.tags != nullptr)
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
