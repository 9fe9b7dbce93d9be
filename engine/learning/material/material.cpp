#include "engine/learning/material/material.hpp"

#include <algorithm>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/corpus/punctuation.hpp"
#include "engine/core/model/envelope.hpp"
#include "engine/core/text/splitting/habits.hpp"
#include "engine/learning/eval/evaluation.hpp"

namespace cotag {
namespace {

// Some words of its sentences have tags, or its words stand alone.
bool is_sparse(const Corpus& corpus) {
  return corpus.tagged_count() < corpus.token_count() / 2 || corpus.size() == corpus.token_count();
}

struct OwnTags {
  double share = 0;  // of the tagged tokens
  std::string listed;
};

OwnTags tags_only_in(const Corpus& corpus, const Corpus& other) {
  constexpr size_t most_shown = 12;
  const std::vector<std::string> theirs = other.used_tags();
  std::vector<std::pair<int64_t, std::string>> counts(corpus.tag_names().size());
  for (const Tag tag : corpus.view().tags()) {
    if (tag != no_tag) --counts[tag].first;
  }
  for (uint32_t tag = 0; tag < counts.size(); ++tag) counts[tag].second = corpus.tag_names()[tag];
  std::sort(counts.begin(), counts.end());
  OwnTags own;
  std::vector<std::string> names;
  for (const auto& [negated, name] : counts) {
    if (negated == 0 || std::find(theirs.begin(), theirs.end(), name) != theirs.end()) continue;
    own.share -= static_cast<double>(negated) / corpus.tagged_count();
    if (names.size() <= most_shown) names.push_back(names.size() < most_shown ? name : "...");
  }
  own.listed = join(names, " ");
  return own;
}

void check_tagsets(const Runtime& runtime, const Inputs& inputs) {
  std::vector<const Corpus*> gold;
  for (const Corpus& seed : inputs.seeds) gold.push_back(&seed);
  for (const auto& [name, seed] : inputs.tagger_seeds) gold.push_back(&seed);
  if (gold.empty()) return;
  if (!inputs.dev.empty()) gold.push_back(&inputs.dev);
  for (size_t index = 1; index < gold.size(); ++index) {
    check_same_tagset(runtime, *gold[0], *gold[index],
                      "Label both alike, or pick the same column with --column.");
  }
  for (const Corpus& noisy : inputs.noisy) {
    check_same_tagset(runtime, *gold[0], noisy,
                      "`cotag project --seed` writes projected tags in the seed's tagset.");
  }
}

Tagset tagset_of(const Inputs& inputs, const Settings& settings) {
  std::vector<std::string> names = inputs.tag_names();
  const auto add = [&](const std::vector<std::string>& more) {
    names.insert(names.end(), more.begin(), more.end());
  };
  const bool spans = Tagset(names).are_spans();
  if (settings.punctuation_tags && spans) {
    fail(Fault::usage, "--punctuation-tags is for parts of speech, and these tags are spans. Leave it out.");
  }
  for (size_t index = 0; settings.punctuation_tags && index < inputs.seeds.size(); ++index) {
    add(punctuation_tags(inputs.seeds[index]));
  }
  add(inputs.further_tags);
  Tagset tagset(names);
  tagset.variants = {Habits::variants_in(inputs.token_habits)};
  return tagset;
}

template <class Item>
uint64_t checksum_of(const Item* items, size_t count, uint64_t seed) {
  return checksum({reinterpret_cast<const char*>(items), count * sizeof(Item)}, seed);
}

uint64_t fingerprint(const Runtime& runtime, const Corpus& corpus, uint64_t sum = 0) {
  const cotag_sentences text = corpus.view().raw();
  for (uint32_t token = 0; token < corpus.token_count(); ++token) {
    runtime.stop_if_cancelled();
    sum = checksum(corpus.tag_name(token), checksum(corpus.vocabulary()[text.word_ids[token]], sum));
  }
  sum = checksum_of(text.sentence_starts, text.sentence_count + 1, sum);
  sum = checksum_of(text.document_starts, text.document_count, sum);
  return checksum_of(text.weights, text.sentence_count, sum);
}

}  // namespace

bool is_chosen(const Corpus& corpus) { return is_sparse(corpus) || corpus.is_sheet(); }

void check_same_tagset(const Runtime& runtime, const Corpus& first, const Corpus& second,
                       std::string_view remedy) {
  // A small seed lacks rare tags, so only tags that each has for itself tell of two tagsets.
  const OwnTags ours = tags_only_in(first, second);
  const OwnTags theirs = tags_only_in(second, first);
  const double apart = std::min(ours.share, theirs.share);
  if (apart < 0.02) return;
  // Single words from `suggest` are chosen to be unlike those labelled before, so they are no fair sample.
  const bool sparse = is_sparse(first) || is_sparse(second);
  if (sparse && apart < 0.9) return;
  const std::string difference = fmt::format(
      "{} and {} have different tagsets.\n  only in the first ({:.0f}% of its words): {}\n"
      "  only in the second ({:.0f}% of its words): {}\n{}",
      first.name(), second.name(), 100 * ours.share, ours.listed, 100 * theirs.share, theirs.listed, remedy);
  if (apart > 0.4 && !sparse) fail(Fault::input, "{}", difference);
  runtime.warn(difference);
}

std::vector<std::string> Inputs::tag_names() const {
  std::vector<std::string> names;
  const auto add = [&](const Corpus& corpus) {
    for (const std::string& name : corpus.used_tags()) names.push_back(name);
  };
  std::for_each(seeds.begin(), seeds.end(), add);
  std::for_each(noisy.begin(), noisy.end(), add);
  for (const auto& [name, seed] : tagger_seeds) add(seed);
  add(lexicon);
  return names;
}

// Noisy sentences were split by a program, so they count only where there is no seed.
void Inputs::learn_habits(const std::string& letters) {
  Corpus examples;
  for (const Corpus& seed : seeds) examples.append(seed);
  for (const auto& [name, seed] : tagger_seeds) examples.append(seed);
  for (size_t index = 0, count = examples.empty() ? noisy.size() : 0; index < count; ++index)
    examples.append(noisy[index]);
  token_habits = Habits::learn(examples.view(), letters).store();
}

Material::Material(const Runtime& runtime, const Inputs& inputs, const Settings& settings)
    : tagset(tagset_of(inputs, settings)),
      seed(tagset),
      seed_weights_given(inputs.seed_weights_given),
      pool_checksum(inputs.pool_checksum),
      dev_gold(inputs.dev) {
  check_tagsets(runtime, inputs);
  check_scorable(dev_gold, tagset);
  const auto gathered = [&](std::span<const Corpus> parts, bool labelled) {
    Corpus whole = seed.sibling();
    for (const Corpus& part : parts) whole.append(part, &runtime);
    if (!labelled) whole.clear_tags();
    if (labelled && settings.punctuation_tags) split_punctuation(whole, tagset);
    return whole;
  };
  seed = gathered(inputs.seeds, true);
  for (const Corpus& part : inputs.seeds) {
    const uint32_t begin = seed_files.empty() ? 0 : seed_files.back().end;
    seed_files.push_back({begin, begin + part.size(), part.tagged_count(), is_chosen(part)});
  }
  for (const auto& [name, part] : inputs.tagger_seeds) tagger_seeds.emplace(name, gathered({&part, 1}, true));
  noisy = gathered(inputs.noisy, true);
  noisy.set_origin(Origin::noisy);
  noisy.scale_weights(static_cast<float>(settings.noisy_weight));
  lexicon = gathered({&inputs.lexicon, 1}, true);
  pool = gathered(inputs.pools, false);
  target = gathered({&inputs.target, 1}, false);
  dev = gathered({&inputs.dev, 1}, true);
}

const Corpus& Material::seed_of(const std::string& tagger_name) const {
  const auto own = tagger_seeds.find(tagger_name);
  return own == tagger_seeds.end() ? seed : own->second;
}

StringTable Material::known_words(const std::vector<std::string>& tagger_names) const {
  std::vector<uint8_t> known(seed.vocabulary().size());
  std::vector<std::string_view> spellings;
  for (const std::string& name : tagger_names) {
    const Sentences text = seed_of(name).view();
    for (uint32_t token = 0; token < text.token_count(); ++token) {
      if (text.tags()[token] != no_tag && std::exchange(known[text.words()[token]], 1) == 0)
        spellings.push_back(text.spelling(text.words()[token]));
    }
  }
  StringTable words;
  words.intern_all(spellings);
  return words;
}

std::vector<uint32_t> Material::own_seed() const {
  uint32_t chosen_labels = 0;
  for (const SeedFile& file : seed_files) chosen_labels += file.chosen ? file.labels : 0;
  const auto size_of = [&](const SeedFile& file) { return file.chosen ? chosen_labels : file.labels; };
  const auto smallest =
      std::min_element(seed_files.begin(), seed_files.end(),
                       [&](const auto& one, const auto& other) { return size_of(one) < size_of(other); });
  std::vector<uint32_t> sentences;
  for (const SeedFile& file : seed_files) {
    if (&file != &*smallest && !(file.chosen && smallest->chosen)) continue;
    for (uint32_t sentence = file.begin; sentence < file.end; ++sentence) sentences.push_back(sentence);
  }
  return sentences;
}

std::vector<std::pair<std::string, uint64_t>> Material::fingerprints(const Runtime& runtime) const {
  uint64_t own_seeds = 0;
  for (const auto& [name, part] : tagger_seeds)
    own_seeds = fingerprint(runtime, part, checksum(name, own_seeds));
  return {{"seed", fingerprint(runtime, seed)},
          {"tagger-seed", own_seeds},
          {"pool", fingerprint(runtime, pool, pool_checksum)},
          {"noisy", fingerprint(runtime, noisy)},
          {"lexicon", fingerprint(runtime, lexicon)},
          {"dev", fingerprint(runtime, dev_gold)},
          {"target", fingerprint(runtime, target)}};
}

}  // namespace cotag
