#include "engine/tools/labelling/corpus/outline.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "engine/core/document/tokens.hpp"
#include "engine/core/model/envelope.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag::labelling {
namespace {

uint64_t age_of(const Stretch& stretch) { return stretch.cut == nullptr ? 0 : stretch.cut->time(); }

std::vector<const Record*> cuts_in_order(const Labels& labels) {
  std::vector<const Record*> cuts;
  for (const auto& [key, cut] : labels.records.of(Record::Kind::cut)) cuts.push_back(&cut);
  std::ranges::stable_sort(cuts, {}, &Record::time);
  return cuts;
}

}  // namespace

Outline::Outline(const Corpus& pool) {
  for (uint32_t at = 0; at < pool.size(); ++at) {
    const auto& [document, sentence] = pool.source(at);
    ids.push_back(text_id_of(*document, sentence));
    if (at == 0 || document->header_at(sentence) != nullptr ||
        document->file != pool.source(at - 1).document->file)
      text_starts.push_back(at);
  }
}

bool has_own_sentences(const Document& document) {
  return (document.source == Document::Source::raw_text ||
          document.source == Document::Source::tokenized_text) &&
         !document.keeps_sentences && document.details.empty();
}

bool continues_paragraph(const Corpus& pool, uint32_t sentence) {
  const auto& [document, number] = pool.source(sentence);
  return number > 0 && document->header_at(number) == nullptr &&
         part_at(*document, number) == part_at(*document, number - 1);
}

std::pair<uint64_t, uint64_t> halves_of(const Record& cut) {
  const std::string_view text = cut.key.form;
  return {checksum(text.substr(0, cut.key.offset)), checksum(text.substr(cut.key.offset))};
}

std::unordered_set<uint64_t> ids_given_up(const Labels& labels) {
  std::unordered_set<uint64_t> ids;
  for (const Record* cut : cuts_in_order(labels)) {
    const auto [left, right] = halves_of(*cut);
    is_split(*cut) ? ids.insert({cut->key.id}) : ids.insert({left, right});
  }
  return ids;
}

// A cut holds only for sentences that are older than it, so a split and a join cannot undo each other for ever.
std::vector<Stretch> stretches_of(const Corpus& pool, const Outline& outline, const Labels& labels) {
  std::map<uint64_t, const Record*> splits;
  std::map<std::pair<uint64_t, uint64_t>, const Record*> joins;
  for (const Record* cut : cuts_in_order(labels))
    (is_split(*cut) ? splits[cut->key.id] : joins[halves_of(*cut)]) = cut;
  std::vector<Stretch> done;
  std::vector<Stretch> waiting;
  for (uint32_t source = 0; source < outline.ids.size(); ++source) {
    waiting.push_back({outline.ids[source], source});
    while (!waiting.empty()) {
      const Stretch next = waiting.back();
      waiting.pop_back();
      const auto split = splits.find(next.id);
      const auto join = done.empty() ? joins.end() : joins.find({done.back().id, next.id});
      const auto may_change = [&] { return has_own_sentences(*pool.source(next.source).document); };
      if (split != splits.end() && split->second->time() > age_of(next) && may_change()) {
        const auto [left, right] = halves_of(*split->second);
        waiting.push_back({right, source, split->second});
        waiting.push_back({left, next.source, split->second});
      } else if (join != joins.end() && join->second->time() > std::max(age_of(next), age_of(done.back())) &&
                 may_change() &&
                 (done.back().source == next.source || continues_paragraph(pool, next.source))) {
        waiting.push_back({join->second->key.id, done.back().source, join->second});
        done.pop_back();
      } else {
        done.push_back(next);
      }
    }
  }
  return done;
}

void apply_cuts(const Labels& labels, Document& document) {
  if (labels.records.of(Record::Kind::cut).empty() || !has_own_sentences(document) || document.size() == 0)
    return;
  std::string text;
  std::map<size_t, uint32_t> words;  // by the offsets of their tokens
  for (uint32_t word = 0; word < document.words.size(); word = token_of(document, word).end) {
    words[text.size()] = word;
    text += without_spaces(document.at(token_of(document, word).written));
  }
  words[text.size()] = static_cast<uint32_t>(document.words.size());
  std::set<uint32_t> firm{0, document.sentence_starts.back()};
  for (uint32_t sentence = 1; sentence < document.size(); ++sentence) {
    if (document.header_at(sentence) != nullptr ||
        part_at(document, sentence) != part_at(document, sentence - 1))
      firm.insert(document.sentence_starts[sentence]);
  }
  std::set<uint32_t> starts(document.sentence_starts.begin(), document.sentence_starts.end());
  for (const Record* cut : cuts_in_order(labels)) {
    for (size_t at = 0; (at = text.find(cut->key.form, at)) != npos; ++at) {
      const auto first = words.find(at);
      const auto end = words.find(at + cut->key.form.size());
      // The same words may be a part of another sentence.
      if (first == words.end() || end == words.end() ||
          (!starts.contains(first->second) && !starts.contains(end->second)))
        continue;
      const auto middle = words.find(at + cut->key.offset);
      if (!is_split(*cut)) {
        starts.erase(starts.upper_bound(first->second), starts.lower_bound(end->second));
      } else if (middle != words.end()) {
        starts.insert(middle->second);
      }
    }
  }
  starts.insert(firm.begin(), firm.end());
  std::vector<uint32_t> lines;
  for (const uint32_t start : starts) {
    if (start < document.words.size()) lines.push_back(document.line(sentence_of(document, start), start));
  }
  for (uint32_t& sentence : document.document_starts)
    sentence =
        static_cast<uint32_t>(std::distance(starts.begin(), starts.find(document.sentence_starts[sentence])));
  document.sentence_starts.assign(starts.begin(), starts.end());
  document.sentence_lines = std::move(lines);
}

}  // namespace cotag::labelling
