#include "engine/formats/xml/xml_text.hpp"

#include <map>

#include "engine/core/base/limits.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/xml/flow.hpp"

namespace cotag {
namespace {

using Kind = XmlText::Node::Kind;

// No running text, or none that TEI lets words be marked in.
constexpr std::string_view asides =
    "teiHeader facsimile standOff sourceDoc note noteGrp rdg rdgGrp wit witDetail listApp listWit fw del "
    "surplus "
    "speaker bibl biblStruct biblFull listBibl listPerson listPlace listOrg listEvent figDesc desc gap formula "
    "idno "
    "index interp interpGrp spanGrp linkGrp fs metamark certainty code egXML ident gi att tag val locus geo "
    "height width depth dim postCode postBox binaryObject rt meeting msDesc respStmt header script style";
constexpr std::string_view block_elements =
    "TEI TEI.2 text group body front back floatingText div div1 div2 div3 div4 div5 div6 div7 p ab head lg sp "
    "spGrp u list item label table row cell trailer opener closer dateline salute signed byline epigraph "
    "argument postscript titlePage titlePart docAuthor docImprint docEdition imprimatur castItem stage figure "
    "note speaker bibl fw addrLine entry def";
constexpr std::string_view inline_elements = "hi emph em i b a span name persName placeName orgName rs q lb pb";
constexpr std::string_view text_elements = "text body p para paragraph seg l u utterance doc article";
constexpr std::string_view word_elements = "w pc c word tok token wf";

// What TEI allows inside <pc>, what more inside <w>, and what more inside <s> and <name>.
constexpr std::string_view edit_elements =
    "g c add choice corr damage del orig reg restore sic supplied surplus unclear abbr am ex expan subst";
constexpr std::string_view word_parts =
    "hi seg m lb pb cb gb milestone anchor note fw gap space figure index app";
constexpr std::string_view phrase_parts =
    "w pc phr cl name persName placeName orgName geogName rs forename surname roleName addName genName "
    "nameLink "
    "country region settlement date time num measure foreign emph term gloss title mentioned soCalled distinct "
    "ref ptr q quote said rhyme caesura pause vocal kinesic incident shift ruby unit origDate origPlace "
    "objectName geogFeat district bloc email lang material secl mod retrace handShift";

uint8_t wrappers_for(std::string_view name) {
  return is_among(name, edit_elements)  ? XmlText::punctuation | XmlText::word | XmlText::phrase
         : is_among(name, word_parts)   ? XmlText::word | XmlText::phrase
         : is_among(name, phrase_parts) ? XmlText::phrase
                                        : 0;
}

// Punctuation that does not end its word.
bool is_soft_hyphen(pugi::xml_node element) {
  return std::string_view("weak") == element.attribute("force").value();
}

// Where characters may stand, so may words. <cit> and <div> hold nothing but other elements.
bool takes_text(pugi::xml_node element, std::string_view name) {
  if (is_among(name, "choice subst app ruby figure index")) return false;
  return wrappers_for(name) != 0 || is_among(name, "p ab l s head item cell u lem rdg") ||
         element.find_child([](pugi::xml_node each) {
           return each.type() == pugi::node_element
                      ? is_among(local_name(each), "w pc g c") || own_mark == each.attribute("resp").value()
                      : !strip_blanks(each.value()).empty();
         });
}

std::vector<std::string> names_in(const std::string& list) {
  std::vector<std::string> names;
  for (const std::string& item : split(list, ',')) {
    for (const std::string_view name : split_at_blanks(item))
      names.emplace_back(name.substr(name.find(':') + 1));
  }
  return names;
}

// Those that the file's own DOCTYPE spells out.
std::map<std::string, std::string, std::less<>> entities_of(const Xml& xml) {
  std::map<std::string, std::string, std::less<>> entities;
  const std::string_view prolog = xml.text().substr(0, Xml::offset(xml.root()));
  for (size_t at = 0; (at = prolog.find("<!ENTITY", at)) != npos; ++at) {
    const std::string_view line = prolog.substr(at, prolog.find('>', at) - at);
    const size_t open = line.find_first_of("\"'");
    const auto words = split_at_blanks(line.substr(0, open), 3);
    if (open != npos && words.size() == 2 && !has(line.substr(open), '<'))
      entities.emplace(words[1], with_single_spaces(without_references(
                                     clipped(line.substr(open + 1, line.rfind(line[open]) - open - 1), 256))));
  }
  return entities;
}

class TextWalk {
 public:
  TextWalk(const Input& input, const Xml& xml)
      : input_(input),
        xml_(xml),
        is_tei_(is_tei(local_name(xml.root()))),
        is_lift_(local_name(xml.root()) == "lift"),
        wanted_(names_in(input.options.elements)),
        skipped_(names_in(input.options.skipped_elements)),
        entities_(entities_of(xml)),
        flow_(xml) {}

  XmlText read() {
    flow_.made.nodes[0].text_begin = 0;
    if (is_tei_ && wanted_.empty()) wanted_ = {"text"};
    if (is_lift_ && wanted_.empty()) wanted_ = {"example"};
    for (pugi::xml_node root = xml_.root(); root; root = root.next_sibling()) {
      if (root.type() == pugi::node_element) visit(root, {});
    }
    flow_.close(xml_.text().size());
    report();
    return std::move(flow_.made);
  }

 private:
  struct State {
    bool reads = false;
    bool is_aside = false;  // of an element that is left out, and is searched for those that are asked for
    bool in_word = false;
    bool in_sentence = false;
    size_t depth = 0;
  };

  // Of the readings of a passage, the editor's is the text.
  bool is_chosen(pugi::xml_node element) const {
    const pugi::xml_node parent = element.parent();
    const auto rank = [&](pugi::xml_node each) {
      const std::string_view name = local_name(each);
      return each.type() != pugi::node_element || contains(skipped_, name) ||
                     is_among(name, "note wit witDetail")
                 ? 0
             : contains(wanted_, name)              ? 3
             : is_among(name, "corr reg expan lem") ? 2
                                                    : 1;
    };
    pugi::xml_node best = parent.first_child();
    for (const pugi::xml_node each : parent.children()) best = rank(each) > rank(best) ? each : best;
    return element == best && rank(best) > 0;
  }

  bool is_left_out(pugi::xml_node element, std::string_view name) const {
    if (contains(skipped_, name)) return true;
    if (is_among(local_name(element.parent()), "choice app")) return !is_chosen(element);
    if (contains(wanted_, name)) return false;
    if (is_lift_)
      return name == "translation" || name == "note" || (name == "form" && element.previous_sibling("form"));
    if (is_tei_ && (name == "span" || (name == "expan" && local_name(element.parent()) == "abbr"))) return true;
    // An apparatus that stands apart repeats the text.
    if (name == "app") return element.attribute("from") || element.attribute("to");
    return is_among(name, asides) || (name.starts_with("div") && is_among(element.attribute("type").value(),
                                                                          "apparatus notes commentary"));
  }

  bool is_word(pugi::xml_node element, std::string_view name) const {
    if (is_tei_ ? !is_among(name, "w pc tok") : !is_among(name, word_elements)) return false;
    if (is_soft_hyphen(element)) return false;
    // Those inside a contraction may have its letters, or only their own spellings.
    const pugi::xml_node inner = element.child(element.name());
    return !inner || !inner.first_child();
  }

  bool is_block(pugi::xml_node element, std::string_view name) const {
    if (is_tei_) return is_among(name, block_elements) || (name == "l" && input_.options.presegmented);
    if (is_among(name, inline_elements) || is_among(name, word_elements) || is_among(name, edit_elements))
      return false;
    return is_among(name, text_elements) || !element.parent().text();
  }

  size_t visit(pugi::xml_node element, State state) {
    if (++state.depth > limits::nesting)
      input_.refuse(xml_.line(element),
                    "this XML is nested more than {} deep, which is the limit. Is an end tag missing?",
                    limits::nesting);
    const std::string_view name = local_name(element);
    const Xml::Tag start = xml_.tag_from(Xml::offset(element));
    if (input_.gives_back && own_mark == element.attribute("resp").value() && is_among(name, "w pc s name")) {
      flow_.made.own_tags.emplace_back(start.begin, start.end);
      const Xml::Tag end = visit_content(element, start, state);
      if (end.begin != start.begin) flow_.made.own_tags.emplace_back(end.begin, end.end);
      return end.end;
    }
    if (is_left_out(element, name)) {
      if (state.reads && !is_among(local_name(element.parent()), "choice app"))
        left_out_.emplace(name.starts_with("div") && !contains(skipped_, name)
                              ? fmt::format("{} type=\"{}\"", name, element.attribute("type").value())
                              : name);
      // What is asked for may lie inside what is not.
      state.reads = false;
      state.is_aside = true;
      if (input_.options.elements.empty() || contains(skipped_, name) || name == "teiHeader") {
        flow_.open(Kind::element, wrappers_for(name), start.begin);
        const size_t end = xml_.last_tag(element).end;
        flow_.close(end);
        return end;
      }
    } else if (!state.reads &&
               (wanted_.empty() ? is_among(name, text_elements) || is_among(name, sentence_elements) ||
                                      is_word(element, name)
                                : contains(wanted_, name))) {
      state.reads = true;
      read_.emplace(name);
    }
    return visit_element(element, name, start, state);
  }

  size_t visit_element(pugi::xml_node element, std::string_view name, const Xml::Tag& start, State state) {
    const std::string_view part = element.attribute("part").value();
    const std::string_view join = element.attribute("join").value();
    const bool word = state.reads && !state.in_word && is_word(element, name);
    const bool sentence = (state.reads || !state.is_aside) && !state.in_sentence && !state.in_word &&
                          is_among(name, is_tei_ ? "s" : sentence_elements);
    const bool block =
        !sentence && !word && !state.in_word && (state.is_aside ? state.reads : is_block(element, name));
    state.is_aside = state.is_aside && !state.reads;
    const size_t blocks = flow_.made.blocks.size();
    const Document::Metadata outer = flow_.place;
    note_place(element, name);
    if (is_among(name, is_tei_ ? "TEI TEI.2" : "doc document article") ||
        (!is_tei_ && !is_lift_ && name == "text" && element.first_attribute()))
      flow_.next.document = element;
    if (block || (sentence && !is_among(part, "M F"))) flow_.end_block(block);
    if (sentence) flow_.next.sentence = element;
    if (is_among(join, "left both")) flow_.glue(false);
    if (state.is_aside) {
      // Its breaks are not those of the text around it.
    } else if (is_among(name, "lb pb cb gb") && std::string_view("no") == element.attribute("break").value()) {
      flow_.glue(true);
    } else if (is_among(name, "lb br l space") ||
               (is_among(name, "pb cb") && std::string_view("yes") == element.attribute("break").value())) {
      flow_.part(name == "lb" ? Flow::Gap::line_break : Flow::Gap::line_end);
    }
    const Kind kind = word || is_among(name, "pc g c am ex m oRef pRef measureGrp") ? Kind::sealed
                      : is_among(name, "choice subst")                              ? Kind::reading
                                                                                    : Kind::element;
    const uint32_t node = flow_.open(
        kind, wrappers_for(is_soft_hyphen(element) || (!is_tei_ && !word) ? "hi" : name), start.begin);
    flow_.made.nodes[node].takes_wrappers = !is_tei_ || takes_text(element, name);
    state.in_word = state.in_word || word;
    state.in_sentence = state.in_sentence || sentence;
    const Xml::Tag end = visit_content(element, start, state);
    if (word && flow_.made.nodes[node].text_begin == UINT32_MAX)
      flow_.add(Kind::atom, xml_.value(element, element.attribute("form") ? "form" : "word"), start.begin,
                end.end);
    flow_.close(end.end);
    if (block || sentence || flow_.made.blocks.size() > blocks + 1) flow_.made.nodes[node].fits_in = 0;
    if (word) add_word(element, node, is_among(part, "M F"));
    if (is_among(name, "name persName placeName orgName geogName") && !flow_.made.nodes[node].is_empty())
      add_name(element, node);
    if (is_among(join, "right both")) flow_.glue(false);
    if (name == "l" || (word && !element.first_child())) flow_.part(Flow::Gap::line_end);
    if (block || (sentence && !is_among(part, "I M"))) flow_.end_block(block);
    if (sentence) flow_.next.sentence = {};
    leave_place(outer, name);
    return end.end;
  }

  Xml::Tag visit_content(pugi::xml_node element, Xml::Tag tag, const State& state) {
    if (tag.kind != Xml::Tag::Kind::start) return tag;
    // Between the readings, blanks only lay the file out.
    const bool has_text = !is_among(local_name(element), "choice app subst");
    pugi::xml_node child = element.first_child();
    for (size_t at = tag.end;;) {
      tag = xml_.tag_from(at);
      if (has_text)
        state.reads ? add_characters(at, tag.begin, state) : pass_characters(element, at, tag.begin, state);
      at = tag.end;
      if (tag.kind == Xml::Tag::Kind::end) return tag;
      if (tag.kind == Xml::Tag::Kind::cdata && state.reads)
        flow_.add(Kind::atom, with_single_spaces(xml_.text().substr(tag.begin + 9, tag.end - tag.begin - 12)),
                  tag.begin, tag.end);
      if (tag.kind == Xml::Tag::Kind::cdata || tag.kind == Xml::Tag::Kind::other) continue;
      while (child && child.type() != pugi::node_element) child = child.next_sibling();
      if (!child || Xml::offset(child) != tag.begin)
        input_.refuse(xml_.line_at(tag.begin), "the XML is damaged here. Save or export the file again.");
      if (state.in_word && !is_tei_ && wrappers_for(local_name(child)) == 0 &&
          !is_among(local_name(child), inline_elements) && !contains(skipped_, local_name(child))) {
        input_.refuse(xml_.line(child),
                      "<{}> inside a word is a structure that cotag does not know. Name the elements of the "
                      "words with --elements, or leave this out with --skip-elements.",
                      clipped(child.name(), 48));
      }
      at = visit(child, state);
      child = child.next_sibling();
    }
  }

  void pass_characters(pugi::xml_node element, size_t begin, size_t end, const State& state) {
    const std::string_view text = strip_blanks(xml_.text().substr(begin, end - begin));
    if (begin < end && !state.is_aside) flow_.part(Flow::Gap::space);
    if (text.empty()) return;
    unread_[std::string(local_name(element))] += text.size();
    // No wrapper may lie around text that is not its own.
    flow_.open(Kind::element, 0, begin);
    flow_.close(end);
  }

  void add_characters(size_t at, size_t end, const State& state) {
    const std::string_view text = xml_.text().substr(0, end);
    while (at < end) {
      const size_t begin = at;
      if (is_blank(text[at])) {
        while (at < end && is_blank(text[at])) ++at;
        const bool ends_line = has(text.substr(begin, at - begin), '\n');
        if (!ends_line || !state.in_word) flow_.part(ends_line ? Flow::Gap::line_end : Flow::Gap::space);
      } else if (text[at] == '&') {
        at = add_reference(text, at);
      } else {
        const auto is_plain = [&](size_t index) {
          return index < end && !is_blank(text[index]) && text[index] != '&';
        };
        while (is_plain(at) || (at < end && text[at] == ' ' && is_plain(at + 1))) ++at;
        flow_.add(Kind::characters, text.substr(begin, at - begin), begin, at);
      }
    }
  }

  size_t add_reference(std::string_view text, size_t begin) {
    constexpr size_t longest = 40;
    const std::string_view rest = text.substr(begin, longest);
    const size_t stop = rest.find_first_of("; \n&", 1);
    const std::string_view reference = rest.substr(0, stop != npos && rest[stop] == ';' ? stop + 1 : 1);
    std::string meant = without_references(reference);
    if (meant == reference && reference.size() > 1) {
      const auto known = entities_.find(reference.substr(1, reference.size() - 2));
      meant = known != entities_.end() ? known->second : "\uFFFD";
      if (known == entities_.end() && unknown_.emplace(reference).second)
        input_.flaw(xml_.line_at(begin), fmt::format("the file does not say what {} stands for, so it is read "
                                                     "as \uFFFD. Write the character in its place.",
                                                     reference));
    }
    has_only(meant, is_blank) ? flow_.part(Flow::Gap::space)
                              : flow_.add(Kind::atom, meant, begin, begin + reference.size());
    return begin + reference.size();
  }

  void add_word(pugi::xml_node element, uint32_t node, bool goes_on) {
    XmlText& made = flow_.made;
    if (made.nodes[node].is_empty()) return;
    if (goes_on && !made.words.empty() && made.end_of(made.words.back()) >= made.blocks.back().text_begin) {
      made.words.back().last_node = node;
    } else {
      made.words.push_back({element, node, node});
    }
  }

  // Of names inside each other, the outermost counts.
  void add_name(pugi::xml_node element, uint32_t node) {
    std::vector<XmlText::Marked>& names = flow_.made.names;
    while (!names.empty() && names.back().first_node > node) names.pop_back();
    names.push_back({element, node, node});
  }

  void set_place(std::string_view key, const std::string& value) {
    Document::Metadata& place = flow_.place;
    const auto found =
        std::ranges::find(place, key, [](const auto& each) { return std::string_view(each.first); });
    found == place.end() ? void(place.emplace_back(key, value)) : void(found->second = value);
  }

  void note_place(pugi::xml_node element, std::string_view name) {
    const std::string number = xml_.value(element, "n");
    if (name == "pb" && !number.empty()) set_place("page", number);
    // A number as long as an address names the edition.
    constexpr size_t longest_number = 24;
    if (!number.empty() && number.size() <= longest_number &&
        (name.starts_with("div") || is_among(name, "p ab l u"))) {
      std::string section;
      for (const auto& [key, value] : flow_.place) section += key == "section" ? value + '.' : "";
      set_place("section", section + number);
    }
    if (!is_among(name, "sp u annotationBlock")) return;
    std::string speaker = xml_.value(element, "who");
    std::erase(speaker, '#');
    if (speaker.empty()) speaker = xml_.value(element.child("speaker"));
    if (!speaker.empty()) set_place("speaker", speaker);
  }

  // A page goes on past the element that it starts in.
  void leave_place(const Document::Metadata& outer, std::string_view name) {
    if (flow_.place == outer) return;
    for (const auto& [key, value] : std::exchange(flow_.place, outer)) {
      if (key == "page" && name != "TEI") set_place(key, value);
    }
  }

  static std::string listed(const std::vector<std::string>& names) {
    constexpr size_t most = 8;
    std::vector<std::string> first(names.begin(),
                                   names.begin() + static_cast<ptrdiff_t>(std::min(names.size(), most)));
    return "<" + join(first, ">, <") + ">";
  }

  void report() const {
    std::vector<std::string> unread;
    for (const auto& each : unread_) unread.push_back(each.first);
    std::ranges::stable_sort(unread, std::greater(), [&](const std::string& name) { return unread_.at(name); });
    const uint32_t line = xml_.line(xml_.root());
    const std::string_view root = clipped(xml_.root().name(), 48);
    const std::string others = unread.empty() ? "" : fmt::format(" Other text is in {}.", listed(unread));
    if (flow_.made.blocks.empty() && (wanted_.empty() || (!input_.options.elements.empty() && read_.empty()))) {
      input_.refuse(
          line,
          "cotag finds no running text in this XML with the root <{}>. Name its elements with --elements.{}",
          root, others);
    }
    if (wanted_.empty() && flow_.made.words.empty()) {
      input_.flaw(line, fmt::format("cotag does not know XML with the root <{}>, and reads all that is in {}. "
                                    "Name the elements of the text with --elements.{}",
                                    root, listed({read_.begin(), read_.end()}), others));
    }
    for (const std::string& name : names_in(input_.options.elements + ',' + input_.options.skipped_elements)) {
      if (!xml_.root().parent().find_node([&](pugi::xml_node each) { return local_name(each) == name; }))
        input_.note(fmt::format("a file has no element <{}>. Is it spelled right?", name));
    }
    if (is_lift_ && input_.options.elements.empty())
      input_.note("of a LIFT dictionary, only the examples are read.");
    if (!left_out_.empty() && !is_lift_ && !std::exchange(input_.remarks.asides, true))
      input_.note(fmt::format("left out {}. To read notes too, give --elements text,note.",
                              listed({left_out_.begin(), left_out_.end()})));
  }

  const Input& input_;
  const Xml& xml_;
  bool is_tei_;
  bool is_lift_;
  std::vector<std::string> wanted_;
  std::vector<std::string> skipped_;
  std::map<std::string, std::string, std::less<>> entities_;
  Flow flow_;
  std::set<std::string> read_;
  std::set<std::string> left_out_;
  std::set<std::string> unknown_;
  std::map<std::string, size_t> unread_;  // the bytes of text in each element that is not read
};

}  // namespace

bool is_tei(std::string_view root) {
  return is_among(root.substr(root.find(':') + 1), "TEI TEI.2 teiCorpus teiCorpus.2");
}

XmlText read_xml_text(const Input& input, const Xml& xml) { return TextWalk(input, xml).read(); }

}  // namespace cotag
