// The rounds of a run as text and as JSON, and back from a stored journal.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/base/result.hpp"
#include "engine/core/base/runtime.hpp"
#include "engine/learning/loop/round.hpp"
#include "engine/learning/runs/field.hpp"

namespace cotag {

nlohmann::ordered_json to_json(const Round& round);
Result describe(const Round& round);

// A line of JSON for each round.
std::string journal_text(const std::vector<Round>& journal);
// Refuses lines that no run could have written. `path` is for the message.
std::vector<Round> parse_journal(const Runtime& runtime, std::string_view text, const std::string& path);

// As summaries store it, such as "time-limit".
std::string_view code_of(Ending ending);
std::optional<Ending> read_ending(const Field& code);
std::string_view in_words(Ending ending);

}  // namespace cotag
