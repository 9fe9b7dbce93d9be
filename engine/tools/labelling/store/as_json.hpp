// Answers and changes as the journal and the requests spell them. Only for source files, as json.hpp is.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "engine/learning/runs/sentence_json.hpp"
#include "engine/tools/labelling/store/labels.hpp"

namespace cotag::labelling {

// Those that read throw Json::exception for a value of the wrong shape, and Error for a wrong value.

// In hexadecimal, since JavaScript's numbers are too short.
std::string id_text(uint64_t id);
uint64_t id_from(const Json& json);

Json json_of(const Answer& answer);
Answer answer_from(const Json& json);

Json json_of(const LayerTags& layer);
TagChange tag_change_from(const Json& json);

Json json_of(const Change& change);
Change change_from(const Json& json, uint32_t number);

}  // namespace cotag::labelling
