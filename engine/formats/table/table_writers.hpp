// Writing a word in each row.
#pragma once

#include <memory>

#include "engine/formats/stream/writer.hpp"

namespace cotag {

std::unique_ptr<Writer> make_tsv_writer(const WriteOptions& options);
std::unique_ptr<Writer> make_csv_writer(const WriteOptions& options);
std::unique_ptr<Writer> make_conll_writer(const WriteOptions& options);

}  // namespace cotag
