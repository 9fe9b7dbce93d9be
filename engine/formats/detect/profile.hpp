// What is measured once in the first lines of an input, and the families of rules that judge it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/formats/parsing/layout.hpp"
#include "engine/formats/stream/format.hpp"

namespace cotag {

// The shares that rules ask for. None is tuned: real files lie near 0 or near 1, and these only say how much
// damage a rule forgives.
namespace shares {
inline constexpr double nearly_all = 0.9;  // where a wrong yes would take text for labelled data
inline constexpr double most = 0.8;        // leaves room for punctuation that is its own tag, and for slips
inline constexpr double majority = 0.6;    // where the other reading has less than half
inline constexpr double half = 0.5;
inline constexpr double few = 0.2;  // what is left by `most`
}  // namespace shares

// Two rows agree by chance too often.
inline constexpr size_t fewest_telling_rows = 3;

// 0 of nothing.
inline double ratio(size_t part, size_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

template <class Items, class Test>
double share_of(const Items& items, Test test) {
  return ratio(static_cast<size_t>(std::ranges::count_if(items, test)), items.size());
}

struct Profile {
  explicit Profile(Input& sampled);

  Input& input;
  Markup markup;
  NameSet elements;                     // the names of those that `markup` takes off
  std::vector<std::string_view> lines;  // of the sample without them, and without blanks at their ends
  std::vector<std::string_view> filled_lines;
  size_t gaps = 0;                // runs of empty lines after the first filled one
  std::map<char, double> cut_by;  // for each separator of cells, the share of lines that have it
};

// If the layout has a format, which is then of this family, each completes it. If not, it tries its rules, and
// returns false when none applies.
bool lay_out_json(const Profile& profile, Layout& layout);
bool lay_out_trees(const Profile& profile, Layout& layout);
bool lay_out_conllu(const Profile& profile, Layout& layout);
bool lay_out_pairs(const Profile& profile, Layout& layout);
bool lay_out_table(const Profile& profile, Layout& layout);
bool lay_out_text(const Profile& profile, Layout& layout);
void lay_out_list(const Profile& profile, bool names, Layout& layout);

inline void choose_format(Layout& layout, std::string_view name, std::string_view rule, std::string reason) {
  layout.format = &format_named(name, "--format");
  layout.reasons.insert(layout.reasons.begin(), {std::string(rule), std::move(reason)});
}

// By name, where it is known. Of any other, the lines that are no prose.
void refuse_foreign_formats(const Input& input);
void warn_of_syntax(const Profile& profile);

// Raw or tokenized, for any format that holds running text.
void choose_tokenization(const Input& input, std::span<const std::string_view> texts, bool raw_by_default,
                         Layout& layout);

}  // namespace cotag
