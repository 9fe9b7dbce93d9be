// The interlinear texts that FieldWorks (FLEx) exports. Its tiers are the types and languages of its items.
#include <deque>
#include <set>

#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/interlinear/flex_items.hpp"
#include "engine/formats/interlinear/interlinear.hpp"
#include "engine/formats/interlinear/morphs.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/xml/xml.hpp"

namespace cotag {
namespace {

std::string flextext_announcement(const Input& input) {
  const bool has_text =
      std::ranges::any_of(input.sample, [](std::string_view line) { return has(line, "<interlinear-text"); });
  return xml_root(input) == "document" && has_text ? "its XML has an <interlinear-text>" : "";
}

// As FLEx describes one: v:Tense, n>v, or in words.
bool is_label_of_affix(std::string_view label) {
  return has(label, ':') || has(label, '>') || label.starts_with("Inflects ") || label.starts_with("Attaches ");
}

class FlexParser : public WholeFileParser {
 public:
  FlexParser(Input& input, Builder& builder)
      : WholeFileParser(input, builder), tiers_(input, builder), utterances_(input, builder) {
    text_ = !tiers_.words.empty() ? tiers_.words : !tiers_.text.empty() ? tiers_.text : "txt";
  }

  bool add_more() override {
    if (next_ == phrases_.size()) return false;
    const pugi::xml_node phrase = phrases_[next_++];
    const pugi::xml_node paragraph = phrase.parent().parent();
    const pugi::xml_node text = paragraph.parent().parent();
    if (std::exchange(open_text_, text) != text) begin_text(text);
    if (std::exchange(open_paragraph_, paragraph) != paragraph) builder_.begin_paragraph();
    std::vector<FlexWord> words;
    const Utterance utterance = utterance_of(*xml_, phrase, words);
    const pugi::xml_node written =
        phrase.child("words").child("word") ? phrase.child("words").child("word") : phrase;
    const pugi::xml_node spelled = written.find_child_by_attribute("item", "type", "txt");
    if (spelled) languages_.vernacular = xml_->value(spelled, "lang");
    utterances_.add(utterance, input_.gives_back ? flex_annotator(*xml_, phrase, words, languages_) : nullptr);
    return true;
  }

 private:
  void parse(std::string_view text) override {
    xml_ = std::make_unique<Xml>(input_, text, "document");
    has_morphs_ = has(text, "<morph ") || has(text, "<morph>");
    std::deque<std::string> unsplit;
    for (const pugi::xml_node each : xml_->root().children("interlinear-text")) {
      for (const pugi::xml_node paragraph : each.child("paragraphs").children("paragraph")) {
        // Some versions call a phrase a word.
        for (const pugi::xml_node phrase : paragraph.child("phrases").children()) {
          std::vector<FlexWord> words;
          Utterance utterance = utterance_of(*xml_, phrases_.emplace_back(phrase), words);
          if (words.empty() && !utterance.text.empty()) unsplit.push_back(std::move(utterance.text));
        }
      }
    }
    if (!has_text_ && !names_.empty()) refuse_tier(input_, text_, {names_.begin(), names_.end()});
    if (!has_tags_ && !tiers_.tags.empty() && !input_.expects_text())
      refuse_tier(input_, tiers_.tags, {names_.begin(), names_.end()});
    if (has_guesses_ && !input_.expects_text())
      input_.note("analyses that are marked as guesses are no labels, and are left out.");
    utterances_.look_at({unsplit.begin(), unsplit.end()});
  }

  // A file of one text is a document of its own name.
  void begin_text(pugi::xml_node text) {
    const bool several = text.next_sibling("interlinear-text") || text.previous_sibling("interlinear-text");
    const std::string title = item(*xml_, text, "title");
    const std::string short_title = item(*xml_, text, "title-abbreviation");
    if (several || !title.empty())
      builder_.begin_document(!several ? "" : short_title.empty() ? title : short_title);
    for (const char* type : {"title", "source"}) {
      if (builder_.header() != nullptr && !item(*xml_, text, type).empty())
        builder_.header()->metadata.emplace_back(type, item(*xml_, text, type));
    }
    const pugi::xml_node own = text.find_node(
        [](pugi::xml_node each) { return std::string_view("pos") == each.attribute("type").value(); });
    const pugi::xml_node listed = text.child("languages").find_child([](pugi::xml_node each) {
      return each.attribute("lang") && !each.attribute("vernacular").as_bool();
    });
    languages_.analysis = own || listed ? xml_->value(own ? own : listed, "lang") : "en";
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
      has_guesses_ = has_guesses_ || is_guess(each);
      if (std::string value = xml.value(each); !value.empty() && !is_guess(each)) return value;
    }
    return "";
  }

  // That of the word, or else of its first morpheme that is no affix or clitic.
  std::string tag_of(const Xml& xml, pugi::xml_node word) {
    std::string tag = item(xml, word, tiers_.tags.empty() ? "pos" : tiers_.tags);
    const pugi::xml_node morphemes =
        is_guess(word.child("morphemes")) ? pugi::xml_node() : word.child("morphemes");
    for (const pugi::xml_node morph : morphemes.children("morph")) {
      const std::string_view type = morph.attribute("type").value();
      const bool attached =
          type.ends_with("fix") || type.ends_with("clitic") || is_affix(item(xml, morph, "txt"));
      const bool alone = !morph.previous_sibling("morph") && !morph.next_sibling("morph");
      if (!tag.empty() || (attached && !alone)) continue;
      tag = item(xml, morph, tiers_.tags.empty() ? "msa" : tiers_.tags);
      if (type.empty() && tiers_.tags.empty() && is_label_of_affix(tag)) tag.clear();
    }
    has_tags_ = has_tags_ || !tag.empty();
    return tag;
  }

  MorphemeLines lines_of(const Xml& xml, pugi::xml_node word) {
    const pugi::xml_node morphemes = word.child("morphemes");
    has_guesses_ = has_guesses_ || is_guess(morphemes);
    std::deque<std::string> texts;
    std::array<Cluster, 3> items;
    for (const pugi::xml_node morph : (is_guess(morphemes) ? pugi::xml_node() : morphemes).children("morph")) {
      const std::array<std::string, 3> names{tiers_.morphemes.empty() ? "txt" : tiers_.morphemes,
                                             tiers_.gloss.empty() ? "gls" : tiers_.gloss, "msa"};
      for (size_t line = 0; line < names.size(); ++line)
        items.at(line).push_back(texts.emplace_back(item(xml, morph, names.at(line))));
    }
    return joined_lines(items, true);
  }

  Utterance utterance_of(const Xml& xml, pugi::xml_node phrase, std::vector<FlexWord>& words) {
    Utterance utterance{
        item(xml, phrase, "segnum"),
        item(xml, phrase, text_),
        item(xml, phrase, tiers_.translation.empty() ? "gls" : tiers_.translation),
        {},
        xml.line(phrase),
        spoken_by(xml.value(phrase, "speaker"), phrase.attribute("begin-time-offset").as_llong(-1),
                  phrase.attribute("end-time-offset").as_llong(-1)),
        true};
    has_text_ = has_text_ || !utterance.text.empty();
    for (const pugi::xml_node word : phrase.child("words").children("word")) {
      std::string text = item(xml, word, text_);
      has_text_ = has_text_ || !text.empty();
      // A word that lacks the chosen spelling is still a word.
      if (text.empty()) text = item(xml, word, "txt");
      const bool is_punctuation = text.empty();
      if (text.empty()) text = item(xml, word, "punct");
      if (text.empty()) continue;
      Word& made = utterance.words.emplace_back(
          Word{.form = text,
               .labels = {{"", tag_of(xml, word)}, {gloss_column, item(xml, word, "gls")}},
               .line = xml.line(word)});
      if (reads_morphemes(input_, has_morphs_)) set_lines(lines_of(xml, word), made);
      words.push_back({word, is_punctuation, !is_left_open(made.label(""))});
      for (const pugi::xml_node each : word.children("item")) {
        const std::string type = each.attribute("type").value();
        if (type != "punct" && find_invalid_utf8(type) == npos && !is_guess(each) &&
            (type == "lemma" || is_further_layer(input_, type)))
          made.labels.try_emplace(type, xml.value(each));
      }
    }
    return utterance;
  }

  Tiers tiers_;
  Utterances utterances_;
  std::unique_ptr<Xml> xml_;
  std::vector<pugi::xml_node> phrases_;
  size_t next_ = 0;
  pugi::xml_node open_text_;
  pugi::xml_node open_paragraph_;
  FlexLanguages languages_;
  bool has_guesses_ = false;
  std::string text_;
  std::set<std::string> names_;
  bool has_text_ = false;
  bool has_tags_ = false;
  bool has_morphs_ = false;
};

}  // namespace

extern const Format flextext_format{
    "flextext", "flex", "flextext", "FLEx interlinear text", flextext_announcement, make_parser<FlexParser>,
    nullptr,    false,  true};

}  // namespace cotag
