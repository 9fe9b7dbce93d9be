// From projected tags to those of a seed, which may be finer or follow other conventions.
#include <algorithm>
#include <array>
#include <set>
#include <unordered_map>

#include "engine/core/text/unicode.hpp"
#include "engine/tools/projection/projection.hpp"
#include "engine/tools/projection/votes.hpp"

namespace cotag {
namespace {

// How many seed words it takes to outweigh the likeness of two tags' names.
constexpr double kinship_count = 2;
// How far P(feature | full tag) is drawn toward P(feature).
constexpr double smoothing = 8;

// The core tags before and after a token, then its shape and its last one and two characters.
using Features = std::array<uint64_t, 5>;
constexpr size_t context_features = 2;

struct Candidate {
  Tag full;
  double weight;
};

void add_weight(std::vector<Candidate>& candidates, Tag full, double weight) {
  const auto known = std::ranges::find(candidates, full, &Candidate::full);
  (known != candidates.end() ? *known : candidates.emplace_back(Candidate{full, 0})).weight += weight;
}

// A text with its core tags.
class Described {
 public:
  Described(const Corpus& text, std::vector<Tag> cores) : text_(text.view()), cores_(std::move(cores)) {
    sdk::Spelling spelling(unicode());
    std::string shape;
    for (WordId word = 0; word < text_.type_count(); ++word) {
      spelling.assign(text_.spelling(word));
      spelling.shape(shape);
      spellings_.push_back({sdk::stable_hash(shape), sdk::stable_hash(spelling.suffix(1)),
                            sdk::stable_hash(spelling.suffix(2))});
    }
  }

  Tag core(uint32_t token) const { return cores_[token]; }

  Features features(uint32_t sentence, uint32_t token) const {
    constexpr uint64_t edge = no_tag + 1;
    const auto& [shape, last, last_two] = spellings_[text_.words()[token]];
    Features features{token > text_.start(sentence) ? cores_[token - 1] : edge,
                      token + 1 < text_.start(sentence + 1) ? cores_[token + 1] : edge, shape, last, last_two};
    for (size_t index = 0; index < features.size(); ++index)
      features[index] = sdk::combine(index, features[index]);
    return features;
  }

 private:
  Sentences text_;
  std::vector<Tag> cores_;
  std::vector<std::array<uint64_t, 3>> spellings_;
};

class Expansion {
 public:
  Expansion(const Corpus& projected, const Corpus& seed, const TagMap& map)
      : projected_(projected),
        projected_words_(fold_case(projected, folded_)),
        seed_words_(fold_case(seed, folded_)),
        by_word_(folded_.size()),
        by_core_(projected.tag_names().size()) {
    add_kin(seed, map);
    learn(seed);
  }

  Corpus apply(const Runtime& runtime) const {
    const Sentences text = projected_.view();
    const Described described(projected_, {text.tags().begin(), text.tags().end()});
    std::vector<Tag> tags(text.token_count(), no_tag);
    runtime.parallel_for(text.size(), [&](size_t sentence, uint32_t /*worker*/) {
      for (uint32_t token = text.start(sentence); token < text.start(sentence + 1); ++token) {
        const Features features = described.features(sentence, token);
        const std::vector<Candidate>& own = by_word_[projected_words_[text.words()[token]]];
        if (!own.empty()) {
          tags[token] = likeliest(own, std::span(features).first(context_features));
        } else if (described.core(token) != no_tag) {
          tags[token] = likeliest(by_core_[described.core(token)], features);
        }
      }
    });
    return projected_.retagged(
        [&](uint32_t token) { return tags[token] == no_tag ? std::string_view() : names_[tags[token]]; });
  }

 private:
  Tag full_tag(std::string_view name) { return static_cast<Tag>(names_.intern(name)); }

  // A small seed lacks rare tags, so where most core tags are its own, the others are taken to be too.
  void add_kin(const Corpus& seed, const TagMap& map) {
    const std::vector<std::string> seed_tags = seed.used_tags();
    uint32_t shared = 0;
    for (uint32_t token = 0; token < projected_.token_count(); ++token)
      shared += std::ranges::count(seed_tags, projected_.tag_name(token));
    for (Tag core = 0; core < by_core_.size(); ++core) {
      const std::string name(projected_.tag_names()[core]);
      std::vector<std::string> kin;
      std::ranges::copy_if(seed_tags, std::back_inserter(kin),
                           [&](const std::string& tag) { return tag == name || map.find(tag) == name; });
      if (kin.empty() && 2 * shared > projected_.tagged_count()) kin.push_back(name);
      for (const std::string& tag : kin)
        add_weight(by_core_[core], full_tag(tag), kinship_count / static_cast<double>(kin.size()));
    }
  }

  std::vector<Tag> core_tags(const Corpus& seed) const {
    std::vector<Votes> votes(folded_.size());
    const Sentences text = projected_.view();
    for (uint32_t token = 0; token < text.token_count(); ++token)
      votes[projected_words_[text.words()[token]]].add(text.tags()[token]);
    std::vector<Tag> cores;
    for (const WordId word : seed.view().words()) cores.push_back(votes[seed_words_[word]].ranked(0).tag);
    return cores;
  }

  void learn(const Corpus& seed) {
    const Sentences text = seed.view();
    const Described described(seed, core_tags(seed));
    // Core tags and spellings are to tell of words outside the seed, so for them a word counts once.
    std::set<std::pair<WordId, Tag>> seen;
    for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
      for (uint32_t token = text.start(sentence); token < text.start(sentence + 1); ++token) {
        if (text.tags()[token] == no_tag) continue;
        const WordId word = seed_words_[text.words()[token]];
        const Tag full = full_tag(seed.tag_name(token));
        add_weight(by_word_[word], full, 1);
        const bool is_new = seen.emplace(word, full).second;
        if (is_new && described.core(token) != no_tag) add_weight(by_core_[described.core(token)], full, 1);
        const Features features = described.features(sentence, token);
        for (size_t index = 0; index < (is_new ? features.size() : context_features); ++index) {
          by_feature_[features[index]].add(full);
          by_kind_[index].add(full);
        }
      }
    }
  }

  Tag likeliest(const std::vector<Candidate>& candidates, std::span<const uint64_t> features) const {
    Candidate best{no_tag, 0};
    for (Candidate candidate : candidates) {
      for (size_t index = 0; index < features.size() && candidates.size() > 1; ++index) {
        const auto found = by_feature_.find(features[index]);
        if (found == by_feature_.end()) continue;
        const double overall = found->second.cast() / by_kind_[index].cast();
        candidate.weight *= (found->second.of(candidate.full) + smoothing * overall) /
                            (by_kind_[index].of(candidate.full) + smoothing);
      }
      if (candidate.weight > best.weight) best = candidate;
    }
    return best.full;
  }

  const Corpus& projected_;
  StringTable folded_;
  std::vector<WordId> projected_words_;  // into folded_
  std::vector<WordId> seed_words_;
  StringTable names_;  // of the full tags
  std::vector<std::vector<Candidate>> by_word_;
  std::vector<std::vector<Candidate>> by_core_;
  std::unordered_map<uint64_t, Votes> by_feature_;
  std::array<Votes, std::tuple_size_v<Features>> by_kind_;
};

}  // namespace

Corpus expand_tags(const Runtime& runtime, const Corpus& projected, const Corpus& seed, const TagMap& map) {
  return Expansion(projected, seed, map).apply(runtime);
}

}  // namespace cotag
