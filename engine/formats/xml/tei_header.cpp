#include "engine/formats/xml/tei_header.hpp"

#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/xml/xml_text.hpp"

namespace cotag {
namespace {

pugi::xml_node first_named(pugi::xml_node within, std::string_view name) {
  return within.find_node([&](pugi::xml_node each) { return local_name(each) == name; });
}

// The parts of a name often stand side by side with no space between them.
std::string text_in(pugi::xml_node element) {
  std::string text;
  element.find_node([&](pugi::xml_node each) {
    const std::string_view parent = local_name(each.parent());
    if (!is_among(parent, "idno note")) text.append(each.value()).append(parent.ends_with("ame") ? " " : "");
    return false;
  });
  return find_invalid_utf8(text) == npos ? with_single_spaces(text) : "";
}

// The work is older than any of its editions.
std::string earliest_date(const Xml& xml, pugi::xml_node within) {
  std::pair<std::string, std::string> earliest;
  within.find_node([&](pugi::xml_node each) {
    if (!is_among(local_name(each), "date origDate")) return false;
    std::string date = xml.value(each, "when");
    if (date.empty()) date = text_in(each);
    if (date.empty()) date = xml.value(each, "notBefore");
    const size_t digits = std::min(date.find_first_of("0123456789"), date.size());
    const std::pair dated(digits < date.size() ? date.substr(digits) : "~", date);
    if (!date.empty() && (earliest.second.empty() || dated < earliest)) earliest = dated;
    return false;
  });
  return earliest.second;
}

}  // namespace

Document::Header header_of(const Xml& xml, pugi::xml_node document) {
  Document::Header made;
  if (is_tei(document.name())) {
    const pugi::xml_node header = first_named(document, "teiHeader");
    const pugi::xml_node titles = first_named(header, "titleStmt");
    const pugi::xml_node author = first_named(titles, "author");
    const pugi::xml_node name = author.text() ? pugi::xml_node() : first_named(author, "persName");
    std::string date;
    for (const char* part : {"creation", "sourceDesc", "publicationStmt"}) {
      if (date.empty()) date = earliest_date(xml, first_named(header, part));
    }
    made.metadata = {{"title", text_in(first_named(titles, "title"))},
                     {"author", text_in(name ? name : author)},
                     {"date", date}};
  }
  const pugi::xml_node text =
      is_tei(document.name())
          ? document.find_child([](pugi::xml_node each) { return local_name(each) == "text"; })
          : pugi::xml_node();
  for (const pugi::xml_node element : {text, document}) {
    for (const pugi::xml_attribute attribute : element.attributes()) {
      std::string_view key = attribute.name();
      if (key.starts_with("xml:")) key.remove_prefix(4);
      if (key.starts_with("xmlns") || has(key, ':') || find_invalid_utf8(key) != npos || key == "space")
        continue;
      const bool is_new =
          std::ranges::none_of(made.metadata, [&](const auto& each) { return each.first == key; });
      if (key == "id") made.id = xml.value(element, attribute.name());
      if (key != "id" && is_new) made.metadata.emplace_back(key, xml.value(element, attribute.name()));
    }
  }
  return made;
}

}  // namespace cotag
