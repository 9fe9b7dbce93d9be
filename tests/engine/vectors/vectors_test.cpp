#include <doctest/doctest.h>

#include <cmath>
#include <cotag/sdk/random.hpp>

#include "engine/formats/vectors/vector_file.hpp"
#include "engine/learning/vectors/algebra.hpp"
#include "engine/learning/vectors/induction.hpp"
#include "tests/support/corpora.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

std::vector<std::string> invented_lines(size_t count) {
  const std::vector<std::string> nouns{"station", "nation", "motion", "lotion", "dog", "ferry"};
  const std::vector<std::string> verbs{"walked", "talked", "passed", "missed", "saw", "took"};
  sdk::Random random(1);
  std::vector<std::string> lines(count);
  for (std::string& line : lines)
    line = "The " + nouns[random.below(6)] + " " + verbs[random.below(6)] + " Mara .";
  return lines;
}

double likeness(const WordVectors& vectors, const char* first, const char* second) {
  std::vector<float> one(vectors.dimensions());
  std::vector<float> other(vectors.dimensions());
  vectors.lookup(first, one.data(), nullptr);
  vectors.lookup(second, other.data(), nullptr);
  const auto dot = [](const auto& a, const auto& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  return dot(one, other) / std::sqrt(dot(one, one) * dot(other, other));
}

}  // namespace

TEST_CASE("counts merged over parts, in any order, equal the counts of the whole") {
  const Runtime runtime(2);
  const std::vector<std::string> lines = invented_lines(90);
  const auto count = [&](ptrdiff_t begin, ptrdiff_t end) {
    return ContextCounts::count(runtime, corpus_of({lines.begin() + begin, lines.begin() + end}));
  };
  ContextCounts merged = ContextCounts::load(Runtime(1), count(87, 90).save(), "last");
  merged.merge(Runtime(1), count(0, 2));
  merged.merge(Runtime(1), count(2, 87));
  CHECK(merged.save() == count(0, 90).save());
  CHECK(merged.token_count() == 450);
}

TEST_CASE("the SVD finds the singular values of a matrix whose values are known") {
  // Rows with different columns are orthogonal, so the singular values are their lengths.
  const auto matrix = SparseRows<float>::build(Runtime(1), 40, 80, [](const auto& add) {
    for (uint32_t row = 0; row < 40; ++row) {
      add(row, 2 * row, 3 * std::pow(0.8F, static_cast<float>(row)));
      add(row, 2 * row + 1, 4 * std::pow(0.8F, static_cast<float>(row)));
    }
  });
  const Matrix found = truncated_svd(Runtime(2), matrix, 80, 4);
  for (uint32_t axis = 0; axis < 4; ++axis)
    CHECK(std::abs(found[axis][axis]) == doctest::Approx(5 * std::pow(0.8, axis)).epsilon(1e-3));
}

TEST_CASE("words of a kind are alike, unseen ones too, at any thread count and after loading") {
  const ContextCounts counts = ContextCounts::count(Runtime(1), corpus_of(invented_lines(300)));
  const std::string bytes = induce_vectors(Runtime(1), counts, 16).save();
  CHECK(induce_vectors(Runtime(3), counts, 16).save() == bytes);
  const WordVectors vectors = WordVectors::load(bytes);
  CHECK(likeness(vectors, "dog", "Ferry") > 0.8);
  CHECK(likeness(vectors, "dog", "took") < 0.3);
  CHECK(likeness(vectors, "fiction", "dog") > likeness(vectors, "fiction", "took") + 0.3);
  CHECK(likeness(vectors, "jumped", "took") > likeness(vectors, "jumped", "dog") + 0.3);
  cotag_word_use use{};
  vectors.lookup("mara", nullptr, &use);
  CHECK(use.inner_capitalized == 300);
  vectors.lookup("the", nullptr, &use);
  CHECK(use.count == 300);
  CHECK(use.inner_count == 0);
}

TEST_CASE("vector files are read with or without a header, and a bad line is named") {
  const Scratch scratch;
  const auto read = [&](const char* text) {
    return read_vector_file(Runtime(1), scratch.write("v.vec", text), {}, 8);
  };
  for (const char* text : {"3 2\r\nCat 1 0 \r\ndog 2 0.0 \r\nran 0 -1e0 \r\n", "cat 1 0\ndog 2 0\nran 0 -1"}) {
    const WordVectors vectors = read(text);
    CHECK(vectors.size() == 3);
    CHECK(likeness(vectors, "cat", "dog") == doctest::Approx(1));
    CHECK(likeness(vectors, "cat", "ran") == doctest::Approx(0));
  }
  CHECK(contains(error_of([&] { read("cat 1 0\ndog 2\n"); }), "v.vec:2: this line has 1 number, not 2"));
  CHECK(contains(error_of([&] { read("cat 1 0\ndog 2 nan\n"); }), "v.vec:2: 'nan'"));
  CHECK(contains(error_of([&] { read(""); }), "no vector"));
}

TEST_CASE("leaving sentences out gives the counts of the rest, however often they were counted") {
  const Runtime runtime(1);
  const std::vector<std::string> rest = invented_lines(30);
  const std::vector<std::string> own{"Ivo saw the Zorp near Bergen .", "The dog met Ivo again ."};
  const Corpus seed = corpus_of({own[0], own[1], own[1], "The ferry was never counted ."});
  for (int copies = 0; copies < 3; ++copies) {
    std::vector<std::string> lines = rest;
    for (int copy = 0; copy < copies; ++copy) lines.insert(lines.end(), own.begin(), own.end());
    ContextCounts counts = ContextCounts::count(runtime, corpus_of(lines));
    counts.leave_out(runtime, seed);
    CHECK(counts.save() == ContextCounts::count(runtime, corpus_of(rest)).save());
  }
}
