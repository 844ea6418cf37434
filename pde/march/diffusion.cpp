#include "pde/march/diffusion.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pde {

Diffusion::Diffusion(const Problem& problem, const Grid& grid, bool adjoint)
    : problem_(problem),
      grid_(grid),
      adjoint_(adjoint),
      varies_(problem.covariance || grid.has_spreading_axis),
      covariance_(grid.axes.size() * grid.axes.size()),
      later_(covariance_) {
  for (int k = 0; k < grid.layout.axes; ++k) {
    coefficients_[k] = grid.axes[k].coefficient;
    const int size = grid.spreads(k) ? grid.layout.sizes[k] : 1;
    terms_.emplace_back(size, size - 1);
  }
}

// Only the mean along a spreading axis reaches the origin, and every step conserves it. So before the first
// chance to stop the lines need not be coupled at all, unless cross terms act on them.
void Diffusion::set_step(const TimeStep& step) {
  step_ = step;
  const int axes = grid_.layout.axes;
  problem_.covariance_at(grid_.active, step.from, later_);
  problem_.covariance_at(grid_.active, step.to, covariance_);
  const bool can_stop = step.from > problem_.schedule.first_stop();
  std::array<double, multigrid::max_axes> scales{};
  for (int k = 0; k < axes; ++k) {
    const double early = std::max(covariance_[k * axes + k], 0.0);
    const double late = std::max(later_[k * axes + k], early);
    scales[k] = ratios_[k] = 1;
    if (!grid_.spreads(k)) {
      if (problem_.covariance) coefficients_[k] = (late - early) / (2 * step.length());
    } else if (late > 1e-14 && (can_stop || problem_.covariance)) {
      // Where the variance starts, the nodes meet. The adjoint keeps them apart, which changes no mean, so
      // that it can start from a slope.
      const bool may_meet = can_stop && !(adjoint_ && early <= 1e-14);
      ratios_[k] = std::max(std::sqrt(early / late), may_meet ? 0.0 : 0.5);
      scales[k] = 1 / (std::sqrt(late) * std::lerp(1, slope_decay(k), step.theta));
    }
  }
  has_cross_terms_ = false;
  for (int k = 0; k < axes && problem_.covariance; ++k) {
    for (int l = k + 1; l < axes; ++l) {
      double& entry = covariance_[k * axes + l];
      const double rise = later_[k * axes + l] - entry;
      has_cross_terms_ = has_cross_terms_ || std::abs(rise) > 1e-12;
      entry = rise * scales[k] * scales[l] / step.length();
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
