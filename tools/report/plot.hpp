#pragma once

#include <string>
#include <vector>

namespace wicker::tools::report {

struct Point {
  double x = 0;
  double y = 0;
};

struct Series {
  std::string name;
  std::vector<Point>
      points{};        ///< Those that an axis cannot show, such as 0 on a logarithmic one, are left out.
  bool guide = false;  ///< A dashed grey line for comparison, which does not widen the axes.
};

enum class Scale { linear, logarithmic };

struct PlotAxis {
  std::string label;
  Scale scale = Scale::linear;
};

struct Plot {
  std::string title;
  PlotAxis x;
  PlotAxis y;
  std::vector<Series> series{};
};

/// An SVG document with its legend, which may stand alone or inside a page.
[[nodiscard]] std::string to_svg(const Plot& plot);

}  // namespace wicker::tools::report
