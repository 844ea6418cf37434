#pragma once

#include <array>
#include <span>
#include <vector>

#include "multigrid/grid/axis.hpp"
#include "multigrid/grid/field.hpp"
#include "multigrid/grid/layout.hpp"

namespace wicker::multigrid {

/// The longest stencil along axis 0, in points to either side.
inline constexpr int max_line_reach = 2;

/// A neighbour along an axis other than the first.
struct Neighbour {
  std::ptrdiff_t offset = 0;  ///< In doubles.
  double weight = 0;
  int other_colour = 0;  ///< 1 at an odd distance.
};

/// One row of an axis other than the first.
struct OuterRow {
  /// On axis 1, the neighbours at -1, 1, -2 and 2, as far as axis 0 reaches, so that a kernel needs no loop
  /// for them. One that is missing has weight 0, and lies on a point of the same colour.
  std::array<Neighbour, std::size_t{2} * max_line_reach> near{};
  int first = 0;  ///< Its other neighbours are first, ..., last - 1.
  int last = 0;
  double diagonal = 0;
  /// What the smoother divides by: the diagonal, unless that is negative, as at the ends of a polynomial
  /// axis.
  double pivot = 0;
  double importance = 1;
};

/// Where the coefficients of axis 0 lie. Those of max_lanes slots are together, so that a kernel finds all
/// that it needs at fixed distances from one pointer.
struct LineTable {
  int reach;

  [[nodiscard]] constexpr std::ptrdiff_t doubles(std::ptrdiff_t slots) const {
    return slots * (2 * reach + 4);
  }
  [[nodiscard]] constexpr std::ptrdiff_t start(std::ptrdiff_t slot) const {
    return doubles(slot & -max_lanes) + (slot & (max_lanes - 1));
  }
  [[nodiscard]] constexpr std::ptrdiff_t band(int offset, std::ptrdiff_t slot) const {
    return start(slot) + std::ptrdiff_t{max_lanes} * (reach + offset);
  }
  /// Pivots are 1 in the padding.
  [[nodiscard]] constexpr std::ptrdiff_t pivot(std::ptrdiff_t slot) const { return band(reach + 1, slot); }
  [[nodiscard]] constexpr std::ptrdiff_t importance(std::ptrdiff_t slot) const {
    return band(reach + 2, slot);
  }
  [[nodiscard]] constexpr std::ptrdiff_t reciprocal(std::ptrdiff_t slot) const {
    return band(reach + 3, slot);
  }
};

/// The operator identity I - sum_k coefficient_k d2/dx_k^2, in the form that the kernels read. It takes the
/// memory of its axes, not of its grid.
class Stencil {
 public:
  Stencil(std::span<const Axis> axes, bool transposed);

  /// Replaces the coefficient of an axis.
  void set_coefficient(int axis, double coefficient) { set_term(axis, coefficient, matrices_[axis]); }
  /// Replaces an axis's term by -coefficient x matrix, which has the shape of its second derivative.
  void set_term(int axis, double coefficient, const BandMatrix& matrix);
  /// Weights, one per unknown of an axis. Their product over the axes weighs the change that a sweep reports.
  void set_importance(int axis, std::span<const double> weights);

  /// Tabulates 1 / pivot along the middle line, for all lines that share its pivots: on uniform axes, nearly
  /// all. Also finds where the line table repeats itself.
  void tabulate_reciprocals();

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] int reach(int axis) const { return matrices_[axis].reach(); }
  /// Whether points of one colour are neighbours, so that a sweep cannot work in place.
  [[nodiscard]] bool couples_one_colour() const { return couples_one_colour_; }

  /// Axis 0's coefficients, in the order of LineTable.
  [[nodiscard]] const double* line_table() const { return table_.data(); }
  /// In both halves of a line, the table has the period max_lanes from slot max_lanes up to this one.
  [[nodiscard]] std::ptrdiff_t end_of_repeats() const { return end_of_repeats_; }
  /// Axis 0's entry at an offset from the diagonal, for the unknown in a slot.
  [[nodiscard]] double band(int offset, std::ptrdiff_t slot) const {
    return table_[LineTable{reach(0)}.band(offset, slot)];
  }
  /// What the identity and the other axes add to the pivots of the lines for which reciprocals are tabulated.
  [[nodiscard]] double tabulated_pivot() const { return tabulated_pivot_; }

  /// A one-dimensional grid has one empty row on axis 1.
  [[nodiscard]] const OuterRow* rows(int axis) const { return rows_.data() + first_row_[axis]; }
  [[nodiscard]] const Neighbour* neighbours() const { return neighbours_.data(); }

  double identity = 0;

 private:
  Layout layout_;
  std::vector<BandMatrix> matrices_;  ///< d2/dx2 along each axis.
  bool couples_one_colour_ = false;
  Field table_;
  double tabulated_pivot_ = 0;
  std::ptrdiff_t end_of_repeats_ = 0;
  MultiIndex first_row_{};
  std::vector<OuterRow> rows_;
  std::vector<Neighbour> neighbours_;
};

/// The most neighbours that a point may have along the axes after the second.
inline constexpr int max_far_neighbours = 128;

}  // namespace wicker::multigrid
