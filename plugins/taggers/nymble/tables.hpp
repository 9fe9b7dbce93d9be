// The chains as log probabilities, folded so that a step between two words is a few additions. Most pairs of
// words were never counted, and their probability is a product of what each word knows alone.
#pragma once

#include <algorithm>
#include <cmath>
#include <cotag/sdk/lattice.hpp>
#include <cotag/sdk/type_memo.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "chains.hpp"

namespace cotag::nymble {

// A token in one name class.
struct Cell {
  float word;               // log P(w | f, NC)
  float rest;               // the log of the share that the token, as a context, leaves to the backoff
  float per_count;          // what each count of a next word is worth
  float end;                // log P(+end+ | token, NC)
  const float* next_class;  // log P(next class | NC, w), by the next class
  const float* as_first;    // log P(token | NC, last class) less `word`, by the last class
};

struct Column {
  Token token;
  // The token's shares of a bound on how far a name that opens can lead: as the word before, and as its first.
  float lead_after = 0;
  float lead_as_first = 0;
  const Cell* cells = nullptr;   // one a class
  const float* extra = nullptr;  // by tag: scores from outside the chains
};

class Tables {
 public:
  explicit Tables(const Chains& chains)
      : classes_(chains.classes().size()), no_extra_(chains.classes().tags().size()) {
    for (NameClass last = 0; last <= classes_; ++last) {
      for (NameClass next = 0; next <= classes_; ++next)
        class_shares_.push_back(chains.class_after(last, next));
    }
    for (const double share : class_shares_) next_classes_.push_back(log_of(share));
    for (uint8_t feature = 0; feature < feature_count; ++feature)
      add_feature(chains, static_cast<Feature>(feature));
    for (uint8_t feature = 0; feature < feature_count; ++feature)
      unknown_.push_back(make_cells(chains, {Token::unknown, static_cast<Feature>(feature)}, arena_));
  }

  // `extra` may be null.
  Column column(const Chains& chains, Token token, const float* extra, Arena& arena) const {
    const Classes& classes = chains.classes();
    const Cell* const cells =
        token.word == Token::unknown ? unknown_[token.feature] : make_cells(chains, token, arena);
    Column column{token, impossible, impossible, cells, extra != nullptr ? extra : no_extra_.data()};
    const Cell& outside = cells[classes.outside()];
    for (NameClass name = 0; name < classes.outside(); ++name) {
      const float first =
          cells[name].as_first[classes.outside()] + cells[name].word + column.extra[classes.opening(name)];
      column.lead_after = std::max(column.lead_after, outside.end + outside.next_class[name] - outside.rest);
      column.lead_as_first = std::max(column.lead_as_first,
                                      first - outside.word - column.extra[classes.opening(classes.outside())]);
    }
    return column;
  }

  // log P(next class | last class)
  const float* next_class(NameClass last) const { return &next_classes_[last * (classes_ + size_t{1})]; }

  // log P(feature | last feature, NC), by the class.
  const float* next_feature(Feature last, Feature feature) const {
    return &next_features_[(size_t{last} * feature_count + feature) * classes_];
  }

 private:
  static float log_of(double probability) {
    // A float's logarithm is quicker, but weights far from 1 can make a probability too small for a float.
    return probability > 1e-30 ? std::log(static_cast<float>(probability))
                               : static_cast<float>(std::log(probability));
  }

  void add_feature(const Chains& chains, Feature feature) {
    for (NameClass own = 0; own < classes_; ++own) {
      end_shares_.push_back(chains.next_feature(feature, end_of_class, own));
      for (NameClass last = 0; last <= classes_; ++last) {
        first_shares_.push_back(chains.first_feature(last, feature, own));
        // +end+ stands for any token that has never come first.
        new_firsts_.push_back(log_of(chains.first_word(last, end_token, own, first_shares_.back())));
      }
    }
    for (uint8_t next = 0; next < feature_count; ++next) {
      for (NameClass own = 0; own < classes_; ++own)
        next_features_.push_back(log_of(chains.next_feature(feature, static_cast<Feature>(next), own)));
    }
  }

  const Cell* make_cells(const Chains& chains, Token token, Arena& arena) const {
    const size_t width = classes_ + size_t{1};
    chains.prefetch(token);
    const auto word_in = chains.word(token);
    const Event end = chains.next_words().event(token.key(), end_token.key());
    const CountRow opened = chains.opened(token);
    const auto own_row = [&](const auto& probability) {
      auto* const row = arena.allocate<float>(width);
      for (NameClass other = 0; other < width; ++other) row[other] = log_of(probability(other));
      return row;
    };
    auto* const cells = arena.allocate<Cell>(classes_);
    for (NameClass own = 0; own < classes_; ++own) {
      const size_t state = size_t{token.feature} * classes_ + own;
      const double word = word_in(own);
      const Blend blend = end.blend(own);
      Cell& cell = cells[own] = {log_of(word),
                                 log_of(blend.rest),
                                 static_cast<float>(blend.per_count),
                                 log_of(end.probability(own, end_shares_[state])),
                                 next_class(own),
                                 &new_firsts_[state * width]};
      if (chains.has_ended(token.word, own)) {
        cell.next_class = own_row([&](NameClass next) {
          return chains.class_after(token.word, own, next, class_shares_[own * width + next]);
        });
      }
      if (opened.of(own) > 0) {
        cell.as_first = own_row([&](NameClass last) {
          return chains.first_word(last, token, own, first_shares_[state * width + last] * word) / word;
        });
      }
    }
    return cells;
  }

  NameClass classes_;
  std::vector<float> no_extra_;
  std::vector<double> class_shares_;  // by last class and class
  std::vector<float> next_classes_;   // their logs
  std::vector<double> end_shares_;    // by feature and class
  std::vector<double> first_shares_;  // by feature, class and last class
  std::vector<float> new_firsts_;     // the same, for Cell::as_first
  std::vector<float> next_features_;  // by last feature, feature and class
  Arena arena_;
  std::vector<const Cell*> unknown_;  // one a feature
};

}  // namespace cotag::nymble
