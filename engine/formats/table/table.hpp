// What the formats with a word in each row share: TSV, CSV and CoNLL columns.
#pragma once

#include <memory>

#include "engine/formats/detect/table_layout.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/table/table_writers.hpp"

namespace cotag {

std::unique_ptr<Parser> make_table_parser(Input& input, Builder& builder, TableLayout layout);

// A quick test before the layout is worked out: the share of the first lines of content that have the byte.
double share_of_lines_with(const Input& input, char separator);

}  // namespace cotag
