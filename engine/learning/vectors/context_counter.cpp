#include "engine/learning/vectors/context_counter.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "engine/core/base/lists.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {

ContextCounter::ContextCounter(Bounds bounds) : bounds_(bounds), parts_(unicode()), uses_(1) {
  words_.intern("");
  end_sentence();
}

ContextCounter::Form ContextCounter::form_of(std::string_view spelling) {
  parts_.assign(spelling);
  parts_.fold(folded_);
  const uint32_t word = words_.intern(folded_);
  uses_.resize(words_.size());
  return {word, parts_.capitalized() ? 1U : 0U};
}

void ContextCounter::note(Form form, bool inner) {
  cotag_word_use& use = uses_[form.word];
  if (++use.count == 0) refuse_too_many_uses();
  use.inner_count += inner ? 1 : 0;
  use.inner_capitalized += inner ? form.capitalized : 0;
  waiting_.push_back(form.word);
}

void ContextCounter::end_sentence() {
  waiting_.insert(waiting_.end(), ContextCounts::farthest, ContextCounts::boundary);
}

void ContextCounter::add(const Document& document) {
  std::vector<uint32_t> ids(document.words.size());
  spellings_.find_all(
      document.text, ids.size(), [&](size_t index) { return document.word(index); }, ids.data());
  for (size_t word = 0; word < ids.size(); ++word) {
    if (ids[word] != StringTable::absent) continue;
    ids[word] = spellings_.intern(document.word(word));
    if (ids[word] < forms_.size()) continue;
    const auto composed = composed_if_different(document.word(word));
    forms_.push_back(form_of(composed ? *composed : document.word(word)));
  }
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    const uint32_t first = document.sentence_starts[sentence];
    for (uint32_t word = first; word < document.sentence_starts[sentence + 1]; ++word)
      note(forms_[ids[word]], word > first);
    end_sentence();
  }
}

void ContextCounter::add(const Runtime& runtime, const Corpus& corpus) {
  const Sentences text = corpus.view();
  std::vector<Form> forms(text.type_count());
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    runtime.stop_if_cancelled();
    bool inner = false;
    for (const WordId word : text.words(sentence)) {
      if (forms[word].word == ContextCounts::boundary) forms[word] = form_of(text.spelling(word));
      note(forms[word], std::exchange(inner, true));
    }
    end_sentence();
  }
}

void ContextCounter::count_pairs(const Runtime& runtime) {
  constexpr size_t stretch = size_t{1} << 19U;
  runtime.parallel_for(pairs_.size(), [&](size_t index, uint32_t /*worker*/) {
    const size_t distance = index + 1;
    for (size_t begin = 0; begin < waiting_.size(); begin += stretch) {
      runtime.stop_if_cancelled();
      pairs_[index].count(
          std::span(waiting_).subspan(begin, std::min(stretch + distance, waiting_.size() - begin)), distance);
      if (pairs_[index].size() > bounds_.pairs) forget_pairs(pairs_[index]);
    }
  });
  waiting_.clear();
  end_sentence();
  if (spellings_.size() > bounds_.words) {
    spellings_ = {};
    forms_.clear();
  }
  if (words_.size() > bounds_.words) forget_words(runtime);
}

// The commoner half stays, and among equals the older.
void ContextCounter::forget_words(const Runtime& runtime) {
  std::vector<uint32_t> order = numbers_between(0, words_.size());
  std::stable_sort(order.begin() + 1, order.end(),
                   [&](uint32_t one, uint32_t other) { return uses_[one].count > uses_[other].count; });
  order.resize(bounds_.words / 2);
  std::vector<uint32_t> ids(words_.size(), StringTable::absent);
  StringTable words;
  std::vector<cotag_word_use> uses;
  for (const uint32_t word : order) {
    ids[word] = words.intern(words_[word]);
    uses.push_back(uses_[word]);
  }
  words_ = std::move(words);
  uses_ = std::move(uses);
  spellings_ = {};
  forms_.clear();
  runtime.parallel_for(pairs_.size(), [&](size_t index, uint32_t /*worker*/) {
    pairs_[index].filter([&](PairTable::Cell& cell) {
      cell.first = ids[cell.first];
      cell.second = ids[cell.second];
      return cell.first != StringTable::absent && cell.second != StringTable::absent;
    });
  });
}

// A pair is worth what it says of its rarer word. Dropping by count alone would leave the rare words, which
// need vectors most, without any.
void ContextCounter::forget_pairs(PairTable& pairs) const {
  constexpr double share_kept = 0.55;
  // Words with fewer uses than about this will get no vector of their own from so large a pool.
  constexpr float prior_uses = 20;
  constexpr size_t sampled = 16;
  const auto uses_of = [&](uint32_t word) {
    return word == ContextCounts::boundary ? std::numeric_limits<uint32_t>::max() : uses_[word].count;
  };
  const auto worth = [&](const PairTable::Cell& cell) {
    const auto rarer = static_cast<float>(std::min(uses_of(cell.first), uses_of(cell.second)));
    // The last factor only breaks ties, of which there are millions.
    const auto chance = static_cast<float>(sdk::combine(cell.first, cell.second) % 1024);
    return static_cast<float>(cell.count) * std::sqrt(rarer) / (rarer + prior_uses) * (1 + chance / 65536);
  };
  std::vector<float> worths;
  size_t seen = 0;
  pairs.for_each([&](const PairTable::Cell& cell) {
    if (seen++ % sampled == 0) worths.push_back(worth(cell));
  });
  const auto last =
      worths.begin() + static_cast<ptrdiff_t>(share_kept * static_cast<double>(bounds_.pairs) / sampled);
  std::nth_element(worths.begin(), last, worths.end(), std::greater<>());
  pairs.filter([&](const PairTable::Cell& cell) { return worth(cell) > *last; });
}

ContextCounts ContextCounter::finish(const Runtime& runtime) && {
  count_pairs(runtime);
  spellings_ = {};
  ContextCounts counts;
  const std::vector<uint32_t> ids = counts.adopt(words_, uses_);
  runtime.parallel_for(pairs_.size(), [&](size_t index, uint32_t /*worker*/) {
    const PairTable pairs = std::move(pairs_[index]);
    counts.followers_[index] =
        ContextCounts::Pairs::build(runtime, words_.size(), words_.size(), [&](const auto& add) {
          pairs.for_each(
              [&](const PairTable::Cell& cell) { add(ids[cell.first], ids[cell.second], cell.count); });
        });
  });
  return counts;
}

}  // namespace cotag
