// The experiment of bin Zubair, Oosterlee and Wienands (2006), section 6: V(1,1) or W(1,1) cycles on the
// model problem, from u = 0 until no value changes by more than 1e-6.
#pragma once

#include <vector>

#include <wicker/multigrid.hpp>

namespace wicker::multigrid {

enum class OmegaRule {
  one,
  paper,      ///< Fourier analysis of each level with coefficients proportional to N, as the paper did.
  true_grid,  ///< The same with N^2, as the operator has.
  table,      ///< The solver's default.
};

struct Experiment {
  std::vector<int> cells;
  int order = 2;
  int coarse_order = 2;  ///< 4 for C44; 2 for C22 and C24.
  Coarsening coarsening = Coarsening::doubling;
  Cycle cycle = Cycle::v;
  OmegaRule omega = OmegaRule::paper;
  int threads = 0;
};

struct ExperimentResult {
  double q = 0;  ///< The last defect over the one before.
  int iterations = 0;
  bool converged = false;
  double finest_omega = 0;
  std::vector<double> defects;  ///< Maximum norms: of the start, then after each cycle.
  std::vector<double> seconds;  ///< Spent in cycles up to each of the defects.
};

[[nodiscard]] ExperimentResult run_experiment(const Experiment& experiment);

/// The relaxation parameters that a rule gives the experiment's levels, in the form of SolverOptions::omega.
[[nodiscard]] std::vector<double> omega_by_rule(const Experiment& experiment);

}  // namespace wicker::multigrid
