#include "plugins/taggers/maxent/scorer.hpp"

#include <numeric>

namespace cotag::maxent {
namespace {

constexpr std::array<Place, window - 1> neighbouring{second_before, before, after, second_after};
constexpr size_t most_candidates = 24;

}  // namespace

void EntryMaker::open(std::string_view word) {
  predicates_.assign(word);
  for (const uint64_t key : predicates_.keys()) model_.weights.prefetch(key);
}

TypeEntry EntryMaker::entry(Arena& arena) {
  const Weights& weights = model_.weights;
  for (std::vector<PredicateId>& ids : ids_) ids.clear();
  for (const uint64_t key : predicates_.keys()) {
    const PredicateId id = weights.find(key);
    weights.prefetch_row(id);
    ids_[place_of(key)].push_back(id);
  }
  sum_weights(centre);
  choose_tags();
  auto* const choices = arena.allocate<Choice>(chosen_.size());
  std::transform(chosen_.begin(), chosen_.end(), choices, [&](Tag tag) { return Choice{scores_[tag], tag}; });

  const size_t tags = weights.tag_count();
  auto* const lends = arena.allocate<int16_t>((neighbouring.size() - 1) * tags + weights.width());
  for (size_t index = 0; index < neighbouring.size(); ++index) {
    sum_weights(neighbouring[index]);
    kernels::narrow(lends + index * tags, scores_.data(), Weights::resolution, weights.width());
  }
  return {choices, lends, static_cast<uint32_t>(chosen_.size())};
}

void EntryMaker::sum_weights(Place place) {
  std::fill(scores_.begin(), scores_.end(), 0.0F);
  model_.weights.add_rows(ids_[place], scores_.data());
}

void EntryMaker::choose_tags() {
  constexpr float listed_bonus = 2;
  const CountRow listed = predicates_.listed();
  const CountRow seen = predicates_.counts();
  chosen_.clear();
  if (predicates_.listed_as_is() && model_.vocabulary.lexicon.restricts()) {
    for (const TagCount& cell : listed) chosen_.push_back(cell.tag);
  } else {
    for (const TagCount& cell : listed) scores_[cell.tag] += listed_bonus / static_cast<float>(1 + seen.total);
    float width = model_.beam;
    if (!seen.empty() && seen.total >= model_.dictionary) {
      // A tag that the word was seen with is more likely to win by its context.
      width *= 1.5F;
      for (const TagCount& cell : seen) chosen_.push_back(cell.tag);
    } else {
      chosen_.resize(model_.tags.size());
      std::iota(chosen_.begin(), chosen_.end(), Tag{0});
    }
    keep_near_best(chosen_, scores_.data(), [&](float best) { return best - width; });
  }
  keep_likeliest(chosen_, scores_.data(), most_candidates);
  add_openings(chosen_, model_.tags);
}

WindowScorer::WindowScorer(const Parameters& model, const TypeMemo<TypeEntry>& memo)
    : model_(model), memo_(memo) {
  const Weights& weights = model.weights;
  edge_lends_.resize(neighbouring.size() * weights.width());
  edge_.lends = edge_lends_.data();
  for (size_t index = 0; index < neighbouring.size(); ++index) {
    kernels::narrow(&edge_lends_[index * weights.tag_count()],
                    weights.row(weights.find(edge_predicate(neighbouring[index]))), Weights::resolution,
                    weights.width());
  }
  for (Tag last = 0; last <= model.tags.size(); ++last) {
    after_tag_.push_back(
        weights.row(weights.find(last_tag_predicate(last < model.tags.size() ? last : no_tag))));
  }
}

void WindowScorer::open(std::span<const WordId> words, std::span<const Tag> held) {
  entries_.assign(words.size() + window - 1, &edge_);
  size_t room = held.size() * 2;
  for (size_t at = 0; at < words.size(); ++at) {
    const TypeEntry& entry = memo_[words[at]];
    entries_[at + centre] = &entry;
    room += entry.size;
  }
  if (tags_.size() < room) {
    tags_.resize(room);
    scores_.resize(room);
  }
  columns_.resize(words.size());
  uint32_t start = 0;
  for (uint32_t at = 0; at < words.size(); ++at) {
    const TypeEntry& entry = *entries_[at + centre];
    Column& column = columns_[at] = {start, 1, 1, false};
    if (entry.size == 1 && held.empty()) {
      tags_[start] = entry.choices[0].tag;
      scores_[start++] = 0;
      continue;
    }
    find_context(&entries_[at]);
    const HeldTags allowed(model_.tags, held, at);
    if (allowed.tags().empty()) {
      list_free(entry, column);
    } else {
      list_held(entry, allowed.tags(), column);
    }
    start += column.size;
    column.one_history =
        (at < 1 ? 1 : columns_[at - 1].candidates) * (at < 2 ? 1 : columns_[at - 2].candidates) == 1;
  }
}

void WindowScorer::find_context(const TypeEntry* const* around) {
#pragma GCC unroll 8
  for (size_t index = 0; index < neighbouring.size(); ++index)
    context_[index] = around[neighbouring[index]]->lends + index * model_.weights.tag_count();
}

// A word has few candidates, so picking their weights out is faster than adding whole rows.
inline float WindowScorer::context_score(Tag tag) const {
  const int sum = context_[0][tag] + context_[1][tag] + context_[2][tag] + context_[3][tag];
  return static_cast<float>(sum) / Weights::resolution;
}

void WindowScorer::list_free(const TypeEntry& entry, Column& column) {
  const std::span choices(entry.choices, entry.size);
  float top = impossible;
  float* const scores = scores_.data() + column.start;
  for (size_t index = 0; index < choices.size(); ++index) {
    scores[index] = choices[index].score + context_score(choices[index].tag);
    top = std::max(top, scores[index]);
  }
  // With spans, the best tag by the words alone may have no valid place.
  const float lowest = model_.tags.are_spans() ? impossible : -model_.beam;
  uint32_t end = column.start;
  for (size_t index = 0; index < choices.size(); ++index) {
    tags_[end] = choices[index].tag;
    scores_[end] = scores[index] - top;
    end += scores_[end] >= lowest ? 1 : 0;
  }
  column.candidates = column.size = end - column.start;
}

void WindowScorer::list_held(const TypeEntry& entry, std::span<const Tag> allowed, Column& column) {
  const std::span choices(entry.choices, entry.size);
  float unlikely = -impossible;
  for (const Choice& choice : choices) unlikely = std::min(unlikely, choice.score - model_.beam);
  uint32_t end = column.start;
  const auto list = [&](Tag tag, float score) {
    tags_[end] = tag;
    scores_[end++] = score + context_score(tag);
  };
  for (const Tag tag : allowed) {
    const auto own =
        std::find_if(choices.begin(), choices.end(), [&](const Choice& c) { return c.tag == tag; });
    list(tag, own == choices.end() ? unlikely : own->score);
  }
  column.candidates = end - column.start;
  for (const Choice& choice : choices) {
    if (std::find(allowed.begin(), allowed.end(), choice.tag) == allowed.end()) list(choice.tag, choice.score);
  }
  column.size = end - column.start;
}

void WindowScorer::score_choices(Column column, History history, float* scores) const {
  const Weights& weights = model_.weights;
  const float* const after_one = after_tag_[std::min<size_t>(history.last, after_tag_.size() - 1)];
  const float* const after_two = weights.row(weights.find(last_tags_predicate(history.before, history.last)));
  std::array<float, most_candidates * 2 + 2> all;
  float top = impossible;
  for (uint32_t index = 0; index < column.size; ++index) {
    const Tag tag = tags_[column.start + index];
    all[index] = model_.tags.may_follow(history.last, tag)
                     ? scores_[column.start + index] + after_one[tag] + after_two[tag]
                     : impossible;
    top = std::max(top, all[index]);
  }
  if (top == impossible || column.one_history) {
    for (uint32_t index = 0; index < column.candidates; ++index) scores[index] = all[index];
    return;
  }
  float sum = 0;
  for (uint32_t index = 0; index < column.size; ++index) sum += std::exp(all[index] - top);
  const float normalizer = top + std::log(sum);
  for (uint32_t index = 0; index < column.candidates; ++index) scores[index] = all[index] - normalizer;
}

}  // namespace cotag::maxent
