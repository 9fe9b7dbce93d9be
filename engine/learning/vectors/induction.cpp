#include "engine/learning/vectors/induction.hpp"

#include <cmath>
#include <cotag/sdk/key_index.hpp>

#include "engine/core/text/unicode.hpp"
#include "engine/learning/vectors/algebra.hpp"

namespace cotag {
namespace {

// Vectors from spelling: each part that several words of a list share stands for the mean vector of the words
// that have it.
class WordParts {
 public:
  explicit WordParts(const sdk::StringTable& words) {
    constexpr uint32_t fewest_words = 2;
    sdk::Spelling spelling(unicode());
    sdk::KeyIndex all;
    std::vector<uint32_t> counts;
    std::vector<uint64_t> keys;
    std::vector<size_t> ends;
    for (uint32_t word = 0; word < words.size(); ++word) {
      spelling.assign(words[word]);
      if (spelling.length() > 0) append_part_keys(spelling, keys);
      ends.push_back(keys.size());
    }
    for (const uint64_t key : keys) {
      const uint32_t id = all.intern(key);
      counts.resize(all.size());
      if (++counts[id] == fewest_words) keys_.intern(key);
    }
    size_t at = 0;
    for (const size_t end : ends) {
      for (; at < end; ++at) {
        if (const uint32_t id = keys_.find(keys[at]); id != sdk::KeyIndex::absent)
          parts_of_words_.cells.push_back({id, 1});
      }
      parts_of_words_.starts.push_back(parts_of_words_.cells.size());
    }
    words_of_parts_ = parts_of_words_.transposed(Runtime(1), keys_.size());
    // The mean over few words is shrunk toward zero.
    for (uint32_t part = 0; part < keys_.size(); ++part) {
      const auto share = 1 / static_cast<float>(words_of_parts_.row(part).size() + 2);
      for (auto& cell : words_of_parts_.row(part)) cell.value = share;
    }
  }

  // The words are those that it was made from.
  WordVectors with_vectors(const Runtime& runtime, sdk::StringTable words, const Matrix& vectors,
                           std::vector<cotag_word_use> uses) const {
    return {std::move(words), vectors, std::move(uses), keys_, multiply(runtime, words_of_parts_, vectors)};
  }

  // Brings each vector to unit length, and moves a rare word's toward what its parts say.
  void smooth(const Runtime& runtime, Matrix& vectors, std::span<const float> counts) const {
    // The spelling counts as much as this many uses of the word.
    constexpr float trust = 3;
    for_each_row(runtime, vectors.rows(), [&](uint32_t word) { set_length(vectors[word], vectors.width()); });
    Matrix spelled = multiply(runtime, parts_of_words_, multiply(runtime, words_of_parts_, vectors));
    for_each_row(runtime, vectors.rows(), [&](uint32_t word) {
      set_length(spelled[word], vectors.width());
      kernels::add_scaled(vectors[word], spelled[word], trust / std::max(1.0F, counts[word]), vectors.width());
      set_length(vectors[word], vectors.width());
    });
  }

 private:
  sdk::KeyIndex keys_;
  SparseRows<float> parts_of_words_;
  SparseRows<float> words_of_parts_;
};

// Rarer words get their vectors from spelling alone, which bounds the model's size.
constexpr uint32_t most_words = 200'000;
// Axes and classes are fitted to the commonest words.
constexpr uint32_t fitted_words = 8000;

// The rest were tuned on the dev sets of the tasks of 50 sentences.
// The commonest words stand for themselves as neighbours. More makes the matrix wider, and says little more.
constexpr uint32_t own_classes = 3000;
// Of a neighbour at one and at two places. The next word says most about a word's class.
constexpr std::array<float, ContextCounts::farthest> distance_weights{1.0F, 0.3F};
// Without it, a rare word and a rare neighbour that only have each other would take an axis.
constexpr float column_prior = 30;
// Dimensions of each view before they are joined and cut. Fewer lose the rarer classes.
constexpr uint32_t least_rank = 96;
// The length of each side's mean neighbour, against 1 for the word's own view.
constexpr float side_weight = 0.65F;
// Whitens the mean neighbours half way, since their first axes would drown the rest.
constexpr double side_whitening = -0.25;
// More gives each word to one class alone, and less to all alike.
constexpr float class_sharpness = 8;

struct Vocabulary {
  explicit Vocabulary(const ContextCounts& pool) {
    for (uint32_t word = 0; word < std::min(most_words, pool.words().size()); ++word) {
      words.intern(pool.words()[word]);
      uses.push_back(pool.use(word));
      counts.push_back(static_cast<float>(pool.use(word).count));
      if (word < fitted_words) fitting_weights.push_back(std::sqrt(counts.back()));
    }
  }
  uint32_t size() const { return words.size(); }

  StringTable words;
  std::vector<cotag_word_use> uses;
  std::vector<float> counts;
  std::vector<float> fitting_weights;
};

// As a neighbour, a common word is itself, and any other is its last two characters.
std::vector<uint32_t> neighbour_classes(const StringTable& words) {
  StringTable endings;
  sdk::Spelling spelling(unicode());
  std::vector<uint32_t> classes(words.size());
  for (uint32_t word = 0; word < words.size(); ++word) {
    spelling.assign(words[word]);
    classes[word] = word < own_classes ? word : own_classes + endings.intern(spelling.suffix(2));
  }
  return classes;
}

// Square roots of the counts, over the square roots of their row and column sums.
void scale_for_correlation(SparseRows<float>& matrix, uint32_t column_count) {
  std::vector<float> row_sums(matrix.size());
  std::vector<float> column_sums(column_count, column_prior);
  for (auto& cell : matrix.cells) cell.value = std::sqrt(cell.value);
  matrix.for_each([&](uint32_t row, uint32_t column, float value) {
    row_sums[row] += value;
    column_sums[column] += value;
  });
  for (uint32_t row = 0; row < matrix.size(); ++row) {
    for (auto& cell : matrix.row(row)) cell.value /= std::sqrt(row_sums[row] * column_sums[cell.column]);
  }
}

Matrix vectors_from_neighbours(const Runtime& runtime, const ContextCounts& pool, uint32_t word_count,
                               uint32_t rank) {
  const std::vector<uint32_t> classes = neighbour_classes(pool.words());
  const uint32_t column_count = 2 * ContextCounts::farthest * (*std::ranges::max_element(classes) + 1);
  auto matrix = SparseRows<float>::build(runtime, word_count, column_count, [&](const auto& add) {
    for (uint32_t index = 0; index < ContextCounts::farthest; ++index) {
      runtime.stop_if_cancelled();
      pool.followers(index + 1).for_each([&](uint32_t first, uint32_t second, uint32_t count) {
        const auto add_neighbour = [&](uint32_t word, uint32_t neighbour, uint32_t side) {
          if (word == ContextCounts::boundary || word >= word_count) return;
          add(word, (classes[neighbour] * ContextCounts::farthest + index) * 2 + side,
              distance_weights[index] * static_cast<float>(count));
        };
        add_neighbour(first, second, 0);
        add_neighbour(second, first, 1);
      });
    }
  });
  scale_for_correlation(matrix, column_count);
  return truncated_svd(runtime, matrix, column_count, rank);
}

// The mean vector of the words on one side. It lets a rare neighbour say as much as a common one.
Matrix mean_of_neighbours(const Runtime& runtime, const ContextCounts::Pairs& followers, bool before,
                          const Matrix& vectors, const Vocabulary& vocabulary, uint32_t dimensions) {
  const uint32_t size = vocabulary.size();
  std::vector<float> totals(size);
  const auto neighbours = SparseRows<float>::build(runtime, size, size, [&](const auto& add) {
    followers.for_each([&](uint32_t first, uint32_t second, uint32_t count) {
      if (first < size && second < size)
        add(before ? second : first, before ? first : second, std::sqrt(static_cast<float>(count)));
    });
  });
  neighbours.for_each([&](uint32_t word, uint32_t, float weight) { totals[word] += weight; });
  Matrix sums = multiply(runtime, neighbours, vectors);
  std::vector<float> centre(sums.width());
  const auto total = static_cast<float>(std::accumulate(totals.begin(), totals.end(), 1e-9));
  for (uint32_t word = 0; word < size; ++word)
    kernels::add_scaled(centre.data(), sums[word], 1 / total, sums.width());
  for_each_row(runtime, size, [&](uint32_t word) {
    kernels::add_scaled(sums[word], centre.data(), -totals[word], sums.width());
    kernels::add_scaled(sums[word], sums[word], 1 / (totals[word] + 1) - 1, sums.width());
  });
  return multiply(runtime, sums,
                  principal_axes(runtime, sums, vocabulary.fitting_weights, dimensions, side_whitening));
}

// The centres of spherical k-means, as columns.
Matrix class_centres(const Runtime& runtime, const Matrix& vectors, uint32_t count) {
  constexpr int iterations = 6;
  const uint32_t fitted = std::min(fitted_words, vectors.rows());
  Matrix centres(count, vectors.columns());
  Matrix columns(vectors.columns(), count);
  for (uint32_t index = 0; index < count; ++index) {
    std::copy_n(vectors[std::min(fitted - 1, 1 + index * std::min(1500U, fitted) / count)], vectors.width(),
                centres[index]);
  }
  std::vector<uint32_t> nearest(fitted);
  for (int iteration = 0;; ++iteration) {
    for (uint32_t index = 0; index < count; ++index) {
      set_length(centres[index], centres.width());
      for (uint32_t at = 0; at < centres.columns(); ++at) columns[at][index] = centres[index][at];
      set_length(centres[index], centres.width(), 1e-3F);
    }
    if (iteration == iterations) return columns;
    for_each_row(runtime, fitted, [&](uint32_t word) {
      std::vector<float> likeness(columns.width());
      kernels::add_product(likeness.data(), vectors[word], columns[0], vectors.columns(), columns.width());
      nearest[word] = static_cast<uint32_t>(std::max_element(likeness.begin(), likeness.begin() + count) -
                                            likeness.begin());
    });
    for (uint32_t word = 0; word < fitted; ++word)
      kernels::add_scaled(centres[nearest[word]], vectors[word], 1, centres.width());
  }
}

// Square roots of soft class memberships. They bend the space, so that a linear tagger can single out a class.
Matrix class_memberships(const Runtime& runtime, const Matrix& vectors, uint32_t count) {
  Matrix memberships = multiply(runtime, vectors, class_centres(runtime, vectors, count));
  for_each_row(runtime, vectors.rows(), [&](uint32_t word) {
    kernels::add_scaled(memberships[word], memberships[word], class_sharpness / 2 - 1, memberships.width());
    kernels::softmax(memberships[word], count);
    set_length(memberships[word], memberships.width());
  });
  return memberships;
}

// Each with its weight.
using Views = std::vector<std::pair<Matrix, float>>;

// Side by side, and cut to their main axes. All joined rows at once would double a run's memory.
Matrix join_views(const Runtime& runtime, const Views& views, const Vocabulary& vocabulary,
                  uint32_t dimensions) {
  uint32_t columns = 0;
  for (const auto& view : views) columns += view.first.width();
  const auto join = [&](uint32_t word, float* row) {
    float* out = row;
    for (const auto& [view, weight] : views) {
      kernels::add_scaled(out, view[word], weight, view.width());
      out += view.width();
    }
    set_length(row, columns);
  };
  Matrix fitted(static_cast<uint32_t>(vocabulary.fitting_weights.size()), columns);
  for_each_row(runtime, fitted.rows(), [&](uint32_t word) { join(word, fitted[word]); });
  const Matrix axes = principal_axes(runtime, fitted, vocabulary.fitting_weights, dimensions, 0);
  Matrix vectors(vocabulary.size(), dimensions);
  for_each_row(runtime, vocabulary.size(), [&](uint32_t word) {
    std::vector<float> row(columns);
    join(word, row.data());
    kernels::add_product(vectors[word], row.data(), axes[0], columns, axes.width());
  });
  return vectors;
}

WordVectors kept_vectors(const Runtime& runtime, const Vocabulary& vocabulary, const Matrix& vectors,
                         const KeptUses& kept) {
  StringTable words;
  std::vector<cotag_word_use> uses;
  std::vector<uint32_t> rows;
  for (uint32_t word = 0; word < vocabulary.size(); ++word) {
    const std::optional<cotag_word_use>& use = kept[word];
    if (!use) continue;
    words.intern(vocabulary.words[word]);
    uses.push_back(*use);
    rows.push_back(word);
  }
  Matrix own(words.size(), vectors.columns());
  for (uint32_t row = 0; row < own.rows(); ++row) std::copy_n(vectors[rows[row]], vectors.width(), own[row]);
  const WordParts parts(words);
  return parts.with_vectors(runtime, std::move(words), own, std::move(uses));
}

}  // namespace

WordVectors induce_vectors(const Runtime& runtime, const ContextCounts& counts, uint32_t dimensions,
                           const KeptUses& kept) {
  constexpr uint64_t steps = 4;
  const auto report = [&](uint64_t step) { runtime.progress("drawing word vectors", step, steps); };
  const uint32_t rank = std::max<uint32_t>(least_rank, dimensions);
  report(0);
  Vocabulary vocabulary(counts);
  const WordParts parts(vocabulary.words);
  Matrix direct = vectors_from_neighbours(runtime, counts, vocabulary.size(), rank);
  parts.smooth(runtime, direct, vocabulary.counts);

  Views views;
  for (const bool before : {true, false}) {
    report(1 + views.size());
    views.emplace_back(mean_of_neighbours(runtime, counts.followers(1), before, direct, vocabulary, rank / 3),
                       side_weight);
    parts.smooth(runtime, views.back().first, vocabulary.counts);
  }
  report(3);
  views.emplace_back(class_memberships(runtime, direct, rank), 1);
  views.emplace_back(std::move(direct), 1);

  const Matrix vectors = join_views(runtime, views, vocabulary, dimensions);
  views.clear();
  report(steps);
  if (!kept.empty()) return kept_vectors(runtime, vocabulary, vectors, kept);
  return parts.with_vectors(runtime, std::move(vocabulary.words), vectors, std::move(vocabulary.uses));
}

WordVectors given_vectors(const Runtime& runtime, const StringTable& words, std::span<const float> values,
                          uint32_t dimensions) {
  constexpr uint32_t fitted_given_words = 20'000;
  const size_t size = values.size() / words.size();
  Matrix vectors(words.size(), static_cast<uint32_t>(size));
  for (uint32_t word = 0; word < words.size(); ++word) {
    std::copy_n(values.data() + word * size, size, vectors[word]);
    set_length(vectors[word], vectors.width());
  }
  if (vectors.columns() > dimensions) {
    const std::vector<float> weights(std::min(words.size(), fitted_given_words), 1);
    vectors = multiply(runtime, vectors, principal_axes(runtime, vectors, weights, dimensions, 0));
  }
  return WordParts(words).with_vectors(runtime, words, vectors, std::vector<cotag_word_use>(words.size()));
}

WordVectors join_vectors(const Runtime& runtime, const WordVectors& first, const WordVectors& second) {
  sdk::StringTable words = first.words();
  for (uint32_t word = 0; word < second.size(); ++word) words.intern(second.words()[word]);
  Matrix vectors(words.size(), first.dimensions() + second.dimensions());
  std::vector<cotag_word_use> uses(words.size());
  for_each_row(runtime, words.size(), [&](uint32_t word) {
    first.lookup(words[word], vectors[word], &uses[word]);
    second.lookup(words[word], vectors[word] + first.dimensions(), nullptr);
    set_length(vectors[word], vectors.width());
  });
  return WordParts(words).with_vectors(runtime, words, vectors, std::move(uses));
}

}  // namespace cotag
