// Where the words, tags and attributes lie in a row of CoNLL-U or CoNLL-U Plus.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/stream/writer.hpp"

namespace cotag {

struct ConlluColumns {
  // `names` are those of a global.columns comment, or empty. `wanted` is as --column takes it; a name that is
  // no column's is a key in MISC.
  ConlluColumns(std::string_view names, const std::string& wanted);

  // A part of the row; empty when the word has no tag.
  std::string_view tag_in(const std::vector<std::string_view>& fields) const;

  size_t count = 0;
  size_t form = 1;
  size_t misc = 0;  // npos when there is none
  size_t tag = 0;
  std::string tag_key;  // when the tags are an attribute
  std::string tag_name;
  std::string near_name;  // of a column that `tag_key` may be a slip for
};

void split_fields(std::string_view row, std::vector<std::string_view>& fields);
// The value of `key` in "A=1|B=2", as a part of it.
std::optional<std::string_view> attribute(std::string_view attributes, std::string_view key);
// An empty value takes the key out.
void set_attribute(std::string& attributes, std::string_view key, std::string_view value);

std::unique_ptr<Writer> make_conllu_writer(const WriteOptions& options);

}  // namespace cotag
