#include "engine/formats/check/check.hpp"

#include <map>
#include <unordered_map>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/formats/check/check_parts.hpp"

namespace cotag {
namespace {

// Shorter sentences, such as "Thanks .", recur by nature.
constexpr uint32_t telling_length = 4;

uint64_t sentence_hash(const Sentences& view, uint32_t sentence) {
  uint64_t hash = 0;
  for (const WordId word : view.words(sentence))
    hash = sdk::combine(hash, sdk::stable_hash(view.spelling(word)));
  return hash;
}

void check_overlap(const Corpora& seeds, const CheckedCorpus& held_out, Suspicions& found) {
  const Sentences view = held_out.corpus->view();
  std::unordered_map<uint64_t, uint32_t> sentences;
  for (uint32_t sentence = 0; sentence < view.size(); ++sentence)
    sentences.emplace(sentence_hash(view, sentence), sentence);
  for (const Corpus* seed : seeds) {
    const Sentences seen = seed->view();
    std::vector<std::pair<uint32_t, uint32_t>> shared;
    size_t short_ones = 0;
    for (uint32_t sentence = 0; sentence < seen.size(); ++sentence) {
      if (const auto match = sentences.find(sentence_hash(seen, sentence)); match != sentences.end()) {
        shared.emplace_back(sentence, match->second);
        short_ones += seen.length(sentence) < telling_length ? 1 : 0;
      }
    }
    const size_t fewer = std::min(seen.size(), view.size());
    if (short_ones * 10 <= fewer || fewer > 100)
      std::erase_if(shared, [&](const auto& pair) { return seen.length(pair.first) < telling_length; });
    const Severity severity = shared.size() * 10 > fewer    ? Severity::serious
                              : shared.size() * 50 >= fewer ? Severity::likely
                                                            : Severity::minor;
    for (size_t index = 0; index < std::min<size_t>(shared.size(), 5); ++index) {
      found.push_back({index == 0 ? severity : Severity::minor, seed, seen.start(shared[index].first),
                       fmt::format("this sentence of the seed is also {} data, at {}.{}",
                                   held_out.role == Role::dev ? "dev" : "test",
                                   held_out.corpus->place(shared[index].second),
                                   index > 0 ? ""
                                             : fmt::format(" The two share {}, which makes scores too high.",
                                                           counted(shared.size(), "sentence")))});
    }
  }
}

// The exact places of these words. Left empty where the file cannot be read again or is no longer the same.
void look_up_places(const Runtime& runtime, const Corpus& corpus, ReadOptions options,
                    std::map<uint32_t, std::string>& places) {
  if (!is_file(corpus.name()) && !is_folder(corpus.name())) return;
  options.expect = corpus.tagged_count() > 0 ? Expect::labelled : Expect::text;
  options.on_flaw = [](const std::string& /*message*/, bool /*fatal*/) {};
  auto place = places.begin();
  try {
    const auto reader = open_reader(runtime.silent(), corpus.name(), options);
    size_t first = 0;
    for (Document document; place != places.end() && reader->next(document); first += document.words.size()) {
      for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
        for (; place != places.end() && place->first < first + document.sentence_starts[sentence + 1];
             ++place) {
          if (document.word(place->first - first) != corpus.written(place->first)) return;
          place->second = fmt::format("{}:{}", document.file, document.line(sentence, place->first - first));
        }
      }
    }
  } catch (const Error& error) {
    if (error.fault() == Fault::cancelled) throw;
  }
}

std::string sentence_place(const Corpus& corpus, uint32_t token) {
  const cotag_sentences raw = corpus.view().raw();
  const uint32_t* after =
      std::upper_bound(raw.sentence_starts, raw.sentence_starts + raw.sentence_count, token);
  return corpus.place(static_cast<uint32_t>(after - raw.sentence_starts - 1));
}

std::vector<Finding> placed(const Runtime& runtime, const Suspicions& suspicions, const ReadOptions& options) {
  std::map<const Corpus*, std::map<uint32_t, std::string>> places;
  for (const Suspicion& each : suspicions) {
    // In text, a word is on its sentence's line or close to it, which is not worth reading a pool again.
    if (each.corpus->line(0) == 0 || each.corpus->tagged_count() > 0) places[each.corpus][each.token];
  }
  for (auto& [corpus, wanted] : places) look_up_places(runtime, *corpus, options, wanted);
  std::vector<Finding> findings;
  for (const Suspicion& each : suspicions) {
    const std::string& place = places[each.corpus][each.token];
    findings.push_back({each.severity, (place.empty() ? sentence_place(*each.corpus, each.token) : place) +
                                           ": " + each.message});
  }
  return findings;
}

// The worst first.
Suspicions suspect(const Runtime& runtime, std::span<const CheckedCorpus> corpora) {
  Corpora seeds;
  Corpora held_out;
  for (const CheckedCorpus& each : corpora) {
    if (!each.corpus->empty() && each.role != Role::pool)
      (each.role == Role::seed ? seeds : held_out).push_back(each.corpus);
  }
  Suspicions found;
  check_tags(seeds, held_out, found);
  for (const CheckedCorpus& each : corpora) {
    runtime.stop_if_cancelled();
    if (each.corpus->empty()) continue;
    check_text(*each.corpus, found);
    if (each.role != Role::seed) compare_text(seeds, *each.corpus, found);
    if (each.role == Role::dev || each.role == Role::test) check_overlap(seeds, each, found);
  }
  std::ranges::stable_sort(found, {}, &Suspicion::severity);
  return found;
}

}  // namespace

std::vector<Finding> check_corpora(const Runtime& runtime, std::span<const CheckedCorpus> corpora,
                                   const ReadOptions& options) {
  return placed(runtime, suspect(runtime, corpora), options);
}

void warn_of_corpora(const Runtime& runtime, std::span<const CheckedCorpus> corpora,
                     const ReadOptions& options) {
  constexpr size_t most_warnings = 3;
  Suspicions found = suspect(runtime, corpora);
  std::erase_if(found, [](const Suspicion& each) { return each.severity == Severity::minor; });
  const size_t count = found.size();
  if (count > most_warnings) found.erase(found.begin() + most_warnings, found.end());
  for (const Finding& finding : placed(runtime, found, options)) runtime.warn(finding.message);
  if (count > most_warnings)
    runtime.warn(
        fmt::format("`cotag check` lists {} like these.", counted(count - most_warnings, "more finding")));
}

}  // namespace cotag
