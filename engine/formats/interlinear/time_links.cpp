// Tiers that belong together by their times alone, as those of Praat do.
#include <algorithm>

#include "engine/core/text/look.hpp"
#include "engine/formats/interlinear/elan.hpp"

namespace cotag {
namespace {

// Hands that set the same edge twice differ by less. In milliseconds.
constexpr int64_t slack = 20;
// A pause that ends an utterance.
constexpr int64_t long_pause = 300;

// Such as A in "words@A" and "A - words".
std::string speaker_of(const ElanTier& tier) {
  if (!tier.participant.empty()) return tier.participant;
  return has(tier.id, '@')     ? tier.id.substr(tier.id.find('@') + 1)
         : has(tier.id, " - ") ? tier.id.substr(0, tier.id.find(" - "))
                               : "";
}

ElanAnnotation* around(const ElanAnnotation& inner, const std::vector<ElanAnnotation*>& outer, bool exactly) {
  const auto after = std::ranges::upper_bound(outer, inner.time + slack, {}, &ElanAnnotation::time);
  if (after == outer.begin() || inner.end_time < 0) return nullptr;
  ElanAnnotation* found = after[-1];
  const bool fits =
      inner.end_time <= found->end_time + slack &&
      (!exactly || (inner.time <= found->time + slack && inner.end_time >= found->end_time - slack));
  return fits ? found : nullptr;
}

std::vector<ElanAnnotation*> filled_in_order(ElanTier& tier) {
  std::vector<ElanAnnotation*> all;
  for (ElanAnnotation& each : tier.annotations) {
    if (!each.value.empty() || !each.children.empty()) all.push_back(&each);
  }
  std::ranges::stable_sort(all, {}, &ElanAnnotation::time);
  return all;
}

// Unless some of the tier would be lost, or with `exactly` more than a tenth of it.
bool adopt(ElanTier& tier, ElanTier& parent, bool exactly) {
  if (&tier == &parent || parent.is_within(tier) || speaker_of(tier) != speaker_of(parent)) return false;
  const std::vector<ElanAnnotation*> outer = filled_in_order(parent);
  const std::vector<ElanAnnotation*> inner = filled_in_order(tier);
  const auto strays =
      std::ranges::count_if(inner, [&](const auto* each) { return around(*each, outer, exactly) == nullptr; });
  if (inner.empty() || strays * 10 > (exactly ? std::ssize(inner) : 0)) return false;
  for (const ElanAnnotation* each : inner) {
    if (ElanAnnotation* found = around(*each, outer, exactly)) found->children.push_back(each);
  }
  tier.parent = &parent;
  tier.subdivides = !exactly;
  return true;
}

void add_utterances_over(ElanTier& words, ElanTier& made) {
  made = {.id = words.id + " between pauses", .participant = speaker_of(words), .role = TierRole::other};
  for (const ElanAnnotation* word : filled_in_order(words)) {
    const ElanAnnotation* last = made.annotations.empty() ? nullptr : made.annotations.back().children.back();
    if (last == nullptr || word->time - last->end_time >= long_pause ||
        is_final_mark(final_character(last->value)))
      made.annotations.push_back({.tier = &made, .line = word->line, .time = word->time});
    made.annotations.back().end_time = word->end_time;
    made.annotations.back().children.push_back(word);
  }
  words.parent = &made;
  words.subdivides = true;
}

}  // namespace

void link_by_time(const Input& input, std::deque<ElanTier>& tiers) {
  std::vector<ElanTier*> roots;
  for (ElanTier& tier : tiers) {
    if (tier.parent == nullptr && !tier.is_empty()) roots.push_back(&tier);
  }
  const auto is_text = [](const ElanTier* tier) {
    return tier->role == TierRole::text || tier->role == TierRole::unknown;
  };
  for (auto at = roots.begin(); at != roots.end(); ++at) {
    ElanTier& tier = **at;
    const auto adopted = [&](auto end, bool exactly, const auto& fits) {
      return std::any_of(roots.begin(), end,
                         [&](ElanTier* other) { return fits(other) && adopt(tier, *other, exactly); });
    };
    const auto has_space = [](const ElanAnnotation& each) { return has(each.value, ' '); };
    if (tier.role == TierRole::words) {
      if (std::ranges::count_if(tier.annotations, has_space) * 2 >= std::ssize(tier.annotations)) continue;
      if (!adopted(roots.end(), false, is_text)) add_utterances_over(tier, tiers.emplace_back());
    } else if (tier.role == TierRole::tags || tier.role == TierRole::lemma || tier.role == TierRole::gloss) {
      adopted(roots.end(), true, [](const ElanTier* other) { return other->role == TierRole::words; });
    } else if (tier.role == TierRole::translation) {
      adopted(roots.end(), true, is_text);
    } else if (tier.role == TierRole::unknown && input.options.tiers.empty() && adopted(at, true, is_text)) {
      tier.role = TierRole::translation;
      input.note(fmt::format(
                     "the tier {} has the times of {}, and is read as its translation. --tiers names the text.",
                     shown(tier.id), shown(tier.parent->id)),
                 Level::warning);
    }
  }
}

}  // namespace cotag
