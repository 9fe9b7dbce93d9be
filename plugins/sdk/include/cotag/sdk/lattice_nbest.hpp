// The exact n best paths of a lattice. Each is an earlier path with one more detour, nearer the start than
// that path's own, so a path costs one walk back along the sentence.
#pragma once

#include <algorithm>
#include <cotag/sdk/lattice.hpp>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <set>
#include <span>
#include <tuple>
#include <vector>

namespace cotag::sdk {

// Reuse one for many sentences.
class NBestSearch {
 public:
  // After lattice.search(scorer). Writes tags[rank * stride + at] and log P(path) at scores[rank], and leaves
  // the ranks that do not exist alone. Returns how many do.
  template <class Scorer>
  uint32_t run(Lattice& lattice, const Scorer& scorer, uint32_t n, Tag* tags, size_t stride, double* scores) {
    const uint32_t length = lattice.length();
    const double best = lattice.forward(scorer);
    detours_.clear();
    detours_of_.assign(size_t{lattice.end_state()} + 1, {});
    std::set<Path> waiting{{0, 0, length, lattice.state(lattice.end_state()).from}};
    uint32_t rank = 0;
    for (; rank < n && !waiting.empty(); ++rank) {
      const Path path = waiting.extract(waiting.begin()).value();
      Tag* const own = tags + rank * stride;
      if (rank > 0) std::copy_n(tags + path.parent * stride, length, own);
      lattice.trace(path.state, path.at, own);
      scores[rank] = best - path.loss;

      const size_t room = n - rank - 1;
      uint32_t state = rank == 0 ? lattice.end_state() : path.state;
      for (uint32_t at = rank == 0 ? length : path.at - 1; room > 0 && at > 0; --at) {
        for (const Detour& detour : detours_into(lattice, scorer, at, state)) {
          const Path next{path.loss + detour.loss, rank, at, detour.from};
          if (waiting.size() >= room && !(next < *waiting.rbegin())) continue;
          waiting.insert(next);
          if (waiting.size() > room) waiting.erase(std::prev(waiting.end()));
        }
        state = lattice.state(state).from;
      }
    }
    return rank;
  }

 private:
  // The tags of `parent` from word `at` on, and before them the best path into `state`.
  struct Path {
    double loss;
    uint32_t parent;
    uint32_t at;
    uint32_t state;

    bool operator<(const Path& other) const {
      return std::tie(loss, parent, at, state) < std::tie(other.loss, other.parent, other.at, other.state);
    }
  };
  struct Detour {
    uint32_t from;
    float loss;
  };
  struct Range {
    uint32_t begin = 0;
    uint32_t end = 0;
    bool listed = false;
  };

  template <class Scorer>
  std::span<const Detour> detours_into(Lattice& lattice, const Scorer& scorer, uint32_t at, uint32_t state) {
    Range& range = detours_of_[state];
    if (!range.listed) {
      const auto begin = static_cast<uint32_t>(detours_.size());
      const auto list = [&](uint32_t from, uint32_t /*to*/, float loss) {
        if (from != lattice.state(state).from) detours_.push_back({from, loss});
      };
      lattice.each_edge(scorer, at, list, state);
      range = {begin, static_cast<uint32_t>(detours_.size()), true};
    }
    return {detours_.data() + range.begin, range.end - range.begin};
  }

  std::vector<Detour> detours_;
  std::vector<Range> detours_of_;  // one a state
};

}  // namespace cotag::sdk
