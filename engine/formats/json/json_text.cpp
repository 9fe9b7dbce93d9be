#include "engine/formats/json/json_text.hpp"

#include "engine/core/corpus/span_schemes.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {

void append_string(std::string_view text, std::string& out) {
  out += '"';
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') out += '\\';
    is_blank(byte)&& byte != ' ' ? out += fmt::format("\\u{:04x}", static_cast<int>(byte)) : out += byte;
  }
  out += '"';
}

void append_value(std::string_view value, std::string& out) {
  value.empty() ? void(out += "null") : append_string(value, out);
}

namespace {

template <class Write>
std::string list_of(size_t count, const Write& write) {
  std::string out = "[";
  for (size_t index = 0; index < count; ++index) write(index, out.append(index > 0 ? ", " : ""));
  return out + ']';
}

// From bytes to characters.
std::vector<std::pair<size_t, size_t>> offsets_in(std::string_view text,
                                                  const std::vector<Document::Slice>& places) {
  std::vector<std::pair<size_t, size_t>> offsets;
  size_t bytes = 0;
  size_t characters = 0;
  for (const Document::Slice place : places) {
    characters += count_characters(text.substr(bytes, place.offset - bytes));
    bytes = place.offset;
    offsets.emplace_back(characters, characters + count_characters(text.substr(place.offset, place.length)));
  }
  return offsets;
}

}  // namespace

RecordLists lists_for(const PieceWords& words, const std::string* text) {
  const size_t count = words.end - words.first;
  RecordLists lists{{"tokens", list_of(count, [&](size_t index, std::string& out) {
                       append_string(words.document.word(words.first + index), out);
                     })}};
  const PieceWords::Layer* names = nullptr;
  for (const PieceWords::Layer& layer : words.layers) {
    const bool is_first = &layer == words.layers.data() && words.columns.is_retagged();
    const std::string key = is_first ? "tags"
                            : is_among(layer.name, "tokens tags offsets sentences spans")
                                ? layer.name + "_column"
                                : layer.name;
    lists.emplace_back(key, list_of(count, [&](size_t index, std::string& out) {
                         append_value((*layer.values)[words.first + index], out);
                       }));
    if (layer.values->kind == kinds::spans) names = &layer;
    if (!words.columns.options().confidences) continue;
    lists.emplace_back(is_first ? "confidences" : key + "_confidences",
                       list_of(count, [&](size_t index, std::string& out) {
                         out += fmt::format("{:.4f}", layer.values->confidences.at(words.first + index));
                       }));
  }
  if (text == nullptr) return lists;
  const std::vector<Document::Slice> places = words.places_in(*text);
  const auto offsets = offsets_in(*text, places);
  lists.emplace_back("offsets", list_of(count, [&](size_t index, std::string& out) {
                       out += fmt::format("[{}, {}]", offsets[index].first, offsets[index].second);
                     }));
  std::vector<std::pair<size_t, size_t>> sentences;
  std::vector<TaggedSpan> spans;
  for (uint32_t first = words.first, end = 0; first < words.end; first = end) {
    end = std::min(words.end, words.document.sentence_starts[sentence_of(words.document, first) + 1]);
    sentences.emplace_back(offsets[first - words.first].first, offsets[end - words.first - 1].second);
    std::vector<std::string_view> tags;
    for (uint32_t word = first; names != nullptr && word < end; ++word) tags.push_back((*names->values)[word]);
    for (const TaggedSpan& span : spans_in(tags))
      spans.push_back({first - words.first + span.first, first - words.first + span.end, span.type});
  }
  lists.emplace_back("sentences", list_of(sentences.size(), [&](size_t index, std::string& out) {
                       out += fmt::format("[{}, {}]", sentences[index].first, sentences[index].second);
                     }));
  if (names == nullptr) return lists;
  lists.emplace_back("spans", list_of(spans.size(), [&](size_t index, std::string& out) {
                       const TaggedSpan& span = spans[index];
                       out += fmt::format(R"({{"start": {}, "end": {}, "label": )", offsets[span.first].first,
                                          offsets[span.end - 1].second);
                       append_string(span.type, out);
                       const size_t begin = places[span.first].offset;
                       append_string(std::string_view(*text).substr(begin, places[span.end - 1].end() - begin),
                                     out += ", \"text\": ");
                       out += '}';
                     }));
  return lists;
}

std::string as_object(const RecordLists& lists) {
  std::string out = "{";
  for (const auto& [key, list] : lists) {
    append_string(key, out.append(out.size() > 1 ? ", " : ""));
    out.append(": ").append(list);
  }
  return out + '}';
}

}  // namespace cotag
