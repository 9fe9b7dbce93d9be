// Finds the tiers of an ELAN file that hold what was said: by the names that the user gave, else by their own.
#include "engine/core/base/lists.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/formats/interlinear/elan.hpp"

namespace cotag {
namespace {

template <class Test>
bool most_values(const ElanTier& tier, const Test& test) {
  ptrdiff_t balance = 0;
  for (const ElanAnnotation& each : tier.annotations)
    balance += each.value.empty() ? 0 : test(each.value) ? 1 : -1;
  return balance > 0;
}

bool holds_single_words(const ElanTier& tier) {
  return tier.subdivides && tier.parent != nullptr &&
         most_values(tier, [](std::string_view value) { return !has(value, ' '); });
}

const ElanTier& root_of(const ElanTier& tier) { return tier.parent == nullptr ? tier : root_of(*tier.parent); }

class VoiceChooser {
 public:
  VoiceChooser(const Input& input, const std::deque<ElanTier>& tiers, const Tiers& named) : input_(input) {
    for (const ElanTier& tier : tiers) {
      if (!tier.is_empty()) filled_.push_back(&tier);
    }
    texts_ = named_so(named.text, true);
    words_ = named_so(named.words, true);
    tags_ = named_so(named.tags, !input.expects_text());
    // The first name of --tiers may be that of the words.
    if (words_.empty() && !texts_.empty() &&
        std::ranges::all_of(texts_, [](const ElanTier* tier) { return holds_single_words(*tier); }))
      std::swap(texts_, words_);
  }

  std::vector<ElanVoice> choose() {
    for (const ElanTier* tags : tags_.empty() ? usual_tags() : tags_) add_with_tags(*tags);
    if (!tags_.empty() && voices_.empty() && !input_.expects_text()) {
      input_.refuse(
          1, "the tier {} does not lie under the tier of the text or its words. Name another with --tiers.",
          shown(tags_[0]->id));
    }
    for (const ElanTier* tier : filled_) {
      // Toolbox's line of text is imported a word at a time.
      const bool of_words =
          tier->role == TierRole::words ||
          (tier->role == TierRole::text && tier->parent != nullptr && tier->parent->role == TierRole::other);
      const bool fits = words_.empty() ? of_words && holds_single_words(*tier) : contains(words_, tier);
      if (fits && is_wanted(*tier)) add(voice_of_words(*tier, nullptr));
    }
    for (const ElanTier* tier : filled_) {
      const bool fits =
          texts_.empty() ? words_.empty() && tier->role == TierRole::text : contains(texts_, tier);
      if (fits) add({tier, tier});
    }
    if (voices_.empty()) add_nameless();
    return voices_;
  }

 private:
  using List = std::vector<const ElanTier*>;

  // A name stands for one tier, or else for those of all speakers, or else for those of a type.
  List named_so(const std::string& name, bool needed) const {
    List found;
    for (int way = 0; way < 3 && found.empty() && !name.empty(); ++way) {
      std::ranges::copy_if(filled_, std::back_inserter(found), [&](const ElanTier* tier) {
        return name == (way == 0 ? tier->id : way == 1 ? tier->id.substr(0, tier->id.find('@')) : tier->type);
      });
    }
    if (found.empty() && !name.empty() && needed) refuse(name);
    return found;
  }

  [[noreturn]] void refuse(std::string_view name) const {
    std::vector<std::string> names;
    for (const ElanTier* tier : filled_) names.push_back(tier->id);
    refuse_tier(input_, name, names);
  }

  bool is_wanted(const ElanTier& tier) const {
    const auto lies_in = [&](const List& list) {
      return std::ranges::any_of(list, [&](const ElanTier* each) { return tier.is_within(*each); });
    };
    return words_.empty() ? texts_.empty() || lies_in(texts_) : lies_in(words_);
  }

  // Those of words come before those of morphemes.
  List usual_tags() const {
    List found;
    std::ranges::copy_if(filled_, std::back_inserter(found),
                         [](const ElanTier* tier) { return tier->role == TierRole::tags; });
    const auto own = std::ranges::count_if(found, &ElanTier::is_own);
    if (!reads_own_tiers(input_, own > 0, own < std::ssize(found)))
      std::erase_if(found, std::mem_fn(&ElanTier::is_own));
    std::ranges::stable_sort(found, {}, [](const ElanTier* tier) {
      size_t depth = 0;
      for (const ElanTier* above = tier; above->parent != nullptr; above = above->parent) ++depth;
      return depth;
    });
    return found;
  }

  void add_with_tags(const ElanTier& tags) {
    if (tags.parent == nullptr || !is_wanted(tags)) return;
    const ElanTier* words = nullptr;
    for (const ElanTier* above = tags.parent; above != nullptr; above = above->parent) {
      if (contains(words_, above) ||
          (words_.empty() && above->role == TierRole::words && holds_single_words(*above))) {
        words = above;
        break;
      }
      if (above->role != TierRole::other && holds_single_words(*above)) words = above;
    }
    if (words != nullptr) return add(voice_of_words(*words, &tags));
    // The tags of a whole utterance are one annotation, beside its text or under it.
    const ElanTier* text = text_for(*tags.parent);
    if (text != nullptr) add({tags.parent, text, nullptr, &tags});
  }

  ElanVoice voice_of_words(const ElanTier& words, const ElanTier* tags) const {
    if (words.parent == nullptr) return {&words, &words, nullptr, tags};
    return {words.parent, text_for(*words.parent), &words, tags};
  }

  const ElanTier* text_for(const ElanTier& utterances) const {
    if (utterances.role != TierRole::other && !utterances.is_empty()) return &utterances;
    const auto found = std::ranges::find_if(filled_, [&](const ElanTier* tier) {
      return tier->parent == &utterances && !tier->subdivides &&
             (texts_.empty() ? tier->role == TierRole::text : contains(texts_, tier));
    });
    return found == filled_.end() ? nullptr : *found;
  }

  // Tiers of one tree tell the same utterances, unless they are of different speakers.
  void add(const ElanVoice& voice) {
    const auto tells_the_same = [&](const ElanVoice& other) {
      const ElanTier& one = *voice.utterances;
      const ElanTier& two = *other.utterances;
      return one.is_within(two) || two.is_within(one) ||
             (&root_of(one) == &root_of(two) && one.participant == two.participant);
    };
    if (std::ranges::none_of(voices_, tells_the_same)) voices_.push_back(voice);
  }

  // Where no name says anything, the text is in the topmost tiers that have words.
  void add_nameless() {
    for (const bool roots : {true, false}) {
      for (const ElanTier* tier : filled_) {
        const bool free = tier->role == TierRole::unknown || tier->role == TierRole::words;
        if (free && (tier->parent == nullptr) == roots && most_values(*tier, holds_letter)) add({tier, tier});
      }
    }
    if (voices_.empty() && !filled_.empty()) refuse("tx");
  }

  const Input& input_;
  List filled_;
  List texts_;  // as named
  List words_;
  List tags_;
  std::vector<ElanVoice> voices_;
};

}  // namespace

std::vector<ElanVoice> choose_elan_voices(const Input& input, const std::deque<ElanTier>& tiers,
                                          const Tiers& named) {
  return VoiceChooser(input, tiers, named).choose();
}

}  // namespace cotag
