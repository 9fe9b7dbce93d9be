#include "engine/learning/vectors/pool_vectors.hpp"

#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/layers/boundaries/word_finder.hpp"
#include "engine/learning/seeds/phrases.hpp"
#include "engine/learning/vectors/induction.hpp"

namespace cotag {
namespace {

// The sentences that are trained on. A sheet may show only a part of one, and then the whole is taken from the
// pool.
Corpus labelled_text(const Runtime& runtime, const Material& material) {
  Corpus text = material.seed;
  for (const auto& [name, seed] : material.tagger_seeds) text.append(seed);
  if (text.tagged_count() == text.token_count()) return text;
  const Sentences pool = material.pool.view();
  std::vector<uint32_t> whole;
  std::vector<bool> replaced(text.size());
  for (const Occurrence& found : find_occurrences(runtime, text.view(), text.view().tags(), pool)) {
    if (replaced[found.labelled] || pool.length(found.sentence) == text.view().length(found.labelled)) continue;
    replaced[found.labelled] = true;
    if (whole.empty() || whole.back() != found.sentence) whole.push_back(found.sentence);
  }
  std::vector<uint32_t> kept;
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    if (!replaced[sentence]) kept.push_back(sentence);
  }
  text = text.subset(kept);
  text.append(material.pool.subset(whole));
  return text;
}

// For each of the words, in how many documents it stands, or in how many sentences where documents are few.
std::vector<uint32_t> spread_of(const Runtime& runtime, const Corpus& corpus, const StringTable& words) {
  constexpr uint32_t fewest_documents = 10;
  const Sentences text = corpus.view();
  const bool documents = text.document_count() >= fewest_documents;
  const std::vector<uint32_t> ids = folded_ids(runtime, text, words);
  std::vector<uint32_t> spread(words.size());
  std::vector<uint32_t> last_unit(words.size(), StringTable::absent);
  for (uint32_t sentence = 0, document = 0; sentence < text.size(); ++sentence) {
    if (documents && sentence == text.document_start(document + 1)) ++document;
    const uint32_t unit = documents ? document : sentence;
    for (const WordId word : text.words(sentence)) {
      if (std::exchange(last_unit[ids[word]], unit) != unit) ++spread[ids[word]];
    }
  }
  return spread;
}

// A new word will not have been counted, so a word in training must not find itself either. Else the tagger
// never learns what to do with a word that the pool lacks. Uses therefore come from the unlabelled text alone,
// and a word that is known only from its own labelled sentence or document gets a vector from its spelling,
// like any new one.
KeptUses add_labelled(const Runtime& runtime, ContextCounts& all, const Corpus& labelled) {
  const StringTable unlabelled_words = all.words();
  const std::vector<cotag_word_use> unlabelled_uses = all.uses();
  all.merge(runtime, ContextCounts::count(runtime, labelled));
  const std::vector<uint32_t> spread = spread_of(runtime, labelled, all.words());
  KeptUses kept(all.words().size());
  for (uint32_t word = 0; word < kept.size(); ++word) {
    if (const uint32_t id = unlabelled_words.find(all.words()[word]); id != StringTable::absent) {
      kept[word] = unlabelled_uses[id];
    } else if (spread[word] > 1) {
      kept[word] = cotag_word_use{};
    }
  }
  return kept;
}

}  // namespace

std::shared_ptr<const WordVectors> make_vectors(const Runtime& runtime, const Material& material,
                                                const VectorSources& sources, const Layers& splitting,
                                                uint32_t dimensions) {
  constexpr uint32_t given_dimensions = 128;
  if (sources.ready) return sources.ready;
  std::optional<ContextCounts> whole = sources.counts ? sources.counts(splitting) : std::nullopt;
  const bool draws = dimensions > 0 && (!material.pool.empty() || whole);
  if (!draws && !sources.given) return nullptr;
  for (size_t index = 0; whole && index < sources.uncounted.size(); ++index)
    whole->merge(runtime,
                 ContextCounts::count(runtime, split_anew(runtime, splitting, sources.uncounted[index])));
  ContextCounts counts = whole ? std::move(*whole) : ContextCounts::count(runtime, material.pool);
  if (draws && counts.token_count() < fewest_useful_tokens) {
    runtime.warn(fmt::format("the pool has only {}, which is too small to help much. Aim for 100,000 or more.",
                             counted(counts.token_count(), "token")));
  }
  Corpus others = material.noisy;
  others.append(material.target);
  counts.merge(runtime, ContextCounts::count(runtime, others));
  const Corpus labelled = labelled_text(runtime, material);
  counts.leave_out(runtime, labelled);
  const KeptUses kept = add_labelled(runtime, counts, labelled);
  const auto induce = [&] { return induce_vectors(runtime, counts, dimensions, kept); };

  if (!sources.given) return std::make_shared<const WordVectors>(induce());
  WordVectors given = sources.given(counts.words(), given_dimensions);
  if (draws) given = join_vectors(runtime, induce(), given);
  return std::make_shared<const WordVectors>(std::move(given));
}

}  // namespace cotag
