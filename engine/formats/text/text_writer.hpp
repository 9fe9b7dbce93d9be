// Writing tokenized text, a sentence a line.
#pragma once

#include <memory>

#include "engine/formats/stream/writer.hpp"

namespace cotag {

std::unique_ptr<Writer> make_text_writer(const WriteOptions& options);

}  // namespace cotag
