// The parts of the page. Each is empty when the runs have nothing for it.
#pragma once

#include <string>
#include <vector>

#include "engine/tools/report/html.hpp"
#include "engine/tools/report/record.hpp"

namespace cotag::report {

// rounds.cpp
Html charts_section(const std::vector<Record>& runs);
Html rounds_section(const Record& run);

// progress.cpp
Html progress_section(const Record& run);
// The same in a line, for the verdict.
Html progress_line(const Record& run);

// scores.cpp
Html runs_section(const std::vector<Record>& runs);
Html scores_section(const Evaluation& dev, const std::string& tagger);

// layers.cpp
Html layers_section(const Findings& findings);
// For the verdict.
Html splitting_line(const Findings& findings);

// confusions.cpp
Html confusions_section(const Evaluation& dev);

// words.cpp
Html words_sections(const Findings& findings);

// stylesheet.cpp
Html stylesheet();

}  // namespace cotag::report
