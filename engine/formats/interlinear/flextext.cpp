// The interlinear texts that FieldWorks (FLEx) exports. Its tiers are the types and languages of its items.
#include <set>

#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/interlinear/interlinear.hpp"
#include "engine/formats/interlinear/xml.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/parsing/parser.hpp"

namespace cotag {
namespace {

std::string flextext_announcement(const Input& input) {
  const bool has_text =
      std::ranges::any_of(input.sample, [](std::string_view line) { return has(line, "<interlinear-text"); });
  return xml_root(input) == "document" && has_text ? "its XML has an <interlinear-text>" : "";
}

class FlexParser : public WholeFileParser {
 public:
  FlexParser(Input& input, Builder& builder) : WholeFileParser(input, builder), tiers_(input, builder) {
    text_ = !tiers_.words.empty() ? tiers_.words : !tiers_.text.empty() ? tiers_.text : "txt";
  }

 private:
  void parse(std::string_view text) override {
    const Xml xml(input_, text, "document");
    const auto texts = xml.root().children("interlinear-text");
    const bool several = std::distance(texts.begin(), texts.end()) > 1;
    std::vector<Utterance> utterances;
    for (const pugi::xml_node each : texts) {
      const size_t first = utterances.size();
      for (const pugi::xml_node paragraph : each.child("paragraphs").children("paragraph")) {
        // Some versions call a phrase a word.
        for (const pugi::xml_node phrase : paragraph.child("phrases").children())
          utterances.push_back(utterance_of(xml, phrase));
      }
      if (several && first < utterances.size()) utterances[first].opens_document = true;
    }
    if (!has_text_ && !names_.empty()) refuse_tier(input_, text_, {names_.begin(), names_.end()});
    if (!has_tags_ && !tiers_.tags.empty() && !input_.expects_text())
      refuse_tier(input_, tiers_.tags, {names_.begin(), names_.end()});
    add_utterances(input_, utterances, builder_);
  }

  // The first item of a type such as "txt", or of a type and language such as "txt-apy". A language alone is
  // that of a text.
  std::string item(const Xml& xml, pugi::xml_node parent, std::string_view name) {
    for (const pugi::xml_node each : parent.children("item")) {
      const std::string type = each.attribute("type").value();
      const std::string_view language = each.attribute("lang").value();
      const std::string full = fmt::format("{}-{}", type, language);
      if (find_invalid_utf8(full) == npos) names_.insert(full);
      if (name != type && name != full && (type != "txt" || name != language)) continue;
      if (std::string value = xml.value(each); !value.empty()) return value;
    }
    return "";
  }

  // That of the word, or else of its first morpheme that is no affix or clitic.
  std::string tag_of(const Xml& xml, pugi::xml_node word) {
    std::string tag = item(xml, word, tiers_.tags.empty() ? "pos" : tiers_.tags);
    for (const pugi::xml_node morph : word.child("morphemes").children("morph")) {
      const std::string_view type = morph.attribute("type").value();
      const bool attached =
          type.ends_with("fix") || type.ends_with("clitic") || is_affix(item(xml, morph, "txt"));
      const bool alone = !morph.previous_sibling("morph") && !morph.next_sibling("morph");
      if (tag.empty() && (alone || !attached))
        tag = item(xml, morph, tiers_.tags.empty() ? "msa" : tiers_.tags);
    }
    has_tags_ = has_tags_ || !tag.empty();
    return tag;
  }

  Utterance utterance_of(const Xml& xml, pugi::xml_node phrase) {
    Utterance utterance{
        item(xml, phrase, "segnum"), item(xml, phrase, text_), item(xml, phrase, "gls"), {}, xml.line(phrase)};
    has_text_ = has_text_ || !utterance.text.empty();
    for (const pugi::xml_node word : phrase.child("words").children("word")) {
      std::string text = item(xml, word, text_);
      has_text_ = has_text_ || !text.empty();
      // A word that lacks the chosen spelling is still a word.
      if (text.empty()) text = item(xml, word, "txt");
      if (text.empty()) text = item(xml, word, "punct");
      if (text.empty()) continue;
      Word& made = utterance.words.emplace_back(
          Word{.form = text,
               .labels = {{"", tag_of(xml, word)}, {gloss_column, item(xml, word, "gls")}},
               .line = xml.line(word)});
      for (const pugi::xml_node each : word.children("item")) {
        const std::string type = each.attribute("type").value();
        if (type != "punct" && find_invalid_utf8(type) == npos && is_further_layer(input_, type))
          made.labels.try_emplace(type, xml.value(each));
      }
    }
    return utterance;
  }

  Tiers tiers_;
  std::string text_;
  std::set<std::string> names_;
  bool has_text_ = false;
  bool has_tags_ = false;
};

}  // namespace

extern const Format flextext_format{
    "flextext", "flex", "", "FLEx interlinear text", flextext_announcement, make_parser<FlexParser>, nullptr};

}  // namespace cotag
