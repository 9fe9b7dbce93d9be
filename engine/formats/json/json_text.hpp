// Values as JSON, and the annotations of a record for `--to same`.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/formats/splicing/splice.hpp"

namespace cotag {

void append_string(std::string_view text, std::string& out);
// An empty one is null.
void append_value(std::string_view value, std::string& out);

// Keys, each with a list in JSON. Offsets count the characters of `text`, and there are none without one.
using RecordLists = std::vector<std::pair<std::string, std::string>>;
RecordLists lists_for(const PieceWords& words, const std::string* text);
std::string as_object(const RecordLists& lists);

}  // namespace cotag
