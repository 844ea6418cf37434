#include "pde/events/zoom.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wicker::pde {
namespace {

/// An odd number, about the nearest node, so that the interpolant is one polynomial around the origin.
constexpr int interpolation_points = 7;

struct Entry {
  int to;
  int from;
  double weight;
};

/// Lagrange's interpolation from the nodes to ratio x the nodes, or its transpose, in the order of `to`.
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
  if (transposed) std::ranges::stable_sort(entries, {}, &Entry::to);
  return entries;
}

void apply_along(Stage& stage, int axis, std::span<const Entry> entries, const Field& in, Field& out) {
  const multigrid::Layout& layout = stage.grid.layout;
  const std::ptrdiff_t length = layout.line_length();
  multigrid::for_lines(layout, stage.threads, [&](multigrid::LineRange lines, int /*thread*/) {
    multigrid::MultiIndex index = layout.line_index(lines.first);
    for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, layout.next_line(index)) {
      const double* from = in.data() + line * length;
      double* to = out.data() + line * length;
      std::fill_n(to, length, 0);
      if (axis == 0) {
        for (const Entry& entry : entries)
          to[layout.slot(entry.to)] += entry.weight * from[layout.slot(entry.from)];
        continue;
      }
      auto entry = std::ranges::lower_bound(entries, index[axis], {}, &Entry::to);
      for (; entry != entries.end() && entry->to == index[axis]; ++entry) {
        const double* source = from + (entry->from - entry->to) * layout.strides[axis];
        stage.kernels.multiply({to, to, entry->weight, source}, {0, length});
      }
    }
  });
}

void zoom(Stage& stage, const Period& later, const Period& earlier, bool transposed, Fields& fields) {
  const Grid& grid = stage.grid;
  for (int k = 0; k < grid.layout.axes && earlier.zoom_time != later.zoom_time; ++k) {
    if (grid.spreads(k)) continue;
    const double ratio = std::sqrt(stage.problem.variance_at(grid.active[k], earlier.zoom_time) /
                                   stage.problem.variance_at(grid.active[k], later.zoom_time));
    const std::vector<Entry> entries = interpolation(grid.axes[k].positions(), ratio, transposed);
    for (Field& field : fields) {
      if (is_zero(field)) continue;
      Field moved = stage.take();
      apply_along(stage, k, entries, field, moved);
      stage.give_back(std::exchange(field, std::move(moved)));
    }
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
