// What the spaces and line ends of plain text say about it.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace cotag {

// Counts marks that stand apart from their words, against those that cling to them.
class Spacing {
 public:
  // Releases 1 and 2 knew fewer marks.
  explicit Spacing(bool current_rules = true) : current_rules_(current_rules) {}

  void add_line(std::span<const std::string_view> words);
  void add_line(std::string_view line);
  // Nothing when the text gives no sign either way.
  std::optional<bool> is_raw() const;

 private:
  bool current_rules_;
  size_t clinging_ = 0;
  size_t apart_ = 0;
  // In scripts without spaces: stretches too long for a word, and the others.
  size_t long_stretches_ = 0;
  size_t short_stretches_ = 0;
  // Apostrophes, quotes and brackets, which only break a tie.
  size_t lesser_clinging_ = 0;
  size_t lesser_apart_ = 0;
};

// The width in characters at which the paragraphs were broken into lines, or 0 when they were not.
size_t wrapping_width(std::span<const std::string_view> lines, bool current_rules = true);
// Whether lines of any length break off inside sentences, in a text whose sentences start with capitals.
bool is_ragged(std::span<const std::string_view> lines);

}  // namespace cotag
