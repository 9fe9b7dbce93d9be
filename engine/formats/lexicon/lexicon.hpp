// Word lists and gazetteers.
#pragma once

#include <string_view>
#include <vector>

#include "engine/formats/stream/sampled_file.hpp"
#include "engine/formats/table/cells.hpp"

namespace cotag {

bool is_list_comment(std::string_view line);
// Those that are filled in, and hold an entry or its tags.
std::vector<std::string_view> used_cells(Row row, const ListLayout& list);

// `spans` and `sole_type` are as for read_lexicon.
void read_list(SampledFile& file, const Layout& layout, bool spans, std::string_view sole_type,
               Corpus& lexicon);

}  // namespace cotag
