// Words as a run folder, a project and its requests spell them. Only for source files, as json.hpp is.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "engine/core/base/json.hpp"
#include "engine/core/document/sentence.hpp"

namespace cotag {

// Each level takes far more memory than its one byte, and may overflow the stack of what copies or prints it.
bool is_nested_deeper(std::string_view text, int64_t deepest);

// Those that read throw Json::exception for a value of the wrong shape, and Error for a wrong value.
Json parse_json(std::string_view text);
// An absent list is an empty one.
const Json& list_at(const Json& json, const char* key);
// A model has its tags in NFC.
std::string composed_text(const Json& json);

// Without its guesses.
Json json_of(const Word& word);
Word word_from(const Json& json);

}  // namespace cotag
