#include "engine/tools/labelling/corpus/editing.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/tools/labelling/store/alignment.hpp"

namespace cotag::labelling {
namespace {

bool has_word(const Answer& sentence, const WordPlace& place) {
  return place.word < sentence.words.size() && sentence.words[place.word].form == place.form;
}

[[noreturn]] void refuse_lost_word() {
  fail(Fault::usage, "that sentence has changed meanwhile, perhaps in another tab. Look at it again first.");
}

// To give a word a label, be it the one that it has, ends a difference about it.
void settle_difference(const Labels& labels, const Answer& answer, size_t word, const std::string& layer,
                       Edit& edit) {
  if (labels.records.of(Record::Kind::opinion).empty()) return;
  const Record* opinion = labels.records.find(
      Record::Kind::opinion, {answer.id, word_offsets(answer)[word], answer.words[word].form, layer});
  if (opinion == nullptr || open_difference(labels, *opinion) == npos) return;
  edit.records.push_back({opinion->kind, opinion->key, {opinion->values[0], opinion->values[1], "settled"}});
}

// The notes and opinions on the part [begin, end) of a sentence's text go to another, where it starts at
// `start`.
void move_records(const Labels& labels, const Answer& from, uint32_t begin, uint32_t end, uint64_t to,
                  uint32_t start, Edit& edit) {
  for (const Record::Kind kind : {Record::Kind::note, Record::Kind::opinion}) {
    for (const Record* record : labels.records.on_sentence(kind, from.id)) {
      if (record->key.offset < begin || record->key.offset >= end) continue;
      Record moved = *record;
      moved.key.id = to;
      moved.key.offset = moved.key.form.empty() ? 0 : moved.key.offset - begin + start;
      kind == Record::Kind::note ? add_note(labels, moved.key, moved.values[0], edit)
                                 : edit.records.push_back(std::move(moved));
    }
  }
}

// Unless the same text stands elsewhere too.
void give_up(const TaggedPool& now, uint64_t id, ptrdiff_t uses, Edit& edit) {
  if (std::ranges::count(now.rows, id, &TaggedPool::Row::id) > uses) return;
  if (now.labels->find(id) != nullptr) edit.removed.push_back(id);
  for (const Record::Kind kind : {Record::Kind::note, Record::Kind::opinion}) {
    for (const Record* record : now.labels->records.on_sentence(kind, id))
      edit.records.push_back({kind, record->key});
  }
}

// Gives its id.
uint64_t add_sentence(const Labels& labels, const Answer& like, std::vector<Word> words, Edit& edit) {
  Answer made{{like.tokenized, std::move(words)}};
  made.from_corpus = true;
  made.check();
  const uint64_t id = made.id = made.text_id();
  if (const Answer* stored = labels.find(id)) fill_labels(made, *stored);
  if (edit.answers.empty() || edit.answers[0].id != id) {
    edit.answers.push_back(std::move(made));
  } else {
    fill_labels(edit.answers[0], made);
  }
  return id;
}

Edit split_sentence(const TaggedPool& now, const Answer& whole, size_t word) {
  const std::vector<uint32_t> offsets = word_offsets(whole);
  if (offsets[word] == offsets[word - 1])
    fail(Fault::usage, "a sentence cannot start inside a token. Split before its first word.");
  Edit edit;
  const auto middle = whole.words.begin() + static_cast<ptrdiff_t>(word);
  const uint64_t left = add_sentence(*now.labels, whole, {whole.words.begin(), middle}, edit);
  const uint64_t right = add_sentence(*now.labels, whole, {middle, whole.words.end()}, edit);
  move_records(*now.labels, whole, 0, offsets[word], left, 0, edit);
  move_records(*now.labels, whole, offsets[word], offsets.back(), right, 0, edit);
  // The split holds for every sentence of this text.
  give_up(now, whole.id, static_cast<ptrdiff_t>(now.rows.size()), edit);
  edit.records.push_back({Record::Kind::cut,
                          {whole.id, offsets[word], without_spaces(whole.text(0, whole.words.size()))},
                          {"split"}});
  return edit;
}

Edit join_sentences(const TaggedPool& now, const Corpus& pool, size_t row) {
  const uint32_t source = now.rows[row].source;
  if (row == 0 || (now.rows[row - 1].source != source && !continues_paragraph(pool, source)))
    fail(Fault::usage, "this sentence opens a paragraph or a text, so it cannot be joined to the one before.");
  const Answer left = now.sentence(row - 1);
  const Answer right = now.sentence(row);
  std::vector<Word> words = left.words;
  // Only the source knows whether a space stood between the two.
  const Document& document = *pool.source(source).document;
  words.back().touches =
      has(document.source_text(), left.phrase(0, words.size()) + right.phrase(0, right.words.size()));
  words.insert(words.end(), right.words.begin(), right.words.end());
  Edit edit;
  const uint64_t id = add_sentence(*now.labels, left, std::move(words), edit);
  const uint32_t length = word_offsets(left).back();
  move_records(*now.labels, left, 0, length, id, 0, edit);
  move_records(*now.labels, right, 0, word_offsets(right).back(), id, length, edit);
  give_up(now, left.id, 1, edit);
  give_up(now, right.id, 1, edit);
  edit.records.push_back({Record::Kind::cut,
                          {id, length, without_spaces(edit.answers[0].text(0, edit.answers[0].words.size()))},
                          {"join"}});
  return edit;
}

}  // namespace

Edit corrected(const Labels& labels, const TaggedPool& seen, const std::vector<Correction>& corrections,
               std::vector<size_t>& missed) {
  std::map<uint64_t, Answer> answers;
  for (const Correction& each : corrections) {
    const Answer* stored = labels.find(each.place.id);
    answers.emplace(each.place.id, stored != nullptr ? *stored : Answer());
  }
  const std::unordered_set<uint64_t> given_up = ids_given_up(labels);
  const std::unordered_set<uint64_t> given_up_then = ids_given_up(*seen.labels);
  for (size_t row = 0; row < seen.rows.size(); ++row) {
    const auto found = answers.find(seen.rows[row].id);
    if (found == answers.end() || !found->second.words.empty()) continue;
    // Its answer may have been undone since, or the sentence split.
    if (given_up.contains(found->first) && !given_up_then.contains(found->first)) continue;
    for (Word& word : (found->second = seen.sentence(row)).words)
      word = {word.form, word.touches, word.token, word.parts};
  }
  Edit edit;
  for (size_t at = 0; at < corrections.size(); ++at) {
    const auto& [place, values] = corrections[at];
    Answer& answer = answers[place.id];
    if (!has_word(answer, place)) {
      missed.push_back(at);
      continue;
    }
    Word& word = answer.words[place.word];
    for (const auto& [layer, label] : values) {
      settle_difference(labels, answer, place.word, layer, edit);
      label.empty() ? void(word.labels.erase(layer)) : void(word.labels[layer] = label);
    }
    if (word.asked != Asked::at_random) word.asked = word.labels.empty() ? Asked::no : Asked::chosen;
  }
  for (auto& [id, answer] : answers) {
    const Answer* stored = labels.find(id);
    if (stored != nullptr ? stored->words == answer.words : !answer.has_labels()) continue;
    answer.check();
    edit.answers.push_back(std::move(answer));
  }
  return edit;
}

Edit entered(const Labels& labels, const std::string& layer, const std::string& form,
             std::vector<std::string> values) {
  const LayerTags& tags = *labels.layer(layer);
  if (!form.empty()) check_value("the word", form);
  if (tags.has_morphemes())
    fail(Fault::usage, "a whole word has no entry in the layer {}. Change its morphemes' glosses instead.",
         layer);
  if (form.empty() && !tags.is_closed())
    fail(Fault::usage, "the layer {} has no classes to close. Give a layer of tags.", layer);
  for (const std::string& value : values) {
    check_value("the value", value);
    if (!tags.allows(tags.has_spans() && value != "O" ? "B-" + value : value))
      fail(Fault::usage, "{} is no tag of the layer {}. Add it to the tags first.", shown(value), layer);
  }
  const Record::Key key{0, 0, form, layer};
  const Record* old = labels.records.find(Record::Kind::entry, key);
  if (old == nullptr ? values.empty() : old->values == values && old->given > labels.tags_change) return {};
  return {.records = {{Record::Kind::entry, key, std::move(values)}}};
}

void add_note(const Labels& labels, const Record::Key& key, const std::string& text, Edit& edit) {
  const auto pending = std::ranges::find_if(
      edit.records, [&](const Record& each) { return each.kind == Record::Kind::note && each.key == key; });
  const Record* old = pending != edit.records.end() ? &*pending : labels.records.find(Record::Kind::note, key);
  const std::string before = old != nullptr && !old->values.empty() ? old->values[0] : "";
  if (has(before, text)) return;
  const Record note{Record::Kind::note, key, {has(text, before) ? text : before + "\n" + text}};
  pending != edit.records.end() ? void(*pending = note) : edit.records.push_back(note);
}

Edit noted(const Labels& labels, const TaggedPool& seen, const WordPlace& place, const std::string& text) {
  const size_t row = seen.find_row(place.id);
  if (row == npos && labels.find(place.id) == nullptr) refuse_lost_word();
  const Answer sentence = row != npos ? seen.sentence(row) : *labels.find(place.id);
  if (!place.form.empty() && !has_word(sentence, place)) refuse_lost_word();
  Record note{Record::Kind::note,
              {place.id, place.form.empty() ? 0 : word_offsets(sentence)[place.word], place.form}};
  if (!strip_blanks(text).empty()) note.values = {std::string(strip_blanks(text))};
  const Record* old = labels.records.find(note.kind, note.key);
  if (old == nullptr ? note.values.empty() : old->values == note.values) return {};
  return {.records = {std::move(note)}};
}

Edit recut(const TaggedPool& now, const Corpus& pool, size_t row, const WordPlace& place) {
  if (row >= now.rows.size() || now.rows[row].id != place.id) refuse_lost_word();
  const Answer sentence = now.sentence(row);
  if (!has_word(sentence, place)) refuse_lost_word();
  if (!has_own_sentences(*pool.source(now.rows[row].source).document))
    fail(Fault::usage,
         "this file gives its sentences itself, and gets them back as they are. To have cotag find them, give "
         "its text with --raw.");
  return place.word > 0 ? split_sentence(now, sentence, place.word) : join_sentences(now, pool, row);
}

size_t open_difference(const Labels& labels, const Record& opinion) {
  const std::vector<std::string>& values = opinion.values;
  const Answer* answer = labels.find(opinion.key.id);
  const LayerTags* layer = labels.layer(opinion.key.layer);
  if (values.size() > 2 || values[1].empty() || values[0] == values[1] || answer == nullptr || layer == nullptr)
    return npos;
  const size_t word = word_at_offset(*answer, opinion.key.offset, opinion.key.form);
  const std::string ours = labels.renamed(*layer, values[1], opinion.given);
  const bool differs = word != npos && answer->words[word].label(layer->name) == ours &&
                       labels.renamed(*layer, values[0], opinion.given) != ours;
  return differs ? word : npos;
}

}  // namespace cotag::labelling
