// Penn Treebank brackets. The leaves are the words, and the labels just above them their tags.
#include "engine/core/base/limits.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/parsing/layout.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/trees/pieces.hpp"

namespace cotag {
namespace {

class TreeParser : public Parser {
 public:
  TreeParser(Input& input, const Layout& layout, Builder& builder)
      : Parser(input, builder), rest_(layout.leaf_rest) {}

  void read(std::string_view line, uint32_t number) override {
    if (depth_ == 0 && line.starts_with("<DOC>")) builder_.begin_document();
    if (depth_ == 0 && is_between_trees(line)) return;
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
    if (after_ == After::word && label_ != empty_element) add_leaf();
    if (--depth_ == 0) builder_.end_sentence();
    after_ = After::closing;
  }

  void add_atom(std::string_view atom, uint32_t number) {
    if (after_ == After::opening) {
      label_ = atom;
      after_ = After::label;
      return;
    }
    if (after_ == After::label) {
      word_ = atom;
      lemma_.clear();
      word_line_ = number;
    } else if (after_ == After::word && rest_ != LeafRest::nothing) {
      std::string& text = rest_ == LeafRest::lemma ? lemma_ : word_;
      text.append(text.empty() ? "" : " ").append(atom);
      if (text.size() > limits::word_bytes) refuse_open_tree();
    } else {
      input_.refuse(number, "{} has no tag. Write each word as (TAG word).", shown(atom));
    }
    after_ = After::word;
  }

  void add_leaf() {
    builder_.add(word_, label_, word_line_);
    if (!lemma_.empty()) builder_.set_value(builder_.column("lemma"), lemma_, word_line_);
  }

  LeafRest rest_;
  size_t depth_ = 0;
  After after_ = After::closing;
  std::string label_;
  std::string word_;
  std::string lemma_;
  uint32_t word_line_ = 0;
  uint32_t tree_line_ = 0;
};

}  // namespace

extern const Format trees_format{"trees", "penn ptb", "", "Penn trees", nullptr, make_parser<TreeParser>,
                                 nullptr};

}  // namespace cotag
