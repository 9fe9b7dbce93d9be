#include "engine/formats/interlinear/flex_items.hpp"

#include <algorithm>
#include <cotag/sdk/morphemes.hpp>
#include <map>
#include <set>

#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/formats/interlinear/morphs.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {
namespace {

struct GuessPlace {
  std::string type;
  size_t indent = 0;  // where the blanks before it start
  size_t begin = 0;
  size_t end = 0;
};

// One that a person has cut.
struct MorphPlace {
  bool has_gloss = false;
  GuessPlace gloss;  // one that is guessed or empty, or else nothing at the end of its last item
};

struct WordPlace {
  bool is_punctuation = false;
  std::set<std::string> given;  // the types that a person has filled in
  std::vector<GuessPlace> guesses;
  size_t end = 0;  // of its last child
  std::string indent;
  std::vector<MorphPlace> morphs;
  std::string morph_indent;
};

using Items = std::vector<std::pair<std::string, std::string>>;

std::string item(std::string_view type, std::string_view language, std::string_view status,
                 std::string_view value) {
  return fmt::format(R"(<item type="{}" lang="{}"{}>{}</item>)", escaped_for_xml(type),
                     escaped_for_xml(language), status, escaped_for_xml(value));
}

constexpr std::string_view flex_guess = R"( analysisStatus="guess")";

// Empty for a word that has no analysis. FLEx has no item for what is unknown, nor a separator on a gloss.
std::string morphemes_element(const std::vector<Morph>& morphs, const FlexLanguages& languages,
                              const std::string& indent) {
  std::string all;
  for (const Morph& morph : morphs) {
    if (morph.items[morpheme_line].empty()) return "";
    all += fmt::format(R"({}{}<morph type="{}">)", indent, indent.empty() ? "" : "  ", morph.type) +
           item("txt", languages.vernacular, "", morph.items[morpheme_line]);
    for (const auto& [type, line] : {std::pair("gls", gloss_line), std::pair("msa", category_line)}) {
      const std::string_view value = bare_item(morph.items.at(line));
      if (!value.empty() && value != sdk::unknown_item) all += item(type, languages.analysis, "", value);
    }
    all += "</morph>";
  }
  return all.empty() ? "" : fmt::format("<morphemes{}>{}{}</morphemes>", flex_guess, all, indent);
}

// By their types. One that has no value is empty.
Items guesses_for(const PieceWords& words, uint32_t first, uint32_t end, const FlexLanguages& languages,
                  const std::string& indent = "") {
  words.columns.refuse_scores();
  Items items;
  for (const PieceWords::Layer& layer : words.layers) {
    if (layer.values->kind == kinds::morphemes) continue;
    const std::string type = items.empty() && layer.values->kind == kinds::tags ? "pos" : layer.name;
    const std::string value = PieceWords::joined(layer, first, end);
    const std::string& language =
        layer.values->kind == kinds::rewrites ? languages.vernacular : languages.analysis;
    items.emplace_back(type, value.empty() ? "" : item(type, language, flex_guess, value));
  }
  const GuessedLines guessed(words);
  if (guessed.empty()) return items;
  if (guessed.line(morpheme_line) == nullptr)
    fail(
        Fault::usage,
        "FLEx has glosses under morphemes, and this model writes none. Make it with --layers morphemes,gloss.");
  items.emplace_back("morphemes", morphemes_element(guessed.morphs(first), languages, indent));
  return items;
}

// For the morphemes that a person has cut and not glossed.
std::vector<Edit> glosses_for(const WordPlace& place, const PieceWords& words, uint32_t word,
                              const FlexLanguages& languages) {
  const GuessedLines guessed(words);
  const std::vector<Morph> morphs = guessed.empty() ? std::vector<Morph>() : guessed.morphs(word);
  std::vector<Edit> edits;
  for (size_t at = 0; morphs.size() == place.morphs.size() && at < morphs.size(); ++at) {
    const std::string_view value = bare_item(morphs[at].items[gloss_line]);
    const GuessPlace& old = place.morphs[at].gloss;
    if (!place.morphs[at].has_gloss && !value.empty() && value != sdk::unknown_item)
      edits.push_back({old.begin, old.end,
                       (old.begin == old.end ? place.morph_indent : "") +
                           item("gls", languages.analysis, flex_guess, value)});
  }
  return edits;
}

void add_guesses(const std::vector<WordPlace>& places, const FlexLanguages& languages, const PieceWords& words,
                 Splice& splice) {
  for (uint32_t word = words.first; word < words.end; ++word) {
    const WordPlace& place = places.at(word - words.first);
    if (place.is_punctuation) continue;
    Items items = guesses_for(words, word, word + 1, languages, place.indent);
    std::vector<Edit> edits = glosses_for(place, words, word, languages);
    std::erase_if(items, [&](const auto& each) { return place.given.contains(each.first); });
    for (const GuessPlace& old : place.guesses) {
      const auto found = std::ranges::find(items, old.type, &Items::value_type::first);
      if (found == items.end()) continue;
      edits.push_back({found->second.empty() ? old.indent : old.begin, old.end, found->second});
      found->second.clear();
    }
    for (const auto& [type, text] : items) {
      if (!text.empty()) edits.push_back({place.end, place.end, place.indent + text});
    }
    make_edits(std::move(edits), splice);
  }
}

std::string new_words(const PieceWords& words, const FlexLanguages& languages, const std::string& indent) {
  std::string all = "<words>";
  for (uint32_t word = words.first; word < words.end;) {
    const Document::Range token = token_of(words.document, word);
    const std::string_view text = words.document.at(token.written);
    all += indent + (indent.empty() ? "<word>" : "  <word>") +
           item(is_all_punctuation(text) ? "punct" : "txt", languages.vernacular, "", text);
    for (const auto& each : is_all_punctuation(text) ? Items() : guesses_for(words, word, token.end, languages))
      all += each.second;
    all += "</word>";
    word = token.end;
  }
  return all + indent + "</words>";
}

void note_morphs(const Xml& xml, pugi::xml_node morphemes, WordPlace& place) {
  place.given.emplace("morphemes");
  for (const pugi::xml_node morph : morphemes.children("morph")) {
    // One without items has no room for a gloss.
    MorphPlace& made = place.morphs.emplace_back(MorphPlace{!morph.child("item")});
    for (const pugi::xml_node each : morph.children("item")) {
      const size_t end = xml.last_tag(each).end;
      const bool is_gloss = std::string_view("gls") == each.attribute("type").value();
      place.morph_indent = xml.indent(Xml::offset(each));
      if (is_gloss && !is_guess(each) && !xml.value(each).empty()) made.has_gloss = true;
      if (made.gloss.begin == made.gloss.end) made.gloss = {"gls", 0, is_gloss ? Xml::offset(each) : end, end};
    }
  }
}

WordPlace place_of(const Xml& xml, const FlexWord& word) {
  WordPlace place{word.is_punctuation};
  if (word.has_tag) place.given.emplace("pos");
  for (const pugi::xml_node child : word.element.children()) {
    if (child.type() != pugi::node_element) continue;
    const size_t begin = Xml::offset(child);
    place.end = xml.last_tag(child).end;
    place.indent = xml.indent(begin);
    if (local_name(child) == "morphemes") {
      is_guess(child) || !child.child("morph")
          ? place.guesses.push_back({"morphemes", begin - place.indent.size(), begin, place.end})
          : note_morphs(xml, child, place);
    }
    if (local_name(child) != "item") continue;
    const std::string type = child.attribute("type").value();
    if (is_guess(child) || xml.value(child).empty()) {
      place.guesses.push_back({type, begin - place.indent.size(), begin, place.end});
    } else {
      place.given.insert(type);
    }
  }
  return place;
}

}  // namespace

bool is_guess(pugi::xml_node item) {
  return std::string_view(item.attribute("analysisStatus").value()).starts_with("guess");
}

Annotate flex_annotator(const Xml& xml, pugi::xml_node phrase, const std::vector<FlexWord>& words,
                        const FlexLanguages& languages) {
  if (!words.empty()) {
    std::vector<WordPlace> places;
    places.reserve(words.size());
    for (const FlexWord& word : words) places.push_back(place_of(xml, word));
    return [places = std::move(places), languages](const PieceWords& found, Splice& splice) {
      add_guesses(places, languages, found, splice);
    };
  }
  const pugi::xml_node list = phrase.child("words");
  const pugi::xml_node last = list ? list : phrase.child("item");
  // What is in the list stays before the new words.
  const bool is_open = list && xml.last_tag(list).kind == Xml::Tag::Kind::end;
  const Xml::Tag tag = last ? xml.last_tag(last) : Xml::Tag{};
  const std::string indent(last ? xml.indent(Xml::offset(last)) : "");
  return [=, is_there = static_cast<bool>(list)](const PieceWords& found, Splice& splice) {
    const std::string made = new_words(found, languages, indent);
    is_there ? splice.replace(tag.begin, tag.end, made.substr(is_open ? made.find('>') + 1 : 0))
             : splice.insert(tag.end, indent + made);
  };
}

}  // namespace cotag
