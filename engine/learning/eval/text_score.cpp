#include "engine/learning/eval/text_score.hpp"

#include <set>

#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/splitting/sentence_rules.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

constexpr uint32_t unpaired = UINT32_MAX;

// The tokens of a text end to end, without spaces, and where each word's token lies in that.
struct Placed {
  struct Word {
    size_t begin;
    size_t end;
    bool in_range;
  };

  explicit Placed(const Document& document) {
    for (uint32_t word = 0; word < document.words.size();) {
      const Document::Range token = token_of(document, word);
      const size_t begin = characters.size();
      const std::string written =
          composed_if_different(document.at(token.written)).value_or(std::string(document.at(token.written)));
      for (std::string_view left = written; !(left = without_leading_space(left)).empty();
           left.remove_prefix(1)) {
        // The tokenizer takes these for spaces.
        size_t length = 0;
        if (is_beyond_ascii(left[0]) && !is_continuation(left[0]) &&
            is_unseen(sdk::next_character(left, length))) {
          left.remove_prefix(length - 1);
        } else {
          characters += left[0];
        }
      }
      tokens.emplace(begin, characters.size());
      words.resize(token.end, {begin, characters.size(), token.end > word + 1});
      word = token.end;
    }
    for (uint32_t sentence = 0; sentence < document.size(); ++sentence)
      sentences.emplace(words[document.sentence_starts[sentence]].begin,
                        words[document.sentence_starts[sentence + 1] - 1].end);
  }

  std::string characters;
  std::set<std::pair<size_t, size_t>> tokens;
  std::set<std::pair<size_t, size_t>> sentences;
  std::vector<Word> words;
};

class Pairing {
 public:
  Pairing(const AnnotatedText& gold, const AnnotatedText& predicted)
      : texts_{&gold, &predicted},
        sides{Placed(gold.document), Placed(predicted.document)},
        partners(sides[0].words.size(), unpaired) {
    check_same_text();
    while (left(0) && left(1)) {
      if (word(0).in_range || word(1).in_range) {
        pair_around_range();
      } else if (word(0).begin == word(1).begin && word(0).end == word(1).end) {
        partners[at_[0]++] = at_[1]++;
      } else {
        ++at_[word(0).begin <= word(1).begin ? 0 : 1];
      }
    }
  }

 private:
  bool left(size_t side) const { return at_[side] < sides[side].words.size(); }
  const Placed::Word& word(size_t side) const { return sides[side].words[at_[side]]; }

  void check_same_text() const {
    const std::string& gold = sides[0].characters;
    const std::string& ours = sides[1].characters;
    if (gold == ours) return;
    const auto offset = static_cast<size_t>(
        std::mismatch(gold.begin(), gold.end(), ours.begin(), ours.end()).first - gold.begin());
    const auto place = [&](size_t side) {
      const auto& words = sides[side].words;
      const auto index =
          static_cast<size_t>(std::partition_point(words.begin(), words.end(),
                                                   [&](const auto& each) { return each.end <= offset; }) -
                              words.begin());
      if (index == words.size()) return fmt::format("{} ends", texts_[side]->name);
      const Document& document = texts_[side]->document;
      const uint32_t sentence = sentence_of(document, index);
      const uint32_t line = document.line(sentence, index);
      return fmt::format("{}{} has {}", texts_[side]->name,
                         line > 0 ? fmt::format(":{}", line) : fmt::format(", in sentence {},", sentence + 1),
                         shown(document.at(token_of(document, index).written)));
    };
    fail(Fault::input, "{} where {}. The two must have the same text, though they may split it differently.",
         place(1), place(0));
  }

  // Takes all words up to the end of the ranges that overlap here, and pairs them by their spelling.
  void pair_around_range() {
    const size_t ranged = word(0).in_range ? 0 : 1;
    size_t end = word(ranged).end;
    if (!word(1 - ranged).in_range && word(1 - ranged).begin < word(ranged).begin) ++at_[1 - ranged];
    const std::array<uint32_t, 2> first = at_;
    const auto within = [&](size_t side) {
      return left(side) && (word(side).in_range ? word(side).begin < end : word(side).end <= end);
    };
    while (within(0) || within(1)) {
      const size_t side = left(0) && (!left(1) || word(0).begin <= word(1).begin) ? 0 : 1;
      if (word(side).in_range) end = std::max(end, word(side).end);
      ++at_[side];
    }
    if (at_ == first) ++at_[ranged];
    pair_common_subsequence(first);
  }

  void pair_common_subsequence(const std::array<uint32_t, 2>& first) {
    std::array<std::vector<std::string>, 2> forms;
    for (size_t side = 0; side < 2; ++side) {
      for (uint32_t index = first[side]; index < at_[side]; ++index)
        forms[side].push_back(lower_case(texts_[side]->document.word(index)));
    }
    std::vector longest(forms[0].size() + 1, std::vector<uint32_t>(forms[1].size() + 1));
    for (size_t gold = forms[0].size(); gold-- > 0;) {
      for (size_t ours = forms[1].size(); ours-- > 0;) {
        longest[gold][ours] = forms[0][gold] == forms[1][ours]
                                  ? longest[gold + 1][ours + 1] + 1
                                  : std::max(longest[gold + 1][ours], longest[gold][ours + 1]);
      }
    }
    for (uint32_t gold = 0, ours = 0; gold < forms[0].size() && ours < forms[1].size();) {
      if (forms[0][gold] == forms[1][ours]) {
        partners[first[0] + gold++] = first[1] + ours++;
      } else {
        ++(longest[gold][ours] == longest[gold + 1][ours] ? gold : ours);
      }
    }
  }

  std::array<const AnnotatedText*, 2> texts_;
  std::array<uint32_t, 2> at_{};

 public:
  std::array<Placed, 2> sides;     // gold, predicted
  std::vector<uint32_t> partners;  // of each gold word
};

bool holds_spans(const Annotation& layer) {
  std::vector<std::string> names;
  for (uint32_t id = 0; id < layer.names.size(); ++id) {
    if (layer.names[id] != "O" && !layer.names[id].empty() && !is_span_tag(layer.names[id])) return false;
    if (is_span_tag(layer.names[id])) names.emplace_back(layer.names[id]);
  }
  return !names.empty();
}

// By their characters, so that a name is right however its words are split.
std::set<std::tuple<size_t, size_t, std::string_view>> spans_in(const Placed& side, const Annotation& layer) {
  std::set<std::tuple<size_t, size_t, std::string_view>> spans;
  for (size_t first = 0, end = 1; first < side.words.size(); first = end++) {
    if (!is_span_tag(layer[first])) continue;
    const std::string_view type = layer[first].substr(2);
    while (end < side.words.size() && layer[end].starts_with("I-") && layer[end].substr(2) == type) ++end;
    spans.emplace(side.words[first].begin, side.words[end - 1].end, type);
  }
  return spans;
}

// Of the gold words that share a character with [begin, end), how many have a value and how many have none.
struct Coverage {
  Coverage(const Placed& gold, const Annotation& layer, size_t begin, size_t end) {
    auto word = std::partition_point(gold.words.begin(), gold.words.end(),
                                     [&](const Placed::Word& each) { return each.end <= begin; });
    for (; word != gold.words.end() && word->begin < end; ++word)
      ++(layer[static_cast<size_t>(word - gold.words.begin())].empty() ? unknown : known);
  }

  size_t known = 0;
  size_t unknown = 0;
};

template <class Item>
Tally tally_of_sets(const std::set<Item>& gold, const std::set<Item>& predicted) {
  const auto correct =
      std::count_if(gold.begin(), gold.end(), [&](const Item& item) { return predicted.contains(item); });
  return {static_cast<uint64_t>(correct), predicted.size(), gold.size()};
}

Tally tally_of_spans(const Pairing& pairing, const Annotation& right, const Annotation& ours) {
  auto predicted = spans_in(pairing.sides[1], ours);
  // A gold without any O marks only its names.
  if (right.names.find("O") != StringTable::absent) {
    std::erase_if(predicted, [&](const auto& span) {
      return Coverage(pairing.sides[0], right, std::get<0>(span), std::get<1>(span)).unknown > 0;
    });
  }
  return tally_of_sets(spans_in(pairing.sides[0], right), predicted);
}

Tally tally_of_values(const Pairing& pairing, const Annotation& right, const Annotation& ours) {
  Tally tally;
  std::vector<bool> paired(pairing.sides[1].words.size());
  for (size_t word = 0; word < pairing.partners.size(); ++word) {
    const uint32_t partner = pairing.partners[word];
    if (partner != unpaired) paired[partner] = true;
    if (right[word].empty()) continue;
    const bool found = partner != unpaired;
    tally += {found && right[word] == ours[partner] ? 1U : 0U, found ? 1U : 0U, 1};
  }
  for (size_t word = 0; word < paired.size(); ++word) {
    const Placed::Word& place = pairing.sides[1].words[word];
    if (!paired[word] && Coverage(pairing.sides[0], right, place.begin, place.end).known > 0) ++tally.predicted;
  }
  return tally;
}

}  // namespace

TextScore& TextScore::operator+=(const TextScore& other) {
  tokens += other.tokens;
  words += other.words;
  sentences += other.sentences;
  for (size_t index = 0; index < other.layers.size(); ++index)
    index < layers.size() ? void(layers[index].tally += other.layers[index].tally)
                          : layers.push_back(other.layers[index]);
  return *this;
}

TextScore score_text(const AnnotatedText& gold, const AnnotatedText& predicted) {
  const Pairing pairing(gold, predicted);
  const std::vector<uint32_t>& partners = pairing.partners;
  TextScore score{
      tally_of_sets(pairing.sides[0].tokens, pairing.sides[1].tokens),
      {partners.size() - static_cast<size_t>(std::count(partners.begin(), partners.end(), unpaired)),
       predicted.document.words.size(), partners.size()},
      tally_of_sets(pairing.sides[0].sentences, pairing.sides[1].sentences)};
  for (size_t index = 0; index < gold.layers.size(); ++index) {
    const Annotation& right = gold.layers[index];
    const Annotation& ours = predicted.layers[index];
    const bool spans = holds_spans(right) || holds_spans(ours);
    score.layers.push_back(
        {ours.name, spans, (spans ? tally_of_spans : tally_of_values)(pairing, right, ours)});
  }
  return score;
}

Evaluation evaluate_values(const Corpus& gold, const Annotation& right, const Annotation& ours,
                           const StringTable* known_words) {
  const Sentences text = gold.view();
  Evaluation evaluation;
  evaluation.by_sentence.resize(text.size());
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    for (uint32_t word = text.start(sentence); word < text.start(sentence + 1); ++word) {
      if (right[word].empty()) continue;
      const Tally one{right[word] == ours[word] ? 1U : 0U, 1, 1};
      evaluation.tokens += one;
      evaluation.by_sentence[sentence] += one;
      if (one.correct == 0) ++evaluation.confusions[{std::string(right[word]), std::string(ours[word])}];
      if (known_words == nullptr) continue;
      (known_words->find(text.spelling(text.words()[word])) == StringTable::absent ? evaluation.unknown
                                                                                   : evaluation.known) += one;
    }
  }
  return evaluation;
}

Json to_json(const TextScore::OfLayer& layer) {
  Json json = to_json(layer.tally);
  json["score"] = layer.tally.f1();
  return json;
}

Result describe(const TextScore& score) {
  const double tags = score.layers.empty() ? 0 : score.layers[0].tally.f1();
  Json json{{"measure", "F1"},
            {"score", tags},
            {"token_f1", score.tokens.f1()},
            {"word_f1", score.words.f1()},
            {"tag_f1", tags},
            {"sentence_f1", score.sentences.f1()}};
  std::string text = fmt::format("{:<10}{:>10}{:>8}{:>8}\n", "", "precision", "recall", "F1");
  const auto add_row = [&](const std::string& name, const Tally& tally) {
    text +=
        fmt::format("{:<10}{:>10.2f}{:>8.2f}{:>8.2f}\n", name, tally.precision(), tally.recall(), tally.f1());
  };
  json["splitting"] = {{"tokens", to_json(score.tokens)},
                       {"words", to_json(score.words)},
                       {"sentences", to_json(score.sentences)}};
  add_row("sentences", score.sentences);
  add_row("tokens", score.tokens);
  add_row("words", score.words);
  for (const TextScore::OfLayer& layer : score.layers) {
    json["layers"][layer.title()] = to_json(layer);
    json["layer_names"].push_back(layer.title());
    add_row(layer.title(), layer.tally);
  }
  return {dump(json), text};
}

}  // namespace cotag
