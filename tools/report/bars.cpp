#include "tools/report/bars.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "tools/report/markup.hpp"

namespace wicker::tools::report {

std::string to_svg(const BarChart& chart) {
  // In pixels: labels, then bars, then values.
  constexpr double width = 520;
  constexpr double bars_left = 140;
  constexpr double bars_width = 280;
  constexpr double top = 34;
  constexpr double line = 24;
  double low = 0;
  double high = 0;
  for (const Bar& bar : chart.bars) {
    if (!std::isfinite(bar.value)) continue;
    low = std::min(low, bar.value);
    high = std::max(high, bar.value);
  }
  const auto pixel = [&](double value) {
    return bars_left + (high > low && std::isfinite(value) ? bars_width * (value - low) / (high - low) : 0);
  };
  std::string svg;
  double y = top;
  for (const Bar& bar : chart.bars) {
    // The inner viewport cuts off a long label.
    svg += fmt::format(
        "<svg y='{0}' width='{1}' height='{2}'><text y='15'>{3}<title>{3}</title></text></svg>"
        "<rect x='{4:.1f}' y='{5}' width='{6:.1f}' height='16' fill='{7}'/><text x='{8}' y='{9}' "
        "text-anchor='end'>{10}</text>\n",
        y, bars_left - 8, line, escaped(bar.label), std::min(pixel(0), pixel(bar.value)), y + 2,
        std::abs(pixel(bar.value) - pixel(0)), bar.value < 0 ? "#d55e00" : "#0072b2", width - 10, y + 15,
        escaped(bar.text));
    y += line;
  }
  return fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {0} {1}' width='{0}' role='img' aria-label='{2}' "
      "font-family='sans-serif' font-size='14' fill='#222'>\n<text y='20' font-weight='600'>{2}</text>\n"
      "{3}<path d='M{4:.1f} {5}V{6}' stroke='#888'/>\n</svg>\n",
      width, y + 4, escaped(chart.title), svg, pixel(0), top - 2, y - 2);
}

}  // namespace wicker::tools::report
