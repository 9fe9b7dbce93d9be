// The tags that a model knows.
#pragma once

#include <cotag/sdk/sentences.hpp>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/text/variants.hpp"

namespace cotag {

using sdk::no_tag;
using sdk::Sentences;
using sdk::StringTable;
using sdk::Tag;
using sdk::WordId;

// B-TYPE or I-TYPE.
bool is_span_tag(std::string_view name);

// Whether these are many tags made of a few parts, such as "N;SG;NOM" or "NNFS1-----A----".
bool are_composite(const std::vector<std::string>& names);

class Tagset {
 public:
  Tagset() = default;
  // Sorts the names, so that ids do not depend on the order of the input. Names that are all IOB2 make a
  // span tagset, which gets O and both tags of each type.
  explicit Tagset(std::vector<std::string> names);

  uint32_t size() const { return names_.size(); }
  std::string_view name(Tag tag) const { return names_[tag]; }
  std::vector<std::string> names() const;
  // no_tag for a name that is not there.
  Tag find(std::string_view name) const;

  bool are_spans() const { return types_.size() > 0; }
  std::string_view span_type_name(uint16_t type) const { return types_[type]; }
  // Turns each inside tag that continues nothing into a begin tag.
  void mend(std::span<Tag> sentence) const;

  cotag_tagset raw() const;
  sdk::Tags view() const { return raw(); }

  // Of the words that get these tags. A corpus of this tagset interns them unified.
  Variants variants;

 private:
  StringTable names_;
  StringTable types_;
  std::vector<uint8_t> span_roles_;
  std::vector<uint16_t> span_types_;
};

}  // namespace cotag
