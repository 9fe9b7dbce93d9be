#include "engine/learning/runs/findings.hpp"

#include <algorithm>
#include <cotag/sdk/random.hpp>
#include <future>

#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/learning/eval/scoring.hpp"
#include "engine/learning/runs/hard_words.hpp"
#include "engine/learning/runs/run_files.hpp"

namespace cotag {
namespace {

// Stretches of neighbouring sentences, since a tagger may read a word's other mentions.
Corpus sample_of(const Corpus& pool, uint64_t random_seed) {
  constexpr uint32_t most_tokens = 30'000;
  constexpr uint32_t stretch = 16;
  const Sentences text = pool.view();
  std::vector<uint32_t> sentences;
  uint32_t room = most_tokens;
  for (const uint32_t drawn : sdk::Random(random_seed).permutation((text.size() + stretch - 1) / stretch)) {
    for (uint32_t at = drawn * stretch; at < std::min(text.size(), (drawn + 1) * stretch); ++at) {
      if (text.length(at) > room) continue;
      room -= text.length(at);
      sentences.push_back(at);
    }
    if (room < most_tokens / 100) break;
  }
  std::sort(sentences.begin(), sentences.end());
  return pool.subset(sentences);
}

Json size_of(const Corpus& corpus) { return {{"sentences", corpus.size()}, {"tokens", corpus.token_count()}}; }

Json example_json(const HardWord::Example& example) {
  Json tags = Json::array();
  for (const HardWord::Opinion& opinion : example.opinions) {
    tags.push_back({{"by", opinion.by}, {"tag", opinion.tag}});
    if (opinion.probability) tags.back()["probability"] = *opinion.probability;
  }
  Json json{{"before", example.before}, {"word", example.word}, {"after", example.after}, {"tags", tags}};
  if (example.line > 0) json["line"] = example.line;
  return json;
}

Json words_json(const HardWords& found) {
  Json words = Json::array();
  for (const HardWord& word : found.words) {
    Json examples = Json::array();
    for (const HardWord::Example& example : word.examples) examples.push_back(example_json(example));
    words.push_back({{"word", word.word},
                     {"count", word.count},
                     {"occurrences", word.occurrences},
                     {"in_seed", word.in_seed},
                     {"examples", examples}});
  }
  return {{"tokens", found.tokens}, {"count", found.count}, {"words", words}};
}

// Fills in the parts that need tagging and are still null. False when it is cancelled first.
bool examine(const Runtime& runtime, const Loop& loop, const Model& model, Json& findings) try {
  const Corpus& gold = loop.material().dev_gold;
  if (!gold.empty() && findings["dev"].is_null()) {
    const Scoring scoring = score_tagger(runtime, model.tagger(), gold, &model.known_words);
    findings["dev"] = to_json(scoring.evaluation);
    findings["wrong"] = words_json(wrong_words(model, gold, scoring.predicted));
  }
  const auto sample = [&] { return sample_of(loop.material().pool, loop.settings().random_seed); };
  if (model.layers[0].taggers.size() > 1) {
    findings["disagreed"] = words_json(disagreed_words(runtime, model, sample()));
  } else if (gold.empty() && model.tagger().plugin().has(COTAG_EXTENSION_MARGINALS)) {
    findings["unsure"] = words_json(unsure_words(runtime, model, sample()));
  }
  return true;
} catch (const Error& error) {
  if (error.fault() != Fault::cancelled) throw;
  return false;
}

// Whoever cancelled the run is waiting.
void examine_in_haste(uint32_t threads, const Loop& loop, const Model& model, Json& findings) {
  constexpr std::chrono::milliseconds grace(400);
  const Runtime hurried(threads);
  std::future<void> timer;
  std::promise<void> done;  // its end wakes the timer
  timer = std::async(std::launch::async, [&hurried, grace, woken = done.get_future()] {
    woken.wait_for(grace);
    hurried.set_cancelled(true);
  });
  examine(hurried, loop, model, findings);
}

}  // namespace

std::string describe_findings(const Runtime& runtime, const Loop& loop, const Model& model,
                              const Summary& summary) {
  Json findings{{"format", run_folder_version},
                {"summary", outline_json(summary)},
                {"settings", summary.settings.entries()},
                {"seed", size_of(loop.material().seed)},
                {"pool", size_of(loop.material().pool)},
                {"dev", nullptr},
                {"wrong", nullptr},
                {"disagreed", nullptr},
                {"unsure", nullptr}};
  findings["seed"]["labels"] = loop.material().seed.tagged_count();
  if (runtime.cancelled() || !examine(runtime.silent(), loop, model, findings))
    examine_in_haste(runtime.threads(), loop, model, findings);
  return dump(findings) + "\n";
}

}  // namespace cotag
