#include "engine/learning/vectors/context_counts.hpp"

#include <algorithm>
#include <cotag/sdk/payload.hpp>
#include <cotag/sdk/type_slots.hpp>
#include <set>

#include "engine/core/base/error.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/core/model/envelope.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/core/vectors/word_vectors.hpp"
#include "engine/learning/vectors/context_counter.hpp"

namespace cotag {
namespace {

constexpr FileKind counts_kind{
    "\x89"
    "COTAGX\n",
    "counts file", 1};

void add_use(cotag_word_use& total, const cotag_word_use& more) {
  if (more.count > std::numeric_limits<uint32_t>::max() - total.count) refuse_too_many_uses();
  total.count += more.count;
  total.inner_count += more.inner_count;
  total.inner_capitalized += more.inner_capitalized;
}

// Either word may be absent.
uint32_t pair_count(const ContextCounts::Pairs& pairs, uint32_t first, uint32_t second) {
  if (first == StringTable::absent) return 0;
  const auto row = pairs.row(first);
  const auto found = std::ranges::lower_bound(row, second, {}, &ContextCounts::Pairs::Cell::column);
  return found != row.end() && found->column == second ? found->value : 0;
}

// visit(first, second) for the words that stand `distance` apart, with the boundary on both sides.
template <class Visit>
void for_each_pair(std::span<const WordId> words, const std::vector<uint32_t>& ids, size_t distance,
                   const Visit& visit) {
  for (size_t at = 0; at < words.size(); ++at) {
    if (at < distance) visit(ContextCounts::boundary, ids[words[at]]);
    visit(ids[words[at]], at + distance < words.size() ? ids[words[at + distance]] : ContextCounts::boundary);
  }
}

}  // namespace

void refuse_too_many_uses() {
  fail(Fault::input,
       "one word would be counted more than 4,294,967,295 times, which is the limit. Use less text.");
}

std::vector<uint32_t> folded_ids(const Runtime& runtime, const Sentences& text,
                                 const StringTable& folded_words) {
  sdk::TypeSlots types;
  types.admit(text);
  std::vector<uint32_t> ids(text.type_count(), StringTable::absent);
  sdk::Spelling spelling(unicode());
  std::string folded;
  for (uint32_t slot = 0; slot < types.size(); ++slot) {
    runtime.stop_if_cancelled();
    spelling.assign(text.spelling(types.word(slot)));
    spelling.fold(folded);
    ids[types.word(slot)] = folded_words.find(folded);
  }
  return ids;
}

ContextCounts::ContextCounts() : uses_(1) {
  words_.intern("");
  for (Pairs& pairs : followers_) pairs.starts.push_back(0);
}

std::vector<uint32_t> ContextCounts::adopt(const StringTable& words, const std::vector<cotag_word_use>& uses) {
  std::vector<uint32_t> order = numbers_between(0, words.size());
  std::sort(order.begin() + 1, order.end(), [&](uint32_t one, uint32_t other) {
    return uses[one].count != uses[other].count ? uses[one].count > uses[other].count
                                                : words[one] < words[other];
  });
  std::vector<uint32_t> ids(words.size(), StringTable::absent);
  words_ = {};
  words_.reserve(words.size());
  uses_.clear();
  for (const uint32_t word : order) {
    if (word != boundary && uses[word].count == 0) break;
    ids[word] = words_.intern(words[word]);
    uses_.push_back(uses[word]);
  }
  return ids;
}

ContextCounts ContextCounts::count(const Runtime& runtime, const Corpus& corpus) {
  ContextCounter counter({});
  counter.add(runtime, corpus);
  return std::move(counter).finish(runtime);
}

void ContextCounts::merge(const Runtime& runtime, const ContextCounts& other) {
  if (other.token_count() == 0) return;
  StringTable words = words_;
  std::vector<cotag_word_use> uses = uses_;
  std::vector<uint32_t> theirs;
  for (uint32_t word = 0; word < other.words_.size(); ++word) {
    runtime.stop_if_cancelled();
    theirs.push_back(words.intern(other.words_[word]));
    uses.resize(words.size());
    add_use(uses[theirs.back()], other.uses_[word]);
  }
  const std::vector<uint32_t> ids = adopt(words, uses);
  runtime.parallel_for(farthest, [&](size_t index, uint32_t /*worker*/) {
    followers_[index] = Pairs::build(runtime, words.size(), words.size(), [&](const auto& add) {
      followers_[index].for_each(
          [&](uint32_t first, uint32_t second, uint32_t count) { add(ids[first], ids[second], count); });
      other.followers_[index].for_each([&](uint32_t first, uint32_t second, uint32_t count) {
        add(ids[theirs[first]], ids[theirs[second]], count);
      });
    });
  });
}

std::vector<uint32_t> ContextCounts::copies_of(const Runtime& runtime, const Corpus& corpus) const {
  // A shorter sentence may find all its pairs in other sentences, and is taken out once at most.
  constexpr uint32_t telling_length = 5;
  // This bounds the work. A sentence with more copies is common enough to recur in new text.
  constexpr uint32_t most_copies = 20;
  const Sentences text = corpus.view();
  const std::vector<uint32_t> ids = folded_ids(runtime, text, words_);
  std::vector<uint32_t> copies(text.size());
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    runtime.stop_if_cancelled();
    uint32_t& fewest = copies[sentence] = text.length(sentence) < telling_length ? 1 : most_copies;
    for (uint32_t distance = 1; distance <= farthest; ++distance) {
      for_each_pair(text.words(sentence), ids, distance, [&](uint32_t first, uint32_t second) {
        fewest = std::min(fewest, pair_count(followers(distance), first, second));
      });
    }
  }
  return copies;
}

void ContextCounts::leave_out(const Runtime& runtime, const Corpus& corpus) {
  const std::vector<uint32_t> copies = copies_of(runtime, corpus);
  std::vector<uint32_t> counted;
  std::set<std::vector<WordId>> seen;
  for (uint32_t sentence = 0; sentence < corpus.size(); ++sentence) {
    const std::span<const WordId> words = corpus.view().words(sentence);
    if (copies[sentence] > 0 && seen.emplace(words.begin(), words.end()).second)
      counted.insert(counted.end(), copies[sentence], sentence);
  }
  if (!counted.empty()) subtract(runtime, count(runtime, corpus.subset(counted)));
}

// All of the other's words are among these. No count falls below zero, though sentences may share their pairs.
void ContextCounts::subtract(const Runtime& runtime, const ContextCounts& other) {
  const StringTable words = words_;
  std::vector<cotag_word_use> uses = uses_;
  std::vector<uint32_t> theirs(words.size(), StringTable::absent);
  for (uint32_t word = 0; word < other.words_.size(); ++word) {
    const uint32_t own = words.find(other.words_[word]);
    const cotag_word_use& less = other.uses_[word];
    cotag_word_use& use = uses[own];
    theirs[own] = word;
    use.count -= std::min(use.count, less.count);
    use.inner_count = std::min(use.count, use.inner_count - std::min(use.inner_count, less.inner_count));
    use.inner_capitalized = std::min(
        use.inner_count, use.inner_capitalized - std::min(use.inner_capitalized, less.inner_capitalized));
  }
  const std::vector<uint32_t> ids = adopt(words, uses);
  runtime.parallel_for(farthest, [&](size_t index, uint32_t /*worker*/) {
    followers_[index] = Pairs::build(runtime, words_.size(), words_.size(), [&](const auto& add) {
      followers_[index].for_each([&](uint32_t first, uint32_t second, uint32_t count) {
        if (ids[first] == StringTable::absent || ids[second] == StringTable::absent) return;
        add(ids[first], ids[second],
            count - std::min(count, pair_count(other.followers_[index], theirs[first], theirs[second])));
      });
    });
  });
}

uint64_t ContextCounts::token_count() const {
  uint64_t total = 0;
  for (const cotag_word_use& each : uses_) total += each.count;
  return total;
}

std::string ContextCounts::save() const {
  sdk::PayloadWriter out;
  out.put(words_);
  out.put(flatten_uses(uses_));
  for (const Pairs& pairs : followers_) {
    std::vector<uint32_t> triples;
    pairs.for_each([&](uint32_t first, uint32_t second, uint32_t count) {
      triples.insert(triples.end(), {first, second, count});
    });
    out.put(triples);
  }
  return seal(counts_kind, out.take());
}

ContextCounts ContextCounts::load(const Runtime& runtime, std::string_view bytes, const std::string& name) {
  try {
    sdk::PayloadReader in(unseal(counts_kind, bytes, name));
    ContextCounts counts;
    counts.words_ = in.get_strings();
    const uint32_t size = counts.words_.size();
    sdk::require(size > 0 && counts.words_[boundary].empty(), "it has no boundary word");
    counts.uses_ = gather_uses(in.get_vector<uint32_t>(3 * size_t{size}));
    for (Pairs& pairs : counts.followers_) {
      const auto triples = in.get_vector<uint32_t>();
      sdk::require(triples.size() % 3 == 0, "a table has the wrong size");
      pairs = Pairs::build(runtime, size, size, [&](const auto& add) {
        for (size_t at = 0; at < triples.size(); at += 3) {
          sdk::require(triples[at] < size && triples[at + 1] < size, "a word is not there");
          add(triples[at], triples[at + 1], triples[at + 2]);
        }
      });
    }
    in.finish();
    return counts;
  } catch (const sdk::DamagedPayload& damage) {
    fail(Fault::input, "{} is damaged: {}. Count the text again.", name, damage.what());
  }
}

}  // namespace cotag
