// Each word joined to its tag: word/TAG, word_TAG, word|TAG or word|lemma|TAG.
#include "engine/core/text/look.hpp"
#include "engine/formats/inline/pairs.hpp"
#include "engine/formats/parsing/layout.hpp"
#include "engine/formats/parsing/parser.hpp"

namespace cotag {
namespace {

class PairParser : public Parser {
 public:
  PairParser(Input& input, const Layout& layout, Builder& builder)
      : Parser(input, builder),
        layout_(layout),
        separator_(layout.dialect.separator),
        fields_(layout.columns.width) {}

  void read(std::string_view line, uint32_t number) override {
    const Markup::Line stripped = layout_.markup.strip(line);
    const PairLayout::Unit unit = layout_.pairs.sentence;
    make_break(stripped, builder_);
    std::string_view rest = stripped.content;
    std::string_view token = take_token(rest, separator_);
    if (token.empty() && (!layout_.markup.present || strip_blanks(line).empty())) {
      const bool parts_documents = unit == PairLayout::Unit::line && started_ && !layout_.markup.present;
      return parts_documents ? builder_.begin_document() : builder_.end_sentence();
    }
    started_ = true;
    open_compounds_ = 0;
    const char* const end = rest.data() + rest.size();
    for (bool first = true; !token.empty(); token = take_token(rest, separator_), first = false) {
      if (is_decoration(token) || (first && is_line_id(token))) continue;
      add_token(without_brackets(token, std::string_view(token.data(), end).substr(0, longest_compound)),
                number);
    }
    if (unit == PairLayout::Unit::line || (unit == PairLayout::Unit::block && at_final_mark_))
      builder_.end_sentence();
    make_break(stripped.after, builder_);
  }

 private:
  static constexpr size_t longest_compound = 1024;

  bool opens_compound(std::string_view rest) const {
    if (!rest.starts_with('[') || rest.size() < 2 || rest[1] == separator_) return false;
    for (std::string_view token; !(token = take_token(rest, separator_)).empty();) {
      if (compound_end(token, separator_) != npos) return true;
    }
    return false;
  }

  std::string_view without_brackets(std::string_view token, std::string_view rest) {
    if (opens_compound(rest)) {
      token.remove_prefix(1);
      ++open_compounds_;
    }
    for (size_t end = 0; open_compounds_ > 0 && (end = compound_end(token, separator_)) != npos;
         --open_compounds_)
      token = token.substr(0, end);
    return token;
  }

  bool is_odd(std::string_view tag) const {
    const PairLayout& pairs = layout_.pairs;
    return (pairs.numbers_are_odd && whole_number(tag)) ||
           (pairs.plain_words_are_odd && is_plain_word(tag) && !pairs.plain_tags.contains(tag));
  }

  void add_token(std::string_view token, uint32_t number) {
    if (!split_token(token, separator_, layout_.pairs.spans, fields_)) {
      if (!input_.expects_text()) {
        input_.refuse(number, "{} has no tag{}. Write word{}TAG, with _ for a tag that is unknown.",
                      shown(token), fields_.size() > 2 ? ", or lacks a part that the others have" : "",
                      separator_);
      }
      return builder_.add(token, {}, number);
    }
    std::string_view word = fields_[0];
    const std::string_view tag = layout_.columns.tag < fields_.size() ? fields_[layout_.columns.tag] : "";
    if (is_odd(tag)) {
      input_.flaw(number, fmt::format("{} is read as the word {} with the tag {}, which is not like the other "
                                      "tags. If it is one word, give it a tag.",
                                      shown(token), shown(word), shown(tag)));
    }
    if (word.size() < longest_compound && has(word, separator_)) word = add_first_parts(word, number);
    builder_.add(word, tag, number);
    for (const auto& [field, name] : layout_.columns.further)
      builder_.set_value(builder_.column(name), fields_[field], number);
    if (layout_.pairs.sentence == PairLayout::Unit::block) at_final_mark_ = is_final_mark(word);
  }

  // Of a compound such as fish/NN|market/NN. Returns the last word.
  std::string_view add_first_parts(std::string_view word, uint32_t number) {
    for (size_t at = 0; (at = compound_joint(word, separator_, layout_.columns.usual_tags)) != npos;) {
      if (!layout_.pairs.compounds) {
        input_.flaw(number, fmt::format("the word {} seems to hold a tag. Without --format, it is split there.",
                                        shown(word)));
        break;
      }
      input_.note(
          fmt::format("compounds such as a{0}TAG{1}b{0}TAG are read as two words.", separator_, word[at]));
      const Pair part = split_pair(word.substr(0, at), separator_);
      builder_.add(part.word, part.tag, number);
      word.remove_prefix(at + 1);
    }
    return word;
  }

  const Layout& layout_;
  char separator_;
  std::vector<std::string_view> fields_;
  bool started_ = false;
  bool at_final_mark_ = false;
  size_t open_compounds_ = 0;
};

}  // namespace

MakeWriter make_slash_writer, make_underscore_writer;

extern const Format slash_format{"slash",          "word/tag", "", "word/TAG", nullptr, make_parser<PairParser>,
                                 make_slash_writer};
extern const Format underscore_format{
    "underscore", "word_tag", "", "word_TAG", nullptr, make_parser<PairParser>, make_underscore_writer};

}  // namespace cotag
