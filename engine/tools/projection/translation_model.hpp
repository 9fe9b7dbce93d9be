// One direction of word alignment: IBM Model 1, and the Model 2 of Dyer, Chahuneau and Smith (2013), in which
// a link is likelier the nearer it is to the diagonal.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/core/base/runtime.hpp"
#include "engine/core/corpus/tagset.hpp"

namespace cotag {

// One side of the pairs. The two sides share their word ids, so equal ids are equal spellings.
struct AlignedSide {
  std::vector<WordId> words;
  std::vector<uint32_t> starts{0};  // of each sentence, with the end last

  uint32_t size() const { return static_cast<uint32_t>(starts.size() - 1); }
  uint32_t length(uint32_t pair) const { return starts[pair + 1] - starts[pair]; }
};

// Each `made` word is the translation of one `given` word of its pair, or of none.
//
// The work goes by made word type, not by sentence. A type's row of the table is spread into a dense array, so
// the inner loop needs no hashing; and one thread owns a row, so no sum depends on the thread count.
class TranslationModel {
 public:
  static constexpr uint32_t unlinked = StringTable::absent;

  // The sides must outlive the model.
  TranslationModel(Runtime runtime, const AlignedSide& given, const AlignedSide& made, uint32_t type_count);

  // One step of EM. A tension of 0 is Model 1. Returns the tension that best explains this step's links.
  double train(double tension);
  // For each made token, the position of its likeliest given word.
  std::vector<uint32_t> best_links(double tension);
  double probability(WordId made, WordId given) const;

 private:
  struct Cell {
    WordId given;
    float value;  // P(made | given); during a step, the expected count
  };
  struct Occurrence {
    uint32_t pair;
    uint32_t position;
  };
  struct Row {
    std::vector<Occurrence> occurrences;
    std::vector<Cell> cells;
    double distance = 0;  // of its expected links from the diagonal, summed
  };
  // e to the power of plus and minus the tension times a word's relative place.
  struct Place {
    float relative;
    float up;
    float down;
  };
  struct Scratch {
    std::vector<float> probabilities;
    std::vector<double> counts;
    std::vector<float> scores;
  };

  template <class Body>
  void for_each_row(const Body& body);
  std::span<const WordId> given_words(uint32_t pair) const;
  void collect_cells(Row& row, Scratch& scratch) const;
  void set_tension(double tension);
  Place place_of(uint32_t position, uint32_t length) const;
  float score(Occurrence occurrence, Scratch& scratch) const;
  void expect(Row& row, Scratch& scratch) const;
  double maximize();

  Runtime runtime_;
  const AlignedSide& given_;
  const AlignedSide& made_;
  WordId null_word_;
  float tension_ = 0;
  std::vector<Row> rows_;
  std::vector<Place> places_;
  std::vector<Scratch> scratch_;
};

}  // namespace cotag
