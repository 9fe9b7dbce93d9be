#include "engine/learning/seeds/list_matches.hpp"

#include <algorithm>
#include <cotag/sdk/random.hpp>

#include "engine/core/host/tagger.hpp"
#include "engine/learning/seeds/phrases.hpp"

namespace cotag {
namespace {

// These were tuned on dev, with lists for en-disease and ha-names, and a dictionary for wo-wolof.
// The size of the sample. More takes longer, and teaches little more.
constexpr uint32_t listed_tokens = 30'000;
// Sentences that one listed word brings in. More lets the commonest entries crowd out the rest.
constexpr uint32_t uses_of_an_entry = 5;
// Each pass doubts the O of a few more names, which then teach the next.
constexpr int judging_passes = 4;
// So light that the judge learns what names look like, and not which ones the list lacks.
constexpr float judging_weight = 0.03F;
// An unmatched word stays O when the judge gives O more than this. Much more, and doubt spreads to plain words.
constexpr float likely_outside = 0.6F;
// With this many labels in the seed, the matches keep half their weight.
constexpr double outweighing_labels = 3000;

// Sentences in which a listed word or name is still fresh, so that a few common entries do not take all the
// room.
std::vector<uint32_t> matched_sample(const Material& material, const std::vector<Tag>& tags,
                                     uint64_t random_seed) {
  const Sentences pool = material.pool.view();
  std::vector<uint32_t> uses(pool.type_count());
  std::vector<uint32_t> sample;
  uint32_t tokens = 0;
  for (const uint32_t sentence : sdk::Random(random_seed).permutation(pool.size())) {
    bool fresh = false;
    for (uint32_t token = pool.start(sentence); token < pool.start(sentence + 1); ++token)
      fresh = (tags[token] != no_tag && uses[pool.words()[token]]++ < uses_of_an_entry) || fresh;
    if (!fresh) continue;
    sample.push_back(sentence);
    if ((tokens += pool.length(sentence)) >= listed_tokens) break;
  }
  std::sort(sample.begin(), sample.end());
  return sample;
}

// The list is not complete, so a word that it lacks is only likely to be O.
void doubt_outside(const Runtime& runtime, const Settings& settings, const Material& material,
                   const std::shared_ptr<const WordVectors>& vectors, Corpus& listed) {
  const Tag outside = material.tagset.find("O");
  const std::vector<Tag> matches(listed.view().tags().begin(), listed.view().tags().end());
  std::vector<Tag> tags = matches;
  std::replace(tags.begin(), tags.end(), no_tag, outside);
  listed.set_tags(tags);
  const Spec& spec = settings.taggers[0];
  if (!spec.plugin().has(COTAG_EXTENSION_MARGINALS) || !spec.plugin().has(COTAG_EXTENSION_PARTIAL)) return;
  const auto setup = std::make_shared<const Setup>(spec, material.tagset, vectors);
  std::optional<Tagger> judge;
  for (int pass = 0; pass < judging_passes; ++pass) {
    Corpus light = listed;
    light.scale_weights(judging_weight);
    judge = Tagger::train(
        runtime, setup,
        {.labelled = &light, .previous = judge ? &*judge : nullptr, .random_seed = settings.random_seed});
    const Sentences text = listed.view();
    const std::vector<float> marginals = judge->marginals(runtime, text);
    for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
      bool follows_doubt = false;
      for (uint32_t token = text.start(sentence); token < text.start(sentence + 1); ++token) {
        const bool matched = matches[token] != no_tag;
        const bool doubted =
            !matched && marginals[size_t{token} * material.tagset.size() + outside] <= likely_outside;
        // A match after a doubted word may be the end of a longer name.
        tags[token] = doubted || (matched && follows_doubt) ? no_tag : matched ? matches[token] : outside;
        follows_doubt = doubted;
      }
    }
    listed.set_tags(tags);
  }
}

}  // namespace

std::vector<Tag> listed_tags(const Runtime& runtime, const Sentences& list, const Sentences& text,
                             bool only_sure) {
  const Phrases entries(list);
  std::vector<Tag> tags(text.token_count(), no_tag);
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    runtime.stop_if_cancelled();
    for (uint32_t at = 0; at < text.length(sentence);) {
      std::vector<uint32_t> found = entries.starting(text.words(sentence).subspan(at));
      const uint32_t length = found.empty() ? 1 : list.length(found.back());
      std::erase_if(found, [&](uint32_t entry) { return list.length(entry) < length; });
      const auto differs = [&](uint32_t entry) { return list.tags(entry)[0] != list.tags(found[0])[0]; };
      if (!found.empty() && !(only_sure && std::any_of(found.begin(), found.end(), differs)))
        std::copy_n(list.tags(found[0]).begin(), length, tags.begin() + text.start(sentence) + at);
      at += length;
    }
  }
  return tags;
}

Corpus label_by_list(const Runtime& runtime, const Settings& settings, const Material& material,
                     const std::shared_ptr<const WordVectors>& vectors) {
  const bool spans = material.tagset.are_spans();
  std::vector<Tag> tags = listed_tags(runtime, material.lexicon.view(), material.pool.view(), !spans);
  const std::vector<uint32_t> sample = matched_sample(material, tags, settings.random_seed);
  Corpus listed = material.pool;
  listed.set_tags(std::move(tags));
  listed = listed.subset(sample);
  listed.set_origin(Origin::automatic);
  if (spans && !listed.empty()) doubt_outside(runtime.silent(), settings, material, vectors, listed);
  listed.scale_weights(
      static_cast<float>(settings.match_weight / (1 + material.seed.tagged_count() / outweighing_labels)));
  return listed;
}

}  // namespace cotag
