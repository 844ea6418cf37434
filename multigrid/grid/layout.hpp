#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "multigrid/grid/axis.hpp"

namespace wicker::multigrid {

inline constexpr int max_axes = 12;
/// Doubles in the widest vector that a kernel uses.
inline constexpr int max_lanes = 8;

using MultiIndex = std::array<int, max_axes>;

/// Where the unknowns of a grid lie in memory. A line runs along axis 0, and holds its even unknowns and then
/// its odd ones, each half padded with zeros to whole vectors. One colour of a line is then contiguous, and
/// so are the points that a coarser grid keeps. Lines follow each other with axis 1 running fastest.
struct Layout {
  Layout() = default;
  explicit Layout(std::span<const int> unknowns_per_axis);
  explicit Layout(std::span<const Axis> grid);

  int axes = 0;
  MultiIndex sizes{};        ///< Unknowns per axis; 1 past the last axis.
  std::ptrdiff_t half = 0;   ///< Doubles in half a line.
  std::ptrdiff_t lines = 0;  ///< Lines in the grid.
  /// Doubles between neighbours along each axis but the first.
  std::array<std::ptrdiff_t, max_axes> strides{};

  [[nodiscard]] std::ptrdiff_t line_length() const { return 2 * half; }
  [[nodiscard]] std::ptrdiff_t doubles() const { return lines * line_length(); }
  [[nodiscard]] std::ptrdiff_t unknowns() const { return lines * sizes[0]; }
  /// A slab is a slice across the last axis.
  [[nodiscard]] int slabs() const { return axes > 1 ? sizes[axes - 1] : 1; }

  /// The place within a line of unknown i along axis 0.
  [[nodiscard]] std::ptrdiff_t slot(int i) const { return (i & 1) * half + (i >> 1); }
  [[nodiscard]] std::ptrdiff_t offset(const MultiIndex& index) const;
  /// The index of the first unknown of a line.
  [[nodiscard]] MultiIndex line_index(std::ptrdiff_t line) const;
  /// Steps an index to the next line, and returns the highest axis that moved.
  int next_line(MultiIndex& index) const {
    int axis = 1;
    for (; axis < axes && ++index[axis] == sizes[axis]; ++axis) index[axis] = 0;
    return axis;
  }
};

/// The lines first, ..., last - 1.
struct LineRange {
  std::ptrdiff_t first = 0;
  std::ptrdiff_t last = 0;
};

/// Calls visit(index, offset) for every unknown, with axis 0 running fastest.
template <class Visit>
void for_each_unknown(const Layout& layout, Visit visit) {
  MultiIndex index{};
  for (std::ptrdiff_t line = 0; line < layout.lines; ++line, layout.next_line(index)) {
    for (index[0] = 0; index[0] < layout.sizes[0]; ++index[0]) {
      visit(index, line * layout.line_length() + layout.slot(index[0]));
    }
  }
}

}  // namespace wicker::multigrid
