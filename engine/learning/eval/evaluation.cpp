#include "engine/learning/eval/evaluation.hpp"

#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/corpus/untyped_name.hpp"

namespace cotag {
namespace {

void count_spans(const Tagset& tagset, std::span<const Tag> gold_tags, std::span<const Tag> predicted_tags,
                 Evaluation& evaluation) {
  const std::vector<sdk::Span> gold = tagset.view().spans(gold_tags);
  std::vector<bool> touched(gold.size());
  const auto of_type = [&](const sdk::Span& span) -> Tally& {
    return evaluation.by_type[std::string(tagset.span_type_name(span.type))];
  };
  Tally sentence{.gold = gold.size()};
  for (const sdk::Span& span : gold) ++of_type(span).gold;
  size_t first = 0;
  for (const sdk::Span& span : tagset.view().spans(predicted_tags)) {
    const auto covered = gold_tags.subspan(span.begin, span.end - span.begin);
    if (std::find(covered.begin(), covered.end(), no_tag) != covered.end()) continue;
    while (first < gold.size() && gold[first].end <= span.begin) ++first;
    size_t last = first;
    for (; last < gold.size() && gold[last].begin < span.end; ++last) touched[last] = true;
    const Tally outcome{.correct = last > first && gold[first] == span ? 1U : 0U, .predicted = 1};
    if (outcome.correct == 0) ++(last > first ? evaluation.incorrect : evaluation.spurious);
    sentence += outcome;
    of_type(span) += outcome;
  }
  evaluation.missing += static_cast<uint64_t>(std::count(touched.begin(), touched.end(), false));
  evaluation.spans += sentence;
  evaluation.by_sentence.push_back(sentence);
}

template <class Map>
void add_all(Map& into, const Map& from) {
  for (const auto& [key, value] : from) into[key] += value;
}

}  // namespace

Tally& Tally::operator+=(const Tally& other) {
  correct += other.correct;
  predicted += other.predicted;
  gold += other.gold;
  return *this;
}

Evaluation& Evaluation::operator+=(const Evaluation& other) {
  has_spans = has_spans || other.has_spans;
  tokens += other.tokens;
  known += other.known;
  unknown += other.unknown;
  spans += other.spans;
  add_all(by_tag, other.by_tag);
  add_all(confusions, other.confusions);
  add_all(by_type, other.by_type);
  missing += other.missing;
  spurious += other.spurious;
  incorrect += other.incorrect;
  by_sentence.insert(by_sentence.end(), other.by_sentence.begin(), other.by_sentence.end());
  return *this;
}

void check_scorable(const Corpus& gold, const Tagset& tagset) {
  const Sentences text = gold.view();
  for (uint32_t sentence = 0; tagset.are_spans() && sentence < text.size(); ++sentence) {
    for (const Tag tag : text.tags(sentence)) {
      if (tag == no_tag || gold.tag_names()[tag] == "O" || is_span_tag(gold.tag_names()[tag])) continue;
      fail(Fault::input,
           "{}: spans cannot be scored against the tag '{}'. Give O, B-TYPE and I-TYPE, or name their column "
           "with --column.",
           gold.place(sentence), gold.tag_names()[tag]);
    }
  }
}

Evaluation evaluate(const Runtime& runtime, const Corpus& gold, const Tagset& tagset,
                    std::span<const Tag> predicted, const StringTable* known_words) {
  check_scorable(gold, tagset);
  std::vector<std::string> names = gold.used_tags();
  // A tagger from a list without types cannot know what the gold calls its one type.
  if (const Tagset own(names); own.view().span_type_count() == 1 && own.span_type_name(0) != untyped_name &&
                               tagset.view().span_type_count() == 1 && tagset.span_type_name(0) == untyped_name)
    return evaluate(runtime, gold, own, predicted, known_words);
  for (const std::string& name : tagset.names()) names.push_back(name);
  const Tagset both(names);
  const Sentences text = gold.view();
  std::vector<Tag> wanted(text.token_count());
  std::vector<Tag> given(text.token_count());

  Evaluation evaluation{.has_spans = both.are_spans()};
  std::map<std::pair<Tag, Tag>, uint64_t> pairs;
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    runtime.stop_if_cancelled();
    Tally tokens;
    for (uint32_t token = text.start(sentence); token < text.start(sentence + 1); ++token) {
      wanted[token] = both.find(gold.tag_name(token));
      given[token] = predicted[token] == no_tag ? no_tag : both.find(tagset.name(predicted[token]));
      if (wanted[token] == no_tag) continue;
      const Tally outcome{wanted[token] == given[token] ? 1U : 0U, 1, 1};
      tokens += outcome;
      ++pairs[{wanted[token], given[token]}];
      if (known_words == nullptr) continue;
      const bool known = known_words->find(text.spelling(text.words()[token])) != StringTable::absent;
      (known ? evaluation.known : evaluation.unknown) += outcome;
    }
    evaluation.tokens += tokens;
    if (evaluation.has_spans) {
      count_spans(both, text.part(wanted.data(), sentence), text.part(given.data(), sentence), evaluation);
    } else {
      evaluation.by_sentence.push_back(tokens);
    }
  }
  for (const auto& [pair, count] : pairs) {
    const std::string gold_name(both.name(pair.first));
    const std::string given_name(pair.second == no_tag ? "_" : both.name(pair.second));
    evaluation.confusions[{gold_name, given_name}] = count;
    evaluation.by_tag[gold_name] += {.correct = pair.first == pair.second ? count : 0, .gold = count};
    if (pair.second != no_tag) evaluation.by_tag[given_name].predicted += count;
  }
  return evaluation;
}

}  // namespace cotag
