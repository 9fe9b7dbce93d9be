#include "engine/learning/runs/hard_words.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "engine/core/base/strings.hpp"
#include "engine/core/corpus/punctuation.hpp"
#include "engine/core/text/characters.hpp"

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

std::string document(const Corpus& text, uint32_t begin, uint32_t end) {
  std::vector<std::string> words;
  for (uint32_t token = begin; token < end; ++token) words.push_back(shortened(text.written(token)));
  return join(words, " ");
}

HardWord::Example example_at(const Corpus& text, Place place, const Trouble& trouble) {
  const uint32_t start = text.view().start(place.sentence);
  const uint32_t end = text.view().start(place.sentence + 1);
  const uint32_t first = place.token - std::min(context_words, place.token - start);
  const uint32_t last = std::min(end, place.token + 1 + context_words);
  return {(first > start ? "…\u00A0" : "") + document(text, first, place.token),
          shortened(text.written(place.token)),
          document(text, place.token + 1, last) + (last < end ? "\u00A0…" : ""),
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
  std::stable_sort(kinds.begin(), kinds.end(), [](auto one, auto other) { return one.size() > other.size(); });

  std::vector<HardWord::Example> examples;
  for (size_t rank = 0; rank < kinds[0].size() && examples.size() < examples_kept; ++rank) {
    for (const std::span<const Place> kind : kinds) {
      if (rank >= kind.size() || examples.size() == examples_kept) break;
      HardWord::Example next = example_at(text, kind[rank], trouble);
      const auto same = [&](const auto& old) { return old.before == next.before && old.after == next.after; };
      if (std::none_of(examples.begin(), examples.end(), same)) examples.push_back(std::move(next));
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
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& one, const Candidate& other) { return one.weight > other.weight; });
  candidates.resize(std::min(candidates.size(), words_kept));
  for (const Candidate& candidate : candidates) {
    const std::string_view word = text.spelling(candidate.word);
    found.words.push_back({shortened(word), candidate.places.size(), candidate.occurrences,
                           model.known_words.find(word) != StringTable::absent,
                           examples_of(corpus, candidate, trouble)});
  }
  return found;
}

std::string name_of(const UserTags& user_tags, Tag tag) {
  return std::string(tag == no_tag ? "_" : user_tags.tagset().name(tag));
}

}  // namespace

HardWords wrong_words(const Model& model, const Corpus& gold, std::span<const Tag> predicted) {
  const UserTags user_tags(model.tagset());
  const auto weight = [&](uint32_t token) -> std::optional<double> {
    if (gold.tag_name(token).empty()) return std::nullopt;
    return gold.tag_name(token) == name_of(user_tags, predicted[token]) ? 0 : 1;
  };
  const auto opinions = [&](uint32_t token) {
    return Opinions{
        {"gold", std::string(gold.tag_name(token))},
        {model.layers[0].taggers[model.layers[0].default_tagger].name, name_of(user_tags, predicted[token])}};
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
    return std::any_of(tags.begin(), tags.end(), differs) ? 1.0 : 0.0;
  };
  const auto opinions = [&](uint32_t token) {
    Opinions all;
    for (size_t tagger = 0; tagger < tags.size(); ++tagger)
      all.push_back({model.layers[0].taggers[tagger].name, name_of(user_tags, tags[tagger][token])});
    return all;
  };
  return hardest(model, text, {weight, opinions});
}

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
    std::vector<Tag> order(tags);
    std::iota(order.begin(), order.end(), Tag{0});
    std::stable_sort(order.begin(), order.end(),
                     [&](Tag one, Tag other) { return percent(token, one) > percent(token, other); });
    Opinions likeliest;
    for (const Tag tag : std::span(order).first(std::min<size_t>(tags, 2)))
      likeliest.push_back({model.layers[0].taggers[model.layers[0].default_tagger].name,
                           name_of(user_tags, tag), percent(token, tag)});
    return likeliest;
  };
  return hardest(model, text, {weight, opinions});
}

}  // namespace cotag
