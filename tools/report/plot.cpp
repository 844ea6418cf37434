#include "tools/report/plot.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "tools/report/markup.hpp"

namespace wicker::tools::report {
namespace {

// The frame, in pixels. The legend hangs below it.
constexpr double plot_width = 520;
constexpr double frame_left = 68;
constexpr double frame_right = 500;
constexpr double frame_top = 36;
constexpr double frame_bottom = 300;
constexpr double legend_top = 362;
constexpr double legend_line = 18;

// Okabe and Ito's colours, which stay distinct to colour-blind readers.
constexpr std::array palette{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                             "#e69f00", "#56b4e9", "#222222", "#8c6d31"};

/// Maps an axis's values to pixels, over a range widened to round ticks.
class Ruler {
 public:
  Ruler(const Plot& plot, Scale scale, double Point::*coordinate, double first_pixel, double last_pixel)
      : logarithmic_(scale == Scale::logarithmic), first_pixel_(first_pixel), last_pixel_(last_pixel) {
    for (const Series& series : plot.series) {
      for (const Point& point : series.points) {
        if (!series.guide) include(position(point.*coordinate));
      }
      for (const Point& dot : series.dots) include(position(dot.*coordinate));
      for (const Box& box : series.boxes) {
        include(position(box.low.*coordinate));
        include(position(box.high.*coordinate));
      }
    }
    if (low_ > high_) include(0);
    const double span = high_ > low_ ? high_ - low_ : std::max(1.0, std::abs(high_));
    const double rough = logarithmic_ ? std::max(1.0, span / 8) : span / 8;
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    step_ = decade * std::ranges::lower_bound(multiples, rough / decade - 1e-9)[0];
    low_ = step_ * std::floor(low_ / step_);
    high_ = std::max(low_ + step_, step_ * std::ceil(high_ / step_));
  }

  /// Not finite for a value that the axis cannot show.
  [[nodiscard]] double pixel(double value) const {
    return first_pixel_ + (last_pixel_ - first_pixel_) * (position(value) - low_) / (high_ - low_);
  }

  [[nodiscard]] std::vector<double> ticks() const {
    std::vector<double> values;
    for (long k = std::lround(low_ / step_); k <= std::lround(high_ / step_); ++k) {
      const double at = step_ * static_cast<double>(k);
      values.push_back(logarithmic_ ? std::pow(10, at) : at);
    }
    return values;
  }

  [[nodiscard]] std::string label(double tick) const {
    const bool plain = !logarithmic_ || (low_ >= -3 && high_ <= 4);
    return plain ? fmt::format("{:g}", tick) : fmt::format("1e{}", std::lround(std::log10(tick)));
  }

 private:
  static constexpr std::array multiples{1.0, 2.0, 5.0, 10.0};

  [[nodiscard]] double position(double value) const { return logarithmic_ ? std::log10(value) : value; }

  void include(double at) {
    if (!std::isfinite(at)) return;
    low_ = std::min(low_, at);
    high_ = std::max(high_, at);
  }

  bool logarithmic_;
  double first_pixel_;
  double last_pixel_;
  double low_ = std::numeric_limits<double>::infinity();
  double high_ = -std::numeric_limits<double>::infinity();
  double step_ = 1;
};

std::string svg_text(double x, double y, std::string_view text, std::string_view attributes) {
  return fmt::format("<text x='{:.1f}' y='{:.1f}' {}>{}</text>\n", x, y, attributes, escaped(text));
}

std::string svg_frame(const Plot& plot, const Ruler& across, const Ruler& up) {
  constexpr std::string_view centred = "text-anchor='middle'";
  std::string svg = svg_text(frame_left, 20, plot.title, "font-size='14' font-weight='600'");
  std::string lines;
  for (const double tick : across.ticks()) {
    lines += fmt::format("M{:.1f} {}V{}", across.pixel(tick), frame_top, frame_bottom);
    svg += svg_text(across.pixel(tick), frame_bottom + 17, across.label(tick), centred);
  }
  for (const double tick : up.ticks()) {
    lines += fmt::format("M{} {:.1f}H{}", frame_left, up.pixel(tick), frame_right);
    svg += svg_text(frame_left - 7, up.pixel(tick) + 4, up.label(tick), "text-anchor='end'");
  }
  return svg + fmt::format("<path d='{}' stroke='#ddd'/>\n", lines) +
         svg_text((frame_left + frame_right) / 2, frame_bottom + 37, plot.x.label, centred) +
         svg_text(-(frame_top + frame_bottom) / 2, 16, plot.y.label,
                  "text-anchor='middle' transform='rotate(-90)'");
}

std::string svg_series(const Series& series, std::string_view style, const Ruler& across, const Ruler& up) {
  std::string line;
  std::string markers;
  for (const Point& point : series.points) {
    const double x = across.pixel(point.x);
    const double y = up.pixel(point.y);
    if (!std::isfinite(x + y)) continue;
    line += fmt::format("{:.1f},{:.1f} ", x, y);
    if (series.guide || !series.markers) continue;
    markers +=
        fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='2.5'><title>{}: {:.4g}, {:.4g}</title></circle>", x,
                    y, escaped(series.name), point.x, point.y);
  }
  for (const Point& dot : series.dots) {
    markers += fmt::format(
        "<circle cx='{:.1f}' cy='{:.1f}' r='3.5' fill='#fff'><title>{}: {:.4g}, {:.4g}</title></circle>",
        across.pixel(dot.x), up.pixel(dot.y), escaped(series.name), dot.x, dot.y);
  }
  std::string area;  // One path, so that no seam shows between its boxes.
  for (const Box& box : series.boxes) {
    area += fmt::format("M{0:.1f} {1:.1f}H{2:.1f}V{3:.1f}H{0:.1f}z", across.pixel(box.low.x),
                        up.pixel(box.low.y), across.pixel(box.high.x), up.pixel(box.high.y));
  }
  if (!area.empty()) markers += fmt::format("<path d='{}' stroke='none' fill-opacity='.45'/>", area);
  return fmt::format("<g {}><polyline fill='none' points='{}'/>{}</g>\n", style, line, markers);
}

/// The labels of close marks go to opposite ends of their lines.
std::string svg_marks(std::vector<Mark> marks, const Ruler& across) {
  constexpr double label_width = 14;
  std::ranges::sort(marks, {}, &Mark::x);
  std::string svg;
  double before = 0;
  bool at_top = true;
  for (const Mark& mark : marks) {
    const double x = across.pixel(mark.x);
    at_top = x - std::exchange(before, x) > label_width || !at_top;
    svg += fmt::format("<path d='M{:.1f} {}V{}' stroke='#666' stroke-dasharray='4 3'/>", x, frame_top,
                       frame_bottom) +
           svg_text(
               at_top ? -frame_top - 4 : 4 - frame_bottom, x - 4, mark.label,
               fmt::format("text-anchor='{}' transform='rotate(-90)' fill='#555'", at_top ? "end" : "start"));
  }
  return svg;
}

}  // namespace

std::string to_svg(const Plot& plot) {
  const Ruler across(plot, plot.x.scale, &Point::x, frame_left, frame_right);
  const Ruler up(plot, plot.y.scale, &Point::y, frame_bottom, frame_top);
  const bool short_names =
      std::ranges::all_of(plot.series, [](const Series& s) { return s.name.size() <= 30; });

  std::string curves = svg_marks(plot.marks, across);
  std::string legend;
  Point entry{frame_left, legend_top};
  std::size_t colours = 0;
  for (std::size_t k = 0; k < plot.series.size(); ++k) {
    const Series& series = plot.series[k];
    const std::string style =
        series.guide
            ? fmt::format("stroke='#888' stroke-dasharray='{} 3'", 2 + 6 * ((k - colours) % 3))
            : fmt::format("stroke='{0}' fill='{0}' stroke-width='1.6'", palette[colours++ % palette.size()]);
    curves += svg_series(series, style, across, up);
    if (k > 0)
      entry = short_names && k % 2 == 1 ? Point{frame_left + 220, entry.y}
                                        : Point{frame_left, entry.y + legend_line};
    legend += fmt::format("<path d='M{} {}{}' {}/>", entry.x, entry.y - 4,
                          series.boxes.empty() ? "h24" : "m0 -5h24v10h-24z",
                          series.boxes.empty() ? style : style + " opacity='.45'") +
              svg_text(entry.x + 30, entry.y, series.name, "");
  }
  // An inner viewport clips the guides to the frame, with a margin for the markers on it.
  const std::string viewport =
      fmt::format("x='{0}' y='{1}' width='{2}' height='{3}' viewBox='{0} {1} {2} {3}'", frame_left - 4,
                  frame_top - 4, frame_right - frame_left + 8, frame_bottom - frame_top + 8);
  return fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {0} {1}' width='{0}' role='img' aria-label='{2}' "
      "font-family='sans-serif' font-size='12' fill='#222'>\n<rect width='100%' height='100%' fill='#fff'/>\n"
      "{3}<svg {4}>\n{5}</svg>\n{6}</svg>\n",
      plot_width, entry.y + 12, escaped(plot.title), svg_frame(plot, across, up), viewport, curves, legend);
}

}  // namespace wicker::tools::report
