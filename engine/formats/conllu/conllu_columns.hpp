// Where the words, tags and attributes lie in a row of CoNLL-U or CoNLL-U Plus.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/stream/writer.hpp"

namespace cotag {

inline constexpr std::string_view columns_comment = "# global.columns =";
inline constexpr std::string_view metadata_comment = "# meta::";

// The keys of MISC for `morpheme_layers`.
inline constexpr std::array<std::string_view, 3> morpheme_keys{"MSeg", "MGloss", "MPos"};

// A column, or a key in MISC.
struct ConlluPlace {
  // A part of the row; empty when the key is not there.
  std::string_view value_in(const std::vector<std::string_view>& fields) const;

  size_t column = 0;  // npos for a key where there is no MISC
  std::string key;
};

class ConlluColumns {
 public:
  // `names` are those of a global.columns comment, or empty.
  explicit ConlluColumns(std::string_view names);

  size_t count() const { return names_.size(); }
  const std::string& name(size_t column) const { return names_[column]; }
  // Of a layer or any other column of a passage. Names go to the key that the rows use for them, if any.
  ConlluPlace place_of(std::string_view name, std::string_view rows = {}) const;
  // `wanted` is as --column takes it, or empty. A name that is no column's is a key in MISC.
  ConlluPlace place_of_tags(const std::string& wanted, std::string_view rows = {}) const;
  // The name that a passage has for what stands there.
  std::string layer_at(const ConlluPlace& place) const;
  // Such as "UPOS" or "NER= of MISC".
  std::string describe(const ConlluPlace& place) const;
  // The name of a column that a key may be a slip for, or nothing.
  std::string near_name(std::string_view key) const;

  static constexpr size_t form = 1;
  size_t misc = 0;  // npos when there is none

 private:
  size_t index_of(std::string_view name) const;

  std::vector<std::string> names_;
};

// The value of a word's name in MISC, under any of the usual keys.
std::optional<std::string_view> name_attribute(std::string_view misc);
// Whether a key of MISC may be a layer of the user's own: it is about neither spacing, names nor cotag's work.
bool is_users_key(std::string_view key);
std::string unescaped_from_misc(std::string value);
// Of SpacesAfter, such as \s\t or \u00A0.
std::string unescaped_gap(std::string_view value);
// The value of a comment such as "# sent_id = 7", as a part of the line.
std::optional<std::string_view> comment_value(std::string_view line, std::string_view key);

void split_fields(std::string_view row, std::vector<std::string_view>& fields);
// The value of `key` in "A=1|B=2", as a part of it.
std::optional<std::string_view> attribute(std::string_view attributes, std::string_view key);
// An empty value takes the key out.
void set_attribute(std::string& attributes, std::string_view key, std::string_view value);

std::unique_ptr<Writer> make_conllu_writer(const WriteOptions& options);

}  // namespace cotag
