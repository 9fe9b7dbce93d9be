// The tagged tokens of some sentences, with the predicates that hold for each.
#pragma once

#include <array>
#include <cotag/sdk/type_slots.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "plugins/taggers/maxent/weights.hpp"

namespace cotag::maxent {

struct Cutoffs {
  double context;    // the least count of a predicate on a neighbouring word
  uint32_t endings;  // how many of the most frequent endings are kept
};

class Events {
 public:
  struct Event {
    uint32_t position;
    float weight;
    std::array<PredicateId, 2> history;
    Tag tag;
    bool automatic;  // a teacher gave the tag
  };

  // Appends to the weights the predicates that are new to them, the most frequent first.
  Events(Host host, const Sentences& text, WordPredicates& predicates, Cutoffs cutoffs, Weights& weights);

  const std::vector<Event>& all() const { return events_; }
  // Each predicate of any event, once.
  const std::vector<PredicateId>& predicates() const { return used_; }
  // The most that one event can have.
  size_t most_active() const { return most_active_; }

  // The buffer has room for most_active().
  std::span<const PredicateId> gather(const Event& event, bool with_spelling, PredicateId* buffer) const {
    PredicateId* end = buffer;
    for (const PredicateId id : event.history) {
      if (id != Weights::absent) *end++ = id;
    }
    for (size_t part = 0; part < (with_spelling ? parts : window); ++part) {
      const size_t list = list_of(event, part);
      for (uint32_t at = starts_[list]; at < starts_[list + 1]; ++at) *end++ = ids_[at];
    }
    return {buffer, end};
  }

  // For two events to come, the later one first.
  void prefetch(const Event& later, const Event& sooner) const {
    prefetch_line(&types_[later.position]);
    for (size_t part = 0; part < parts; ++part) prefetch_line(ids_.data() + starts_[list_of(sooner, part)]);
  }

 private:
  class Census;

  // A type has a list of predicates for each place, and one more for its spelling.
  static constexpr size_t parts = window + 1;

  size_t list_of(const Event& event, size_t part) const {
    return size_t{types_[part < window ? event.position + part - centre : event.position]} * parts + part;
  }

  void list_events(const Sentences& text, const TypeSlots& slots, Census& census);
  void list_predicates(Host host, const Sentences& text, const TypeSlots& slots, WordPredicates& predicates,
                       Census& census);
  void renumber(const std::vector<PredicateId>& ids);

  std::vector<Event> events_;
  std::vector<uint32_t> types_;   // one a position; 0 is the edge, which pads each sentence
  std::vector<uint32_t> starts_;  // into ids_, for each list
  std::vector<PredicateId> ids_;
  std::vector<PredicateId> used_;
  size_t most_active_ = 0;
};

}  // namespace cotag::maxent
