#include "pde/events/zoom.hpp"

#include <algorithm>
#include <cmath>

#include "pde/events/axis_map.hpp"

namespace wicker::pde {
namespace {

/// An odd number, about the nearest node, so that the interpolant is one polynomial around the origin.
constexpr int interpolation_points = 7;

using Entry = AxisMap::Entry;

/// Lagrange's interpolation from the nodes to ratio x the nodes, or its transpose.
std::vector<Entry> interpolation(std::span<const double> nodes, double ratio, bool transposed) {
  const int size = static_cast<int>(nodes.size());
  const int points = std::min(interpolation_points, size);
  std::vector<Entry> entries;
  entries.reserve(nodes.size() * points);
  for (int to = 0, nearest = 0; to < size; ++to) {
    const double x = ratio * nodes[to];
    while (nearest + 1 < size && nodes[nearest] + nodes[nearest + 1] < 2 * x) ++nearest;
    const int first = std::clamp(nearest - points / 2, 0, size - points);
    for (int from = first; from < first + points; ++from) {
      double above = 1;
      double below = 1;
      for (int other = first; other < first + points; ++other) {
        above *= other == from ? 1 : x - nodes[other];
        below *= other == from ? 1 : nodes[from] - nodes[other];
      }
      entries.push_back({transposed ? from : to, transposed ? to : from, above / below});
    }
  }
  return entries;
}

void zoom(Stage& stage, const Period& later, const Period& earlier, bool transposed, Fields& fields) {
  const Grid& grid = stage.grid;
  for (int k = 0; k < grid.layout.axes && earlier.zoom_time != later.zoom_time; ++k) {
    if (grid.spreads(k)) continue;
    const double ratio = std::sqrt(stage.problem.variance_at(grid.active[k], earlier.zoom_time) /
                                   stage.problem.variance_at(grid.active[k], later.zoom_time));
    const std::span<const double> nodes = grid.axes[k].positions();
    const AxisMap map(grid.layout.sizes[k], interpolation(nodes, ratio, transposed));
    for (Field& field : fields) map.apply(stage, k, field);
  }
}

}  // namespace

void zoom_in(Stage& stage, const Period& later, const Period& earlier, Fields& values) {
  zoom(stage, later, earlier, false, values);
}

void zoom_out(Stage& stage, const Period& later, const Period& earlier, Fields& masses) {
  zoom(stage, later, earlier, true, masses);
}

}  // namespace wicker::pde
