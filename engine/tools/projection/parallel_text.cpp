#include "engine/tools/projection/parallel_text.hpp"

#include <algorithm>
#include <numeric>

#include "engine/core/base/error.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

void check_lengths(const ParallelSide& source, const ParallelSide& target) {
  // Empty lines at the end of the longer file shift nothing.
  const uint32_t shorter = std::min(source.row_count, target.row_count);
  if (source.rows.back() < shorter && target.rows.back() < shorter) return;
  fail(Fault::input,
       "the two sides differ in length: {} has {} and {} has {}. Each line (or sentence, in a tagged format) "
       "must translate the one at the same place in the other file; an empty line stands for a missing one.",
       source.corpus.name(), source.row_count, target.corpus.name(), target.row_count);
}

}  // namespace

ParallelText ParallelText::pair_up(const ParallelSide& source, const ParallelSide& target) {
  check_lengths(source, target);
  std::vector<uint32_t> rows;
  std::set_intersection(source.rows.begin(), source.rows.end(), target.rows.begin(), target.rows.end(),
                        std::back_inserter(rows));
  if (rows.empty()) {
    fail(Fault::input, "no line has text in both {} and {}. Check that they are line for line translations.",
         source.corpus.name(), target.corpus.name());
  }
  const auto paired = [&](const ParallelSide& side) {
    std::vector<uint32_t> sentences;
    sentences.reserve(rows.size());
    for (const uint32_t row : rows)
      sentences.push_back(std::lower_bound(side.rows.begin(), side.rows.end(), row) - side.rows.begin());
    Corpus corpus = side.corpus.subset(sentences);
    corpus.set_name(side.corpus.name());
    return corpus;
  };
  return {paired(source), paired(target), rows, std::min(source.row_count, target.row_count)};
}

ParallelSide side_of(Corpus corpus) {
  std::vector<uint32_t> rows(corpus.size());
  std::iota(rows.begin(), rows.end(), 0U);
  const uint32_t count = corpus.size();
  return {std::move(corpus), std::move(rows), count};
}

std::vector<WordId> fold_case(const Corpus& corpus, StringTable& folded) {
  sdk::Spelling spelling(unicode());
  std::string lower;
  std::vector<WordId> ids(corpus.vocabulary().size());
  for (WordId word = 0; word < ids.size(); ++word) {
    spelling.assign(corpus.vocabulary()[word]);
    spelling.lower(lower);
    ids[word] = folded.intern(lower);
  }
  return ids;
}

}  // namespace cotag
