// TEI and other XML: running text, and words that are elements already.
#include <set>

#include "engine/core/base/lists.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/terms/tag_names.hpp"
#include "engine/formats/text/running_text.hpp"
#include "engine/formats/xml/tei_header.hpp"
#include "engine/formats/xml/xml_markup.hpp"

namespace cotag {
namespace {

std::string xml_announcement(const Input& input) {
  const std::string_view root = xml_root(input);
  if (is_tei(root) || root == "lift") return fmt::format("the root of its XML is {}", root);
  if (!root.empty() && !input.options.elements.empty()) return "--elements names its elements";
  const auto has_word = [](std::string_view line) {
    return has(line, "</w>") || has(line, "</tok>") || has(line, "<word ");
  };
  return !root.empty() && std::ranges::any_of(input.sample, has_word) ? "its words are elements" : "";
}

class XmlParser : public WholeFileParser {
 public:
  XmlParser(Input& input, Builder& builder) : WholeFileParser(input, builder), running_(input, builder) {
    input.follows_column = input.follows_elements = true;
  }

  bool add_more() override {
    const XmlText& text = markup_->text;
    if (block_ == text.blocks.size()) {
      builder_.end_piece(
          [markup = markup_](const PieceWords& words, Splice& splice) { markup->finish(words, splice); });
      return false;
    }
    input_.runtime.stop_if_cancelled();
    const XmlText::Block& block = text.blocks[block_++];
    if (block.document) begin_document(block.document);
    if (block.opens_paragraph) builder_.begin_paragraph();
    builder_.begin_piece();
    const bool has_words = word_ < text.words.size() && text.begin_of(text.words[word_]) < block.text_end;
    has_words || tags_ == "names" ? add_with_words(block) : add_running(block);
    builder_.end_piece([markup = markup_, &block](const PieceWords& words, Splice& splice) {
      markup->annotate(block, words, splice);
    });
    return true;
  }

 private:
  struct Token {
    uint32_t begin = 0;
    uint32_t end = 0;
    pugi::xml_node element;
  };

  void parse(std::string_view source) override {
    xml_ = std::make_unique<Xml>(input_, source, "");
    if (local_name(xml_->root()) == "lift" && input_.gives_back)
      input_.refuse(1, "a LIFT dictionary has no room for annotations. Use --to conllu or csv.");
    markup_ = std::make_shared<XmlMarkup>(*xml_, read_xml_text(input_, *xml_));
    choose_tags();
    // An edition is never tokenized, however it spaces its marks.
    if (is_tei(xml_->root().name()) || input_.gives_back || !markup_->text.words.empty()) return;
    std::vector<std::string_view> lines;
    for (const XmlText::Block& block : markup_->text.blocks)
      lines.push_back(markup_->text.between(block.text_begin, block.text_end));
    running_.choose(lines, true);
  }

  // The attribute that has them, or "names" for the elements around words.
  void choose_tags() {
    const XmlText& text = markup_->text;
    std::set<std::string> used;
    size_t guessed = 0;
    for (const XmlText::Marked& word : text.words) {
      for (const pugi::xml_attribute attribute : word.element.attributes()) used.emplace(attribute.name());
      guessed += has(word.element.attribute("resp").value(), own_mark) ? 1 : 0;
    }
    const std::string& asked = input_.options.column;
    if (asked == "xpos" && used.contains("pos") && used.contains("type")) {
      tags_ = "type";
    } else if (used.contains(asked) || (asked == "names" && !input_.expects_text())) {
      tags_ = asked;
    } else if (!asked.empty() && !is_among(asked, "upos xpos") && !input_.expects_text()) {
      input_.refuse(1, "no word has the attribute {}. {}", shown(asked),
                    used.empty() ? "Leave --column out." : suggest_name(asked, {used.begin(), used.end()}));
    }
    for (const char* name : {"upos", "pos", "POS", "xpos", "postag", "tag", "c5", "ctag", "type"}) {
      if (tags_.empty() && used.contains(name)) tags_ = name;
    }
    const bool wants_names = input_.expects_labels() ||
                             (input_.teaches() && contains(input_.options.layers, "names")) ||
                             (!text.words.empty() && !input_.expects_text());
    if (tags_.empty() && !text.names.empty() && wants_names && !used.contains("lemma") && !used.contains("ana"))
      tags_ = "names";
    const auto is_universal = [&](const XmlText::Marked& word) {
      const std::string_view tag = word.element.attribute("pos").value();
      return tag.empty() || is_universal_tag(tag);
    };
    if (tags_ == "pos" && std::ranges::all_of(text.words, is_universal)) builder_.name_tags("upos");
    if (tags_ == "type" && asked == "xpos") builder_.name_tags(asked);
    if (is_known_layer(tags_)) builder_.name_tags(tags_);
    if (!tags_.empty()) input_.add_fact(tags_ == "names" ? "names in elements" : "tags in @" + tags_);
    if (input_.expects_text() || text.words.empty()) return;
    const uint32_t line = xml_->line(text.words[0].element);
    if (guessed > 0 && input_.teaches())
      input_.flaw(
          line,
          fmt::format("cotag has guessed the values of {} here. They are read as labels, so check them first.",
                      counted(guessed, "word")));
    std::erase_if(used, [](const std::string& name) {
      return is_among(name, "xml:id id n resp part join rend facs xml:lang cert norm");
    });
    if (tags_.empty() && !used.empty() && !used.contains("lemma") && !used.contains("msd"))
      input_.flaw(
          line,
          fmt::format("the words have {}, and no attribute that is named for tags. Name one with --column.",
                      join({used.begin(), used.end()}, ", ")));
  }

  // In a folder, a file with one text keeps its name.
  void begin_document(pugi::xml_node element) {
    Document::Header header = header_of(*xml_, element);
    const Document::Header* named = builder_.header();
    if (element == xml_->root() && named != nullptr && !named->id.empty()) {
      if (!header.id.empty()) header.metadata.emplace_back("xml_id", header.id);
      header.id = named->id;
    } else if (element == xml_->root() && header.id.empty() && is_file(input_.name)) {
      header.id = last_name_of(input_.name);
    }
    builder_.begin_document(header.id);
    builder_.header()->metadata = std::move(header.metadata);
  }

  void describe_from(uint32_t offset) {
    const auto& places = markup_->text.places;
    while (place_ < places.size() && places[place_].text_begin <= offset) ++place_;
    builder_.describe(place_ == 0 ? Document::Metadata() : places[place_ - 1].metadata);
  }

  std::string id_of(pugi::xml_node sentence) const {
    return xml_->value(sentence, sentence.attribute("xml:id") ? "xml:id" : "id");
  }

  void add_running(const XmlText::Block& block) {
    const XmlText& text = markup_->text;
    describe_from(block.text_begin);
    // The sentences are yet to be found, so each place is told by its offset.
    Document& document = builder_.document();
    for (; place_ < text.places.size() && text.places[place_].text_begin < block.text_end; ++place_) {
      const auto offset =
          static_cast<uint32_t>(document.text.size() + text.places[place_].text_begin - block.text_begin);
      document.parts.push_back({offset, false, text.places[place_].metadata});
    }
    if (block.sentence) running_.keep_whole();
    running_.set_id(id_of(block.sentence));
    running_.choose({}, true);
    running_.add(text.between(block.text_begin, block.text_end), block.line);
  }

  // Text between the file's words is split by the rules, and no word lies across the edge of a name.
  std::vector<Token> tokens_of(const XmlText::Block& block) {
    const XmlText& text = markup_->text;
    std::vector<Token> tokens;
    uint32_t done = block.text_begin;
    const auto split_to = [&](uint32_t end) {
      if (done >= end) return;
      const auto extent = end == block.text_end ? Tokenizer::Extent::sentence : Tokenizer::Extent::name;
      running_.tokenizer().split(text.between(done, end), extent, [&](std::string_view word, bool /*opens*/) {
        const auto begin = static_cast<uint32_t>(word.data() - text.text.data());
        tokens.push_back({begin, static_cast<uint32_t>(begin + word.size())});
      });
      done = end;
    };
    size_t name = name_;
    const auto split_names_to = [&](uint32_t end) {
      for (; name < text.names.size() && text.begin_of(text.names[name]) < end; ++name) {
        split_to(text.begin_of(text.names[name]));
        split_to(std::min(end, text.end_of(text.names[name])));
      }
      split_to(end);
    };
    for (; word_ < text.words.size() && text.begin_of(text.words[word_]) < block.text_end; ++word_) {
      const XmlText::Marked& word = text.words[word_];
      if (text.end_of(word) <= std::max(done, text.begin_of(word))) continue;
      split_names_to(text.begin_of(word));
      tokens.push_back({text.begin_of(word), done = text.end_of(word), word.element});
    }
    split_names_to(block.text_end);
    return tokens;
  }

  void add_with_words(const XmlText::Block& block) {
    const XmlText& text = markup_->text;
    const std::vector<Token> tokens = tokens_of(block);
    std::set<size_t> starts;
    if (!block.sentence && !input_.options.presegmented) {
      running_.tokenizer().split(text.between(block.text_begin, block.text_end), Tokenizer::Extent::paragraph,
                                 [&](std::string_view word, bool opens) {
                                   if (opens)
                                     starts.insert(static_cast<size_t>(word.data() - text.text.data()));
                                 });
    }
    for (size_t first = 0, end = 1; first < tokens.size(); first = end++) {
      while (end < tokens.size() && !starts.contains(tokens[end].begin)) ++end;
      describe_from(tokens[first].begin);
      const uint32_t base =
          builder_.store(text.between(tokens[first].begin, tokens[end - 1].end), block.line).offset;
      for (size_t index = first; index < end; ++index) {
        const Token& token = tokens[index];
        add_token(token, {base + token.begin - tokens[first].begin, token.end - token.begin},
                  token.element ? xml_->line(token.element) : block.line);
      }
      builder_.details().source = Document::Source::split_text;
      builder_.details().id = builder_.store(id_of(block.sentence), block.line);
      builder_.end_sentence();
    }
  }

  std::string name_tag(const Token& token) {
    const XmlText& text = markup_->text;
    while (name_ < text.names.size() && text.end_of(text.names[name_]) <= token.begin) ++name_;
    if (name_ == text.names.size() || text.begin_of(text.names[name_]) >= token.end)
      return text.names.empty() ? "" : "O";
    const pugi::xml_node element = text.names[name_].element;
    const std::string_view name = local_name(element);
    const std::string own = name == "persName"  ? "PER"
                            : name == "orgName" ? "ORG"
                            : name == "name"    ? xml_->value(element, "type")
                                                : "LOC";
    const bool opens = std::exchange(last_name_, name_) != name_ || builder_.open_words() == 0;
    return (opens ? "B-" : "I-") + (own.empty() ? "NAME" : own);
  }

  void add_token(const Token& token, Builder::Slice written, uint32_t line) {
    const size_t first = builder_.open_words();
    for (const pugi::xml_node inner : token.element.children(token.element.name())) {
      const std::string spelling = xml_->value(inner, "norm");
      if (!spelling.empty() && !input_.gives_back) add_word(token, inner, builder_.store(spelling, line), line);
    }
    if (builder_.open_words() == first) return add_word(token, token.element, written, line);
    builder_.add_range(first, builder_.open_words(), written);
  }

  void add_word(const Token& token, pugi::xml_node element, Builder::Slice spelling, uint32_t line) {
    const auto value = [&](const char* name) {
      const bool is_own = input_.gives_back &&
                          is_among(fmt::format("{}-{}", own_mark, name), element.attribute("resp").value());
      return is_own ? "" : xml_->value(element, name);
    };
    const std::string name = name_tag(token);
    builder_.add_stored(spelling, tags_ == "names" ? name : value(tags_.c_str()), line);
    const auto set = [&](std::string_view layer, const std::string& text) {
      if (!text.empty()) builder_.set_value(builder_.column(layer), text, line);
    };
    if (tags_ != "names") set("names", name);
    if (tags_ == "pos") set("xpos", value("type"));
    if (tags_ == "type") set("upos", value("pos"));
    set("lemma", value(element.attribute("hw") ? "hw" : "lemma"));
    std::string features;
    // Some corpora repeat the parts of speech among them.
    for (const std::string& item : split(value("msd"), '|')) {
      const std::string key = ascii_lower(item.substr(0, item.find('=')));
      if (is_among(key, "upos upostag xpos xpostag")) {
        set(key.substr(0, 4), item.substr(item.find('=') + 1));
      } else {
        features.append(features.empty() ? "" : "|").append(item);
      }
    }
    // Beside a tag, no features are none.
    set(has(features, '=') || features.empty() ? "feats" : "msd",
        features.empty() && !value("pos").empty() ? "_" : features);
    for (const pugi::xml_attribute each : element.attributes()) {
      const bool is_usual =
          is_among(each.name(), "pos type lemma msd resp part join cert id xml:id") || each.name() == tags_;
      if (!is_usual && (input_.wants_layer(each.name()) || is_known_layer(each.name())))
        set(each.name(), value(each.name()));
    }
  }

  RunningText running_;
  std::unique_ptr<Xml> xml_;
  std::shared_ptr<XmlMarkup> markup_;
  std::string tags_;
  // The next of each.
  size_t block_ = 0;
  size_t word_ = 0;
  size_t name_ = 0;
  size_t place_ = 0;
  size_t last_name_ = npos;  // that a word was in
};

}  // namespace

extern const Format xml_format{"xml",   "tei", "xml tei", "XML", xml_announcement, make_parser<XmlParser>,
                               nullptr, false, true};

}  // namespace cotag
