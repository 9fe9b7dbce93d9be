#pragma once

#include <string>
#include <vector>

#include "tests/support/taggers.hpp"

namespace cotag::testing {

inline const std::vector<std::string> names_seed{"Anna/B-PER Lee/I-PER left/O New/B-LOC York/I-LOC ./O",
                                                 "we/O met/O Dr./O Okafor/B-PER in/O Oslo/B-LOC ./O",
                                                 "the/O new/O ferry/O left/O early/O ./O",
                                                 "Dr./O Tom/B-PER Berg/I-PER lives/O in/O Lima/B-LOC ./O",
                                                 "Today/O we/O met/O Dr./O Ruiz/B-PER ./O",
                                                 "the/O ferry/O stops/O in/O Bergen/B-LOC ./O",
                                                 "Prices/O rose/O in/O the/O new/O market/O ./O",
                                                 "she/O left/O Acme/B-ORG Mills/I-ORG in/O spring/O ./O"};

}  // namespace cotag::testing
