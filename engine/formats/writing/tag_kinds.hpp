// Tells tags of one kind from those of another, so that a writer does not put names over parts of speech.
#pragma once

#include "engine/core/document/annotation.hpp"

namespace cotag {

bool are_span_tags(const Annotation& tags);
// False when either has no tag.
bool holds_another_kind(const Annotation& column, const Annotation& tags);

}  // namespace cotag
