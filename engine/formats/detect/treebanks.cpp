// Whether a sample is CoNLL-U or trees in brackets.
#include "engine/formats/detect/table.hpp"
#include "engine/formats/table/cells.hpp"
#include "engine/formats/trees/pieces.hpp"

namespace cotag {
namespace {

bool has_conllu_rows(const Profile& profile) {
  constexpr size_t conllu_columns = 10;
  constexpr size_t most_rows = 40;
  size_t rows = 0;
  size_t fitting = 0;
  for (const std::string_view sampled : profile.input.sample) {
    const std::string_view line = strip_blanks(sampled);
    if (line.empty() || line.starts_with('#') || line.starts_with("\"#")) continue;
    const bool tabs = has(line, '\t');
    const size_t fields = tabs ? static_cast<size_t>(std::ranges::count(line, '\t')) + 1
                               : split_at_blanks(line, conllu_columns + 1).size();
    const std::string_view id = split_at_blanks(line, 1)[0].substr(line.starts_with('"') ? 1 : 0);
    const bool numbered = !id.empty() && is_digit(id[0]) && id.find_first_not_of("0123456789-.\"") == npos;
    const bool opens =
        numbered && (id[0] == '1' || id.starts_with("0.") || profile.input.extension == "conllu");
    if (rows == 0 && !opens) return false;
    fitting += numbered && fields == conllu_columns && (tabs || has(line, " _ ")) ? 1 : 0;
    if (++rows == most_rows) break;
  }
  return ratio(fitting, rows) >= shares::half;
}

// The first tree must be sound as far as it goes, with a leaf inside a phrase. Prose in brackets is not.
bool starts_with_tree(const Input& input) {
  constexpr size_t most_pieces = 200;
  std::string shape;  // with an "a" for each atom
  size_t depth = 0;
  std::string_view root;
  for (std::string_view line : input.sample) {
    if (depth == 0 && is_between_trees(line)) continue;
    const char* const start = line.data();
    for (std::string_view piece; shape.size() < most_pieces && !(piece = take_piece(line)).empty();) {
      if (depth == 0 && piece != "(") return false;
      const bool is_atom = !has("()", piece[0]);
      if (is_atom && root.empty()) {
        root = piece;
        const bool clings = piece.data() > start && piece.data()[-1] == '(';
        if (!input.expects_labels() && (!clings || !holds_letter(root))) return false;
      }
      shape += is_atom ? 'a' : piece[0];
      depth += piece == "(" ? 1 : piece == ")" ? -1 : 0;
    }
    if (depth == 0 || shape.size() >= most_pieces) break;
  }
  if (shape.size() >= most_pieces && !has(shape, ')') && !has(shape, "aa"))
    return has(shape, 'a') || !input.expects_text();
  const bool nested = has(shape, "((") || has(shape, "a(");
  // An aside in prose may have one of its own, but not several.
  const bool telling =
      input.expects_labels() || !holds_small_letter(root) || shape.find("aa)") != shape.rfind("aa)");
  return nested && telling && has(shape, "aa)") && !has(shape, "aa(") && !has(shape, ")a");
}

// Each with its tag first.
Grid leaves_of(const Input& input) {
  Grid leaves;
  std::vector<std::string> atoms;
  for (std::string_view line : input.sample) {
    for (std::string_view piece; !(piece = take_piece(line)).empty();) {
      if (piece == ")" && atoms.size() > 1 && atoms[0] != empty_element) leaves.rows.push_back(atoms);
      has("()", piece[0]) ? atoms.clear() : atoms.push_back(std::string(piece));
    }
  }
  return leaves;
}

}  // namespace

bool lay_out_conllu(const Profile& profile, Layout& layout) {
  if (layout.format == nullptr) {
    if (!has_conllu_rows(profile)) return false;
    choose_format(layout, "conllu", "ten-columns", "its rows are numbered from 1, and have ten columns");
  }
  layout.dialect = {'\t', quoting_of(profile.input.sample, '\t', false)};
  return true;
}

bool lay_out_trees(const Profile& profile, Layout& layout) {
  // With fewer, a second word in a leaf is likelier to have lost its tag.
  constexpr double least_spaced_words = 0.05;
  if (layout.format == nullptr) {
    if (!starts_with_tree(profile.input)) return false;
    choose_format(layout, "trees", "brackets", "it starts with a tree in brackets");
  }
  const Grid leaves = leaves_of(profile.input);
  const double longer = share_of(leaves.rows, [](const auto& leaf) { return leaf.size() > 2; });
  if (longer >= shares::most) {
    layout.leaf_rest = LeafRest::lemma;
    layout.because("leaf-lemmas", "most leaves have a lemma after their word");
  } else if (longer >= least_spaced_words && leaves[2].filled >= fewest_telling_rows) {
    layout.leaf_rest = LeafRest::more_of_the_word;
    layout.because("leaf-spaces", "some leaves have words with spaces in them");
  }
  return true;
}

}  // namespace cotag
