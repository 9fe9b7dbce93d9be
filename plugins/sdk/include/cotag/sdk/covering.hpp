// Filling a labelling budget greedily with the sentences or words that cover the most.
#pragma once

#include <algorithm>
#include <cotag/sdk/selector.hpp>
#include <cstdint>
#include <queue>
#include <span>
#include <utility>
#include <vector>

namespace cotag::sdk {

// Each token of the cache has one trait of each kind, such as its word or its suffix. Labelling a token earns
// the worth of its traits, times its own fitness; and those traits are then worth less.
class Covering {
 public:
  struct Kind {
    std::vector<uint32_t> traits;  // one a token
    std::vector<float> worth;      // one a trait
    float repeat = 0;              // the share of a trait's worth that a label leaves, below 1
  };

  std::vector<Kind> kinds;
  std::vector<float> fitness;  // one a token

  // Keeps what earns the most for each token of the budget.
  void fill_budget(Host host, const Selection& selection) {
    const Sentences cache = selection.cache();
    const std::span<uint8_t> keep = selection.keep_words().empty() ? selection.keep() : selection.keep_words();
    const auto tokens_of = [&](uint32_t item) {
      return selection.keep_words().empty() ? Tokens{cache.start(item), cache.start(item + 1)}
                                            : Tokens{item, item + 1};
    };
    std::vector<Offer> offers;
    for (const uint32_t item : open_items(selection)) offers.push_back({rate(tokens_of(item)), item});
    std::fill(keep.begin(), keep.end(), 0);

    // Rates only fall, so the best offer stands if it is still the best when rated again.
    std::priority_queue<Offer> queue({}, std::move(offers));
    for (uint32_t left = selection.budget(), turn = 0; left > 0 && !queue.empty(); ++turn) {
      if (turn % 1024 == 0) host.stop_if_cancelled();
      Offer offer = queue.top();
      queue.pop();
      const Tokens tokens = tokens_of(offer.item);
      if (tokens.end - tokens.begin > left) continue;
      offer.rate = rate(tokens);
      if (!queue.empty() && offer < queue.top()) {
        queue.push(offer);
        continue;
      }
      earn(tokens);
      keep[offer.item] = 1;
      left -= tokens.end - tokens.begin;
    }
  }

 private:
  struct Tokens {
    uint32_t begin;
    uint32_t end;
  };
  struct Offer {
    float rate;
    uint32_t item;
    bool operator<(const Offer& other) const {
      return rate != other.rate ? rate < other.rate : item > other.item;
    }
  };

  static std::vector<uint32_t> open_items(const Selection& selection) {
    if (selection.keep_words().empty()) return selection.candidates();
    std::vector<uint32_t> tokens;
    const Sentences cache = selection.cache();
    for (const uint32_t sentence : selection.candidates()) {
      for (uint32_t token = cache.start(sentence); token < cache.start(sentence + 1); ++token) {
        if (selection.keep_words()[token] != 0) tokens.push_back(token);
      }
    }
    return tokens;
  }

  float earn(Tokens tokens) {
    float earned = 0;
    spent_.clear();
    for (uint32_t token = tokens.begin; token < tokens.end; ++token) {
      for (Kind& kind : kinds) {
        float& worth = kind.worth[kind.traits[token]];
        earned += fitness[token] * worth;
        spent_.emplace_back(&worth, worth);
        worth *= kind.repeat;
      }
    }
    return earned;
  }

  float rate(Tokens tokens) {
    const float earned = earn(tokens);
    for (auto undo = spent_.rbegin(); undo != spent_.rend(); ++undo) *undo->first = undo->second;
    return earned / static_cast<float>(tokens.end - tokens.begin);
  }

  std::vector<std::pair<float*, float>> spent_;
};

// A long sentence makes a long sheet for one label, so its words count for less.
inline float brevity(uint32_t sentence_length) {
  constexpr float easy_length = 40;
  return std::min(1.0F, easy_length / static_cast<float>(sentence_length));
}

}  // namespace cotag::sdk
