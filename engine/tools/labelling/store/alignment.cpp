#include "engine/tools/labelling/store/alignment.hpp"

#include "engine/core/text/characters.hpp"

namespace cotag::labelling {
namespace {

// Of a word's token, in the text without its spaces.
struct TokenPlace {
  size_t begin;
  size_t end;
  bool is_shared;  // with other words
};

std::vector<TokenPlace> token_places(const Sentence& sentence) {
  std::vector<TokenPlace> places;
  for (size_t begin = 0; places.size() < sentence.words.size(); begin = places.back().end) {
    const Word& word = sentence.words[places.size()];
    const size_t length = without_spaces(word.parts > 1 ? word.token : word.form).size();
    places.insert(places.end(), word.parts, {begin, begin + length, word.parts > 1});
  }
  return places;
}

}  // namespace

std::vector<size_t> same_words(const Sentence& one, const Sentence& other) {
  const std::vector<TokenPlace> ours = token_places(one);
  const std::vector<TokenPlace> theirs = token_places(other);
  std::vector<size_t> same(ours.size(), npos);
  size_t next = 0;
  for (size_t at = 0; at < ours.size(); ++at) {
    while (next < theirs.size() && theirs[next].end <= ours[at].begin) ++next;
    for (size_t tried = next; tried < theirs.size() && theirs[tried].begin < ours[at].end; ++tried) {
      const bool is_there =
          ours[at].is_shared || theirs[tried].is_shared || ours[at].begin == theirs[tried].begin;
      if (!is_there || one.words[at].form != other.words[tried].form) continue;
      same[at] = tried;
      next = tried + 1;
      break;
    }
  }
  return same;
}

std::vector<uint32_t> word_offsets(const Sentence& sentence) {
  const std::vector<TokenPlace> places = token_places(sentence);
  std::vector<uint32_t> offsets;
  offsets.reserve(places.size() + 1);
  for (const TokenPlace& place : places) offsets.push_back(static_cast<uint32_t>(place.begin));
  offsets.push_back(places.empty() ? 0 : static_cast<uint32_t>(places.back().end));
  return offsets;
}

size_t word_at_offset(const Sentence& sentence, uint32_t offset, std::string_view form) {
  const std::vector<TokenPlace> places = token_places(sentence);
  for (size_t at = 0; at < places.size(); ++at) {
    if (places[at].begin == offset && sentence.words[at].form == form) return at;
  }
  return npos;
}

bool fill_labels(Sentence& to, const Sentence& from) {
  const std::vector<size_t> same = same_words(to, from);
  bool filled = false;
  for (size_t at = 0; at < same.size(); ++at) {
    if (same[at] == npos) continue;
    for (const auto& [layer, label] : from.words[same[at]].labels) {
      filled = to.words[at].labels.emplace(layer, label).second || filled;
      to.words[at].unsure.erase(layer);
    }
  }
  return filled;
}

}  // namespace cotag::labelling
