// What a TEI document, or another element that holds a text, says of itself.
#pragma once

#include "engine/core/document/document.hpp"
#include "engine/formats/xml/xml.hpp"

namespace cotag {

// Its id is that of the element, and may be empty.
Document::Header header_of(const Xml& xml, pugi::xml_node document);

}  // namespace cotag
