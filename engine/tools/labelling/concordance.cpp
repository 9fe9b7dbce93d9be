#include "engine/tools/labelling/concordance.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag::labelling {
namespace {

constexpr uint32_t context_words = 7;
constexpr size_t uses_of_a_label = 3;
constexpr size_t uses_of_the_pool = 7;
constexpr size_t most_listed = 30;

std::string folded(std::string_view form) {
  std::string lower = lower_case(form);
  return composed_if_different(lower).value_or(lower);
}

struct Place {
  const Answer* answer;
  Unit unit;
};

// By label, in the order of the answers.
using Places = std::map<std::string_view, std::vector<Place>>;

std::vector<Usage> usages_of(const Places& places, bool with_reviewed) {
  std::vector<Usage> usages;
  for (const auto& [label, all] : places) {
    Usage& usage = usages.emplace_back(Usage{std::string(label), all.size()});
    for (auto place = all.rbegin(); place != all.rend() && usage.uses.size() < uses_of_a_label; ++place) {
      if (with_reviewed || !place->answer->words[place->unit.first].reviewed)
        usage.uses.emplace_back(*place->answer, place->unit.first, place->unit.end);
    }
  }
  std::stable_sort(usages.begin(), usages.end(),
                   [](const Usage& one, const Usage& other) { return one.count > other.count; });
  return usages;
}

// The pool is split by the rules, so a word that was split off or joined is looked for in the text itself.
PoolUses uses_in_text(const Corpus& pool, const std::string& form) {
  constexpr size_t context_bytes = 48;
  std::vector<std::pair<std::string_view, size_t>> found;
  for (uint32_t sentence = 0; sentence < pool.size(); ++sentence) {
    const Corpus::Source& source = pool.source(sentence);
    if (!has_spacing(*source.document, source.sentence)) continue;
    const std::string_view text = source.document->at(extent_of(*source.document, source.sentence));
    for (size_t at = text.find(form); at != npos; at = text.find(form, at + form.size()))
      found.emplace_back(text, at);
  }
  PoolUses result{found.size()};
  const size_t shown_count = std::min(uses_of_the_pool, found.size());
  for (size_t index = 0; index < shown_count; ++index) {
    const auto [text, at] = found[index * found.size() / shown_count];
    const size_t from = clipped(text, at - std::min(at, context_bytes)).size();
    const std::string_view rest = text.substr(at + form.size());
    Use& use = result.uses.emplace_back();
    use.before = std::string(from > 0 ? "… " : "").append(text.substr(from, at - from));
    use.form = form;
    use.after = std::string(clipped(rest, context_bytes)).append(rest.size() > context_bytes ? " …" : "");
  }
  return result;
}

}  // namespace

Use::Use(const Answer& sentence, uint32_t first, uint32_t end) : word(first) {
  const uint32_t from = first - std::min(first, context_words);
  const size_t to = std::min<size_t>(sentence.words.size(), end + context_words);
  if (sentence.revision > 0) id = sentence.id;
  before = (from > 0 ? "… " : "") + sentence.text(from, first);
  form = sentence.phrase(first, end);
  after = (sentence.text(first, end).ends_with(' ') ? " " : "") + sentence.phrase(end, to) +
          (to < sentence.words.size() ? " …" : "");
}

std::vector<Usage> labels_of_word(const Labels& labels, const std::string& form) {
  const std::string wanted = folded(form);
  Places places;
  for (const auto& answer : labels.answers) {
    for (const Unit& unit : answer->units(labels.first())) {
      const auto matches = [&](const Word& word) { return folded(word.form) == wanted; };
      if (std::any_of(&answer->words[unit.first], answer->words.data() + unit.end, matches))
        places[unit.label].push_back({answer.get(), unit});
    }
  }
  return usages_of(places, true);
}

PoolUses uses_in_pool(const Corpus& pool, const std::string& form) {
  const std::string wanted = folded(form);
  const Sentences text = pool.view();
  std::vector<bool> matches(text.type_count());
  for (WordId word = 0; word < matches.size(); ++word)
    matches[word] = lower_case(text.spelling(word)) == wanted;
  if (std::find(matches.begin(), matches.end(), true) == matches.end()) return uses_in_text(pool, form);
  std::vector<std::pair<uint32_t, uint32_t>> found;
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    const std::span<const WordId> words = text.words(sentence);
    for (uint32_t at = 0; at < words.size(); ++at) {
      if (matches[words[at]]) found.emplace_back(sentence, at);
    }
  }
  PoolUses result{found.size()};
  const size_t shown_count = std::min(uses_of_the_pool, found.size());
  for (size_t index = 0; index < shown_count; ++index) {
    const auto [sentence, at] = found[index * found.size() / shown_count];
    result.uses.emplace_back(Answer::of(*pool.source(sentence).document, pool.source(sentence).sentence), at,
                             at + 1);
  }
  return result;
}

std::vector<Labelled> labelled_in_two_ways(const Labels& labels) {
  // By layer, form and word class.
  std::map<std::tuple<std::string, std::string, std::string>, Places> by_form;
  for (const LayerSpec& layer : labels.plan()) {
    for (const auto& answer : labels.answers) {
      for (const Unit& unit : answer->units(*labels.layer(layer.name))) {
        const Word& word = answer->words[unit.first];
        const std::string form = unit.end == unit.first + 1 ? word.form : answer->phrase(unit.first, unit.end);
        by_form[{layer.name, form, layer.reads.empty() ? "" : word.label(layer.reads[0])}][unit.label]
            .push_back({answer.get(), unit});
      }
    }
  }
  std::vector<Labelled> all;
  for (const auto& [key, places] : by_form) {
    if (places.size() < 2) continue;
    std::vector<Usage> usages = usages_of(places, false);
    usages.erase(
        std::remove_if(usages.begin() + 1, usages.end(), [](const Usage& usage) { return usage.uses.empty(); }),
        usages.end());
    if (usages.size() > 1) all.push_back({std::get<0>(key), std::get<1>(key), std::move(usages)});
  }
  // One use against many is more often a slip than a second meaning.
  std::stable_sort(all.begin(), all.end(), [](const Labelled& one, const Labelled& other) {
    return one.usages[0].count * other.usages.back().count > other.usages[0].count * one.usages.back().count;
  });
  all.resize(std::min(all.size(), most_listed));
  return all;
}

std::vector<Use> unsure_words(const Labels& labels) {
  std::vector<Use> uses;
  for (const auto& answer : labels.answers) {
    for (uint32_t at = 0; at < answer->words.size() && uses.size() < most_listed; ++at) {
      if (!answer->words[at].unsure.empty() && !answer->words[at].reviewed)
        uses.emplace_back(*answer, at, at + 1);
    }
  }
  return uses;
}

}  // namespace cotag::labelling
