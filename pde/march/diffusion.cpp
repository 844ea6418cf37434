#include "pde/march/diffusion.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pde {

Diffusion::Diffusion(const Problem& problem, const Grid& grid, bool adjoint)
    : problem_(problem),
      grid_(grid),
      adjoint_(adjoint),
      earlier_(grid.axes.size() * grid.axes.size()),
      later_(earlier_),
      covariance_(earlier_) {
  for (int k = 0; k < grid.layout.axes; ++k) {
    coefficients_[k] = grid.axes[k].coefficient;
    const int size = grid.spreads(k) ? grid.layout.sizes[k] : 1;
    terms_.emplace_back(size, size - 1);
  }
}

void Diffusion::set_period(const Period& period) {
  problem_.covariance_at(grid_.active, period.to, earlier_);
  problem_.covariance_at(grid_.active, period.from, later_);
  const int axes = grid_.layout.axes;
  for (int k = 0; k < axes; ++k) {
    if (grid_.spreads(k)) continue;
    const double unit = problem_.variance_at(grid_.active[k], period.zoom_time);
    const double rise = std::max(later_[k * axes + k] - earlier_[k * axes + k], 0.0);
    // A hierarchy tells an axis's mesh width from its coefficient, which therefore may not vanish.
    coefficients_[k] = std::max(rise / (2 * (period.from - period.to) * unit), 1e-30);
    per_x_[k] = 1 / std::sqrt(unit);
  }
}

double Diffusion::variance(int axis, double time) const {
  const Period& period = *step_.period;
  const int at = axis * (grid_.layout.axes + 1);
  return std::max(std::lerp(earlier_[at], later_[at], (time - period.to) / (period.from - period.to)), 0.0);
}

// Only the mean along a spreading axis reaches the origin, and every step conserves it. So before the first
// event the lines need not be coupled at all, unless further terms act on them.
void Diffusion::set_step(const TimeStep& step) {
  const Period& period = *step.period;
  if (step.period != step_.period) set_period(period);
  step_ = step;
  const bool lines_differ = period.to > 0 || period.has_obstacle || period.has_wall || problem_.drifts;
  for (int k = 0; k < grid_.layout.axes; ++k) {
    if (!grid_.spreads(k)) continue;
    const double early = variance(k, step.to);
    const double late = std::max(variance(k, step.from), early);
    ratios_[k] = per_x_[k] = 1;
    if (late <= 1e-14 || !(lines_differ || problem_.turns)) continue;
    // Where the variance starts, the nodes meet. The adjoint keeps them apart, which changes no mean, so
    // that it can start from a slope.
    const bool may_meet = lines_differ && !(adjoint_ && early <= 1e-14);
    ratios_[k] = std::max(std::sqrt(early / late), may_meet ? 0.0 : 0.5);
    per_x_[k] = 1 / (std::sqrt(late) * std::lerp(1, slope_decay(k), step.theta));
  }
  if (problem_.turns) set_cross_terms();
}

void Diffusion::set_cross_terms() {
  const int axes = grid_.layout.axes;
  has_cross_terms_ = false;
  for (int k = 0; k < axes; ++k) {
    for (int l = k + 1; l < axes; ++l) {
      const double rise = later_[k * axes + l] - earlier_[k * axes + l];
      has_cross_terms_ = has_cross_terms_ || std::abs(rise) > 1e-12;
      covariance_[k * axes + l] = rise * per_x_[k] * per_x_[l] / (step_.period->from - step_.period->to);
    }
  }
}

// Implicit Euler would need an infinite one to damp completely; it is held to twice the most that
// Crank-Nicolson needs.
double Diffusion::exponent(double factor) const {
  return (1 - factor) / std::max(std::lerp(1, factor, step_.theta), (1 - factor) / 4);
}

double Diffusion::slope_decay(int axis) const {
  const double z = exponent(ratios_[axis]);
  return (1 - (1 - step_.theta) * z) / (1 + step_.theta * z);
}

const multigrid::BandMatrix& Diffusion::spreading_term(int axis) {
  multigrid::BandMatrix& term = terms_[axis];
  const int size = term.size();
  const std::span<const double> modes = hermite_modes(size - 1);
  const std::vector<double>& masses = grid_.masses[axis];
  for (int i = 0; i < size; ++i) std::fill_n(&term(i, -i), size, 0.0);
  double factor = 1;
  for (int degree = 1; degree < size && ratios_[axis] < 1; ++degree) {
    factor *= ratios_[axis];
    const double rate = exponent(factor) / step_.length();
    const double* mode = &modes[static_cast<std::size_t>(degree) * size];
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) term(i, j - i) -= rate * mode[i] * mode[j] * masses[adjoint_ ? i : j];
    }
  }
  return term;
}

}  // namespace wicker::pde
