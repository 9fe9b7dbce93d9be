// brat's standoff format: NAME.ann has spans by their offsets in NAME.txt.
#pragma once

#include <memory>

#include "engine/formats/stream/writer.hpp"

namespace cotag {

std::unique_ptr<Writer> make_brat_writer(const WriteOptions& options);

}  // namespace cotag
