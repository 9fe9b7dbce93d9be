// What the reader of an ELAN file leaves for the writer that adds tiers to it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "engine/formats/stream/writer.hpp"

namespace cotag {

struct ElanFile : Document::Original {
  // An annotation whose words were read, in the order in which they were.
  struct Anchor {
    std::string id;
    std::string tier;
    std::string participant;
    std::string text;
    bool is_word = false;  // as opposed to an utterance, whose words need a tier too
  };

  std::string xml;  // with plain line ends
  bool had_returns = false;
  bool had_mark = false;
  std::vector<Anchor> anchors;

  // The schema has an order, so new elements go to these offsets in `xml`.
  size_t after_tiers = 0;
  size_t after_constraints = 0;
  std::set<std::string> names;  // of its tiers, types and constraints
  uint64_t last_id = 0;         // the highest N of the annotations aN
  size_t last_id_at = 0;        // of the header's property that holds it; 0 for none
};

std::unique_ptr<Writer> make_elan_writer(const WriteOptions& options);

}  // namespace cotag
