#pragma once

#include <array>
#include <span>
#include <vector>

#include "pde/grid.hpp"
#include "pde/time_grid.hpp"

namespace wicker::pde {

/// The operator of one time step, in the units of a grid's nodes.
///
/// On the nodes of a spreading axis, heat flow only damps each Hermite polynomial: degree m by the m-th power
/// of the ratio of the standard deviations at the step's ends (Mehler's formula). Such an axis gets the
/// matrix with which the implicit step does exactly that.
class Diffusion {
 public:
  Diffusion(const Problem& problem, const Grid& grid, bool adjoint);

  /// Whether the operator ever differs from that of the grid's axes.
  [[nodiscard]] bool varies() const { return varies_; }
  void set_step(const TimeStep& step);

  /// Of the second derivatives along the axes that do not spread.
  [[nodiscard]] std::span<const double> coefficients() const { return coefficients_; }
  /// The term of a spreading axis. It lasts until the next call.
  [[nodiscard]] const multigrid::BandMatrix& spreading_term(int axis);
  /// What the step leaves of a slope along a spreading axis.
  [[nodiscard]] double slope_decay(int axis) const;

  [[nodiscard]] bool has_cross_terms() const { return has_cross_terms_; }
  /// Per unit of time, row by row. Only the entries off the diagonal have meaning.
  [[nodiscard]] std::span<const double> covariance() const { return covariance_; }

 private:
  /// The eigenvalue, times the step's length, that damps by a factor.
  [[nodiscard]] double exponent(double factor) const;

  const Problem& problem_;
  const Grid& grid_;
  bool adjoint_;
  TimeStep step_;
  bool varies_ = false;
  bool has_cross_terms_ = false;
  std::array<double, multigrid::max_axes> coefficients_{};
  std::array<double, multigrid::max_axes> ratios_{};  ///< Of the standard deviations.
  std::vector<double> covariance_;
  std::vector<double> later_;
  std::vector<multigrid::BandMatrix> terms_;
};

}  // namespace wicker::pde
