#include "xmi.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

#include "json.hpp"

namespace serve {
namespace {

constexpr std::string_view uri_start = "http:///";
constexpr std::string_view uri_end = ".ecore";
constexpr std::string_view no_package = "uima.noNamespace";

// For an attribute. What XML cannot hold becomes a space.
std::string escaped(std::string_view text) {
  std::string xml;
  for (size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    if (text.substr(at, 3) == "\xEF\xBF\xBE" || text.substr(at, 3) == "\xEF\xBF\xBF") {
      xml += ' ';
      at += 2;
    } else if (std::string_view("&<>\"\t\n\r").find(byte) != std::string_view::npos) {
      xml += "&#" + std::to_string(byte) + ";";
    } else {
      xml += static_cast<unsigned char>(byte) < ' ' ? ' ' : byte;
    }
  }
  return xml;
}

void check_name(std::string_view name) {
  const auto is_letter = [](unsigned char byte) {
    return byte >= 0x80 || byte == '_' || ((byte | 32U) >= 'a' && (byte | 32U) <= 'z');
  };
  if (name.empty() || !is_letter(name[0]) ||
      !std::ranges::all_of(name, [&](char byte) { return is_letter(byte) || (byte >= '0' && byte <= '9'); }))
    reject("'" + std::string(name) + "' is no name of a type or a feature. Send them as INCEpTION does.");
}

// A reference may stand for half of a pair of surrogates, which is not UTF-8.
bool has_surrogate(std::string_view text) {
  return std::ranges::adjacent_find(text, [](unsigned char one, unsigned char next) {
           return (one == 0xED && next >= 0xA0) || (one == 0xF4 && next >= 0x90) || one > 0xF4;
         }) != text.end();
}

}  // namespace

std::string Xmi::Annotation::feature(const std::string& name) const {
  const std::string value = node.attribute(name.c_str()).as_string(node.child_value(name.c_str()));
  return has_surrogate(value) ? "" : value;
}

void Xmi::refuse(const std::string& cause) const {
  reject("The XMI of " + place_ + " " + cause + ". Send it as INCEpTION does.");
}

Xmi::Xmi(std::string_view source, std::string place)
    : source_(source), place_(std::move(place)), parsed_(source) {
  const pugi::xml_parse_result result =
      document_.load_buffer_inplace(parsed_.data(), parsed_.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result)
    refuse(std::string("is not XML: ") + result.description() + " at byte " + std::to_string(result.offset));
  const pugi::xml_node root = document_.document_element();
  for (const pugi::xml_attribute& each : root.attributes()) {
    if (std::string_view name = each.name();
        name.starts_with("xmlns:") && std::string_view(each.value()) == "http://www.omg.org/XMI")
      id_attribute_ = std::string(name.substr(6)) + ":id";
  }
  for (const pugi::xml_node& node : root.children()) {
    nodes_[type_of(node)].push_back(node);
    last_id_ = std::max(last_id_, node.attribute(id_attribute_.c_str()).as_llong());
  }
  if (last_id_ > std::numeric_limits<int32_t>::max()) refuse("has an id that is too large");
  for (const pugi::xml_node& node : nodes_["uima.cas.Sofa"]) {
    if (!sofa_.empty() && std::string_view(node.attribute("sofaID").value()) != "_InitialView") continue;
    sofa_ = node.attribute(id_attribute_.c_str()).value();
    text_ = node.attribute("sofaString").value();
  }
  if (sofa_.empty()) refuse("has no Sofa with the text");
  if (has_surrogate(text_)) refuse("has a reference to something that is no character");
  offsets_.emplace(text_, Offsets::Unit::utf16);
}

// The namespace http:///a/b.ecore is the package a.b.
std::string Xmi::type_of(const pugi::xml_node& node) const {
  const std::string name = node.name();
  const size_t colon = name.find(':');
  const std::string declaration = colon == std::string::npos ? "xmlns" : "xmlns:" + name.substr(0, colon);
  pugi::xml_attribute declared = node.attribute(declaration.c_str());
  if (!declared) declared = node.parent().attribute(declaration.c_str());
  const std::string_view uri = declared.value();
  if (!uri.starts_with(uri_start) || !uri.ends_with(uri_end)) return "";
  std::string package(uri.substr(uri_start.size(), uri.size() - uri_start.size() - uri_end.size()));
  std::ranges::replace(package, '/', '.');
  return (package == no_package ? "" : package + ".") + name.substr(colon + 1);
}

std::vector<Xmi::Annotation> Xmi::annotations(const std::string& type, bool with_subtypes) const {
  std::vector<Annotation> found;
  for (const auto& [name, nodes] : nodes_) {
    if (name != type && !(with_subtypes && name.starts_with(type + "_"))) continue;
    for (const pugi::xml_node& node : nodes) {
      if (node.attribute("sofa").value() != sofa_) continue;
      const std::optional<size_t> begin = offsets_->to_byte(node.attribute("begin").as_llong());
      const std::optional<size_t> end = offsets_->to_byte(node.attribute("end").as_llong());
      if (!begin || !end || *begin > *end)
        refuse("has an annotation outside its text, at byte " + std::to_string(offset_of(node.name())));
      found.push_back({*begin, *end, node});
    }
  }
  std::ranges::stable_sort(found, {}, &Annotation::begin);
  return found;
}

std::string Xmi::with(const std::string& type, const std::vector<Addition>& additions) const {
  if (additions.empty()) return std::string(source_);
  const size_t dot = type.rfind('.');
  std::string path(dot == std::string::npos ? no_package : type.substr(0, dot));
  std::ranges::replace(path, '.', '/');
  check_name(type.substr(dot + 1));
  const std::string opening = "<cotag:" + type.substr(dot + 1) + " xmlns:cotag=\"" + std::string(uri_start) +
                              escaped(path) + std::string(uri_end) + "\" sofa=\"" + escaped(sofa_) + "\"";
  std::string elements;
  std::string ids;
  const auto add = [&](const std::string& name, const std::string& value) {
    elements.append(" ").append(name).append("=\"").append(escaped(value)).append("\"");
  };
  long long id = last_id_;
  for (const Addition& addition : additions) {
    elements += opening;
    add(id_attribute_, std::to_string(++id));
    add("begin", std::to_string(offsets_->of_byte(addition.begin)));
    add("end", std::to_string(offsets_->of_byte(addition.end)));
    for (const auto& [name, value] : addition.features) {
      check_name(name);
      add(name, value);
    }
    elements += "/>";
    ids += (ids.empty() ? "" : " ") + std::to_string(id);
  }
  // An annotation counts only as a member of its text's view.
  const auto views = nodes_.find("uima.cas.View");
  for (size_t at = 0; views != nodes_.end() && at < views->second.size(); ++at) {
    const pugi::xml_node view = views->second[at];
    if (view.attribute("sofa").value() != sofa_) continue;
    std::string xmi(source_);
    if (const pugi::xml_attribute members = view.attribute("members")) {
      const size_t value = source_.find_first_of("\"'", offset_of(members.name())) + 1;
      xmi.insert(value, ids + (*members.value() == '\0' ? "" : " "));
    } else {
      xmi.insert(offset_of(view.name()) + std::strlen(view.name()), " members=\"" + ids + "\"");
    }
    return xmi.insert(offset_of(view.name()) - 1, elements);
  }
  refuse("has no View of its text");
}

}  // namespace serve
