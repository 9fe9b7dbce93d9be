#include "engine/tools/projection/translation_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cotag {
namespace {

constexpr float null_share = 0.08F;
// The sparse Dirichlet prior, which keeps a rare word from explaining its whole sentence.
constexpr float alpha = 0.1F;
// Names, numbers and marks are often spelt alike on both sides.
constexpr float same_spelling_count = 2;

// What a count is worth in variational Bayes: exp(digamma(count)), to within 0.2%.
float weight_of(float count) {
  const float shifted = count + 1.5F;
  return (shifted + 1 / (24 * shifted)) * std::exp(-1 / count - 1 / (count + 1));
}

float relative_place(uint32_t position, uint32_t length) {
  return (static_cast<float>(position) + 0.5F) / static_cast<float>(length);
}

// The mean distance of a link from the diagonal, in long sentences.
double mean_distance(double tension) {
  constexpr int steps = 64;
  double sum = 0;
  for (int step = 0; step < steps; ++step) {
    const double place = (step + 0.5) / steps;
    double mass = 0;
    double moment = 0;
    for (const double reach : {tension * place, tension * (1 - place)}) {
      mass += 1 - std::exp(-reach);
      moment += 1 - std::exp(-reach) * (1 + reach);
    }
    sum += moment / (mass * tension);
  }
  return sum / steps;
}

double tension_for(double distance) {
  double low = 0.1;
  double high = 14;
  while (high - low > 0.01) {
    const double middle = (low + high) / 2;
    (mean_distance(middle) > distance ? low : high) = middle;
  }
  return low;
}

}  // namespace

template <class Body>
void TranslationModel::for_each_row(const Body& body) {
  runtime_.parallel_for(rows_.size(), [&](size_t word, uint32_t worker) {
    Scratch& scratch = scratch_[worker];
    scratch.probabilities.resize(null_word_ + 1);
    scratch.counts.resize(null_word_ + 1);
    Row& row = rows_[word];
    for (const Cell& cell : row.cells) scratch.probabilities[cell.given] = cell.value;
    body(row, scratch);
  });
}

TranslationModel::TranslationModel(Runtime runtime, const AlignedSide& given, const AlignedSide& made,
                                   uint32_t type_count)
    : runtime_(std::move(runtime)),
      given_(given),
      made_(made),
      null_word_(type_count),
      rows_(type_count),
      places_(given.words.size()),
      scratch_(runtime_.threads()) {
  for (uint32_t pair = 0; pair < made.size(); ++pair) {
    runtime_.stop_if_cancelled();
    for (uint32_t position = 0; position < made.length(pair); ++position)
      rows_[made.words[made.starts[pair] + position]].occurrences.push_back({pair, position});
  }
  for_each_row([&](Row& row, Scratch& scratch) { collect_cells(row, scratch); });
}

std::span<const WordId> TranslationModel::given_words(uint32_t pair) const {
  return {given_.words.data() + given_.starts[pair], given_.length(pair)};
}

void TranslationModel::collect_cells(Row& row, Scratch& scratch) const {
  if (row.occurrences.empty()) return;
  std::vector<Cell> cells{{null_word_, 1}};
  for (const Occurrence& occurrence : row.occurrences) {
    for (const WordId word : given_words(occurrence.pair)) {
      if (std::exchange(scratch.counts[word], 1) == 0) cells.push_back({word, 1});
    }
  }
  for (const Cell& cell : cells) scratch.counts[cell.given] = 0;
  row.cells.assign(cells.begin(), cells.end());
}

TranslationModel::Place TranslationModel::place_of(uint32_t position, uint32_t length) const {
  const float relative = relative_place(position, length);
  const float up = std::exp(tension_ * relative);
  return {relative, up, 1 / up};
}

void TranslationModel::set_tension(double tension) {
  tension_ = static_cast<float>(tension);
  runtime_.parallel_for(given_.size(), [&](size_t pair, uint32_t /*worker*/) {
    const uint32_t length = given_.length(pair);
    for (uint32_t position = 0; position < length; ++position)
      places_[given_.starts[pair] + position] = place_of(position, length);
  });
}

// Fills in a score for each given word and, last, for none. Returns their sum.
float TranslationModel::score(Occurrence occurrence, Scratch& scratch) const {
  runtime_.stop_if_cancelled();
  const std::span<const WordId> words = given_words(occurrence.pair);
  const Place* const places = places_.data() + given_.starts[occurrence.pair];
  const Place own = place_of(occurrence.position, made_.length(occurrence.pair));
  scratch.scores.resize(words.size() + 1);
  float* const scores = scratch.scores.data();
  const float* const probabilities = scratch.probabilities.data();
  float all_nearness = 0;
  float sum = 0;
  for (size_t at = 0; at < words.size(); ++at) {
    const float nearness = std::min(places[at].up * own.down, places[at].down * own.up);
    all_nearness += nearness;
    sum += scores[at] = nearness * probabilities[words[at]];
  }
  scores[words.size()] = all_nearness * probabilities[null_word_] * null_share / (1 - null_share);
  return sum + scores[words.size()];
}

void TranslationModel::expect(Row& row, Scratch& scratch) const {
  row.distance = 0;
  for (const Occurrence& occurrence : row.occurrences) {
    const float scale = 1 / score(occurrence, scratch);
    const std::span<const WordId> words = given_words(occurrence.pair);
    const Place* const places = places_.data() + given_.starts[occurrence.pair];
    const float own = relative_place(occurrence.position, made_.length(occurrence.pair));
    float distance = 0;
    for (size_t at = 0; at < words.size(); ++at) {
      const float share = scratch.scores[at] * scale;
      scratch.counts[words[at]] += share;
      distance += share * std::abs(places[at].relative - own);
    }
    scratch.counts[null_word_] += scratch.scores.back() * scale;
    row.distance += distance;
  }
  for (Cell& cell : row.cells) cell.value = static_cast<float>(std::exchange(scratch.counts[cell.given], 0));
}

// Turns counts into probabilities, and returns the mean distance of the links.
double TranslationModel::maximize() {
  std::vector<double> totals(null_word_ + 1);
  double distance = 0;
  double links = 0;
  for (WordId word = 0; word < rows_.size(); ++word) {
    runtime_.stop_if_cancelled();
    distance += rows_[word].distance;
    for (Cell& cell : rows_[word].cells) {
      if (cell.given != null_word_) links += cell.value;
      cell.value += alpha + (cell.given == word ? same_spelling_count : 0);
      totals[cell.given] += cell.value;
    }
  }
  std::vector<float> scales(totals.size());
  for (size_t word = 0; word < totals.size(); ++word)
    scales[word] = 1 / weight_of(std::max(alpha, static_cast<float>(totals[word])));
  runtime_.parallel_for(rows_.size(), [&](size_t word, uint32_t /*worker*/) {
    for (Cell& cell : rows_[word].cells) cell.value = weight_of(cell.value) * scales[cell.given];
  });
  return distance / std::max(links, 1e-9);
}

double TranslationModel::train(double tension) {
  set_tension(tension);
  for_each_row([&](Row& row, Scratch& scratch) { expect(row, scratch); });
  return tension_for(maximize());
}

std::vector<uint32_t> TranslationModel::best_links(double tension) {
  set_tension(tension);
  std::vector<uint32_t> links(made_.words.size());
  for_each_row([&](const Row& row, Scratch& scratch) {
    for (const Occurrence& occurrence : row.occurrences) {
      score(occurrence, scratch);
      const uint32_t best = std::ranges::max_element(scratch.scores) - scratch.scores.begin();
      links[made_.starts[occurrence.pair] + occurrence.position] =
          best < given_.length(occurrence.pair) ? best : unlinked;
    }
  });
  return links;
}

double TranslationModel::probability(WordId made, WordId given) const {
  for (const Cell& cell : rows_[made].cells) {
    if (cell.given == given) return cell.value;
  }
  return 0;
}

}  // namespace cotag
