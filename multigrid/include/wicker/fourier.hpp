// Local Fourier analysis: what a relaxation does to each frequency of the error on an infinite grid.
// Every function throws wicker::InputError for bad input.
#pragma once

#include <vector>

#include <wicker/error.hpp>

namespace wicker::fourier {

/// Omega-red-black Jacobi on sigma - sum c_i d_i^2 with unit mesh width, in any dimension
/// (bin Zubair, Oosterlee and Wienands 2006, section 5).
struct SmoothingProblem {
  std::vector<double> coefficients{};  ///< c_i = eps_i / h_i^2, one per axis.
  /// 1, 2 or 4, per axis or one for all. With 1 everywhere no coarser grid follows: every frequency counts.
  std::vector<int> coarsening{2};
  int order = 2;   ///< Of the stencil: 2 or 4.
  int sweeps = 1;  ///< Per cycle. Factors are per sweep.
  double sigma = 0;
};

struct OptimalSmoothing {
  double mu_1 = 0;  ///< The smoothing factor at omega = 1.
  double omega_opt = 0;
  double mu_opt = 0;
  double omega_ub = 0;  ///< 2 / (1 + sqrt(1 - mu_1)): near omega_opt for one sweep at order 2.
};

/// mu(omega): the worst factor by which a sweep shrinks the frequencies that the coarser grid cannot see.
[[nodiscard]] double smoothing_factor(const SmoothingProblem& problem, double omega);

/// Minimises mu(omega) over 0 < omega < 2.
[[nodiscard]] OptimalSmoothing optimal_smoothing(const SmoothingProblem& problem);

}  // namespace wicker::fourier
