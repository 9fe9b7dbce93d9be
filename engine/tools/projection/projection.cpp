#include "engine/tools/projection/projection.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "engine/core/base/error.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/tools/projection/votes.hpp"

namespace cotag {
namespace {

// The word that each token counts as: its own, but for a capital that only opens the sentence.
std::vector<WordId> voters(const Corpus& corpus) {
  const Sentences text = corpus.view();
  std::vector<uint32_t> inner_counts(text.type_count());
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    for (const WordId word : text.words(sentence).subspan(1)) ++inner_counts[word];
  }
  StringTable folded;
  const std::vector<WordId> folded_ids = fold_case(corpus, folded);
  std::vector<WordId> words(text.words().begin(), text.words().end());
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    WordId& first = words[text.start(sentence)];
    const WordId lower = corpus.vocabulary().find(folded[folded_ids[first]]);
    if (lower != StringTable::absent && inner_counts[lower] > inner_counts[first]) first = lower;
  }
  return words;
}

// For each of so many word ids. Without `weights`, each token has one vote.
std::vector<Votes> votes_of(std::span<const WordId> words, size_t word_count, std::span<const Tag> tags,
                            std::span<const double> weights = {}) {
  std::vector<Votes> votes(word_count);
  for (size_t token = 0; token < words.size(); ++token)
    votes[words[token]].add(tags[token], weights.empty() ? 1 : weights[token]);
  return votes;
}

// Each token that has a tag, or with `fill` each token, gets the tag with the most weight in its word.
void take_majority(const Corpus& text, const std::vector<double>& weights, bool fill, std::vector<Tag>& tags) {
  const std::vector<WordId> words = voters(text);
  const std::vector<Votes> votes = votes_of(words, text.vocabulary().size(), tags, weights);
  for (uint32_t token = 0; token < words.size(); ++token) {
    if (fill || tags[token] != no_tag) tags[token] = votes[words[token]].ranked(0).tag;
  }
}

// Yarowsky and Ngai's P(tag | word): the second tag keeps `second_share` of its tokens, and the first gets all
// the others.
void reestimate(const Corpus& text, double second_share, std::vector<Tag>& tags) {
  const std::vector<WordId> words = voters(text);
  const std::vector<Votes> votes = votes_of(words, text.vocabulary().size(), tags);
  // The tokens that keep the second tag are spread evenly over those that have it.
  std::vector<double> credit(votes.size());
  for (uint32_t token = 0; token < words.size(); ++token) {
    const WordId word = words[token];
    if (tags[token] != no_tag && tags[token] == votes[word].ranked(1).tag) credit[word] += second_share;
    if (credit[word] >= 1) {
      credit[word] -= 1;
    } else {
      tags[token] = votes[word].ranked(0).tag;
    }
  }
}

using sdk::Span;

// Words such as "of" may stand inside a name without a link.
constexpr uint32_t widest_gap = 2;
constexpr double seldom = 0.2;
constexpr double mostly = 0.5;

// The stretch with the most links to the name. No word of it is linked only elsewhere, or has a name already.
Span place_of(const Span& name, const Links& links, const std::vector<bool>& taken) {
  enum class Use : uint8_t { none, own, other };
  std::vector<Use> uses(taken.size());
  for (const Link& link : links) {
    const bool own = link.source >= name.begin && link.source < name.end;
    if (uses[link.target] != Use::own) uses[link.target] = own && !taken[link.target] ? Use::own : Use::other;
  }
  Span best{0, 0, name.type};
  Span open = best;
  uint32_t most_linked = 0;
  uint32_t linked = 0;
  for (uint32_t at = 0; at < uses.size(); ++at) {
    if (uses[at] == Use::other || taken[at] || at > open.end + widest_gap) linked = 0;
    if (uses[at] != Use::own) continue;
    if (linked++ == 0) open.begin = at;
    open.end = at + 1;
    if (linked <= most_linked) continue;
    most_linked = linked;
    best = open;
  }
  return best;
}

void write_span(const sdk::Tags& tagset, const Span& span, std::span<Tag> tags) {
  for (uint32_t at = span.begin; at < span.end; ++at)
    tags[at] = tagset.span_tag(at == span.begin ? COTAG_SPAN_BEGIN : COTAG_SPAN_INSIDE, span.type);
}

// A name covers the target words from its first link to its last, as far as those lie close together. Other
// linked words are O. So are unlinked ones, unless a name of the source found no place: they are then unknown.
std::vector<Tag> project_names(const Tagset& tagset, std::span<const Tag> source, const Links& links,
                               uint32_t length) {
  const Tag outside = tagset.find("O");
  std::vector<Tag> tags(length, no_tag);
  for (const Link& link : links) {
    if (source[link.source] == outside) tags[link.target] = outside;
  }
  std::vector<bool> taken(length);
  bool complete = !contains(source, no_tag);
  for (const Span& name : tagset.view().spans(source)) {
    const Span place = place_of(name, links, taken);
    write_span(tagset.view(), place, tags);
    std::fill(taken.begin() + place.begin, taken.begin() + place.end, true);
    complete = complete && place.end > place.begin;
  }
  if (complete) std::ranges::replace(tags, no_tag, outside);
  return tags;
}

// By what the rest of the text got: trims from each name the words that are seldom in one, gives it the
// commonest type of its spelling, and makes unknown the O of a word that is mostly in names.
void clean_names(const Corpus& text, const Tagset& tagset, std::vector<Tag>& tags) {
  const Sentences view = text.view();
  const Tag outside = tagset.find("O");
  const std::vector<Votes> votes = votes_of(view.words(), view.type_count(), tags);
  // Of the tokens of its word that have a known tag, the share that are in a name.
  const auto share_at = [&](uint32_t token) {
    const Votes& word = votes[view.words()[token]];
    return (word.cast() - word.of(outside)) / std::max(word.cast(), 1.0);
  };
  const auto spelling_of = [&](const Span& name) {
    return std::vector(view.words().begin() + name.begin, view.words().begin() + name.end);
  };

  // No sentence starts inside a name, so the text can be read as one.
  std::vector<Span> names = tagset.view().spans(tags);
  std::map<std::vector<WordId>, Votes> types;
  for (Span& name : names) {
    std::fill(tags.begin() + name.begin, tags.begin() + name.end, outside);
    while (name.begin < name.end && share_at(name.begin) < seldom) ++name.begin;
    while (name.begin < name.end && share_at(name.end - 1) < seldom) --name.end;
    types[spelling_of(name)].add(name.type);
  }
  for (uint32_t token = 0; token < tags.size(); ++token) {
    if (share_at(token) >= mostly) tags[token] = no_tag;
  }
  for (Span& name : names) {
    name.type = types[spelling_of(name)].ranked(0).tag;
    write_span(tagset.view(), name, tags);
  }
}

bool is_well_aligned(const Links& links, uint32_t length, const ProjectionRules& rules) {
  std::vector<uint32_t> fertility(length);
  for (const Link& link : links) ++fertility[link.target];
  const auto unaligned = std::ranges::count(fertility, 0);
  const auto multiple = length - unaligned - std::ranges::count(fertility, 1);
  return static_cast<double>(unaligned) / length <= rules.max_unaligned &&
         static_cast<double>(multiple) / length <= rules.max_multiple;
}

std::vector<uint32_t> well_aligned_pairs(const ParallelText& text, const Alignment& alignment,
                                         const ProjectionRules& rules) {
  std::vector<uint32_t> pairs;
  for (uint32_t pair = 0; pair < text.size(); ++pair) {
    if (is_well_aligned(alignment[pair], text.target.view().length(pair), rules)) pairs.push_back(pair);
  }
  if (pairs.empty())
    fail(Fault::input, "the filter drops every pair. Raise --max-unaligned or --max-multiple.");
  return pairs;
}

// Links are sorted, so of several source words the last has its way.
std::vector<Tag> project_words(std::span<const Tag> source, const Links& links, uint32_t length) {
  std::vector<Tag> tags(length, no_tag);
  for (const Link& link : links) tags[link.target] = source[link.source];
  return tags;
}

// For each target token, how far to trust its link: the root of the share of the source word's tokens that are
// linked to this word. A word such as "the", which the target lacks, is linked to many, and so counts little.
std::vector<double> link_weights(const Runtime& runtime, const ParallelText& text, const Alignment& alignment,
                                 const std::vector<uint32_t>& pairs) {
  StringTable folded;
  const std::vector<WordId> sources = fold_case(text.source, folded);
  const std::vector<WordId> targets = fold_case(text.target, folded);
  std::vector<uint32_t> source_counts(folded.size());
  std::unordered_map<uint64_t, uint32_t> link_counts;
  constexpr uint64_t unlinked = ~uint64_t{0};
  std::vector<uint64_t> keys;
  for (const uint32_t pair : pairs) {
    runtime.stop_if_cancelled();
    const std::span<const WordId> source = text.source.view().words(pair);
    const std::span<const WordId> target = text.target.view().words(pair);
    for (const WordId word : source) ++source_counts[sources[word]];
    const size_t start = keys.size();
    keys.resize(start + target.size(), unlinked);
    for (const Link& link : alignment[pair]) {
      keys[start + link.target] = uint64_t{sources[source[link.source]]} << 32U | targets[target[link.target]];
      ++link_counts[keys[start + link.target]];
    }
  }
  std::vector<double> weights;
  weights.reserve(keys.size());
  for (const uint64_t key : keys) {
    runtime.stop_if_cancelled();
    weights.push_back(
        key == unlinked ? 0 : std::sqrt(static_cast<double>(link_counts[key]) / source_counts[key >> 32U]));
  }
  return weights;
}

Tagset tagset_for(const Corpus& source, const ProjectionRules& rules) {
  std::vector<std::string> names = source.used_tags();
  if (Tagset(names).are_spans()) {
    if (!rules.unaligned_tag.empty() && rules.unaligned_tag != "O")
      fail(Fault::usage,
           "for names, the tag of an unaligned word can only be O. Give that, or no --unaligned.");
    if (rules.method == ProjectionMethod::reestimate)
      fail(Fault::usage, "--method reestimate is for parts of speech, and these tags are spans. Use majority.");
  }
  if (!rules.unaligned_tag.empty()) names.push_back(rules.unaligned_tag);
  return Tagset(names);
}

}  // namespace

Corpus project(const Runtime& runtime, const ParallelText& text, const Alignment& alignment,
               const ProjectionRules& rules) {
  const Tagset tagset = tagset_for(text.source, rules);
  const std::vector<uint32_t> pairs = well_aligned_pairs(text, alignment, rules);
  std::vector<Tag> tags;
  std::vector<Tag> source;
  for (const uint32_t pair : pairs) {
    runtime.stop_if_cancelled();
    source.clear();
    for (const Tag tag : text.source.view().tags(pair))
      source.push_back(tag == no_tag ? no_tag : tagset.find(text.source.tag_names()[tag]));
    const uint32_t length = text.target.view().length(pair);
    const std::vector<Tag> projected = tagset.are_spans()
                                           ? project_names(tagset, source, alignment[pair], length)
                                           : project_words(source, alignment[pair], length);
    tags.insert(tags.end(), projected.begin(), projected.end());
  }

  const Corpus target = text.target.subset(pairs);
  if (rules.method == ProjectionMethod::reestimate) reestimate(target, rules.second_share, tags);
  if (rules.method == ProjectionMethod::majority)
    tagset.are_spans() ? clean_names(target, tagset, tags)
                       : take_majority(target, link_weights(runtime, text, alignment, pairs), rules.fill, tags);
  if (!rules.unaligned_tag.empty()) std::ranges::replace(tags, no_tag, tagset.find(rules.unaligned_tag));
  return target.retagged(
      [&](uint32_t token) { return tags[token] == no_tag ? std::string_view() : tagset.name(tags[token]); });
}

}  // namespace cotag
