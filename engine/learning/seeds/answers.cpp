#include "engine/learning/seeds/answers.hpp"

#include <algorithm>
#include <set>

#include "engine/core/base/error.hpp"
#include "engine/core/base/runtime.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/document/document.hpp"

namespace cotag {
namespace {

bool types_outside(const Corpus& file) {
  const std::vector<std::string> tags = file.used_tags();
  return std::find(tags.begin(), tags.end(), "O") != tags.end();
}

void fill_file(const Runtime& runtime, Corpus& file) {
  const Tagset tagset(file.used_tags());
  Corpus filled(tagset);
  filled.set_name(file.name());
  filled.append(file);
  std::vector<Tag> tags(filled.view().tags().begin(), filled.view().tags().end());
  auto end = static_cast<uint32_t>(tags.size());
  while (end > 0 && tags[end - 1] == no_tag) --end;
  const bool sheet = file.is_sheet();
  uint32_t count = 0;
  for (uint32_t token = 0; token < end; ++token) {
    if (tags[token] != no_tag || (sheet && file.asked(token) == Asked::no)) continue;
    tags[token] = tagset.find("O");
    ++count;
  }
  if (count == 0) return;
  for (uint32_t sentence = 0; sentence < filled.size(); ++sentence) {
    // A name that now follows an O starts there.
    const std::span<Tag> own = filled.view().part(tags.data(), sentence);
    for (size_t at = 1; at < own.size(); ++at) {
      if (own[at - 1] == no_tag || own[at] == no_tag || tagset.view().may_follow(own[at - 1], own[at]))
        continue;
      own[at] = tagset.view().span_tag(COTAG_SPAN_BEGIN, tagset.view().span_type(own[at]));
    }
  }
  filled.set_tags(std::move(tags));
  runtime.note(
      fmt::format("{} marks names and has no O, so {} up to its last name are read as O. To leave them "
                  "unknown, tag one word O.",
                  file.name(), counted(count, "empty cell")));
  file = std::move(filled);
}

std::vector<uint32_t> words_without_features(const Document& document, const Annotation& features) {
  std::set<std::string_view> inflecting;
  for (size_t word = 0; word < features.ids.size(); ++word) {
    if (features[word] == no_value) return {};
    if (!features[word].empty()) inflecting.insert(document.tags[word]);
  }
  std::vector<uint32_t> words;
  for (uint32_t sentence = 0; sentence < document.size() && !inflecting.empty(); ++sentence) {
    const uint32_t end = document.sentence_starts[sentence + 1];
    bool is_done = false;
    for (uint32_t word = document.sentence_starts[sentence]; word < end; ++word)
      is_done = is_done || !features[word].empty();
    for (uint32_t word = document.sentence_starts[sentence]; word < end; ++word) {
      if (features[word].empty() && !document.tags[word].empty() &&
          (is_done || !inflecting.contains(document.tags[word])))
        words.push_back(word);
    }
  }
  return words;
}

}  // namespace

void fill_no_features(const Runtime& runtime, Corpus& file) {
  const std::string layer = usual_layer(kinds::bundles);
  const Document* source = file.empty() ? nullptr : file.source(0).document.get();
  // CoNLL-U has no empty cells.
  if (source == nullptr || source->details_of(0).rows.length > 0 ||
      find_layer(source->columns, layer) == nullptr)
    return;
  const auto whole = std::make_shared<Document>(document_of(file));
  Annotation& features = whole->column(layer);
  const std::vector<uint32_t> words = words_without_features(*whole, features);
  if (words.empty()) return;
  for (const uint32_t word : words) features.set(word, no_value);
  file.set_sources(0, file.size(), whole);
  runtime.note(
      fmt::format("{} has features and no _, so {} beside tags are read as 'no features'. To leave them "
                  "unknown, write _ for one word that has none.",
                  file.name(), counted(words.size(), "empty cell")));
}

void fill_outside(const Runtime& runtime, std::span<Corpus> files) {
  const bool any_outside = std::any_of(files.begin(), files.end(), types_outside);
  for (Corpus& file : files) {
    if (Tagset(file.used_tags()).are_spans() && !types_outside(file) && (!any_outside || file.is_sheet()))
      fill_file(runtime, file);
  }
}

}  // namespace cotag
