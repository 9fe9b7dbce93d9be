#include "engine/tools/projection/names.hpp"

#include <algorithm>
#include <map>

#include "engine/tools/projection/votes.hpp"

namespace cotag {
namespace {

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

// For each word, the share of its tokens with a known tag that are in a name.
std::vector<double> name_shares(const Sentences& text, Tag outside, const std::vector<Tag>& tags) {
  std::vector<Votes> votes(text.type_count());
  for (uint32_t token = 0; token < tags.size(); ++token) votes[text.words()[token]].add(tags[token]);
  std::vector<double> shares;
  shares.reserve(votes.size());
  for (const Votes& word : votes)
    shares.push_back((word.cast() - word.of(outside)) / std::max(word.cast(), 1.0));
  return shares;
}

}  // namespace

std::vector<Tag> project_names(const Tagset& tagset, std::span<const Tag> source, const Links& links,
                               uint32_t length) {
  const Tag outside = tagset.find("O");
  std::vector<Tag> tags(length, no_tag);
  for (const Link& link : links) {
    if (source[link.source] == outside) tags[link.target] = outside;
  }
  std::vector<bool> taken(length);
  bool complete = std::find(source.begin(), source.end(), no_tag) == source.end();
  for (const Span& name : tagset.view().spans(source)) {
    const Span place = place_of(name, links, taken);
    write_span(tagset.view(), place, tags);
    std::fill(taken.begin() + place.begin, taken.begin() + place.end, true);
    complete = complete && place.end > place.begin;
  }
  if (complete) std::replace(tags.begin(), tags.end(), no_tag, outside);
  return tags;
}

void clean_names(const Corpus& text, const Tagset& tagset, std::vector<Tag>& tags) {
  const Sentences view = text.view();
  const Tag outside = tagset.find("O");
  const std::vector<double> shares = name_shares(view, outside, tags);
  const auto share_at = [&](uint32_t token) { return shares[view.words()[token]]; };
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

}  // namespace cotag
