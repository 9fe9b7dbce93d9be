#include "plugins/taggers/maxent/scorer.hpp"

#include <numeric>

namespace cotag::maxent {
namespace {

// Where each place's predicates start in TypeEntry::lends.
constexpr std::array<size_t, window + 1> lends_at{0, 1, 4, 4, 7, 8};
constexpr std::array<Place, TypeEntry::lent> lent_from{second_before, before, before, before,
                                                       after,         after,  after,  second_after};
static_assert(lends_at[window] == TypeEntry::lent);

constexpr size_t most_candidates = 24;

}  // namespace

TypeEntry EntryMaker::entry(std::string_view word, Arena& arena) {
  predicates_.assign(word);
  TypeEntry entry;
  own_.clear();
  std::array next = lends_at;
  for (const uint64_t key : predicates_.keys()) model_.weights.prefetch(key);
  for (const uint64_t key : predicates_.keys()) {
    const PredicateId id = model_.weights.find(key);
    if (place_of(key) != centre) {
      entry.lends[next[place_of(key)]++] = static_cast<uint32_t>(model_.weights.offset(id));
    } else if (id != Weights::absent) {
      own_.push_back(id);
      model_.weights.prefetch_row(id);
    }
  }
  std::fill(scores_.begin(), scores_.end(), 0.0F);
  model_.weights.add_rows(own_, scores_.data());
  choose_tags();
  auto* const choices = arena.allocate<Choice>(chosen_.size());
  for (const Tag tag : chosen_) choices[entry.size++] = {scores_[tag], tag};
  entry.choices = choices;
  return entry;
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
  for (const Place place : {second_before, before, after, second_after}) {
    edge_.lends[lends_at[place]] = static_cast<uint32_t>(weights.offset(weights.find(edge_predicate(place))));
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
    // The rows of the word itself come first for each place, and are the least likely to be at hand.
    for (const Place place : {second_before, before, after, second_after})
      prefetch_line(model_.weights.values.data() + entry.lends[lends_at[place]] + 8);
  }
  if (tags_.size() < room) {
    tags_.resize(room);
    scores_.resize(room);
  }
  columns_.resize(words.size());
  uint32_t start = 0;
  for (uint32_t at = 0; at < words.size(); ++at) {
    const TypeEntry& entry = *entries_[at + centre];
    Column& column = columns_[at] = {start, 1, 1};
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
  }
}

void WindowScorer::find_context(const TypeEntry* const* around) {
#pragma GCC unroll 8
  for (size_t at = 0; at < TypeEntry::lent; ++at) {
    context_[at] = model_.weights.values.data() + around[lent_from[at]]->lends[at];
  }
}

// A word has few candidates, so picking their weights out is faster than adding whole rows.
inline float WindowScorer::context_score(Tag tag) const {
  const auto two = [&](size_t at) { return context_[at][tag] + context_[at + 1][tag]; };
  return (two(0) + two(2)) + (two(4) + two(6));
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
  if (top == impossible) {
    std::fill_n(scores, column.candidates, impossible);
    return;
  }
  float sum = 0;
  for (uint32_t index = 0; index < column.size; ++index) sum += std::exp(all[index] - top);
  const float normalizer = top + std::log(sum);
  for (uint32_t index = 0; index < column.candidates; ++index) scores[index] = all[index] - normalizer;
}

}  // namespace cotag::maxent
