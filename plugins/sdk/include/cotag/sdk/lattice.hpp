// Beam Viterbi, and forward-backward over the states that the beam keeps. The caller's Scorer has:
//
//   static constexpr int order;   // 1 or 2: how many earlier tags a score may depend on
//   uint32_t length() const;      // of the sentence
//   std::span<const Tag> candidates(uint32_t at) const;
//   void score(uint32_t at, History, float* scores) const;   // a log score for each candidate, or `impossible`
//   float finish(History) const;                             // the log score of ending the sentence
//
// In place of `score` it may have steps(at, History), which returns a function from a candidate's index to its
// score and is faster. Scores may depend on the position and need not be normalized. Edges are scored again
// when needed rather than stored, so memory grows with the states alone. lattice_nbest.hpp adds the n best
// paths.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cotag/sdk/sentences.hpp>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace cotag::sdk {

inline constexpr float impossible = -std::numeric_limits<float>::infinity();

// The two tags before a word; no_tag before the sentence starts. A first-order scorer must not read `before`.
struct History {
  Tag before = no_tag;
  Tag last = no_tag;
  uint32_t last_index = 0;  // of `last` among its word's candidates
};

// The default prunes nothing.
struct Beam {
  float width = std::numeric_limits<float>::max();  // how far a state may score under the word's best
  uint32_t states = std::numeric_limits<uint32_t>::max();
};

// Reuse one for many sentences. Call search first, then the rest with the same scorer.
class Lattice {
 public:
  struct State {
    History history;
    uint32_t from = 0;  // the state before it on its best path
    float score = 0;    // of that path, against the best state of the same word
  };

  // Returns the score of the best path. Throws when the beam holds no possible path.
  template <class Scorer>
  [[gnu::flatten]] double search(const Scorer& scorer, Beam beam = {}) {
    length_ = scorer.length();
    grow(starts_, size_t{length_} + 3);
    grow(states_, 1);
    states_[0] = {};
    starts_[0] = 0;
    starts_[1] = 1;
    double total = 0;
    for (uint32_t at = 0; at < length_; ++at) {
      // Most words have one or two candidates and follow one or two states, and loops of a known length cost
      // no wrong branches.
      const size_t width = std::min<size_t>(scorer.candidates(at).size(), 3);
      switch (std::min<size_t>(starts_[at + 1] - starts_[at], 3) * 4 + width) {
        case 1 * 4 + 1:
          total += advance_sole<1>(scorer, at, beam);
          break;
        case 1 * 4 + 2:
          total += advance_sole<2>(scorer, at, beam);
          break;
        case 1 * 4 + 3:
          total += advance_sole<0>(scorer, at, beam);
          break;
        case 2 * 4 + 1:
          total += advance<2, 1>(scorer, at, beam);
          break;
        case 2 * 4 + 2:
          total += advance<2, 2>(scorer, at, beam);
          break;
        case 3 * 4 + 1:
          total += advance<0, 1>(scorer, at, beam);
          break;
        case 3 * 4 + 2:
          total += advance<0, 2>(scorer, at, beam);
          break;
        default:
          total += advance<0, 0>(scorer, at, beam);
      }
    }
    return total + close(scorer);
  }

  void best(Tag* tags) const { trace(states_[end_state()].from, length_, tags); }

  // The forward pass. Returns the log probability of the best path among all paths of the lattice.
  template <class Scorer>
  double forward(const Scorer& scorer) {
    // Paths are weighed against the best path into the same state, which keeps the sums in range.
    forward_.assign(size_t{end_state()} + 1, 0);
    forward_[0] = 1;
    double log_sum = 0;
    for (uint32_t at = 0; at <= length_; ++at) {
      each_edge(scorer, at, [&](uint32_t from, uint32_t to, float loss) {
        forward_[to] += forward_[from] * weight_of(loss);
      });
      double sum = 0;
      for (uint32_t state = starts_[at + 1]; state < starts_[at + 2]; ++state) sum += forward_[state];
      if (sum == 1) continue;
      for (uint32_t state = starts_[at + 1]; state < starts_[at + 2]; ++state) forward_[state] /= sum;
      log_sum += std::log(sum);
    }
    return std::min(0.0, -log_sum);
  }

  // visit(at, history, tag, probability) for every edge, the last word first. The edges that end the
  // sentence have at == length() and no_tag.
  template <class Scorer, class Visit>
  void posteriors(const Scorer& scorer, const Visit& visit) {
    forward(scorer);
    posterior_.assign(forward_.size(), 0);
    posterior_[end_state()] = 1;
    for (uint32_t at = length_ + 1; at-- > 0;) {
      edges_.clear();
      std::fill(forward_.data() + starts_[at + 1], forward_.data() + starts_[at + 2], 0);
      each_edge(scorer, at, [&](uint32_t from, uint32_t to, float loss) {
        edges_.push_back({from, to, forward_[from] * weight_of(loss)});
        forward_[to] += edges_.back().mass;
      });
      for (const Edge& edge : edges_) {
        if (edge.mass == 0) continue;
        const double probability = posterior_[edge.to] * edge.mass / forward_[edge.to];
        posterior_[edge.from] += probability;
        visit(at, states_[edge.from].history, states_[edge.to].history.last, probability);
      }
    }
  }

  // Writes P(tag | words) at probabilities[at * tag_count + tag]; 0 for a tag outside the lattice.
  template <class Scorer>
  void marginals(const Scorer& scorer, uint32_t tag_count, float* probabilities) {
    std::fill_n(probabilities, size_t{length_} * tag_count, 0.0F);
    posteriors(scorer, [&](uint32_t at, History /*history*/, Tag tag, double probability) {
      if (at == length_) return;
      float& cell = probabilities[size_t{at} * tag_count + tag];
      cell = std::min(1.0F, cell + static_cast<float>(probability));
    });
  }

  // What an algorithm over the graph needs. The state after the last word counts as word length().

  uint32_t length() const { return length_; }
  uint32_t end_state() const { return starts_[length_ + 1]; }
  const State& state(uint32_t index) const { return states_[index]; }

  // Writes the first `count` tags of the best path into `state`, a state of word count - 1.
  void trace(uint32_t state, uint32_t count, Tag* tags) const {
    for (; count > 0; state = states_[state].from) tags[--count] = states_[state].history.last;
  }

  // visit(from, to, loss) for each edge into word `at`, or into its one state `only`. The loss is what the
  // best path into `to` gives up by taking that edge.
  template <class Scorer, class Visit>
  void each_edge(const Scorer& scorer, uint32_t at, const Visit& visit, uint32_t only = 0) {
    const uint32_t first = starts_[at];
    const uint32_t last = starts_[at + 1];
    const size_t width = at < length_ ? scorer.candidates(at).size() : 1;
    // The states that lead into `to` are a run.
    const auto sources_of = [&](uint32_t to) {
      if (Scorer::order == 1 || at == length_) return std::pair(first, last);
      const Tag shared = states_[to].history.before;
      std::pair run(states_[to].from, states_[to].from + 1);
      while (run.first > first && states_[run.first - 1].history.last == shared) --run.first;
      while (run.second < last && states_[run.second].history.last == shared) ++run.second;
      return run;
    };
    const std::pair scored = only == 0 ? std::pair(first, last) : sources_of(only);
    grow(scores_, width * (last - first));
    for (uint32_t from = scored.first; from < scored.second; ++from) {
      float* row = scores_.data() + (from - first) * width;
      if (at == length_) {
        *row = scorer.finish(states_[from].history);
      } else {
        const auto step = steps_of(scorer, at, states_[from].history, row);
        for (size_t index = 0; index < width; ++index) row[index] = step(index);
      }
    }
    const uint32_t end = only == 0 ? starts_[at + 2] : only + 1;
    for (uint32_t to = std::max(last, only); to < end; ++to) {
      const auto reach = [&](uint32_t from) {
        return states_[from].score + scores_[(from - first) * width + states_[to].history.last_index];
      };
      const float top = reach(states_[to].from);
      const std::pair sources = sources_of(to);
      for (uint32_t from = sources.first; from < sources.second; ++from) {
        if (reach(from) > impossible) visit(from, to, std::max(0.0F, top - reach(from)));
      }
    }
  }

 private:
  struct Edge {
    uint32_t from;
    uint32_t to;
    double mass;
  };

  // A score and the state that it came from, as one integer that grows with the score. Taking the greater of
  // two needs no branch, and which is the greater cannot be foreseen.
  using Arrival = uint64_t;
  static Arrival arrival_of(float score, uint32_t from) {
    return Arrival{flip(std::bit_cast<uint32_t>(score)) ^ 0x80000000U} << 32U | ~from;
  }
  static float score_of(Arrival arrival) {
    return std::bit_cast<float>(flip(static_cast<uint32_t>(arrival >> 32U) ^ 0x80000000U));
  }
  static uint32_t source_of(Arrival arrival) { return ~static_cast<uint32_t>(arrival); }
  static uint32_t flip(uint32_t bits) { return bits ^ (0U - (bits >> 31U)) >> 1U; }

  template <class Item>
  static void grow(std::vector<Item>& items, size_t size) {
    if (items.size() < size) enlarge(items, size);
  }
  template <class Item>
  [[gnu::cold, gnu::noinline]] static void enlarge(std::vector<Item>& items, size_t size) {
    items.resize(size + size / 2);
  }

  static double weight_of(float loss) { return loss == 0 ? 1 : std::exp(-loss); }

  [[noreturn, gnu::noinline]] static void fail_without_path() {
    throw std::runtime_error("no tag sequence is possible");
  }
  static void require_path(float score) {
    if (!std::isfinite(score)) fail_without_path();
  }

  template <class Scorer>
  static auto steps_of(const Scorer& scorer, uint32_t at, History history, float* room) {
    if constexpr (requires { scorer.steps(at, history); }) {
      return scorer.steps(at, history);
    } else {
      scorer.score(at, history, room);
      return [room](size_t index) { return room[index]; };
    }
  }

  // From a single state, where no paths meet. A known count is 0 when it is not known.
  template <size_t KnownWidth, class Scorer>
  float advance_sole(const Scorer& scorer, uint32_t at, Beam beam) {
    const std::span<const Tag> tags = scorer.candidates(at);
    const size_t width = KnownWidth > 0 ? KnownWidth : tags.size();
    const uint32_t from = starts_[at];
    grow(scores_, width);
    grow(states_, from + 1 + width);
    State* const states = states_.data();
    float* const scores = scores_.data();
    const History history = states[from].history;
    const auto step = steps_of(scorer, at, history, scores);
    float top = impossible;
    for (size_t index = 0; index < width; ++index) top = std::max(top, scores[index] = step(index));
    require_path(top);

    uint32_t end = from + 1;
    for (uint32_t index = 0; index < width; ++index) {
      const float score = KnownWidth == 1 ? 0 : scores[index] - top;
      states[end] = {{history.last, tags[index], index}, from, score};
      end += KnownWidth == 1 || score >= -beam.width ? 1 : 0;
    }
    end_word(at, end, beam);
    return top;
  }

  // The states of a word are in the order of their last tags, so those that share successors are a run.
  template <uint32_t KnownStates, size_t KnownWidth, class Scorer>
  float advance(const Scorer& scorer, uint32_t at, Beam beam) {
    const std::span<const Tag> tags = scorer.candidates(at);
    const size_t width = KnownWidth > 0 ? KnownWidth : tags.size();
    const uint32_t first = starts_[at];
    const uint32_t last = KnownStates > 0 ? first + KnownStates : starts_[at + 1];
    const size_t most = Scorer::order == 1 ? width : width * (last - first);
    grow(scores_, width);
    grow(arrivals_, most);
    grow(states_, last + most);
    State* const states = states_.data();
    float* const scores = scores_.data();
    Arrival* const arrivals = arrivals_.data();

    float top = impossible;
    size_t filled = 0;
    uint32_t last_run_tag = ~0U;
#pragma GCC unroll 2
    for (uint32_t from = first; from < last; ++from) {
      const State state = states[from];
      const auto step = steps_of(scorer, at, state.history, scores);
      const uint32_t run_tag = Scorer::order == 2 ? state.history.last : 0;
      const bool opens_run = run_tag != last_run_tag;
      last_run_tag = run_tag;
      filled += opens_run ? width : 0;
      Arrival* const run = arrivals + filled - width;
      const Arrival kept = opens_run ? 0 : ~Arrival{0};
      for (size_t index = 0; index < width; ++index) {
        const float score = state.score + step(index);
        run[index] = std::max(run[index] & kept, arrival_of(score, from));
        top = std::max(top, score);
      }
    }
    require_path(top);

    uint32_t end = last;
    for (uint32_t index = 0; index < width; ++index) {
      for (size_t cell = index; cell < (KnownStates > 0 ? most : filled); cell += width) {
        // With a known count of states the loop may pass the last run, and then keeps nothing.
        const Arrival arrival = arrivals[KnownStates > 0 && cell >= filled ? index : cell];
        const uint32_t from = source_of(arrival);
        const float score = score_of(arrival) - top;
        states[end] = {{states[from].history.last, tags[index], index}, from, score};
        end += static_cast<uint32_t>(score >= -beam.width) & static_cast<uint32_t>(cell < filled);
      }
    }
    end_word(at, end, beam);
    return top;
  }

  void end_word(uint32_t at, uint32_t end, Beam beam) {
    const uint32_t first = starts_[at + 1];
    starts_[at + 2] = end - first > beam.states ? keep_best(first, end, beam.states) : end;
  }

  // Keeps their order, and returns the new end.
  [[gnu::noinline]] uint32_t keep_best(uint32_t first, uint32_t last, uint32_t count) {
    grow(scores_, last - first);
    float* const scores = scores_.data();
    for (uint32_t state = first; state < last; ++state) scores[state - first] = states_[state].score;
    std::nth_element(scores, scores + count - 1, scores + (last - first), std::greater<>());
    const float lowest = scores[count - 1];
    auto ties = std::count(scores, scores + count, lowest);
    uint32_t end = first;
    for (uint32_t state = first; state < last; ++state) {
      const float score = states_[state].score;
      if (score > lowest || (score == lowest && ties-- > 0)) states_[end++] = states_[state];
    }
    return end;
  }

  template <class Scorer>
  float close(const Scorer& scorer) {
    Arrival top = 0;
    for (uint32_t from = starts_[length_]; from < end_state(); ++from) {
      top = std::max(top, arrival_of(states_[from].score + scorer.finish(states_[from].history), from));
    }
    require_path(score_of(top));
    grow(states_, size_t{end_state()} + 1);
    states_[end_state()] = {{}, source_of(top), 0};
    starts_[length_ + 2] = end_state() + 1;
    return score_of(top);
  }

  uint32_t length_ = 0;
  std::vector<State> states_;
  std::vector<uint32_t> starts_;  // the states of word `at` start at starts_[at + 1]
  std::vector<float> scores_;
  std::vector<Arrival> arrivals_;
  std::vector<Edge> edges_;
  std::vector<double> forward_;
  std::vector<double> posterior_;
};

}  // namespace cotag::sdk
