// The whole corpus at one moment: each word of the pool, with a label or a guess in each layer.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/tools/labelling/corpus/outline.hpp"
#include "engine/tools/labelling/guessing.hpp"

namespace cotag::labelling {

// It never changes once it is made.
struct TaggedPool {
  // A sentence. Those of the same text share their answer.
  struct Row {
    uint64_t id = 0;
    uint32_t source = 0;  // the pool's sentence that it starts in
    uint32_t first = 0;   // word
    uint32_t end = 0;
    bool tokenized = false;
    std::shared_ptr<const Answer> answer;
  };

  struct Spelling {
    uint32_t form = 0;
    uint32_t token = 0;  // these three as in a Word
    uint32_t parts : 31 = 1;
    uint32_t touches : 1 = 0;
  };

  // Of the dictionary is only what that leaves no choice in.
  enum class By : uint8_t { model, dictionary, person };

  struct Cell {
    float doubt() const { return by == By::model ? 1 - confidence : 0; }

    uint32_t value = 0;  // 0 for none
    float confidence = 0;
    By by = By::model;
    bool passed = false;  // the person was asked, and gave no label
  };

  struct Column {
    std::string_view operator[](size_t word) const { return values[cells[word].value]; }

    StringTable values;
    std::vector<Cell> cells;
  };

  std::string_view form(size_t word) const { return forms[words[word].form]; }
  size_t row_of(uint32_t word) const;
  // The first of this id, or npos.
  size_t find_row(uint64_t id) const;
  size_t text_of_row(size_t row) const;
  // The column of a layer. An empty name is the first. Refuses any other name.
  size_t column_of(const std::string& layer) const;
  // With its labels, as an answer that is to be changed.
  Answer sentence(size_t row) const;
  // The span that the word is in, or else the word itself.
  std::pair<uint32_t, uint32_t> unit_at(size_t column, uint32_t word) const;

  std::shared_ptr<const Labels> labels;
  Knowledge knowledge;  // which all rows have been tagged with, or with a later one
  std::shared_ptr<const Outline> outline;
  std::vector<uint32_t> text_starts;  // rows, with the end last
  std::vector<Row> rows;
  StringTable forms;
  std::vector<uint32_t> lowered;  // for each form, that in lower case
  std::vector<Spelling> words;
  std::vector<Column> columns;  // for each of the project's layers
};

inline constexpr std::array<const char*, 3> giver_names{"model", "dictionary", "person"};

// Tags all of it anew. `outline` may be null.
TaggedPool tag_pool(const Resources& resources, const Knowledge& knowledge,
                    std::shared_ptr<const Labels> labels, std::shared_ptr<const Outline> outline);
// Tags anew only what the changes since the earlier one are about. The tags must be the same.
TaggedPool follow_labels(const Resources& resources, const Knowledge& knowledge,
                         std::shared_ptr<const Labels> labels, const TaggedPool& earlier);

}  // namespace cotag::labelling
