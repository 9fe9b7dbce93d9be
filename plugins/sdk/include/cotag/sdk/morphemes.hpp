// The lines of a word's analysis, such as `esyu-bi` and `sister-PL`, item by item.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace cotag::sdk {

// As Toolbox writes it.
inline constexpr std::string_view unknown_item = "***";
inline constexpr char guess_mark = '?';
// Of affixes, clitics and reduplication.
inline constexpr std::string_view morpheme_joints = "-=~";

// Whether nobody has said what it is. `???` is a person's own word on it, and `?"` is punctuation.
inline bool is_open_item(std::string_view item) {
  return item == unknown_item ||
         (item.starts_with(guess_mark) && item.find_first_not_of("?!.,:;\"')]»”’…") != std::string_view::npos);
}

struct Item {
  std::string_view text;
  char joint = 0;  // before it; 0 for the first
};

// A dash is one item.
inline std::vector<Item> items_of(std::string_view line, std::string_view joints = morpheme_joints) {
  if (line.find_first_not_of(morpheme_joints) == std::string_view::npos) return {{line}};
  std::vector<Item> items;
  for (size_t at = 0; at <= line.size();) {
    const size_t end = std::min(line.find_first_of(joints, at), line.size());
    items.push_back({line.substr(at, end - at), at == 0 ? '\0' : line[at - 1]});
    at = end + 1;
  }
  return items;
}

// Those at which both lines come apart into as many items; none when they do at none.
inline std::string_view shared_joints(std::string_view morphemes, std::string_view gloss) {
  for (const std::string_view joints : {morpheme_joints, morpheme_joints.substr(0, 2)}) {
    if (gloss.empty() || morphemes.empty() ||
        items_of(morphemes, joints).size() == items_of(gloss, joints).size())
      return joints;
  }
  return "";
}

inline bool has_open_item(std::string_view line) {
  const std::vector<Item> items = items_of(line);
  return std::any_of(items.begin(), items.end(), [](const Item& item) { return is_open_item(item.text); });
}

// Whether `line` has all that `given` says. A line of one open item says nothing.
inline bool keeps_items(std::string_view given, std::string_view line) {
  if (given.empty() || given == line) return true;
  const std::vector<Item> theirs = items_of(given);
  const std::vector<Item> ours = items_of(line);
  return (theirs.size() == 1 && is_open_item(given)) ||
         std::equal(theirs.begin(), theirs.end(), ours.begin(), ours.end(),
                    [](const Item& one, const Item& other) {
                      return is_open_item(one.text) || one.text == other.text;
                    });
}

// An item without the infix that it has, as in `b<um>ili` and `<ACT>buy`.
struct Infixed {
  explicit Infixed(std::string_view item) : host(item), at(item.find('<')) {
    const size_t end = item.find('>', at);
    if (end == std::string_view::npos || end == at + 1 || end - at + 1 == item.size()) return;
    infix = item.substr(at + 1, end - at - 1);
    host.erase(at, end - at + 1);
  }

  std::string host;
  size_t at;
  std::string_view infix;  // empty when there is none
};

}  // namespace cotag::sdk
