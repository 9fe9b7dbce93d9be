#include "engine/learning/runs/findings.hpp"

#include <algorithm>
#include <cmath>
#include <cotag/sdk/random.hpp>
#include <future>
#include <map>

#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/corpus/punctuation.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/learning/eval/scoring.hpp"
#include "engine/learning/runs/run_files.hpp"

namespace cotag {
namespace {

constexpr size_t words_kept = 24;
constexpr size_t examples_kept = 3;
constexpr uint32_t context_words = 8;
constexpr size_t longest_word = 120;

using Opinions = std::vector<HardWord::Opinion>;

// What makes a token hard.
struct Trouble {
  // 0 for a token that gives none, and nothing for one that cannot be judged.
  std::function<std::optional<double>(uint32_t token)> weight;
  std::function<Opinions(uint32_t token)> opinions;
  bool with_lines = false;
};

struct Place {
  uint32_t sentence;
  uint32_t token;
};

struct Candidate {
  WordId word = 0;
  double weight = 0;
  uint64_t occurrences = 0;
  std::vector<Place> places;
};

std::string shortened(std::string_view word) {
  return word.size() <= longest_word ? std::string(word) : std::string(clipped(word, longest_word)) + "…";
}

std::string phrase(const Corpus& text, uint32_t begin, uint32_t end) {
  std::vector<std::string> words;
  for (uint32_t token = begin; token < end; ++token) words.push_back(shortened(text.written(token)));
  return join(words, " ");
}

HardWord::Example example_at(const Corpus& text, Place place, const Trouble& trouble) {
  const uint32_t start = text.view().start(place.sentence);
  const uint32_t end = text.view().start(place.sentence + 1);
  const uint32_t first = place.token - std::min(context_words, place.token - start);
  const uint32_t last = std::min(end, place.token + 1 + context_words);
  return {(first > start ? "…\u00A0" : "") + phrase(text, first, place.token),
          shortened(text.written(place.token)),
          phrase(text, place.token + 1, last) + (last < end ? "\u00A0…" : ""),
          trouble.with_lines ? text.line(place.sentence) : 0, trouble.opinions(place.token)};
}

// One of each kind of trouble, the commonest kind first, before a second of any.
std::vector<HardWord::Example> examples_of(const Corpus& text, const Candidate& word, const Trouble& trouble) {
  std::map<std::vector<std::string>, std::vector<Place>> by_tags;
  for (const Place place : word.places) {
    std::vector<std::string> tags;
    for (const HardWord::Opinion& opinion : trouble.opinions(place.token)) tags.push_back(opinion.tag);
    by_tags[tags].push_back(place);
  }
  std::vector<std::span<const Place>> kinds;
  kinds.reserve(by_tags.size());
  for (const auto& kind : by_tags) kinds.emplace_back(kind.second);
  std::ranges::stable_sort(kinds, std::greater(), [](auto kind) { return kind.size(); });

  std::vector<HardWord::Example> examples;
  for (size_t rank = 0; rank < kinds[0].size() && examples.size() < examples_kept; ++rank) {
    for (const std::span<const Place> kind : kinds) {
      if (rank >= kind.size() || examples.size() == examples_kept) break;
      HardWord::Example next = example_at(text, kind[rank], trouble);
      const auto same = [&](const auto& old) { return old.before == next.before && old.after == next.after; };
      if (std::ranges::none_of(examples, same)) examples.push_back(std::move(next));
    }
  }
  return examples;
}

HardWords hardest(const Model& model, const Corpus& corpus, const Trouble& trouble) {
  const Sentences text = corpus.view();
  HardWords found;
  // Candidates stand in the order of the text, which breaks ties.
  std::vector<Candidate> candidates;
  std::vector<uint32_t> number_of(text.type_count());
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    for (uint32_t token = text.start(sentence); token < text.start(sentence + 1); ++token) {
      const std::optional<double> weight = trouble.weight(token);
      if (!weight) continue;
      const WordId word = text.words()[token];
      if (number_of[word] == 0) {
        candidates.push_back({word});
        number_of[word] = static_cast<uint32_t>(candidates.size());
      }
      Candidate& candidate = candidates[number_of[word] - 1];
      ++candidate.occurrences;
      ++found.tokens;
      if (*weight <= 0) continue;
      candidate.weight += *weight;
      candidate.places.push_back({sentence, token});
      ++found.count;
    }
  }
  std::erase_if(candidates, [](const Candidate& candidate) { return candidate.places.empty(); });
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::weight);
  candidates.resize(std::min(candidates.size(), words_kept));
  for (const Candidate& candidate : candidates) {
    const std::string_view word = text.spelling(candidate.word);
    found.words.push_back({shortened(word), candidate.places.size(), candidate.occurrences,
                           model.known_words.find(word) != StringTable::absent,
                           examples_of(corpus, candidate, trouble)});
  }
  return found;
}

const std::string& default_name(const Model& model) {
  return model.layers[0].taggers[model.layers[0].default_tagger].name;
}

std::string name_of(const UserTags& user_tags, Tag tag) {
  return std::string(tag == no_tag ? "_" : user_tags.tagset().name(tag));
}

// `predicted` is the default tagger's, in the user's tags.
HardWords wrong_words(const Model& model, const Corpus& gold, std::span<const Tag> predicted) {
  const UserTags user_tags(model.tagset());
  const auto weight = [&](uint32_t token) -> std::optional<double> {
    if (gold.tag_name(token).empty()) return std::nullopt;
    return gold.tag_name(token) == name_of(user_tags, predicted[token]) ? 0 : 1;
  };
  const auto opinions = [&](uint32_t token) {
    return Opinions{{"gold", std::string(gold.tag_name(token))},
                    {default_name(model), name_of(user_tags, predicted[token])}};
  };
  return hardest(model, gold, {weight, opinions, true});
}

HardWords disagreed_words(const Runtime& runtime, const Model& model, const Corpus& text) {
  const UserTags user_tags(model.tagset());
  std::vector<std::vector<Tag>> tags;
  for (const NamedTagger& each : model.layers[0].taggers)
    user_tags.restore(tags.emplace_back(each.tagger.tag(runtime, text.view())));
  const auto weight = [&](uint32_t token) {
    const auto differs = [&](const std::vector<Tag>& other) { return other[token] != tags[0][token]; };
    return std::ranges::any_of(tags, differs) ? 1.0 : 0.0;
  };
  const auto opinions = [&](uint32_t token) {
    Opinions all;
    for (size_t tagger = 0; tagger < tags.size(); ++tagger)
      all.push_back({model.layers[0].taggers[tagger].name, name_of(user_tags, tags[tagger][token])});
    return all;
  };
  return hardest(model, text, {weight, opinions});
}

// The default tagger must have marginals.
HardWords unsure_words(const Runtime& runtime, const Model& model, const Corpus& text) {
  const UserTags user_tags(model.tagset());
  std::vector<float> marginals = model.tagger().marginals(runtime, text.view());
  user_tags.restore(marginals);
  const size_t tags = user_tags.tagset().size();
  // Whole percents, so that the last bits of a probability do not decide the order.
  const auto percent = [&](uint32_t token, size_t tag) {
    const double probability = marginals[token * tags + tag];
    return probability > 0 ? std::round(100 * std::min(probability, 1.0)) : 0;
  };
  const auto weight = [&](uint32_t token) {
    double best = 0;
    for (size_t tag = 0; tag < tags; ++tag) best = std::max(best, percent(token, tag));
    return best < sure_probability ? 100 - best : 0;
  };
  const auto opinions = [&](uint32_t token) {
    std::vector<uint32_t> order = numbers_between(0, tags);
    std::ranges::stable_sort(order, std::greater(), [&](Tag tag) { return percent(token, tag); });
    Opinions likeliest;
    for (const Tag tag : std::span(order).first(std::min<size_t>(tags, 2)))
      likeliest.push_back({default_name(model), name_of(user_tags, tag), percent(token, tag)});
    return likeliest;
  };
  return hardest(model, text, {weight, opinions});
}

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
  std::ranges::sort(sentences);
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
