#include "engine/core/document/sentence.hpp"

#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/base/limits.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

// A sentence of raw text may run over a line's end inside a word with spaces.
std::string on_one_line(std::string_view text) {
  std::string line(text);
  std::replace_if(line.begin(), line.end(), is_blank, ' ');
  return line;
}

}  // namespace

const std::string& Word::label(const std::string& layer) const {
  static const std::string unknown;
  const auto found = labels.find(layer);
  return found == labels.end() ? unknown : found->second;
}

Sentence Sentence::of(const Document& document, uint32_t number) {
  Sentence sentence{!has_spacing(document, number)};
  sentence.translation = translation_of(document, number);
  const uint32_t end = document.sentence_starts[number + 1];
  for (uint32_t at = document.sentence_starts[number]; at < end; ++at) {
    const Document::Range token = token_of(document, at);
    const bool is_alone = token.end == token.first + 1;
    Word& word = sentence.words.emplace_back();
    word.form = on_one_line(is_alone ? document.at(token.written) : document.word(at));
    word.touches = at + 1 == token.end && token.end < end && touches_next(document, at);
    for (const Annotation& layer : document.guesses) {
      if (!layer[at].empty())
        word.guesses[layer.name] = {std::string(layer[at]),
                                    layer.confidences.empty() ? 0 : layer.confidences[at]};
    }
    if (is_alone || at != token.first) continue;
    word.token = on_one_line(document.at(token.written));
    word.parts = token.end - token.first;
  }
  return sentence;
}

Sentence Sentence::labelled(const Document& document, uint32_t number) {
  Sentence sentence = of(document, number);
  uint32_t at = document.sentence_starts[number];
  for (Word& word : sentence.words) {
    for (const Annotation& column : document.columns) {
      if (!column[at].empty()) word.labels[column.name] = column[at];
    }
    if (!document.tags[at].empty()) word.labels[document.tags.name] = document.tags[at];
    word.asked = at < document.asked.size() ? document.asked[at] : Asked::no;
    ++at;
  }
  return sentence;
}

std::string Sentence::text(size_t first, size_t end) const {
  std::string text;
  for (size_t at = 0; at < end; at += words[at].parts) {
    const size_t past = at + words[at].parts;
    if (past <= first) continue;
    if (words[at].parts > 1 && at >= first && past <= end) {
      text += words[at].token;
    } else {
      for (size_t part = std::max(at, first); part < std::min(past, end); ++part) text += words[part].form;
    }
    if (past <= end && !words[past - 1].touches) text += ' ';
  }
  return text;
}

std::string Sentence::phrase(size_t first, size_t end) const {
  return std::string(strip_blanks(text(first, end)));
}

void check_value(std::string_view what, std::string_view value) {
  const char* flaw = value.empty()                       ? "is empty"
                     : value.size() > limits::word_bytes ? "is too long"
                     : find_invalid_utf8(value) != npos  ? "is not UTF-8"
                     : strip_blanks(value) != value      ? "starts or ends with a space"
                     : has_any(value, [](char byte) { return byte != ' ' && is_blank(byte); })
                         ? "has a tab or a control character"
                         : nullptr;
  if (flaw != nullptr) fail(Fault::usage, "{} {} {}. Write it otherwise.", what, shown(value), flaw);
}

void Sentence::check() {
  if (words.empty()) fail(Fault::usage, "the sentence has no word. Give it as it was asked.");
  size_t token_end = 0;
  for (size_t at = 0; at < words.size(); ++at) {
    Word& word = words[at];
    check_value("the word", word.form);
    if (word.parts == 0 || word.parts > words.size() - at || (word.parts > 1 && at < token_end))
      fail(Fault::usage, "the parts of the token at {} do not fit the sentence. Count them again.",
           shown(word.form));
    word.parts > 1 ? check_value("the token", word.token) : word.token.clear();
    token_end = std::max(token_end, at + word.parts);
    word.touches = word.touches && at + 1 == token_end && token_end < words.size();
    for (const auto& [layer, label] : word.labels) check_value("the label", label);
    std::erase_if(word.unsure, [&](const std::string& layer) { return word.labels.contains(layer); });
  }
}

void Sentence::append_to(Document& document) const {
  const auto first = static_cast<uint32_t>(document.words.size());
  uint32_t offset = document.append(text(0, words.size())).offset;
  bool is_spaced = !tokenized;
  for (uint32_t at = 0; at < words.size(); at += words[at].parts) {
    const uint32_t parts = words[at].parts;
    const bool touches = words[at + parts - 1].touches;
    const Document::Slice written{offset,
                                  static_cast<uint32_t>((parts > 1 ? words[at].token : words[at].form).size())};
    if (parts > 1) document.ranges.push_back({first + at, first + at + parts, written});
    for (uint32_t part = at; part < at + parts; ++part)
      document.words.push_back(parts > 1 ? document.append(words[part].form) : written);
    offset = written.end() + (touches ? 0 : 1);
    is_spaced = is_spaced || touches;
  }
  for (uint32_t at = 0; at < words.size(); ++at) {
    document.asked.push_back(words[at].asked);
    document.tags.set(first + at, words[at].label(document.tags.name));
    for (const auto& [layer, label] : words[at].labels) {
      if (!layer.empty()) document.column(layer).set(first + at, label);
    }
  }
  document.details.push_back({is_spaced ? Document::Source::split_text : Document::Source::none});
  if (!translation.empty())
    document.details.back().comments = document.append("# translation = " + on_one_line(translation) + '\n');
  document.sentence_starts.push_back(static_cast<uint32_t>(document.words.size()));
}

}  // namespace cotag
