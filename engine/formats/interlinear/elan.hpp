// The tiers of an ELAN file or a TextGrid as a tree, and which of them hold its text, words and tags.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "engine/formats/interlinear/interlinear.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/xml/xml.hpp"

namespace cotag {

struct ElanTier;

struct ElanAnnotation {
  const ElanTier* tier = nullptr;
  std::string id;
  std::string value;
  uint32_t line = 0;
  int64_t time = 0;  // where it starts, or the last time known before it
  int64_t end_time = -1;
  size_t rank = 0;                              // among those of its tier that start then
  std::vector<const ElanAnnotation*> children;  // those of one tier are in their order
};

struct ElanTier {
  // Whether it is the other, or lies somewhere under it.
  bool is_within(const ElanTier& other) const {
    return this == &other || (parent != nullptr && parent->is_within(other));
  }
  bool is_own() const { return id.starts_with(own_tier_prefix); }
  bool is_empty() const {
    return std::ranges::all_of(annotations, [](const auto& each) { return each.value.empty(); });
  }

  std::string id;
  std::string type;
  std::string participant;
  TierRole role = TierRole::unknown;
  bool subdivides = false;  // its parent's annotations
  const ElanTier* parent = nullptr;
  std::vector<ElanAnnotation> annotations;
};

// cotag's own, but for those that a person's tiers lie under. Empty unless the file is to be tagged.
std::vector<pugi::xml_node> tiers_to_replace(const Input& input, const Xml& xml);
std::deque<ElanTier> read_elan_tiers(const Input& input, const Xml& xml);
// Puts words, tags and translations that are tied to a text by their times alone under it.
void link_by_time(const Input& input, std::deque<ElanTier>& tiers);

// What one speaker says. Each but the first may be null.
struct ElanVoice {
  const ElanTier* utterances = nullptr;  // an annotation for each
  const ElanTier* text = nullptr;        // that tier itself, or one under it
  const ElanTier* words = nullptr;
  const ElanTier* tags = nullptr;
};

std::vector<ElanVoice> choose_elan_voices(const Input& input, const std::deque<ElanTier>& tiers,
                                          const Tiers& named);

// Adds what the tiers say, in the order of its times.
class TierParser : public WholeFileParser {
 public:
  TierParser(Input& input, Builder& builder)
      : WholeFileParser(input, builder), named_(input, builder), utterances_(input, builder) {}

  bool add_more() override;

 protected:
  // When `tiers_` has been filled.
  void begin_turns();
  // `words` are the annotations of its words, if it has any.
  virtual Annotate annotator(size_t /*voice*/, const ElanAnnotation& /*utterance*/,
                             const std::vector<const ElanAnnotation*>& /*words*/) {
    return nullptr;
  }

  std::shared_ptr<std::deque<ElanTier>> tiers_ = std::make_shared<std::deque<ElanTier>>();
  std::vector<ElanVoice> voices_;

 private:
  void describe() const;
  const ElanTier* tier_under(const ElanTier* parent, TierRole role, const ElanVoice& voice) const;
  Utterance utterance_of(const ElanAnnotation& annotation, const ElanVoice& voice,
                         const std::vector<const ElanAnnotation*>& words) const;
  void split_under_tags(const Cluster& values, Utterance& utterance) const;
  // Those of the morphemes under a tier, and of their glosses and categories. Each may be null.
  std::array<const ElanTier*, 3> morpheme_tiers(const ElanTier* above) const;

  Tiers named_;
  Utterances utterances_;
  std::vector<std::pair<const ElanAnnotation*, size_t>> turns_;  // with the index of their voice
  size_t next_ = 0;
};

// The annotation with an utterance's text, and those of its words that are not empty.
const ElanAnnotation* text_under(const ElanAnnotation& utterance, const ElanVoice& voice);
std::vector<const ElanAnnotation*> words_under(const ElanAnnotation& utterance, const ElanVoice& voice);

}  // namespace cotag
