#include "plugins/taggers/maxent/events.hpp"

#include <numeric>

namespace cotag::maxent {

// Numbers the predicates as they come, and counts the events of each.
class Events::Census {
 public:
  uint32_t count(uint64_t key, double events) {
    uint32_t& number = numbers_.change(key);
    if (number == 0) {
      number = static_cast<uint32_t>(keys_.size());
      keys_.push_back(key);
      counts_.push_back(0);
    }
    counts_[number] += events;
    return number;
  }

  // The id in the weights for each number.
  std::vector<PredicateId> enrol(Cutoffs cutoffs, Weights& weights) const {
    std::vector<PredicateId> ids(keys_.size(), Weights::absent);
    std::vector<uint32_t> unknown;
    for (uint32_t number = 1; number < keys_.size(); ++number) {
      ids[number] = weights.find(keys_[number]);
      const double least = place_of(keys_[number]) == centre ? 1 : cutoffs.context;
      if (ids[number] == Weights::absent && counts_[number] >= least) unknown.push_back(number);
    }
    std::stable_sort(unknown.begin(), unknown.end(),
                     [&](uint32_t a, uint32_t b) { return counts_[a] > counts_[b]; });
    std::vector<uint64_t> added;
    uint32_t endings = 0;
    for (const uint32_t number : unknown) {
      if (template_of(keys_[number]) == Template::ending && ++endings > cutoffs.endings) continue;
      ids[number] = weights.size() + static_cast<uint32_t>(added.size());
      added.push_back(keys_[number]);
    }
    weights.append(added);
    return ids;
  }

 private:
  // Number 0 stands for no predicate.
  std::vector<uint64_t> keys_{0};
  std::vector<double> counts_{0};
  KeyTable<uint32_t> numbers_;
};

Events::Events(Host host, const Sentences& text, WordPredicates& predicates, Cutoffs cutoffs,
               Weights& weights) {
  TypeSlots slots;
  slots.admit(text);
  Census census;
  list_events(text, slots, census);
  list_predicates(host, text, slots, predicates, census);
  renumber(census.enrol(cutoffs, weights));
}

void Events::list_events(const Sentences& text, const TypeSlots& slots, Census& census) {
  types_.assign(centre, 0);
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    const float weight = text.weight(sentence);
    if (as_count(weight) <= 0) continue;
    const std::span<const Tag> tags = text.tags(sentence);
    for (uint32_t at = 0; at < tags.size(); ++at) {
      types_.push_back(slots.slot(text.words(sentence)[at]) + 1);
      if (tags[at] == no_tag) continue;
      Event event{static_cast<uint32_t>(types_.size() - 1),
                  weight,
                  {},
                  tags[at],
                  text.origin(sentence) == COTAG_ORIGIN_AUTOMATIC};
      const Tag last = at > 0 ? tags[at - 1] : no_tag;
      const Tag first = at > 1 ? tags[at - 2] : no_tag;
      if (at == 0 || last != no_tag) {
        event.history[0] = census.count(last_tag_predicate(last), 1);
        if (at < 2 || first != no_tag) event.history[1] = census.count(last_tags_predicate(first, last), 1);
      }
      events_.push_back(event);
    }
    types_.resize(types_.size() + centre, 0);
  }
}

void Events::list_predicates(Host host, const Sentences& text, const TypeSlots& slots,
                             WordPredicates& predicates, Census& census) {
  std::vector<uint32_t> occurrences((size_t{slots.size()} + 1) * parts);
  for (const Event& event : events_) {
    for (size_t part = 0; part < parts; ++part) ++occurrences[list_of(event, part)];
  }
  const std::vector<uint64_t> edges{edge_predicate(second_before), edge_predicate(before),
                                    edge_predicate(after), edge_predicate(second_after)};
  starts_.push_back(0);
  for (uint32_t type = 0; type <= slots.size(); ++type) {
    if (type % 4096 == 0) host.stop_if_cancelled();
    if (type > 0) predicates.assign(text.spelling(slots.word(type - 1)));
    const std::vector<uint64_t>& keys = type > 0 ? predicates.keys() : edges;
    for (size_t part = 0; part < parts; ++part) {
      const uint32_t count = occurrences[type * parts + part];
      for (const uint64_t key : keys) {
        if (count > 0 && (is_spelling(key) ? window : size_t{place_of(key)}) == part)
          ids_.push_back(census.count(key, count));
      }
      starts_.push_back(static_cast<uint32_t>(ids_.size()));
    }
  }
}

void Events::renumber(const std::vector<PredicateId>& ids) {
  for (Event& event : events_) event.history = {ids[event.history[0]], ids[event.history[1]]};
  std::array<size_t, parts> longest{};
  uint32_t read = 0;
  uint32_t written = 0;
  for (size_t list = 0; list + 1 < starts_.size(); ++list) {
    for (; read < starts_[list + 1]; ++read) {
      if (ids[ids_[read]] != Weights::absent) ids_[written++] = ids[ids_[read]];
    }
    starts_[list + 1] = written;
    longest[list % parts] = std::max<size_t>(longest[list % parts], written - starts_[list]);
  }
  most_active_ = std::accumulate(longest.begin(), longest.end(), size_t{2});
  std::copy_if(ids.begin(), ids.end(), std::back_inserter(used_),
               [](PredicateId id) { return id != Weights::absent; });
}

}  // namespace cotag::maxent
