#include "engine/tools/labelling/store/answer.hpp"

#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/model/envelope.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/stream/reader.hpp"

namespace cotag::labelling {

std::string without_spaces(std::string_view text) {
  std::string characters;
  for (; !(text = without_leading_space(text)).empty(); text.remove_prefix(1)) characters += text[0];
  return characters;
}

std::string_view LayerTags::tag_of(std::string_view label) const {
  return !has_spans() ? label : label.substr(std::min<size_t>(2, label.size()));
}

bool LayerTags::allows(std::string_view label) const {
  const std::string_view wanted = tag_of(label);
  return !is_closed() || wanted.empty() || (label == no_value && !is_known_layer(name)) ||
         std::any_of(tags.begin(), tags.end(), [&](const TagEntry& tag) { return tag.name == wanted; });
}

uint64_t text_id_of(const Document& document, uint32_t sentence) {
  std::string characters;
  for (uint32_t word = document.sentence_starts[sentence]; word < document.sentence_starts[sentence + 1];) {
    const Document::Range token = token_of(document, word);
    characters += without_spaces(document.at(token.written));
    word = token.end;
  }
  return checksum(characters);
}

uint64_t Answer::text_id() const { return checksum(without_spaces(text(0, words.size()))); }

Answer Answer::of(const Document& document, uint32_t sentence) {
  return {Sentence::of(document, sentence), text_id_of(document, sentence)};
}

bool Answer::has_labels() const {
  return std::any_of(words.begin(), words.end(), [](const Word& word) { return !word.labels.empty(); });
}

bool Answer::is_skipped() const {
  const auto is_blank_word = [](const Word& word) { return word.labels.empty() && word.unsure.empty(); };
  return skipped || (!from_corpus && std::ranges::all_of(words, is_blank_word));
}

bool Answer::is_drawn() const {
  return std::any_of(words.begin(), words.end(),
                     [](const Word& word) { return word.asked == Asked::at_random && !word.labels.empty(); });
}

size_t Answer::label_count(const std::string& layer) const {
  return std::count_if(words.begin(), words.end(),
                       [&](const Word& word) { return word.labels.contains(layer); });
}

std::vector<Unit> Answer::units(const LayerTags& layer) const {
  std::vector<Unit> units;
  for (uint32_t at = 0; at < words.size(); ++at) {
    const std::string_view label = words[at].label(layer.name);
    if (label.empty()) continue;
    if (!layer.has_spans() || label == "O") {
      units.push_back({at, at + 1, label});
    } else if (label[0] == 'I' && !units.empty() && units.back().end == at) {
      ++units.back().end;
    } else {
      units.push_back({at, at + 1, label.substr(2)});
    }
  }
  return units;
}

bool Answer::is_whole() const {
  return from_seed ||
         std::all_of(words.begin(), words.end(), [](const Word& word) { return word.asked != Asked::no; });
}

void Answer::settle_spans(const std::string& layer) {
  for (size_t at = 0; at < words.size(); ++at) {
    if (words[at].label(layer).empty() || words[at].label(layer) == "O") continue;
    std::string& label = words[at].labels[layer];
    if (!is_span_tag(label) || has(label, '|'))
      fail(Fault::usage, "{} is no label of a name. Give O, or B- or I- and a type without a bar.",
           shown(label));
    const std::string_view before = at == 0 ? "O" : std::string_view(words[at - 1].label(layer));
    if (before == "O" || (!before.empty() && before.substr(2) != label.substr(2))) label[0] = 'B';
  }
}

Document document_of_labels(const Answers& answers, const std::string& layer, bool marks) {
  Document document{.tags = Annotation(layer), .file = "labels.conllu"};
  for (const auto& answer : answers) {
    if (!answer->has_labels()) continue;
    Sentence sentence = *answer;
    for (Word& word : sentence.words) {
      if (word.labels.empty()) word.asked = Asked::no;
      if (marks && !word.unsure.empty())
        word.labels["Unsure"] = join({word.unsure.begin(), word.unsure.end()}, ",");
    }
    sentence.append_to(document);
    document.details.back().id = document.append(fmt::format("{:016x}", answer->id));
  }
  return document;
}

Corpus corpus_of(const Answers& answers, const std::string& layer) {
  const auto document = std::make_shared<Document>(Document{.tags = Annotation(layer)});
  for (const auto& answer : answers) {
    if (answer->label_count(layer) > 0) answer->append_to(*document);
  }
  Corpus corpus;
  corpus.set_name("the labels");
  append_document(document, corpus);
  return corpus;
}

std::string token_habits_of(const Answers& answers) {
  Corpus whole;
  for (const auto& answer : answers) {
    if (!answer->is_whole() || !answer->has_labels()) continue;
    for (const Word& word : answer->words) whole.add_word(word.form);
    whole.end_sentence();
  }
  return whole.empty() ? "" : learn_token_habits(whole);
}

}  // namespace cotag::labelling
