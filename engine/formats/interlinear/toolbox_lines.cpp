#include "engine/formats/interlinear/toolbox_lines.hpp"

#include "engine/core/text/look.hpp"
#include "engine/formats/interlinear/interlinear.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {
namespace {

// An item for each stretch between blanks, in its column where there is room. Toolbox counts bytes.
std::string line_under(std::string_view text, size_t offset, const PieceWords& words,
                       const PieceWords::Layer& layer, const std::vector<Document::Slice>& places) {
  std::string line;
  for (const std::string_view chunk : split_at_blanks(text)) {
    const auto column = static_cast<size_t>(chunk.data() - text.data());
    const auto index = [&](const auto& test) {
      return words.first + static_cast<uint32_t>(std::ranges::partition_point(places, test) - places.begin());
    };
    uint32_t first = index([&](Document::Slice place) { return place.end() <= offset + column; });
    uint32_t end = index([&](Document::Slice place) { return place.offset < offset + column + chunk.size(); });
    while (first + 1 < end && is_all_punctuation(words.document.word(first))) ++first;
    while (first + 1 < end && is_all_punctuation(words.document.word(end - 1))) --end;
    std::string item = PieceWords::joined(layer, first, end);
    std::ranges::replace_if(item, is_blank, '_');
    line.resize(std::max(column, line.size() + (line.empty() ? 0 : 1)), ' ');
    line += item.empty() ? "***" : item;
  }
  return line;
}

}  // namespace

void add_lines(const std::vector<Bundle>& bundles, const PieceWords& words, Splice& splice) {
  words.columns.refuse_scores();
  std::string whole;
  for (const Bundle& bundle : bundles) whole += bundle.text + '\n';
  const std::vector<Document::Slice> places = words.places_in(whole);
  size_t offset = 0;
  for (const Bundle& bundle : bundles) {
    for (const auto& [begin, end] : bundle.own_lines) {
      if (begin < bundle.end) splice.replace(begin, end, "");
    }
    for (const PieceWords::Layer& layer : words.layers) {
      std::string name = &layer == words.layers.data() && words.columns.is_retagged() ? "tags" : layer.name;
      std::ranges::replace_if(name, is_blank, '_');
      if (!strip_blanks(bundle.text).empty())
        splice.insert(bundle.end, fmt::format("\n\\{}{} {}", own_tier_prefix, name,
                                              line_under(bundle.text, offset, words, layer, places)));
    }
    for (const auto& [begin, end] : bundle.own_lines) {
      if (begin >= bundle.end) splice.replace(begin, end, "");
    }
    offset += bundle.text.size() + 1;
  }
}

}  // namespace cotag
