// Penn Treebank brackets. The leaves are the words, and the labels just above them their tags.
#include "engine/base/limits.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/text/characters.hpp"

namespace cotag {
namespace {

// What stands between trees: copyright banners, comments, and the markup of the Chinese Treebank.
bool is_between_trees(std::string_view line) {
  return line.empty() || line.starts_with("*x*") || has("#<;%", line[0]);
}

// Takes a bracket or an atom off the front; empty at the end.
std::string_view take_piece(std::string_view& text) {
  text = strip_blanks(text);
  size_t length = text.empty() ? 0 : 1;
  while (length < text.size() && !has("()", text[0]) && !has("()", text[length]) && !is_blank(text[length]))
    ++length;
  const std::string_view piece = text.substr(0, length);
  text.remove_prefix(length);
  return piece;
}

// The first tree must be sound as far as it goes, with a leaf inside a phrase. Prose in brackets is not.
bool recognize(const Input& input) {
  std::string shape;  // with an "a" for each atom
  size_t depth = 0;
  for (std::string_view line : input.sample) {
    if (depth == 0 && is_between_trees(strip_blanks(line))) continue;
    for (std::string_view piece; shape.size() < 200 && !(piece = take_piece(line)).empty();) {
      if (depth == 0 && piece != "(") return false;
      const bool label = shape.ends_with('(') && !has("()", piece[0]);
      if (label && shape.size() < 4 && !input.expects_labels() &&
          (!is_upper(piece[0]) || piece.data()[-1] != '('))
        return false;
      shape += has("()", piece[0]) ? piece[0] : 'a';
      depth += piece == "(" ? 1 : piece == ")" ? -1 : 0;
    }
    if (depth == 0 || shape.size() >= 200) break;
  }
  const bool nested = has(shape, "((") || has(shape, "a(");
  if (shape.size() >= 200 && !has(shape, ')') && !has(shape, "aa"))
    return has(shape, 'a') || !input.expects_text();
  return nested && has(shape, "(aa)") && !has(shape, "aaa") && !has(shape, "aa(") && !has(shape, ")a");
}

class TreeParser : public Parser {
 public:
  using Parser::Parser;

  void read(std::string_view line, uint32_t number) override {
    if (depth_ == 0 && line.starts_with("<DOC>")) builder_.begin_document();
    if (depth_ == 0 && is_between_trees(strip_blanks(line))) return;
    // An outermost bracket without a label can only start a tree.
    if (depth_ > 0 && line.starts_with("( (")) refuse_open_tree();
    for (std::string_view piece; !(piece = take_piece(line)).empty();) {
      piece == "(" ? open(number) : piece == ")" ? close(number) : add_atom(piece, number);
    }
  }

  void finish() override {
    if (depth_ > 0) refuse_open_tree();
  }

 private:
  enum class After { opening, label, word, closing };

  [[noreturn]] void refuse_open_tree() const {
    input_.refuse(tree_line_, "the tree that starts here is never closed. Add the missing ')'.");
  }

  void open(uint32_t number) {
    if (after_ == After::word)
      input_.refuse(number, "a word has no brackets of its own. Write each as (TAG word).");
    if (depth_ == 0) tree_line_ = number;
    if (++depth_ > limits::nesting)
      input_.refuse(number, "this tree is more than {} deep, which is the limit. Is a ')' missing?",
                    limits::nesting);
    after_ = After::opening;
  }

  void close(uint32_t number) {
    if (depth_ == 0) input_.refuse(number, "this ')' closes nothing. Take it out.");
    if (after_ == After::label)
      input_.refuse(number, "{} stands alone in its brackets. Write each word as (TAG word).", shown(label_));
    if (--depth_ == 0) builder_.end_sentence();
    after_ = After::closing;
  }

  void add_atom(std::string_view atom, uint32_t number) {
    if (after_ == After::opening) {
      label_ = atom;
      after_ = After::label;
      return;
    }
    if (after_ != After::label)
      input_.refuse(number, "{} has no tag. Write each word as (TAG word).", shown(atom));
    // Empty elements are traces, not words.
    if (label_ != "-NONE-") builder_.add(atom, label_, number);
    after_ = After::word;
  }

  size_t depth_ = 0;
  After after_ = After::closing;
  std::string label_;
  uint32_t tree_line_ = 0;
};

}  // namespace

bool looks_like_trees(const Input& input) { return recognize(input); }

extern const Format trees_format{"trees", "penn ptb", "", "Penn trees", nullptr, make_parser<TreeParser>,
                                 nullptr};

}  // namespace cotag
