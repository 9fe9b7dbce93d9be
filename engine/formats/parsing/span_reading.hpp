// Finds out whether the tags of an input are spans, and turns them into IOB2 if they are.
#pragma once

#include <string>
#include <vector>

#include "engine/core/corpus/span_schemes.hpp"
#include "engine/core/document/document.hpp"
#include "engine/formats/stream/input.hpp"

namespace cotag {

class SpanReading {
 public:
  // Takes the passages of one input in their order.
  void rewrite(const Input& input, Document& document);
  // Such as "IOB1 spans"; empty for other tags.
  std::string description() const;

 private:
  enum class Kind { open, spans, other };

  void decide(const Document& document);
  std::vector<SpanTag> parse(const Input& input, const Document& document) const;

  Kind kind_ = Kind::open;
  SchemeEvidence evidence_;
};

}  // namespace cotag
