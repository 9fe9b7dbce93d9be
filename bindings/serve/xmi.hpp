// A document of UIMA as XMI, whose offsets count UTF-16. Annotations are spliced in, so all else keeps its
// bytes.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "offsets.hpp"

namespace serve {

class Xmi {
 public:
  struct Annotation {
    // Empty where it has none. Of several values, the first.
    std::string feature(const std::string& name) const;

    size_t begin;  // in bytes of the text
    size_t end;
    pugi::xml_node node;
  };
  struct Addition {
    size_t begin;
    size_t end;
    std::vector<std::pair<std::string, std::string>> features;
  };

  // `source` must outlast it. `place` names it in a refusal.
  Xmi(std::string_view source, std::string place);

  std::string_view text() const { return text_; }
  // Those on the text, in its order. `type` is such as "webanno.custom.Span". With `with_subtypes`, those of
  // its package whose names go on from it count too, as DKPro's POS_NOUN does for POS.
  std::vector<Annotation> annotations(const std::string& type, bool with_subtypes = false) const;
  std::string with(const std::string& type, const std::vector<Addition>& additions) const;

 private:
  [[noreturn]] void refuse(const std::string& cause) const;
  std::string type_of(const pugi::xml_node& node) const;
  size_t offset_of(const char* parsed) const { return static_cast<size_t>(parsed - parsed_.data()); }

  std::string_view source_;
  std::string place_;
  std::string parsed_;  // in place, so that a name or a value starts where it does in the source
  pugi::xml_document document_;
  std::string id_attribute_ = "xmi:id";
  std::string sofa_;  // the id of the text
  std::string_view text_;
  std::optional<Offsets> offsets_;
  std::map<std::string, std::vector<pugi::xml_node>> nodes_;  // by type
  long long last_id_ = 0;
};

}  // namespace serve
