// The parts of the page. Each is empty when the runs have nothing for it.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/tools/report/html.hpp"
#include "engine/tools/report/record.hpp"

namespace cotag::report {

// chart.cpp
Html charts_section(const std::vector<Record>& runs);
// A short line in the style of a series.
Html swatch(size_t style);

// rounds.cpp
Html rounds_section(const Record& run);

// scores.cpp
Html runs_section(const std::vector<Record>& runs);
// A run beside those that its folder held before.
Html progress_section(const Record& run);
Html layers_section(const Findings& findings);
Html scores_section(const Evaluation& dev, const std::string& tagger);

// confusions.cpp
Html confusions_section(const Evaluation& dev);

// words.cpp
Html words_sections(const Findings& findings);

// stylesheet.cpp
Html stylesheet();

}  // namespace cotag::report
