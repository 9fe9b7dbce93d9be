#include "engine/formats/interlinear/toolbox_lines.hpp"

#include "engine/core/text/look.hpp"
#include "engine/formats/interlinear/interlinear.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {
namespace {

// A stretch between blanks, with its words but for the punctuation around them.
struct Chunk {
  size_t column = 0;
  uint32_t first = 0;
  uint32_t end = 0;
};

std::vector<Chunk> chunks_of(std::string_view text, size_t offset, const PieceWords& words,
                             const std::vector<Document::Slice>& places) {
  std::vector<Chunk> chunks;
  for (const std::string_view chunk : split_at_blanks(text)) {
    const auto column = static_cast<size_t>(chunk.data() - text.data());
    const auto index = [&](const auto& test) {
      return words.first + static_cast<uint32_t>(std::ranges::partition_point(places, test) - places.begin());
    };
    uint32_t first = index([&](Document::Slice place) { return place.end() <= offset + column; });
    uint32_t end = index([&](Document::Slice place) { return place.offset < offset + column + chunk.size(); });
    while (first + 1 < end && is_all_punctuation(words.document.word(first))) ++first;
    while (first + 1 < end && is_all_punctuation(words.document.word(end - 1))) --end;
    chunks.push_back({column, first, end});
  }
  return chunks;
}

// An item for each chunk, in its column where there is room. Toolbox counts bytes.
template <class ItemOf>
std::string own_line(std::string name, const std::vector<Chunk>& chunks, const ItemOf& item_of) {
  std::string line;
  for (const Chunk& chunk : chunks) {
    std::string item = item_of(chunk);
    std::ranges::replace_if(item, is_blank, '_');
    line.resize(std::max(chunk.column, line.size() + (line.empty() ? 0 : 1)), ' ');
    line += item.empty() ? "***" : item;
  }
  std::ranges::replace_if(name, is_blank, '_');
  return fmt::format("\n\\{}{} {}", own_tier_prefix, name, line);
}

std::string own_lines_under(const std::vector<Chunk>& chunks, const PieceWords& words) {
  std::string lines;
  for (const PieceWords::Layer& layer : words.layers) {
    if (layer.values->kind == kinds::morphemes) continue;
    lines +=
        own_line(&layer == words.layers.data() && words.columns.is_retagged() ? "tags" : layer.name, chunks,
                 [&](const Chunk& chunk) { return PieceWords::joined(layer, chunk.first, chunk.end); });
  }
  const Annotation* glossed = GuessedLines(words).first();
  if (glossed == nullptr || glossed->confidences.empty()) return lines;
  return lines + own_line("confidence", chunks, [&](const Chunk& chunk) {
           return chunk.first < chunk.end ? fmt::format("{:.2f}", glossed->confidences[chunk.first]) : "";
         });
}

}  // namespace

void add_lines(const std::vector<Bundle>& bundles, const PieceWords& words, Splice& splice) {
  words.columns.refuse_scores();
  std::string whole;
  for (const Bundle& bundle : bundles) whole += bundle.text + '\n';
  const std::vector<Document::Slice> places = words.places_in(whole);
  size_t offset = 0;
  for (const Bundle& bundle : bundles) {
    const std::vector<Chunk> chunks = chunks_of(bundle.text, offset, words, places);
    std::vector<size_t> firsts;
    firsts.reserve(chunks.size());
    for (const Chunk& chunk : chunks) firsts.push_back(chunk.first < chunk.end ? chunk.first : npos);
    std::vector<Edit> edits;
    if (!bundle.glossed.lines.empty()) add_glosses(bundle.glossed, words, firsts, edits);
    if (!chunks.empty()) edits.push_back({bundle.end, bundle.end, own_lines_under(chunks, words)});
    for (const auto& [begin, end] : bundle.own_lines) edits.push_back({begin, end, ""});
    make_edits(std::move(edits), splice);
    offset += bundle.text.size() + 1;
  }
}

}  // namespace cotag
