// From tagged sentences to counts, with the held-out model of unknown words.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include "chains.hpp"

namespace cotag::nymble {

class Counter {
 public:
  Counter(Host host, const Sentences& text, const NameStructure& structure, Chains& chains)
      : host_(host),
        text_(text),
        structure_(structure),
        chains_(chains),
        classes_(chains.classes()),
        spelling_(Unicode(host.raw())),
        types_(text.type_count()) {
    std::string folded;
    for (const WordId word : text.words()) {
      if (types_[word].feature != end_of_class) continue;
      spelling_.assign(text.spelling(word));
      spelling_.fold(folded);
      types_[word] = {chains.intern(folded), feature_of(spelling_, structure)};
    }
  }

  // Cuts the text into stretches. A word that only one of them has is unknown to the others, so it counts
  // as the unknown word too.
  void hold_out(uint32_t folds) {
    std::vector<uint32_t> sentences;
    for (uint32_t sentence = 0; sentence < text_.size(); ++sentence) {
      if (teaches_new_words(text_, sentence)) sentences.push_back(sentence);
    }
    for (size_t index = 0; index < sentences.size(); ++index) {
      const auto fold = static_cast<uint32_t>(index * folds / sentences.size());
      for (uint32_t token = text_.start(sentences[index]); token < text_.start(sentences[index] + 1); ++token) {
        if (text_.tags()[token] == no_tag) continue;
        const uint32_t word = types_[text_.words()[token]].word;
        if (word >= folds_.size()) folds_.resize(size_t{word} + 1, in_none);
        folds_[word] = folds_[word] == in_none || folds_[word] == fold ? fold : in_several;
      }
    }
  }

  // A sign of -1 takes the sentences back.
  void count(double sign) {
    for (uint32_t sentence = 0; sentence < text_.size(); ++sentence) {
      if (sentence % 256 == 0) host_.stop_if_cancelled();
      if (text_.weight(sentence) > 0) count_sentence(sentence, sign * text_.weight(sentence));
    }
  }

 private:
  static constexpr double unknown_share = 0.5;
  static constexpr uint32_t in_none = StringTable::absent;
  static constexpr uint32_t in_several = in_none - 1;

  struct Word {
    Token token;
    NameClass name_class;
    std::optional<Token> as_unknown{};

    // visit(token, share of the count)
    template <class Visit>
    void each_reading(const Visit& visit) const {
      visit(token, 1.0);
      if (as_unknown) visit(*as_unknown, unknown_share);
    }
  };

  Word word_at(uint32_t sentence, uint32_t at) {
    const auto placed = [&](Token token) { return at == 0 ? token.as_first() : token; };
    const WordId id = text_.words(sentence)[at];
    Word word{placed(types_[id]), classes_.of(text_.tags(sentence)[at])};
    if (word.token.word < folds_.size() && folds_[word.token.word] < in_several &&
        teaches_new_words(text_, sentence)) {
      spelling_.assign(text_.spelling(id));
      word.as_unknown =
          placed({Token::unknown, feature_of(spelling_, structure_, word.name_class != classes_.outside())});
    }
    return word;
  }

  // A word without a tag hides the steps into it and out of it.
  void count_sentence(uint32_t sentence, double weight) {
    const Word boundary{end_token, classes_.boundary()};
    std::optional<Word> last = boundary;
    for (uint32_t at = 0; at < text_.length(sentence); ++at) {
      const Tag tag = text_.tags(sentence)[at];
      if (tag == no_tag) {
        last.reset();
        continue;
      }
      const Word word = word_at(sentence, at);
      word.each_reading([&](Token token, double share) {
        chains_.count_word(token, word.name_class, amount_of(weight * share));
      });
      if (last)
        count_step(*last, word,
                   last->name_class == word.name_class && tag == classes_.continuing(word.name_class), weight);
      last = word;
    }
    if (last) count_step(*last, boundary, false, weight);
  }

  void count_step(const Word& last, const Word& word, bool continues, double weight) {
    last.each_reading([&](Token from, double from_share) {
      word.each_reading([&](Token to, double to_share) {
        const double amount = amount_of(weight * from_share * to_share);
        if (continues) {
          chains_.count_next_word(from, to, word.name_class, amount);
        } else {
          chains_.count_change(from, last.name_class, to, word.name_class, amount);
        }
      });
    });
  }

  // Never rounds to nothing, so a word in a bigram always has a count of its own.
  static double amount_of(double weight) {
    return std::copysign(std::max(as_count(std::abs(weight)), 0x1p-20), weight);
  }

  Host host_;
  const Sentences& text_;
  const NameStructure& structure_;
  Chains& chains_;
  const Classes& classes_;
  Spelling spelling_;
  std::vector<Token> types_;     // one a word id of the text
  std::vector<uint32_t> folds_;  // one a word of the chains
};

}  // namespace cotag::nymble
