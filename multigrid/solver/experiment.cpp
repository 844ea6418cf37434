#include "multigrid/solver/experiment.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include <wicker/fourier.hpp>

#include "multigrid/solver/checks.hpp"
#include "multigrid/solver/model_problem.hpp"
#include "multigrid/solver/solver.hpp"

namespace wicker::multigrid {
namespace {

SolverOptions options_of(const Experiment& experiment) {
  return {.cycle = experiment.cycle,
          .coarsening = experiment.coarsening,
          .coarse_order = experiment.coarse_order,
          .threads = experiment.threads};
}

double largest_defect(Hierarchy& hierarchy) {
  hierarchy.residual_norm();
  const Field& defect = hierarchy.finest().scratch;
  double largest = 0;
  for (std::ptrdiff_t i = 0; i < defect.size(); ++i) largest = std::max(largest, std::abs(defect[i]));
  return largest;
}

/// Copies u into `previous`, and returns the largest change.
double advance_to(const Field& u, Field& previous) {
  double largest = 0;
  for (std::ptrdiff_t i = 0; i < u.size(); ++i) {
    largest = std::max(largest, std::abs(u[i] - previous[i]));
    previous[i] = u[i];
  }
  return largest;
}

}  // namespace

std::vector<double> omega_by_rule(const Experiment& experiment) {
  if (experiment.omega == OmegaRule::table) return {};
  if (experiment.omega == OmegaRule::one) return {1};
  const Mesh mesh(unit_box(experiment.cells), experiment.order);
  std::vector<double> omega;
  for (const PlannedLevel& level : plan_levels(mesh.axes(), 0, coarsening_options(options_of(experiment)))) {
    if (std::ranges::max(level.factors) == 1) break;
    fourier::SmoothingProblem analysis{.coarsening = {}, .order = experiment.order, .sweeps = 2};
    for (std::size_t k = 0; k < level.axes.size(); ++k) {
      analysis.coefficients.push_back(
          std::pow(level.axes[k].cells(), experiment.omega == OmegaRule::paper ? 1 : 2));
      analysis.coarsening.push_back(level.factors[k]);
    }
    omega.push_back(fourier::optimal_smoothing(analysis).omega_opt);
  }
  return omega;
}

ExperimentResult run_experiment(const Experiment& experiment) {
  constexpr int most_iterations = 200;
  const BoundaryValueProblem problem = model_problem(unit_box(experiment.cells), experiment.order);
  check_problem(problem);
  SolverOptions options = options_of(experiment);
  options.omega = omega_by_rule(experiment);
  check_options(problem, options);
  Solver solver(problem, options);
  Hierarchy& hierarchy = solver.hierarchy();
  Field previous(solver.u().size());
  ExperimentResult result{
      .finest_omega = hierarchy.finest().omega, .defects = {largest_defect(hierarchy)}, .seconds = {0}};
  for (; !result.converged && result.iterations < most_iterations; ++result.iterations) {
    const auto start = std::chrono::steady_clock::now();
    hierarchy.cycle(Measure::nothing);
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    result.seconds.push_back(result.seconds.back() + spent.count());
    const double defect = largest_defect(hierarchy);
    result.q = defect / result.defects.back();
    result.defects.push_back(defect);
    result.converged = advance_to(solver.u(), previous) <= 1e-6;
  }
  return result;
}

}  // namespace wicker::multigrid
