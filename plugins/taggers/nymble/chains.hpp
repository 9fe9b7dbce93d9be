// The three models of Bikel and others 1997, each with its backoff chain:
//
//   name class   P(NC | NC-1, w-1)      > P(NC | NC-1)            > P(NC) > uniform
//   first word   P(<w,f> | NC, NC-1)    > P(<w,f> | +begin+, NC)  > P(f | NC, NC-1) P(w | f, NC)
//   next word    P(<w,f> | <w,f>-1, NC)                           > P(f | f-1, NC) P(w | f, NC)
//
// and below those P(f | NC) > uniform, and P(w | NC) > uniform. A class ends with the next word +end+.
#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "features.hpp"

namespace cotag::nymble {

class Chains {
 public:
  explicit Chains(const Classes& classes) : classes_(classes) { words_.intern(""); }

  const Classes& classes() const { return classes_; }

  // Words are folded. One whose counts were all taken back is unknown again.
  uint32_t intern(std::string_view word) {
    const uint32_t id = words_.intern(word);
    if (id >= most_words) throw std::length_error("there are too many different words. Use less text.");
    return id;
  }
  uint32_t find(std::string_view word) const {
    const uint32_t id = words_.find(word);
    return id != StringTable::absent && is_known(id) ? id : Token::unknown;
  }

  // ---- Counting. Amounts come from as_count; their negatives take them back. ----

  void count_word(Token token, NameClass name_class, double amount) {
    known_words_ -= is_known(token.word) ? 1 : 0;
    word_by_feature_.add(token.feature, token.word, name_class, amount);
    word_.add(0, token.word, name_class, amount);
    known_words_ += is_known(token.word) ? 1 : 0;
  }

  void count_next_word(Token last, Token token, NameClass name_class, double amount) {
    next_word_.add(last.key(), token.key(), name_class, amount);
    next_feature_by_feature_.add(last.feature, token.feature, name_class, amount);
    next_feature_.add(0, token.feature, name_class, amount);
  }

  // The end of one class and the start of the next. Either may be the sentence's boundary.
  void count_change(Token last, NameClass last_class, Token token, NameClass name_class, double amount) {
    if (last_class != classes_.boundary()) {
      count_next_word(last, end_token, last_class, amount);
      class_by_word_.add(last.word, name_class, last_class, amount);
    }
    class_by_class_.add(0, name_class, last_class, amount);
    class_.add(0, name_class, 0, amount);
    if (name_class == classes_.boundary()) return;
    first_word_by_class_.add(last_class, token.key(), name_class, amount);
    first_word_.add(0, token.key(), name_class, amount);
    first_feature_by_class_.add(last_class, token.feature, name_class, amount);
    first_feature_.add(0, token.feature, name_class, amount);
  }

  // ---- The upper links, each given what the rest of its chain says ----

  double class_after(uint32_t last_word, NameClass last_class, NameClass name_class, double by_class) const {
    return class_by_word_.probability(last_word, name_class, last_class, by_class);
  }
  bool has_ended(uint32_t word, NameClass name_class) const {
    return class_by_word_.totals(word).of(name_class) > 0;
  }

  double first_word(NameClass last_class, Token token, NameClass name_class, double by_parts) const {
    return first_word_by_class_.probability(last_class, token.key(), name_class,
                                            first_word_.probability(0, token.key(), name_class, by_parts));
  }
  // The classes that the token has opened.
  CountRow opened(Token token) const { return first_word_.counts(0, token.key()); }

  const Conditional& next_words() const { return next_word_; }

  // Starts to fetch all that is counted about a token, so that the lookups wait on memory together.
  void prefetch(Token token) const {
    word_by_feature_.prefetch_counts(token.feature, token.word);
    first_word_.prefetch_counts(0, token.key());
    next_word_.prefetch_counts(token.key(), end_token.key());
    next_word_.prefetch_context(token.key());
    class_by_word_.prefetch_context(token.word);
  }

  // ---- The lower links ----

  double class_after(NameClass last_class, NameClass name_class) const {
    if (!classes_.may_follow(last_class, name_class)) return 0;
    const auto share = [&](NameClass each) {
      return class_.probability(0, each, 0, 1.0 / (classes_.size() + 1));
    };
    const double possible = classes_.may_follow(last_class, last_class) ? 1 : 1 - share(last_class);
    return class_by_class_.probability(0, name_class, last_class,
                                       share(name_class) / std::max(possible, share(name_class)));
  }

  // A function from a class to P(w | f, NC).
  auto word(Token token) const {
    return [by_feature = word_by_feature_.event(token.feature, token.word), alone = word_.event(0, token.word),
            uniform = 1.0 / (known_words_ + 1)](NameClass name_class) {
      return by_feature.probability(name_class, alone.probability(name_class, uniform));
    };
  }

  double first_feature(NameClass last_class, Feature feature, NameClass name_class) const {
    return first_feature_by_class_.probability(
        last_class, feature, name_class,
        first_feature_.probability(0, feature, name_class, 1.0 / double{feature_count}));
  }

  double next_feature(Feature last, Feature feature, NameClass name_class) const {
    return next_feature_by_feature_.probability(
        last, feature, name_class, next_feature_.probability(0, feature, name_class, 1.0 / Token::features));
  }

  // ---- Storage ----

  void save(PayloadWriter& out) const {
    uint32_t end = words_.size();
    while (end > 1 && !is_known(end - 1)) --end;
    StringTable kept;
    for (uint32_t id = 0; id < end; ++id) kept.intern(words_[id]);
    out.put(kept);
    for (const Conditional* link :
         {&word_, &word_by_feature_, &class_, &class_by_class_, &class_by_word_, &first_feature_,
          &first_feature_by_class_, &first_word_, &first_word_by_class_, &next_feature_,
          &next_feature_by_feature_, &next_word_}) {
      link->save(out);
    }
  }

  void load(PayloadReader& in) {
    words_ = in.get_strings();
    require(words_.size() > 0 && words_.size() <= most_words && words_[0].empty(),
            "its words are out of order");
    const auto load_link = [&](Conditional& link, const auto& is_context, const auto& is_outcome) {
      link.load(in, classes_.size(), [&](uint32_t context, uint32_t outcome, NameClass /*name_class*/) {
        return is_context(context) && is_outcome(outcome);
      });
    };
    const auto below = [](uint32_t limit) { return [limit](uint32_t value) { return value < limit; }; };
    const auto none = below(1);
    const auto is_feature = below(feature_count);
    const auto is_class = below(classes_.size() + 1U);

    load_link(word_, none, below(words_.size()));
    std::vector<bool> counted(words_.size(), true);
    for (uint32_t id = 1; id < words_.size(); ++id) counted[id] = is_known(id);
    known_words_ = static_cast<uint32_t>(std::count(counted.begin() + 1, counted.end(), true));
    const auto is_word = [&](uint32_t id) { return id < counted.size() && counted[id]; };
    const auto is_token = [&](uint32_t key) {
      return is_word(Token::from_key(key).word) && is_feature(Token::from_key(key).feature);
    };
    const auto load_changes = [&](Conditional& link, uint32_t last_classes, const auto& is_context) {
      link.load(in, last_classes, [&](uint32_t context, uint32_t next, NameClass last) {
        return is_context(context) && is_class(next) && classes_.may_follow(last, static_cast<NameClass>(next));
      });
    };
    load_link(word_by_feature_, is_feature, is_word);
    load_changes(class_, 1, none);
    load_changes(class_by_class_, classes_.size() + 1U, none);
    load_changes(class_by_word_, classes_.size(), is_word);
    load_link(first_feature_, none, is_feature);
    load_link(first_feature_by_class_, is_class, is_feature);
    load_link(first_word_, none, is_token);
    load_link(first_word_by_class_, is_class, is_token);
    load_link(next_feature_, none, below(Token::features));
    load_link(next_feature_by_feature_, is_feature, below(Token::features));
    load_link(next_word_, is_token, [&](uint32_t key) { return key == end_token.key() || is_token(key); });
  }

 private:
  static constexpr uint32_t most_words = StringTable::absent / Token::features;

  bool is_known(uint32_t word) const { return word != Token::unknown && !word_.counts(0, word).empty(); }

  Classes classes_;
  StringTable words_;
  uint32_t known_words_ = 0;

  // The paper's weights, with a doubt of 1, suit a million words; a small seed does better with more.
  // In the links of the name class, a row's classes are the last ones and the outcome is the next.
  Conditional class_by_word_{4};
  Conditional class_by_class_{1};
  Conditional class_{1};
  Conditional first_word_by_class_{4};
  Conditional first_word_{4};
  Conditional first_feature_by_class_{4};
  Conditional first_feature_{1};
  Conditional next_word_{4};
  Conditional next_feature_by_feature_{4};
  Conditional next_feature_{1};
  Conditional word_by_feature_{4};
  Conditional word_{1};
};

}  // namespace cotag::nymble
