#pragma once

#include <cmath>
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
  int first = 0;  ///< Its neighbours are first, ..., last - 1.
  int last = 0;
  double diagonal = 0;
  /// What the smoother divides by: the diagonal, unless that is negative, as at the ends of a polynomial
  /// axis.
  double pivot = 0;
  double importance = 1;
};

/// The operator identity I - sum_k coefficient_k d2/dx_k^2, in the form that the kernels read. It takes the
/// memory of its axes, not of its grid.
class Stencil {
 public:
  Stencil(std::span<const Axis> axes, bool transposed);

  /// Replaces the coefficient of an axis.
  void set_coefficient(int axis, double coefficient);
  /// Weights, one per unknown of an axis. Their product over the axes weighs the change that a sweep reports.
  void set_importance(int axis, std::span<const double> weights);

  /// Tabulates 1 / pivot along the middle line, for all lines that share its pivots: on uniform axes, nearly
  /// all.
  void tabulate_reciprocals();

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] int reach(int axis) const { return matrices_[axis].reach(); }
  /// Whether points of one colour are neighbours, so that a sweep cannot work in place.
  [[nodiscard]] bool couples_one_colour() const { return couples_one_colour_; }

  /// Axis 0's diagonal at an offset, laid out as a line.
  [[nodiscard]] const double* band(int offset) const {
    return bands_.data() + (offset + reach(0)) * layout_.line_length();
  }
  /// Axis 0's pivots, laid out as a line, with 1 in the padding.
  [[nodiscard]] const double* pivots() const { return band(reach(0) + 1); }
  [[nodiscard]] const double* importance() const { return band(reach(0) + 2); }
  /// For a line to whose pivots the identity and the other axes add `outer_pivot`; null if not tabulated. The
  /// margin absorbs the round-off in a uniform axis's nodes, and acts as an equally small change of omega.
  [[nodiscard]] const double* reciprocals(double outer_pivot) const {
    return std::abs(outer_pivot - tabulated_pivot_) < 1e-9 * tabulated_pivot_ ? band(reach(0) + 3) : nullptr;
  }

  /// A one-dimensional grid has one empty row on axis 1.
  [[nodiscard]] const OuterRow* rows(int axis) const { return rows_.data() + first_row_[axis]; }
  [[nodiscard]] const Neighbour* neighbours() const { return neighbours_.data(); }

  double identity = 0;

 private:
  [[nodiscard]] double* line_table(int offset) {
    return bands_.data() + (offset + reach(0)) * layout_.line_length();
  }

  Layout layout_;
  std::vector<BandMatrix> matrices_;  ///< d2/dx2 along each axis.
  bool couples_one_colour_ = false;
  Field bands_;
  double tabulated_pivot_ = 0;
  MultiIndex first_row_{};
  std::vector<OuterRow> rows_;
  std::vector<Neighbour> neighbours_;
};

/// The most neighbours that a point may have along the axes after the second.
inline constexpr int max_far_neighbours = 128;

}  // namespace wicker::multigrid
