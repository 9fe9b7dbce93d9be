// What is known of a sentence beside its words, wherever the reader has put it.
#pragma once

#include <cstdint>

#include "engine/core/document/document.hpp"

namespace cotag {

// That of its part, and its comments such as "# speaker = A".
Document::Metadata metadata_of(const Document& document, uint32_t sentence);
bool starts_paragraph(const Document& document, uint32_t sentence);

}  // namespace cotag
