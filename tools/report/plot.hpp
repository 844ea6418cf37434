#pragma once

#include <string>
#include <vector>

namespace wicker::tools::report {

struct Point {
  double x = 0;
  double y = 0;
};

struct Box {
  Point low;
  Point high;
};

struct Series {
  std::string name;
  std::vector<Point>
      points{};         ///< Those that an axis cannot show, such as 0 on a logarithmic one, are left out.
  bool guide = false;   ///< A dashed grey line for comparison, which does not widen the axes.
  bool markers = true;  ///< On the points of the line.
  std::vector<Point> dots{};  ///< Rings in the same colour, which no line joins.
  std::vector<Box> boxes{};   ///< Shaded.
};

enum class Scale { linear, logarithmic };

struct PlotAxis {
  std::string label;
  Scale scale = Scale::linear;
};

/// A labelled vertical line, which does not widen the axes.
struct Mark {
  std::string label;
  double x = 0;
};

struct Plot {
  std::string title;
  PlotAxis x;
  PlotAxis y;
  std::vector<Series> series{};
  std::vector<Mark> marks{};
};

/// An SVG document with its legend, which may stand alone or inside a page.
[[nodiscard]] std::string to_svg(const Plot& plot);

}  // namespace wicker::tools::report
