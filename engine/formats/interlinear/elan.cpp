// Reading ELAN's .eaf: the utterances of all speakers, in the order of their times.
#include "engine/formats/interlinear/elan.hpp"

#include <fmt/ranges.h>

#include <tuple>

#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/interlinear/interlinear.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/parsing/parser.hpp"

namespace cotag {
namespace {

constexpr std::string_view elan_root = "ANNOTATION_DOCUMENT";

std::string elan_announcement(const Input& input) {
  return xml_root(input) == elan_root ? "the root of its XML is ANNOTATION_DOCUMENT" : "";
}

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

class ElanParser : public WholeFileParser {
 public:
  ElanParser(Input& input, Builder& builder) : WholeFileParser(input, builder), named_(input, builder) {}

 private:
  struct Turn {
    const ElanAnnotation* annotation;
    const ElanVoice* voice;
  };

  void parse(std::string_view text) override {
    const Xml xml(input_, text, elan_root);
    file_->tiers = read_elan_tiers(input_, xml);
    const std::vector<ElanVoice> voices = choose_elan_voices(input_, file_->tiers, named_);
    describe(voices);
    std::vector<Turn> turns;
    for (const ElanVoice& voice : voices) {
      for (const ElanAnnotation& annotation : voice.utterances->annotations)
        turns.push_back({&annotation, &voice});
    }
    std::ranges::stable_sort(turns, {}, [](const Turn& turn) {
      return std::tuple(turn.annotation->time, turn.voice, turn.annotation->rank);
    });
    std::vector<Utterance> utterances;
    for (const Turn& turn : turns) utterances.push_back(utterance_of(*turn.annotation, *turn.voice));
    keep_for_writing(xml, text);
    builder_.document().original = file_;
    add_utterances(input_, utterances, builder_);
  }

  void describe(const std::vector<ElanVoice>& voices) const {
    std::vector<std::string> texts;
    std::vector<std::string> tags;
    for (const ElanVoice& voice : voices) {
      texts.push_back((voice.words != nullptr ? voice.words : voice.text)->id);
      if (voice.tags != nullptr) tags.push_back(voice.tags->id);
    }
    if (voices.empty()) return;
    const std::string fact =
        "words in " + join(texts, " and ") + (tags.empty() ? "" : ", tags in " + join(tags, " and "));
    input_.add_fact(fact);
    if (input_.options.tiers.empty() && file_->tiers.size() > texts.size() + tags.size())
      input_.note("read with " + fact + ". --tiers names others.");
  }

  const ElanTier* tier_under(const ElanTier* parent, TierRole role) const {
    for (const ElanTier& tier : file_->tiers) {
      if (parent != nullptr && tier.parent == parent && tier.role == role) return &tier;
    }
    return nullptr;
  }

  Utterance utterance_of(const ElanAnnotation& annotation, const ElanVoice& voice) {
    Utterance utterance{"",
                        first_under(annotation, voice.text),
                        first_under(annotation, tier_under(voice.utterances, TierRole::translation)),
                        {},
                        annotation.line};
    if (voice.utterances->role == TierRole::other) utterance.id = annotation.value;
    const ElanTier* lemmas = tier_under(voice.words, TierRole::lemma);
    const ElanTier* glosses = tier_under(voice.words, TierRole::gloss);
    const ElanAnnotation* text = voice.text == voice.utterances ? &annotation : nullptr;
    for (const ElanAnnotation* child : annotation.children) {
      if (child->tier == voice.text && text == nullptr && !child->value.empty()) text = child;
      if (child->tier != voice.words || child->value.empty()) continue;
      Word& word = utterance.words.emplace_back(Word{.form = child->value, .line = child->line});
      word.labels = {{"", one_value_of(*child, voice.tags)},
                     {"lemma", one_value_of(*child, lemmas)},
                     {gloss_column, first_under(*child, glosses)}};
      for (const ElanAnnotation* under : child->children) {
        const std::string layer = under->tier->id.substr(0, under->tier->id.find('@'));
        if (under->tier != voice.tags && is_further_layer(input_, layer))
          word.labels[layer] = one_value_of(*child, under->tier);
      }
      file_->anchors.push_back({child, true});
    }
    if (!utterance.words.empty() || text == nullptr) return utterance;
    file_->anchors.push_back({text, false});
    if (voice.words == nullptr && voice.tags != nullptr)
      split_under_tags(values_under(annotation, voice.tags), utterance);
    return utterance;
  }

  void split_under_tags(const Cluster& values, Utterance& utterance) const {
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

  void keep_for_writing(const Xml& xml, std::string_view text) {
    file_->xml = text;
    file_->had_returns = input_.has_returns;
    file_->had_mark = input_.marked;
    file_->after_tiers = file_->after_constraints = text.rfind(fmt::format("</{}", elan_root));
    for (pugi::xml_node child = xml.root().last_child(); child; child = child.previous_sibling()) {
      if (child.type() != pugi::node_element) continue;
      if (is_among(child.name(), "LICENSE HEADER TIME_ORDER TIER")) break;
      file_->after_tiers = Xml::offset(child);
      if (!is_among(child.name(), "LINGUISTIC_TYPE LOCALE LANGUAGE CONSTRAINT"))
        file_->after_constraints = Xml::offset(child);
    }
    for (const pugi::xml_node child : xml.root().children()) {
      for (const char* name : {"TIER_ID", "LINGUISTIC_TYPE_ID", "STEREOTYPE"})
        file_->names.insert(child.attribute(name).value());
    }
    const pugi::xml_node property =
        xml.root().child("HEADER").find_child_by_attribute("PROPERTY", "NAME", "lastUsedAnnotationId");
    constexpr size_t most_digits = 15;
    const auto note_id = [&](std::string_view digits) {
      const bool is_number = has_only(digits, is_digit) && digits.size() <= most_digits;
      if (is_number) file_->last_id = std::max<uint64_t>(file_->last_id, std::stoull(std::string(digits)));
      return is_number;
    };
    if (note_id(property.child_value()))
      file_->last_id_at = static_cast<size_t>(property.first_child().offset_debug());
    for (const ElanTier& tier : file_->tiers) {
      for (const ElanAnnotation& annotation : tier.annotations) {
        if (annotation.id.starts_with('a')) note_id(std::string_view(annotation.id).substr(1));
      }
    }
  }

  Tiers named_;
  std::shared_ptr<ElanFile> file_ = std::make_shared<ElanFile>();
};

}  // namespace

MakeWriter make_elan_writer;

extern const Format elan_format{
    "eaf", "elan", "eaf", "ELAN", elan_announcement, make_parser<ElanParser>, make_elan_writer};

}  // namespace cotag
