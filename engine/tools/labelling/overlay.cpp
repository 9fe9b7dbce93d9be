#include "engine/tools/labelling/overlay.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/splicing/splice.hpp"
#include "engine/tools/labelling/corpus/outline.hpp"
#include "engine/tools/labelling/store/alignment.hpp"

namespace cotag::labelling {
namespace {

// A shorter answer counts only where it is a whole sentence, since its words may stand in any other.
constexpr size_t start_bytes = 12;

std::string characters_of(const Sentence& sentence) {
  return without_spaces(sentence.text(0, sentence.words.size()));
}

// The words [first, end), which may run over the end of a sentence.
Sentence stretch_of(const Document& document, uint32_t first, uint32_t end) {
  Sentence stretch;
  for (uint32_t at = first; at < end; ++at) {
    const Document::Range token = token_of(document, at);
    const uint32_t parts = at == token.first ? token.end - token.first : 1;
    stretch.words.push_back({.form = std::string(document.word(at)),
                             .token = std::string(parts > 1 ? document.at(token.written) : ""),
                             .parts = parts});
  }
  return stretch;
}

// Where the answer's tokens lie in the text of the words [first, end). Nothing if that is spaced otherwise, as
// `can not` is against `cannot`.
std::vector<Document::Slice> token_slices(const Document& document, uint32_t first, uint32_t end,
                                          const Answer& answer) {
  std::vector<Document::Slice> slices;
  uint32_t word = first;
  Document::Slice left = token_of(document, word).written;
  // Passes what is between two characters, and says whether there was anything.
  const auto pass_gap = [&] {
    const uint32_t from = left.offset;
    for (;;) {
      const auto rest = static_cast<uint32_t>(without_leading_space(document.at(left)).size());
      left = {left.end() - rest, rest};
      if (rest > 0 || token_of(document, word).end == end) return left.offset != from;
      word = token_of(document, word).end;
      left = token_of(document, word).written;
    }
  };
  for (size_t at = 0; at < answer.words.size(); at += answer.words[at].parts) {
    const Word& head = answer.words[at];
    if (pass_gap() != (at > 0 && !answer.words[at - 1].touches)) return {};
    const uint32_t begin = left.offset;
    for (std::string_view form = head.parts > 1 ? head.token : head.form; !form.empty();) {
      const std::string_view rest = without_leading_space(form);
      if (rest.empty()) break;
      if (pass_gap() != (rest.size() < form.size())) return {};
      form = rest.substr(1);
      left = {left.offset + 1, left.length - 1};
    }
    slices.push_back({begin, left.offset - begin});
    // A word cannot hold a line end.
    if (has_any(document.at(slices.back()), [](char byte) { return byte != ' ' && is_blank(byte); })) return {};
  }
  return slices;
}

// A file that gives its words has rows or cells that belong to them.
bool has_own_words(const Document& document) {
  return (document.source == Document::Source::raw_text ||
          document.source == Document::Source::tokenized_text) &&
         document.tags.ids.empty() && document.columns.empty();
}

}  // namespace

void add_marks(Annotation marks, Document& document) {
  // TEI gives the first layer of tags the attribute `pos` and the second `type`, which must then explain
  // itself.
  const auto origin = std::dynamic_pointer_cast<const Provenance>(document.original);
  if (origin && origin->format == "xml") {
    for (size_t word = 0; word < marks.ids.size(); ++word)
      marks.set(word, marks[word].empty() ? "" : "labelled:" + std::string(marks[word]));
    if (std::ranges::count(document.guesses, kinds::tags, &Annotation::kind) == 0)
      document.guesses.emplace_back(usual_layer(kinds::tags)).ids.resize(marks.ids.size());
  }
  document.guesses.push_back(std::move(marks));
}

void mark_labels(const std::vector<Annotation>& held, Document& document) {
  Annotation whose(labelled_column);
  whose.kind = kinds::tags;
  whose.ids.resize(document.words.size());
  for (const Annotation& guesses : document.guesses) {
    const Annotation* labels = find_layer(held, guesses.name);
    for (size_t word = 0; labels != nullptr && word < labels->ids.size(); ++word) {
      if (labels->ids[word] != 0)
        whose.set(word, std::string(whose[word]) + (whose[word].empty() ? "" : ",") + guesses.name);
    }
  }
  add_marks(std::move(whose), document);
}

Overlay::Overlay(const Labels& labels, const Corpus& pool) : labels_(labels) {
  for (uint32_t at = 0; at < pool.size(); ++at)
    shown_.insert(text_id_of(*pool.source(at).document, pool.source(at).sentence));
  for (const uint64_t id : ids_given_up(labels)) shown_.erase(id);
  for (const auto& answer : labels.answers) {
    if (const std::string text = characters_of(*answer); answer->has_labels() && text.size() >= start_bytes)
      by_start_[text.substr(0, start_bytes)].emplace_back(text, answer.get());
  }
  for (auto& [start, answers] : by_start_)
    std::ranges::stable_sort(answers, std::greater(), [](const auto& each) { return each.first.size(); });
}

// The model may end its sentences elsewhere than where they were shown to end.
void Overlay::search(const Document& document) {
  std::string text;
  std::vector<size_t> offsets;  // of each word's token, with the end last
  for (uint32_t word = 0; word < document.words.size(); ++word) {
    const Document::Range token = token_of(document, word);
    offsets.push_back(word == token.first ? text.size() : offsets.back());
    if (word == token.first) text += without_spaces(document.at(token.written));
  }
  offsets.push_back(text.size());
  const auto word_at = [&](size_t offset) {
    return static_cast<uint32_t>(std::ranges::lower_bound(offsets, offset) - offsets.begin());
  };
  for (uint32_t first = 0, end = 0; offsets[first] + start_bytes <= text.size(); first = end) {
    end = word_at(offsets[first] + 1);
    const auto found = by_start_.find(text.substr(offsets[first], start_bytes));
    if (found == by_start_.end()) continue;
    for (const auto& [wanted, answer] : found->second) {
      if (text.compare(offsets[first], wanted.size(), wanted) != 0) continue;
      const uint32_t past = word_at(offsets[first] + wanted.size());
      const uint32_t sentence = sentence_of(document, first);
      // A part of a sentence that was shown as it is now is not what the person answered.
      if (offsets[past] != offsets[first] + wanted.size() ||
          (past <= document.sentence_starts[sentence + 1] && shown_.contains(text_id_of(document, sentence))))
        continue;
      matches_.push_back({first, end = past, answer});
      break;
    }
  }
}

void Overlay::find_matches(const Document& document) {
  matches_.clear();
  if (document.source == Document::Source::raw_text) search(document);
  const std::vector<Match> found = matches_;
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    const Match whole{document.sentence_starts[sentence], document.sentence_starts[sentence + 1],
                      labels_.find(text_id_of(document, sentence))};
    const auto next = std::ranges::upper_bound(found, whole.first, {}, &Match::end);
    if (whole.answer != nullptr && whole.answer->has_labels() &&
        (next == found.end() || next->first >= whole.end))
      matches_.push_back(whole);
  }
  std::ranges::sort(matches_, {}, &Match::first);
}

void Overlay::split(Document& document) {
  apply_cuts(labels_, document);
  find_matches(document);
  if (matches_.empty() || !has_own_words(document)) return;
  std::vector<Document::Slice> words;
  std::vector<Document::Range> ranges;
  std::vector<uint32_t> lines;
  std::vector<uint32_t> places;  // of each old word among the new ones
  const auto count = [&] { return static_cast<uint32_t>(words.size()); };
  const auto keep_until = [&](uint32_t end) {
    for (auto word = static_cast<uint32_t>(places.size()); word < end; ++word) {
      const Document::Range token = token_of(document, word);
      if (is_in_range(document, word) && word == token.first)
        ranges.push_back({count(), count() + token.end - word, token.written});
      places.push_back(count());
      words.push_back(document.words[word]);
      lines.push_back(document.line(sentence_of(document, word), word));
    }
  };
  for (Match& match : matches_) {
    keep_until(match.first);
    const uint32_t first = count();
    const std::vector<Word>& given = match.answer->words;
    std::vector<Document::Slice> slices = token_slices(document, match.first, match.end, *match.answer);
    // A sentence must keep its first word, which a token that runs over its start would take.
    const auto swallows_start = [&](uint32_t start) {
      return start > match.first && start < match.end &&
             std::ranges::count(slices, token_of(document, start).written.offset, &Document::Slice::offset) ==
                 0;
    };
    if (std::ranges::any_of(document.sentence_starts, swallows_start)) slices.clear();
    if (slices.empty()) keep_until(match.end);
    for (const Document::Slice slice : slices) {
      const size_t at = count() - first;
      const uint32_t parts = given[at].parts;
      while (places.size() < match.end && token_of(document, places.size()).written.offset < slice.end())
        places.push_back(count());
      if (parts > 1) ranges.push_back({count(), count() + parts, slice});
      for (size_t part = at; part < at + parts; ++part)
        words.push_back(parts > 1 ? document.append(given[part].form) : slice);
      lines.resize(count(), document.line(sentence_of(document, places.size() - 1), places.size() - 1));
    }
    match = {first, count(), match.answer};
  }
  keep_until(static_cast<uint32_t>(document.words.size()));
  places.push_back(count());
  for (uint32_t& start : document.sentence_starts) start = places[start];
  document.words = std::move(words);
  document.ranges = std::move(ranges);
  document.word_lines = std::move(lines);
}

std::vector<Annotation> Overlay::held(const Document& document) const {
  std::vector<Annotation> layers;
  for (const LayerTags& layer : labels_.layers) layers.emplace_back(layer.name);
  for (const auto& [first, end, answer] : matches_) {
    const std::vector<size_t> same = same_words(stretch_of(document, first, end), *answer);
    for (Annotation& layer : layers) {
      for (size_t at = 0; at < same.size(); ++at) {
        if (same[at] != npos) layer.set(first + at, answer->words[same[at]].label(layer.name));
      }
    }
  }
  return layers;
}

}  // namespace cotag::labelling
