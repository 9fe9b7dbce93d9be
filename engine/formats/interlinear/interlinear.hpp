// What the readers of interlinear text share: its tiers, the lines of a bundle, and its utterances.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/document/sentence.hpp"
#include "engine/formats/parsing/builder.hpp"
#include "engine/formats/text/running_text.hpp"

namespace cotag {

// Those that the user has named: from --tiers, or else from --word-column and --column. An empty name is left
// to the reader.
struct Tiers {
  explicit Tiers(Input& input, Builder& builder);

  std::string text;
  std::string words;
  std::string tags;
  std::string morphemes;
  std::string gloss;
  std::string translation;
};

[[noreturn]] void refuse_tier(const Input& input, std::string_view name, std::vector<std::string> names);

enum class TierRole { unknown, text, words, morphemes, tags, lemma, gloss, translation, other };

// By the parts of a name such as "tx@Ana", "A_word-pos-en" or "posT".
TierRole role_of_tier(std::string_view name);

// Whether the options ask for this tier as a layer of its own. "all" means those that have no usual role.
bool is_further_layer(const Input& input, std::string_view tier);

// Whether a morpheme or its tag is marked as an affix or clitic, as in "-kon" and "pfx-".
bool is_affix(std::string_view morpheme);
// What annotators and their tools write where they know nothing.
bool is_left_open(std::string_view value);

// One of several lines that are lined up with spaces.
struct BundleLine {
  std::string_view value;
  size_t indent = 0;  // the width of its marker
};

using Cluster = std::vector<std::string_view>;

// The items of `under` for each word of `words`: by their columns, or else by their count and their hyphens.
// Nothing when neither fits. With `joins`, an item may have single spaces inside.
std::optional<std::vector<Cluster>> clusters_under(const BundleLine& words, const BundleLine& under,
                                                   bool joins = false);

// A word has the tag of its first morpheme that is no affix. The morphemes may be unknown.
std::string_view tag_of_stem(const Cluster& tags, const Cluster& morphemes);

// One unit of interlinear text, whichever tool wrote it.
struct Utterance {
  std::string id;
  std::string text;
  std::string translation;
  std::vector<Word> words;  // none where the text has not been split. A tag is the label of no layer.
  uint32_t line = 0;
  Document::Metadata metadata;
  bool is_sentence = false;  // even without words
};

inline constexpr const char* gloss_column = "Gloss";

// What cotag's own tiers and markers start with.
inline constexpr std::string_view own_tier_prefix = "cotag-";

// Times are in milliseconds, and negative when unknown.
Document::Metadata spoken_by(const std::string& speaker, int64_t start, int64_t end);

// An utterance with words is one sentence. Any other is read as running text.
class Utterances {
 public:
  Utterances(Input& input, Builder& builder) : input_(input), builder_(builder), running_(input, builder) {}

  // Those that have no words show whether they are tokenized.
  void look_at(const std::vector<std::string_view>& texts) {
    if (!texts.empty()) running_.choose(texts, true);
  }
  // It is a piece of the file.
  void add(const Utterance& utterance, Annotate annotate = nullptr);

 private:
  void add_split(const Utterance& utterance);

  Input& input_;
  Builder& builder_;
  RunningText running_;
  std::string punctuation_tag_ = "PUNCT";
};

// Whether cotag's own tiers of tags are read: they are guesses, and never stand beside a person's.
bool reads_own_tiers(const Input& input, bool has_own, bool has_others);

// Adds a word as it stands between blanks. The punctuation around it becomes words of its own, without a tag.
void add_written_word(Word word, Utterance& utterance);

}  // namespace cotag
