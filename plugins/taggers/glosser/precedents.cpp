#include "plugins/taggers/glosser/precedents.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "plugins/taggers/glosser/grammar.hpp"

namespace cotag::glosser {
namespace {

// Of one item, so that the work does not grow with the seed.
constexpr size_t most_sentences = 300;
// These trade trust in the likeliest section against the rest of the seed. Tuned on dev.
constexpr float section_weight = 0.3F;  // of its own counts, against the whole seed's
constexpr float rare_cue = 0.05F;       // added to a cue's expected count in a section
constexpr float sharpness = 0.7F;       // the cues are not independent

uint64_t pair_of(uint64_t first, uint64_t second) { return combine(mix(first), second); }

float rarity(size_t having, size_t all) {
  return std::log(static_cast<float>(all + 1) / static_cast<float>(having + 1));
}

}  // namespace

Precedents::Precedents(const Inventory& inventory, const std::vector<SeedSentence>& sentences)
    : norms_(sentences.size(), 1) {
  // A section stands for a text. Tuned on dev.
  constexpr size_t shortest_section = 20;
  constexpr size_t most_sections = 128;
  section_length_ = static_cast<uint32_t>(std::max(shortest_section, sentences.size() / most_sections));
  sizes_.assign(sentences.size() / section_length_ + 1, 1);
  std::vector<Keys> keys;
  for (const Example& example : inventory.examples) keys.push_back(keys_of(inventory, example.analysis));
  std::vector<std::vector<uint32_t>> stems(sentences.size());
  for (uint32_t sentence = 0; sentence < sentences.size(); ++sentence) {
    const auto& [examples, translation] = sentences[sentence];
    uint64_t before = 0;

    for (const uint32_t id : examples) {
      const Example& example = inventory.examples[id];
      const uint64_t key = key_of(example.word);
      add(word, key, sentence);
      add(word, pair_of(std::exchange(before, key), key), sentence);
      add(gloss, keys[id].gloss, sentence);
      add(stem_gloss, keys[id].stem, sentence);
      add(pattern, keys[id].pattern, sentence);
      for (const Morph& morph : example.analysis.morphs) {
        const Morpheme& morpheme = inventory.morphemes[morph.morpheme];
        if (morpheme.role != stem) add(affix, morpheme.label, sentence);
      }
      stems[sentence].push_back(find(stem_gloss, keys[id].stem));
    }
    std::ranges::sort(stems[sentence]);
    stems[sentence].erase(std::unique(stems[sentence].begin(), stems[sentence].end()), stems[sentence].end());
    for (const uint64_t key : translation) add(translated, key, sentence);
    sizes_[sentence / section_length_] += static_cast<float>(examples.size());
    norms_[sentence] = std::sqrt(static_cast<float>(1 + 2 * examples.size() + translation.size()));
  }
  std::vector<uint32_t> words;
  for (const SeedSentence& sentence : sentences) {
    for (const uint64_t key : sentence.translation) words.push_back(find(translated, key));
  }
  std::ranges::sort(words);
  words.erase(std::unique(words.begin(), words.end()), words.end());
  for (const uint32_t id : words) {
    for (const uint32_t sentence : items_[id].sentences) {
      for (const uint32_t each : stems[sentence]) {
        auto& partners = items_[each].partners;
        if (partners.empty() || partners.back()[0] != id) partners.push_back({id, 0});
        ++partners.back()[1];
      }
    }
  }
}

void Precedents::add(Sort sort, uint64_t key, uint32_t sentence) {
  const uint32_t id = ids_.intern(combine(sort, key));
  Item& item = id < items_.size() ? items_[id] : items_.emplace_back();
  if (!item.sentences.empty() && item.sentences.back() == sentence) return;
  item.sentences.push_back(sentence);
  const uint32_t section = sentence / section_length_;
  if (item.sections.empty() || item.sections.back()[0] != section) item.sections.push_back({section, 0});
  ++item.sections.back()[1];
}

bool Precedents::Likeness::is_own(uint32_t item) const {
  const std::vector<uint32_t>& sentences = all_->items_[item].sentences;
  return own_ != none && std::binary_search(sentences.begin(), sentences.end(), own_);
}

void Precedents::Likeness::assign(const Precedents& precedents, std::span<const uint64_t> words,
                                  const Translation& translation, uint32_t own) {
  all_ = &precedents;
  own_ = own;
  cues_.clear();
  uint64_t before = 0;
  for (const uint64_t key : words) {
    cues_.push_back(all_->find(word, key));
    cues_.push_back(all_->find(word, pair_of(std::exchange(before, key), key)));
  }
  for (const uint64_t key : translation.keys) cues_.push_back(all_->find(translated, key));
  translated_.clear();
  for (const Translation::Word& each : translation.words)
    translated_.push_back(all_->find(translated, each.key));
  ++turn_;
  tied_stems_.clear();
  nearest_.resize(all_->items_.size());
  lifts_.resize(all_->items_.size());
  const size_t count = all_->norms_.size();
  const float norm = std::sqrt(static_cast<float>(1 + cues_.size())) * rarity(0, count);
  std::sort(cues_.begin(), cues_.end());
  cues_.erase(std::unique(cues_.begin(), cues_.end()), cues_.end());
  cosines_.assign(count, 0);
  odds_.assign(all_->sizes_.size(), 1);
  const float all_words = std::accumulate(all_->sizes_.begin(), all_->sizes_.end(), 0.0F);
  for (const uint32_t id : cues_) {
    if (id == none) break;
    const Item& item = all_->items_[id];
    const uint32_t mine = is_own(id) ? 1 : 0;
    const size_t having = item.sentences.size() - mine;
    if (having == 0 || having > most_sentences) continue;
    const float weight = rarity(having, count) / norm;
    for (const uint32_t sentence : item.sentences) cosines_[sentence] += weight / all_->norms_[sentence];
    // Naive Bayes, with each section's counts smoothed by the whole seed's.
    for (const auto& [section, uses] : item.sections) {
      const auto others = static_cast<float>(uses - (section == own / all_->section_length_ ? mine : 0));
      const float gain = section_weight * others * all_words /
                         (all_->sizes_[section] * static_cast<float>(having) + all_words * rare_cue);
      odds_[section] = std::min(odds_[section] * (1 + gain), 1e300);
    }
  }
  if (own != none) cosines_[own] = 0;
  chances_.resize(odds_.size());
  const double best = *std::max_element(odds_.begin(), odds_.end());
  float sum = 0;
  for (size_t section = 0; section < chances_.size(); ++section) {
    chances_[section] = std::pow(static_cast<float>(odds_[section] / best), sharpness);
    sum += chances_[section] * all_->sizes_[section] / all_words;
  }
  for (float& chance : chances_) chance /= sum;
}

float Precedents::Likeness::nearest(Sort sort, uint64_t key) {
  const uint32_t id = all_->find(sort, key);
  if (id == none) return 0;
  if (nearest_[id].turn == turn_) return nearest_[id].value;
  const std::vector<uint32_t>& sentences = all_->items_[id].sentences;
  float best = 0;
  for (size_t at = 0, step = 1 + sentences.size() / most_sentences; at < sentences.size(); at += step)
    best = std::max(best, cosines_[sentences[at]]);
  nearest_[id] = {turn_, best};
  return best;
}

float Precedents::Likeness::lift(Sort sort, uint64_t key) {
  const uint32_t id = all_->find(sort, key);
  if (id == none) return 0;
  if (lifts_[id].turn != turn_) lifts_[id] = {turn_, work_out_lift(id)};
  return lifts_[id].value;
}

float Precedents::Likeness::work_out_lift(uint32_t id) const {
  const Item& item = all_->items_[id];
  const uint32_t mine = is_own(id) ? 1 : 0;
  if (item.sentences.size() == mine) return 0;
  float sum = mine != 0 ? -chances_[own_ / all_->section_length_] : 0;
  for (const auto& [section, uses] : item.sections) sum += chances_[section] * static_cast<float>(uses);
  // Bounds what it costs that the similar sections lack it. Tuned on dev.
  constexpr float backoff = 0.3F;
  return std::log((std::max(0.0F, sum) / static_cast<float>(item.sentences.size() - mine) + backoff) /
                  (1 + backoff));
}

float Precedents::Likeness::rarity_at(size_t place) const {
  const uint32_t id = translated_[place];
  const size_t count = all_->norms_.size();
  return id == none
             ? 1
             : rarity(all_->items_[id].sentences.size() - (own_ == none ? 0 : 1), count) / rarity(0, count);
}

void Precedents::Likeness::ties(uint64_t stem_key, std::vector<float>& found) {
  // The stems of the last few words.
  constexpr size_t most_kept = 64;
  if (tied_stems_.size() == most_kept) tied_stems_.clear();
  const size_t count = translated_.size();
  const auto at = static_cast<size_t>(std::ranges::find(tied_stems_, stem_key) - tied_stems_.begin());
  if (at == tied_stems_.size()) {
    tied_stems_.push_back(stem_key);
    ties_.resize(tied_stems_.size() * count);
    work_out_ties(stem_key, std::span(ties_).last(count));
  }
  const auto own = std::span(ties_).subspan(at * count, count);
  found.assign(own.begin(), own.end());
}

void Precedents::Likeness::work_out_ties(uint64_t stem_key, std::span<float> found) const {
  std::ranges::fill(found, 0);
  const uint32_t id = all_->find(stem_gloss, stem_key);
  if (id == none) return;
  const float mine = is_own(id) ? 1 : 0;
  const auto& partners = all_->items_[id].partners;
  for (size_t at = 0; at < translated_.size(); ++at) {
    const uint32_t other = translated_[at];
    const auto partner =
        std::ranges::lower_bound(partners, other, {}, [](const auto& each) { return each[0]; });
    if (partner == partners.end() || (*partner)[0] != other) continue;
    const float both = static_cast<float>((*partner)[1]) - mine;
    const auto either =
        static_cast<float>(all_->items_[id].sentences.size() + all_->items_[other].sentences.size());
    found[at] = 2 * both / (either - mine + (own_ == none ? 1.0F : 0) + 1);
  }
}

}  // namespace cotag::glosser
