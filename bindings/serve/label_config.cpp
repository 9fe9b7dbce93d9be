#include "label_config.hpp"

#include <algorithm>
#include <pugixml.hpp>
#include <set>
#include <sstream>

#include "json.hpp"

namespace serve {
namespace {

// `predicted_values` is Label Studio's way to say what a model calls a label.
void read_labels(const pugi::xml_node& element, Control& control) {
  for (const pugi::xpath_node& each : element.select_nodes(".//Label[@value]")) {
    const pugi::xml_node node = each.node();
    const std::string label = node.attribute("alias").as_string(node.attribute("value").value());
    std::vector<std::string> tags;
    std::istringstream listed(node.attribute("predicted_values").value());
    for (std::string tag; std::getline(listed, tag, ',');) tags.push_back(on_one_line(tag));
    tags.push_back(on_one_line(label));
    for (const std::string& tag : tags) control.label_of_tag.emplace(tag, label);
    control.tag_of_label[label] = tags[0];
    control.layer.tags.push_back(tags[0]);
  }
}

// By its name, by its tags, or as a layer whose tags are not known yet. Null when none is left.
const Layer* layer_for(const Control& control, const std::vector<Layer>& known,
                       const std::set<std::string>& taken) {
  if (const Layer* named = find_layer(known, control.name)) return named;
  const Layer* best = nullptr;
  double most = 0;
  for (const Layer& layer : known) {
    if (!layer.is_closed() || taken.contains(layer.name)) continue;
    const auto shared = std::ranges::count_if(
        layer.tags, [&](const std::string& tag) { return control.label_of_tag.contains(tag); });
    const double fit = !layer.tags.empty() ? static_cast<double>(shared) : layer.has_spans() ? 0.5 : 0.25;
    if (fit <= most) continue;
    most = fit;
    best = &layer;
  }
  return best;
}

}  // namespace

std::vector<Control> controls_of(const std::string& config, const std::vector<Layer>& known) {
  pugi::xml_document document;
  if (const pugi::xml_parse_result parsed = document.load_buffer(config.data(), config.size()); !parsed)
    reject(std::string("The labelling interface is not XML: ") + parsed.description() + " at byte " +
           std::to_string(parsed.offset) + ". Mend it in Label Studio.");
  std::map<std::string, std::string> fields;
  for (const pugi::xpath_node& each : document.select_nodes("//Text[starts-with(@value, '$')]")) {
    if (std::string_view(each.node().attribute("valueType").value()) != "url")
      fields[each.node().attribute("name").value()] = each.node().attribute("value").value() + 1;
  }
  std::vector<Control> controls;
  std::set<std::string> taken;
  for (const pugi::xpath_node& each : document.select_nodes("//Labels")) {
    Control control{each.node().attribute("name").value(), each.node().attribute("toName").value()};
    if (!fields.contains(control.to_name)) continue;
    control.field = fields[control.to_name];
    read_labels(each.node(), control);
    taken.insert(control.name);
    controls.push_back(std::move(control));
  }
  if (controls.empty())
    reject(
        "The labelling interface has no <Labels> on a <Text> whose value is in the task. Use one such as "
        "Label Studio's template for named entities.");
  for (Control& control : controls) {
    Layer& layer = control.layer;
    if (const Layer* found = layer_for(control, known, taken)) {
      layer.name = found->name;
      layer.kind = found->kind;
    } else {
      const bool has_tags = control.name == "upos" || control.name == "xpos";
      const bool are_names = !has_tags && !taken.contains("names") && find_layer(known, "names") == nullptr;
      layer.name = are_names ? "names" : control.name;
      layer.kind = has_tags ? "tags" : "spans";
    }
    taken.insert(layer.name);
  }
  return controls;
}

}  // namespace serve
