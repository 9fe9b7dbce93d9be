// A labelling interface of Label Studio, and which layer each of its controls stands for.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "passage.hpp"

namespace serve {

// A <Labels> on a <Text>.
struct Control {
  std::string name;
  std::string to_name;
  std::string field;  // of a task's data, which has the text
  Layer layer;
  std::map<std::string, std::string> label_of_tag;
  std::map<std::string, std::string> tag_of_label;
};

// Refuses an interface that has none.
std::vector<Control> controls_of(const std::string& config, const std::vector<Layer>& known);

}  // namespace serve
