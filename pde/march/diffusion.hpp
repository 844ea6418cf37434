#pragma once

#include <array>
#include <span>
#include <vector>

#include "pde/march/time_steps.hpp"

namespace wicker::pde {

/// The operator of one time step, in the units of a grid's nodes.
///
/// On the nodes of a spreading axis, heat flow only damps each Hermite polynomial: degree m by the m-th power
/// of the ratio of the standard deviations at the step's ends (Mehler's formula). Such an axis gets the
/// matrix with which the implicit step does exactly that.
class Diffusion {
 public:
  Diffusion(const Problem& problem, const Grid& grid, bool adjoint);

  void set_step(const TimeStep& step);

  /// Of the second derivatives along the axes that do not spread.
  [[nodiscard]] std::span<const double> coefficients() const { return coefficients_; }
  /// The term of a spreading axis. It lasts until the next call.
  [[nodiscard]] const multigrid::BandMatrix& spreading_term(int axis);
  /// What the step leaves of a slope along a spreading axis.
  [[nodiscard]] double slope_decay(int axis) const;

  /// What turns a derivative by the nodes of an axis into one by x.
  [[nodiscard]] double per_x(int axis) const { return per_x_[axis]; }
  [[nodiscard]] bool has_cross_terms() const { return has_cross_terms_; }
  /// Per unit of time, row by row. Only the entries off the diagonal have meaning.
  [[nodiscard]] std::span<const double> covariance() const { return covariance_; }

 private:
  void set_period(const Period& period);
  void set_cross_terms();
  /// Of an axis, at a time in the period.
  [[nodiscard]] double variance(int axis, double time) const;
  /// The eigenvalue, times the step's length, that damps by a factor.
  [[nodiscard]] double exponent(double factor) const;

  const Problem& problem_;
  const Grid& grid_;
  bool adjoint_;
  TimeStep step_;
  bool has_cross_terms_ = false;
  std::array<double, multigrid::max_axes> coefficients_{};
  std::array<double, multigrid::max_axes> ratios_{};  ///< Of the standard deviations.
  std::array<double, multigrid::max_axes> per_x_{};
  std::vector<double> earlier_;  ///< The covariance at the ends of the period.
  std::vector<double> later_;
  std::vector<double> covariance_;
  std::vector<multigrid::BandMatrix> terms_;
};

}  // namespace wicker::pde
