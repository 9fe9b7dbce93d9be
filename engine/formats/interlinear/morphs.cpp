#include "engine/formats/interlinear/morphs.hpp"

#include <algorithm>
#include <cotag/sdk/morphemes.hpp>

#include "engine/core/base/lists.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag {
namespace {

// It stands for a hyphen inside one item, as in the gloss "mother-in-law".
constexpr std::string_view inner_hyphen = "\u2011";

std::string with_each(std::string_view text, std::string_view from, std::string_view to) {
  std::string made(text);
  for (size_t at = 0; (at = made.find(from, at)) != npos; at += to.size()) made.replace(at, from.size(), to);
  return made;
}

bool is_joint(char byte) { return has(sdk::morpheme_joints, byte); }

bool is_blank_item(std::string_view item) { return item.find_first_not_of("*_") == npos; }

// Some tools give a separator a place of its own.
std::array<Cluster, 3> without_lone_joints(std::array<Cluster, 3> items) {
  const auto is_lone = [](std::string_view item) { return has_only(item, is_joint); };
  for (size_t at = items[morpheme_line].size(); items[morpheme_line].size() > 1 && at-- > 0;) {
    if (!is_lone(items[morpheme_line][at])) continue;
    const size_t count = items[morpheme_line].size();
    for (Cluster& line : items) {
      if (line.size() == count) line.erase(line.begin() + static_cast<ptrdiff_t>(at));
    }
  }
  return items;
}

}  // namespace

std::string_view bare_item(std::string_view item) {
  const size_t first = item.find_first_not_of(sdk::morpheme_joints);
  return first == npos ? item : item.substr(first, item.find_last_not_of(sdk::morpheme_joints) + 1 - first);
}

std::string with_dots(std::string_view value) { return with_each(value, " ", "."); }

MorphemeLines joined_lines(const std::array<Cluster, 3>& given, bool are_morphs) {
  const std::array<Cluster, 3> items = without_lone_joints(given);
  const Cluster& forms = items[morpheme_line];
  MorphemeLines lines;
  for (size_t line = 0; line < lines.size(); ++line) {
    const Cluster& own = items.at(line);
    if (std::ranges::all_of(own, is_blank_item)) continue;
    const Cluster& guide = own.size() == forms.size() ? forms : own;
    for (size_t at = 0; at < own.size(); ++at) {
      if (at > 0) {
        lines.at(line) += !guide[at].empty() && is_joint(guide[at].front())          ? guide[at].front()
                          : !guide[at - 1].empty() && is_joint(guide[at - 1].back()) ? guide[at - 1].back()
                                                                                     : '-';
      }
      const std::string_view item = is_blank_item(own[at]) ? sdk::unknown_item : bare_item(own[at]);
      // Where its form is cut too, the item is several.
      const bool is_one = are_morphs || (own.size() > 1 && sdk::items_of(bare_item(guide[at])).size() == 1);
      lines.at(line) +=
          is_one && !has_only(item, is_joint) ? with_each(item, "-", inner_hyphen) : std::string(item);
    }
  }
  return lines;
}

void set_lines(const MorphemeLines& lines, Word& word) {
  word.labels.erase(gloss_column);
  for (size_t line = 0; line < lines.size(); ++line)
    word.labels[std::string(morpheme_layers.at(line))] = lines.at(line);
}

bool reads_morphemes(const Input& input, bool has_any) {
  return input.wants_morphemes() && (has_any || contains(input.options.layers, morpheme_layers[morpheme_line]));
}

GuessedLines::GuessedLines(const PieceWords& words) {
  for (const PieceWords::Layer& layer : words.layers) {
    if (layer.values->kind == kinds::morphemes) lines_.at(index_in(morpheme_layers, layer.name)) = layer.values;
  }
}

const Annotation* GuessedLines::first() const {
  const auto found = std::ranges::find_if(lines_, [](const Annotation* each) { return each != nullptr; });
  return found == lines_.end() ? nullptr : *found;
}

std::vector<Morph> GuessedLines::morphs(uint32_t word) const {
  std::array<std::string_view, 3> values;
  for (size_t line = 0; line < values.size(); ++line)
    values.at(line) = lines_.at(line) == nullptr ? "" : (*lines_.at(line))[word];
  const std::string_view guide = (*first())[word];
  if (guide.empty()) return {};
  const std::string_view joints = sdk::shared_joints(guide, values[gloss_line]);
  const std::vector<sdk::Item> parts = sdk::items_of(guide, joints);
  const size_t stem =
      std::min<size_t>(word < first()->stems.size() ? first()->stems[word] : 0, parts.size() - 1);
  std::vector<Morph> morphs(parts.size());
  for (size_t line = 0; line < values.size(); ++line) {
    const std::vector<sdk::Item> items = sdk::items_of(values.at(line), parts.size() == 1 ? "" : joints);
    for (size_t at = 0; at < parts.size(); ++at) {
      const char joint = at == stem ? '\0' : parts[at < stem ? at + 1 : at].joint;
      morphs[at].type = at == stem     ? "stem"
                        : joint == '=' ? (at < stem ? "proclitic" : "enclitic")
                        : at < stem    ? "prefix"
                                       : "suffix";
      if (values.at(line).empty() || items.size() != parts.size()) continue;
      std::string& item = morphs[at].items.at(line) = with_each(items[at].text, inner_hyphen, "-");
      if (at != stem) item.insert(at < stem ? item.size() : 0, 1, joint);
    }
  }
  return morphs;
}

}  // namespace cotag
