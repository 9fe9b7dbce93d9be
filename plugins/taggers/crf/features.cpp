#include "plugins/taggers/crf/features.hpp"

namespace cotag::crf {
namespace {

// Never, seldom, often, mostly or always capitalized inside a sentence; 0 when the pool does not tell.
uint64_t capital_use(const cotag_word_use& use) {
  if (use.inner_count == 0) return 0;
  const double share = static_cast<double>(use.inner_capitalized) / use.inner_count;
  return share < 0.05 ? 1 : share < 0.5 ? 2 : share < 0.95 ? 3 : 4;
}

}  // namespace

WordFeatures::WordFeatures(Unicode unicode, const cotag_word_vectors* vectors, const Lexicon& lexicon)
    : vector(dense_size(vectors)),
      vectors_(vectors),
      lexicon_(lexicon),
      spelling_(unicode),
      folded_spelling_(unicode) {}

void WordFeatures::assign_boundary() {
  own.clear();
  context = {feature(Kind::boundary, 0)};
  std::fill(vector.begin(), vector.end(), 0.0F);
  capitalized = false;
  signs = {};
  listed = {};
}

void WordFeatures::assign(std::string_view word) { describe(word, false); }

void WordFeatures::assign_as_new(std::string_view word) {
  describe(word, true);
  const auto names_it = [](uint64_t key) { return kind_of(key) == Kind::word || kind_of(key) == Kind::folded; };
  std::erase_if(own, names_it);
  std::erase_if(context, names_it);
}

void WordFeatures::describe(std::string_view word, bool as_new) {
  spelling_.assign(word);
  spelling_.fold(folded_);
  spelling_.shape(shape_);
  folded_spelling_.assign(folded_);
  capitalized = spelling_.capitalized();
  const uint64_t as_written = stable_hash(word);
  const uint64_t folded = stable_hash(folded_);
  const uint64_t shape = stable_hash(shape_);
  own = {feature(Kind::bias, 0), feature(Kind::folded, folded), feature(Kind::shape, shape),
         feature(Kind::length, mix(std::min<size_t>(spelling_.length(), 6)))};
  context = {feature(Kind::folded, folded), feature(Kind::shape, shape)};
  if (as_written != folded) own.push_back(feature(Kind::word, as_written));
  const uint64_t ending = stable_hash(folded_spelling_.suffix(spelling_.has(COTAG_CHAR_IDEOGRAPH) ? 1 : 2));
  context.push_back(feature(Kind::suffix, ending));
  signs = {static_cast<uint32_t>(as_written), static_cast<uint32_t>(folded), static_cast<uint32_t>(shape),
           static_cast<uint32_t>(ending + (capitalized ? 1 : 0))};
  add_affixes();
  if (vectors_ != nullptr) add_pool_use(shape, as_new);

  listed = lexicon_.empty() ? CountRow() : lexicon_[as_written];
  const CountRow possible = listed.empty() && !lexicon_.empty() ? lexicon_[folded] : listed;
  for (const auto& entry : possible) own.push_back(feature(Kind::listed, mix(entry.tag)));
  if (!lexicon_.restricts()) listed = {};
}

void WordFeatures::add_affixes() {
  const size_t length = folded_spelling_.length();
  uint64_t hash = 1;
  for (size_t taken = 1; taken <= std::min<size_t>(4, length); ++taken) {
    hash = combine(hash, folded_spelling_.character(length - taken));
    own.push_back(feature(Kind::suffix, hash));
  }
  hash = 1;
  for (size_t at = 0; at < std::min<size_t>(3, length); ++at) {
    hash = combine(hash, folded_spelling_.character(at));
    own.push_back(feature(Kind::prefix, hash));
  }
  for (size_t at = 0; spelling_.has(COTAG_CHAR_IDEOGRAPH) && at < std::min<size_t>(6, length); ++at) {
    own.push_back(feature(Kind::ideograph, mix(folded_spelling_.character(at))));
  }
}

void WordFeatures::add_pool_use(uint64_t shape, bool as_new) {
  cotag_word_use use{};
  if (as_new) {
    // With its middle character doubled it keeps its affixes and shape, and gets a new word's vector from them.
    const size_t length = folded_spelling_.length();
    std::string lookalike(folded_spelling_.prefix((length + 1) / 2));
    lookalike += folded_spelling_.suffix(length / 2 + 1);
    vectors_->lookup(vectors_, lookalike.data(), lookalike.size(), vector.data(), nullptr);
  } else {
    vectors_->lookup(vectors_, folded_.data(), folded_.size(), vector.data(), &use);
  }
  pool_count = use.count;
  const uint32_t half = vectors_->dimensions;
  const float share = capitalized ? capital_share : 0;
  for (uint32_t at = 0; at < half; ++at) vector[half + at] = share * vector[at];

  const uint64_t capitals = feature(Kind::capital_use, combine(capital_use(use), capitalized ? 1 : 0));
  own.push_back(capitals);
  context.push_back(capitals);
  // The first axis is much the same for all words; the next few part them by kind.
  signs.word_class = 1;
  for (size_t axis = 1; axis < std::min<size_t>(6, half); ++axis) {
    signs.word_class = signs.word_class * 2 + (vector[axis] > 0 ? 1 : 0);
  }
  signs.shape = static_cast<uint32_t>(combine(shape, capitalized ? capital_use(use) > 2 : 0));
  add_stems();
}

// An ending says more when the rest is a word too.
void WordFeatures::add_stems() {
  cotag_word_use use{};
  const size_t length = folded_spelling_.length();
  const size_t shortest = spelling_.has(COTAG_CHAR_IDEOGRAPH) ? 1 : 3;
  for (size_t cut = 1; cut <= 3 && cut + shortest <= length; ++cut) {
    const std::string_view stem = folded_spelling_.prefix(length - cut);
    vectors_->lookup(vectors_, stem.data(), stem.size(), nullptr, &use);
    if (use.count > 0) own.push_back(feature(Kind::stem, stable_hash(folded_spelling_.suffix(cut))));
  }
}

float prior_variance(uint64_t key) {
  switch (kind_of(key)) {
    case Kind::folded:
    case Kind::shape:
    case Kind::ideograph:
      return 2;
    case Kind::word_pair:
    case Kind::word_and_class:
      return 0.6F;
    case Kind::prefix:
      return 0.5F;
    case Kind::shapes:
      return 0.3F;
    default:
      return 1;
  }
}

// The middle place is left to the word's own features.
float context_variance(uint32_t place) { return std::array{0.04F, 0.25F, 1e-4F, 0.25F, 0.04F}[place]; }

float vector_variance(uint32_t place) { return std::array{0.3F, 3.5F, 14.0F, 3.5F, 0.3F}[place]; }

}  // namespace cotag::crf
