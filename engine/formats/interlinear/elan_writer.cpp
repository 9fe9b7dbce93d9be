#include "engine/formats/interlinear/elan_writer.hpp"

#include <algorithm>

#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/formats/interlinear/morphs.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {
namespace {

// Whole lines go before the line of an element, if nothing else is on it.
size_t line_start(const Xml& xml, size_t offset) {
  return offset - std::max<size_t>(xml.indent(offset).size(), 1) + 1;
}

// 0 for anything else.
uint64_t counter_in(std::string_view digits) {
  constexpr size_t most_digits = 15;
  return has_only(digits, is_digit) && digits.size() <= most_digits ? std::stoull(std::string(digits)) : 0;
}

uint64_t number_of_id(std::string_view id) { return id.starts_with('a') ? counter_in(id.substr(1)) : 0; }

// Empty unless each has one.
std::string items_with_tabs(const std::vector<Morph>& morphs, size_t line) {
  std::vector<std::string> items;
  for (const Morph& morph : morphs) {
    if (items.emplace_back(morph.items.at(line)).empty()) return "";
  }
  return join(items, "\t");
}

}  // namespace

ElanWriter::ElanWriter(const Input& input, const Xml& xml, std::shared_ptr<const std::deque<ElanTier>> tiers,
                       const std::vector<ElanVoice>& voices)
    : tiers_(std::move(tiers)) {
  const std::vector<pugi::xml_node> replaced = tiers_to_replace(input, xml);
  for (const pugi::xml_node tier : replaced) {
    const size_t end = xml.last_tag(tier).end;
    replaced_.emplace_back(line_start(xml, Xml::offset(tier)), end + (xml.text()[end] == '\n' ? 1 : 0));
  }
  for (const pugi::xml_node child : xml.root().children()) {
    for (const char* name : {"TIER_ID", "LINGUISTIC_TYPE_ID", "STEREOTYPE"}) {
      if (!contains(replaced, child)) names_.insert(child.attribute(name).value());
    }
  }
  find_places(xml);
  find_last_id(xml, replaced);
  for (const ElanVoice& voice : voices) {
    const auto lacks_words = [&](const ElanAnnotation& each) {
      return text_under(each, voice) != nullptr && words_under(each, voice).empty();
    };
    speakers_.push_back({voice, std::ranges::any_of(voice.utterances->annotations, lacks_words)});
  }
}

void ElanWriter::find_places(const Xml& xml) {
  after_tiers_ = after_constraints_ = line_start(xml, xml.last_tag(xml.root()).begin);
  for (pugi::xml_node child = xml.root().last_child(); child; child = child.previous_sibling()) {
    if (child.type() != pugi::node_element) continue;
    if (is_among(child.name(), "LICENSE HEADER TIME_ORDER TIER")) break;
    after_tiers_ = line_start(xml, Xml::offset(child));
    if (!is_among(child.name(), "LINGUISTIC_TYPE LOCALE LANGUAGE CONSTRAINT"))
      after_constraints_ = after_tiers_;
  }
}

// The numbers of the tiers that are replaced serve again.
void ElanWriter::find_last_id(const Xml& xml, const std::vector<pugi::xml_node>& replaced) {
  const pugi::xml_node property =
      xml.root().child("HEADER").find_child_by_attribute("PROPERTY", "NAME", "lastUsedAnnotationId");
  last_id_ = counter_in(property.child_value());
  if (has_only(property.child_value(), is_digit))
    last_id_place_ = {xml.tag_from(Xml::offset(property)).end, xml.last_tag(property).begin};
  for (const pugi::xml_node tier : replaced) {
    const uint64_t first =
        number_of_id(tier.child("ANNOTATION").first_child().attribute("ANNOTATION_ID").value());
    if (first > 0) last_id_ = std::min(last_id_, first - 1);
  }
  for (const ElanTier& tier : *tiers_) {
    for (const ElanAnnotation& annotation : tier.annotations)
      last_id_ = std::max(last_id_, number_of_id(annotation.id));
  }
}

void ElanWriter::add(size_t voice, const ElanAnnotation& utterance,
                     const std::vector<const ElanAnnotation*>& given, const PieceWords& words) {
  Speaker& speaker = speakers_[voice];
  const ElanAnnotation* whole =
      speaker.voice.words == nullptr ? text_under(utterance, speaker.voice) : &utterance;
  const TagColumns& columns = words.columns;
  const GuessedLines guessed(words);
  speaker.has_morphemes = guessed.line(morpheme_line) != nullptr;
  for (uint32_t word = words.first; word < words.end; ++word) {
    const auto set = [&](const std::string& layer, std::string_view value) {
      if (value.empty() || (value == no_value && layer != "words")) return;
      Annotation* values = find_layer(speaker.layers, layer);
      (values != nullptr ? *values : speaker.layers.emplace_back(layer)).set(speaker.parents.size(), value);
    };
    if (speaker.needs_words) set("words", words.document.word(word));
    if (columns.is_retagged() || words.layers.empty()) set("tags", columns.tags()[word]);
    if (columns.has_confidences()) set("confidence", columns.confidence(word));
    for (const PieceWords::Layer& layer : std::span(words.layers).subspan(columns.is_retagged() ? 1 : 0)) {
      const bool is_cut = speaker.has_morphemes && layer.values->kind == kinds::morphemes;
      set(layer.name, is_cut ? items_with_tabs(guessed.morphs(word), index_in(morpheme_layers, layer.name))
                             : std::string((*layer.values)[word]));
    }
    speaker.parents.push_back(speaker.needs_words ? whole : given.at(word - words.first));
  }
}

std::string ElanWriter::unused_name(const std::string& stem, const std::string& ending) {
  std::string name = stem + ending;
  for (size_t number = 2; !names_.insert(name).second; ++number)
    name = fmt::format("{}-{}{}", stem, number, ending);
  return name;
}

void ElanWriter::write_annotation(const std::string& parent, bool follows, std::string_view value,
                                  Splice& splice) {
  ++last_id_;
  splice.add(fmt::format(
      "        <ANNOTATION>\n"
      "            <REF_ANNOTATION ANNOTATION_ID=\"a{}\" ANNOTATION_REF=\"{}\"{}>\n"
      "                <ANNOTATION_VALUE>{}</ANNOTATION_VALUE>\n"
      "            </REF_ANNOTATION>\n"
      "        </ANNOTATION>\n",
      last_id_, escaped_for_xml(parent),
      follows ? fmt::format(" PREVIOUS_ANNOTATION=\"a{}\"", last_id_ - 1) : "", escaped_for_xml(value)));
}

void ElanWriter::write_tiers(const Speaker& speaker, const PieceWords& words, Splice& splice) {
  if (speaker.parents.empty()) return;
  const ElanTier& above = *speaker.parents[0]->tier;
  const std::string ending = '@' + above.id.substr(above.id.find('@') + 1);
  const std::string participant =
      above.participant.empty() ? "" : " PARTICIPANT=\"" + escaped_for_xml(above.participant) + '"';
  std::string parent = above.id;
  const uint64_t first_word = last_id_ + 1;
  std::string morpheme_tier;
  std::vector<uint64_t> first_morphs(speaker.parents.size());
  for (const Annotation& layer : speaker.layers) {
    const bool of_words = speaker.needs_words && &layer == &speaker.layers[0];
    const size_t line = speaker.has_morphemes ? index_in(morpheme_layers, layer.name) : npos;
    const bool is_under_morphs = line != npos && line != morpheme_line;
    const std::string id = unused_name(std::string(own_tier_prefix) + layer.name, ending);
    words.columns.note(
        fmt::format("the {} are in the new tier {}.",
                    is_among(layer.name, "words tags morphemes") ? layer.name : layer.name + " values", id));
    splice.add(fmt::format("    <TIER LINGUISTIC_TYPE_REF=\"cotag-{}\" PARENT_REF=\"{}\"{} TIER_ID=\"{}\">\n",
                           of_words || line == morpheme_line ? "subdivision" : "association",
                           escaped_for_xml(is_under_morphs ? morpheme_tier : parent), participant,
                           escaped_for_xml(id)));
    for (size_t word = 0; word < layer.ids.size(); ++word) {
      if (layer[word].empty()) continue;
      const bool follows = of_words && word > 0 && speaker.parents[word - 1] == speaker.parents[word];
      const std::string own =
          speaker.needs_words && !of_words ? fmt::format("a{}", first_word + word) : speaker.parents[word]->id;
      if (line == npos) write_annotation(own, follows, layer[word], splice);
      if (line == morpheme_line) first_morphs[word] = last_id_ + 1;
      const std::vector<std::string> items =
          line == npos ? std::vector<std::string>() : split(layer[word], '\t');
      for (size_t at = 0; at < items.size(); ++at)
        write_annotation(is_under_morphs ? fmt::format("a{}", first_morphs[word] + at) : own,
                         !is_under_morphs && at > 0, items[at], splice);
    }
    splice.add("    </TIER>\n");
    if (of_words) parent = id;
    if (line == morpheme_line) morpheme_tier = id;
  }
}

void ElanWriter::finish(const PieceWords& words, Splice& splice) {
  uint64_t last = last_id_;
  std::set<std::pair<std::string, std::string>> types;
  for (const Speaker& speaker : speakers_) {
    for (const Annotation& layer : speaker.layers) {
      const size_t line = speaker.has_morphemes ? index_in(morpheme_layers, layer.name) : npos;
      for (const uint32_t id : layer.ids)
        last += id == 0        ? 0
                : line == npos ? 1
                               : 1 + static_cast<size_t>(std::ranges::count(layer.names[id], '\t'));
      const bool subdivides = line == morpheme_line || (speaker.needs_words && &layer == &speaker.layers[0]);
      subdivides ? types.emplace("Symbolic_Subdivision", "cotag-subdivision")
                 : types.emplace("Symbolic_Association", "cotag-association");
    }
  }
  if (last_id_place_.second > 0)
    splice.replace(last_id_place_.first, last_id_place_.second, std::to_string(last));
  for (const auto& [begin, end] : replaced_) splice.replace(begin, end, "");
  splice.copy_to(after_tiers_);
  for (const Speaker& speaker : speakers_) write_tiers(speaker, words, splice);
  for (const auto& [constraint, type] : types) {
    if (!names_.contains(type))
      splice.add(fmt::format(
          R"(    <LINGUISTIC_TYPE CONSTRAINTS="{}" GRAPHIC_REFERENCES="false" LINGUISTIC_TYPE_ID="{}" TIME_ALIGNABLE="false"/>)"
          "\n",
          constraint, type));
  }
  for (const auto& [constraint, type] : types) {
    if (!names_.contains(constraint))
      splice.insert(after_constraints_, fmt::format("    <CONSTRAINT STEREOTYPE=\"{}\"/>\n", constraint));
  }
}

}  // namespace cotag
