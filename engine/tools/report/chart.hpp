// Line charts over rounds, in SVG. They take any width while their lettering keeps its size.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/tools/report/html.hpp"

namespace cotag::report {

struct Point {
  uint32_t round;
  double value;
};

struct Series {
  std::string name;
  size_t style = 0;  // a colour, a dash and a marker
  std::vector<Point> points;
  std::vector<Point> rolled_back;  // what those rounds would have scored
};

struct Chart {
  Html title;
  std::vector<Series> series;
  std::optional<double> seed_alone;
};

// On the same axes. Charts with nothing to draw are left out.
Html draw(const std::vector<Chart>& charts, bool percentages);
// A short line in a series' style.
Html swatch(size_t style);

}  // namespace cotag::report
