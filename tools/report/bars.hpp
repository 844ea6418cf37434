#pragma once

#include <string>
#include <vector>

namespace wicker::tools::report {

struct Bar {
  std::string label;
  double value = 0;
  std::string text;  ///< The value, as it is shown.
};

/// Horizontal bars from a common zero, in the order given.
struct BarChart {
  std::string title;
  std::vector<Bar> bars{};
};

[[nodiscard]] std::string to_svg(const BarChart& chart);

}  // namespace wicker::tools::report
