// Puts what is known of a word into its row of CoNLL-U.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/conllu/conllu_columns.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {

// Serves for the passage that the columns have in hand.
class ConlluRow {
 public:
  ConlluRow(const Document& document, const TagColumns& columns, const ConlluColumns& layout);

  // Until the next call, each word that has no head gets the first of this sentence that is no punctuation.
  void plant_tree(const Document& document, uint32_t sentence);

  // Starts from a row of the input. `had_nbest` says that its sentence was tagged with --nbest.
  void copy(std::string_view row, bool had_nbest);
  // Starts a row with nothing but these.
  void start(std::string id, std::string_view form);
  // The input's own further columns, for a row that was started anew.
  void add_own_columns(uint32_t word);
  // The tags, and all else that a model or a sheet has for the word.
  void add_tags(uint32_t sentence, uint32_t word);
  void add_space_after(std::string_view gap);
  void write(std::string& out) const;

 private:
  void add_placeholder(uint32_t word);
  void set(std::string_view key, std::string_view value);
  void set(const ConlluPlace& place, std::string_view value);

  const TagColumns& columns_;
  const ConlluColumns& layout_;
  ConlluPlace tag_;
  uint32_t root_word_ = 0;
  std::string root_id_;  // empty without placeholder trees
  std::vector<ConlluPlace> further_;
  std::vector<std::string_view> fields_;
  std::string id_;
  std::string misc_;
  std::deque<std::string> kept_;  // other values that fields point to
};

}  // namespace cotag
