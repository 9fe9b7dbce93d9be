// One link of a backoff chain: P(outcome | context, name class), from counts.
#pragma once

#include <algorithm>
#include <cotag/sdk/tag_counts.hpp>
#include <cstddef>
#include <cstdint>

namespace cotag::nymble {

using namespace sdk;

// A span type; then not-a-name; then the start or end of the sentence.
using NameClass = uint16_t;

// How a context shares its probability between its own counts and the next link.
struct Blend {
  double per_count = 0;
  double rest = 1;
};

// An outcome in a context, looked up once for all name classes.
struct Event {
  CountRow counts;
  CountRow totals;
  CountRow outcomes;
  double doubt;

  Blend blend(NameClass name_class) const {
    const size_t at = totals.place(name_class);
    if (at == totals.size() || totals[at].tag != name_class) return {};
    const double spare = doubt * outcomes.of(name_class);
    const double per_count = 1 / (totals[at].count + spare);
    return {per_count, spare * per_count};
  }

  double probability(NameClass name_class, double backoff) const {
    const Blend shares = blend(name_class);
    return counts.of(name_class) * shares.per_count + shares.rest * backoff;
  }
};

class Conditional {
 public:
  // A context with many different outcomes trusts its counts less; `doubt` scales that.
  explicit Conditional(double doubt) : doubt_(doubt) {}

  // The amount comes from as_count; its negative takes it back.
  void add(uint32_t context, uint32_t outcome, NameClass name_class, double amount) {
    const double before = counts(context, outcome).of(name_class);
    events_.add(key_of(context, outcome), name_class, amount);
    tally(context, name_class, before, std::max(0.0, before + amount));
  }

  CountRow counts(uint32_t context, uint32_t outcome) const { return events_[key_of(context, outcome)]; }
  CountRow totals(uint32_t context) const { return totals_[context]; }

  void prefetch_counts(uint32_t context, uint32_t outcome) const { events_.prefetch(key_of(context, outcome)); }
  void prefetch_context(uint32_t context) const {
    totals_.prefetch(context);
    outcomes_.prefetch(context);
  }

  Event event(uint32_t context, uint32_t outcome) const {
    return {counts(context, outcome), totals_[context], outcomes_[context], doubt_};
  }

  double probability(uint32_t context, uint32_t outcome, NameClass name_class, double backoff) const {
    return event(context, outcome).probability(name_class, backoff);
  }

  void save(PayloadWriter& out) const { events_.save(out); }

  // Only the events are stored, so totals cannot disagree with them. fits(context, outcome, name class)
  // says whether the model has such an event.
  template <class Fits>
  void load(PayloadReader& in, uint32_t class_limit, const Fits& fits) {
    events_ = TagCounts::load(in, class_limit);
    events_.each([&](uint64_t key, CountRow row) {
      const auto context = static_cast<uint32_t>(key >> 32U);
      for (const TagCount& cell : row) {
        require(fits(context, static_cast<uint32_t>(key), cell.tag), "it counts an event that cannot happen");
        tally(context, cell.tag, 0, cell.count);
      }
    });
  }

 private:
  static uint64_t key_of(uint32_t context, uint32_t outcome) { return uint64_t{context} << 32U | outcome; }

  // An outcome with less than one count is that much of an outcome, so light sentences smooth as others do.
  void tally(uint32_t context, NameClass name_class, double before, double after) {
    totals_.add(context, name_class, after - before);
    outcomes_.add(context, name_class, std::min(1.0, after) - std::min(1.0, before));
  }

  double doubt_;
  TagCounts events_;
  TagCounts totals_;
  TagCounts outcomes_;
};

}  // namespace cotag::nymble
