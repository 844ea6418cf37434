#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include <wicker/multigrid.hpp>

#include "multigrid/solver/checks.hpp"
#include "multigrid/solver/full_multigrid.hpp"
#include "multigrid/solver/solver.hpp"

namespace wicker::multigrid {
namespace {

/// Watches the residuals, and says when and why to stop.
class Referee {
 public:
  Referee(const SolverOptions& options, Solver& solver, double reference)
      : options_(options), solver_(solver), reference_(reference) {}

  std::optional<SolverStatus> judge(double residual) {
    ++cycles_;
    if (residual <= options_.tolerance) return SolverStatus::converged;
    if (!std::isfinite(residual) || (residual > 1e6 * least_ && !at_floor(residual)))
      return SolverStatus::diverged;
    if (residual < 0.9999 * least_) {
      least_ = residual;
      last_gain_ = cycles_;
    }
    const int idle = cycles_ - last_gain_;
    if (options_.tolerance > 0 && idle >= 2 && at_floor(residual)) return SolverStatus::round_off;
    if (options_.tolerance > 0 && idle >= patience()) return SolverStatus::diverged;
    if (cycles_ == options_.max_cycles) return SolverStatus::cycle_limit;
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool at_floor(double residual) const {
    return residual * reference_ <= 16 * solver_.round_off_floor();
  }

  /// The residual may rise while the error falls: for as long as a sweep takes to cross the grid if there is
  /// no coarser one, or an obstacle's edge to find its place.
  [[nodiscard]] int patience() const {
    const bool slow = options_.coarsening == Coarsening::none ||
                      solver_.hierarchy().finest().constraint == Constraint::obstacle;
    return 20 + (slow ? 4 * std::ranges::max(solver_.mesh().layout().sizes) : 0);
  }

  const SolverOptions& options_;
  Solver& solver_;
  double reference_;
  double least_ = INFINITY;
  int cycles_ = 0;
  int last_gain_ = 0;
};

/// Eq. 4.6 of the paper: the sum of (gamma / tau)^k, for ever if that converges and otherwise over the
/// levels.
double estimated_work(std::span<const Level> levels) {
  double ratio = 0;
  for (const Level& level : levels.first(levels.size() - 1)) {
    ratio = std::max(ratio, static_cast<double>(level.cycle_index) / level.plan.shrinkage());
  }
  return ratio < 1 ? 1 / (1 - ratio) : static_cast<double>(levels.size());
}

void report_levels(Solver& solver, Solution& solution) {
  const std::span<const Level> levels = solver.hierarchy().levels();
  double visited = 0;
  for (const Level& level : levels) {
    LevelReport& report = solution.levels.emplace_back();
    report.cells.resize(level.plan.axes.size());
    for (std::size_t k = 0; k < report.cells.size(); ++k) {
      report.cells[solver.mesh().user_axes()[k]] = level.plan.axes[k].cells();
    }
    report.unknowns = level.layout().unknowns();
    report.omega = level.omega;
    visited += static_cast<double>(level.visits) * static_cast<double>(report.unknowns);
  }
  const double on_finest =
      static_cast<double>(levels[0].visits) * static_cast<double>(solution.levels[0].unknowns);
  solution.work_counted = visited > 0 ? visited / on_finest : 0;
  solution.work_estimate = estimated_work(levels);
}

/// A residual whose squares vanish would pass for 0, and u = 0 for the solution.
void refuse_underflow(const Level& finest, double norm) {
  if (norm > 1e-120 || finest.constraint == Constraint::obstacle) return;
  const double* rhs = finest.rhs.data();
  if (std::all_of(rhs, rhs + finest.rhs.size(), [](double value) { return value == 0; })) return;
  throw InputError("source", "and the boundary data are too small to square; scale the problem");
}

/// Runs the cycle that follows `done` others, and returns the residual's norm.
double run_cycle(const BoundaryValueProblem& problem, const SolverOptions& options, Solver& solver,
                 int done) {
  if (options.full_multigrid && done == 0) return run_full_multigrid(problem, options, solver);
  Hierarchy& hierarchy = solver.hierarchy();
  if (options.cycle != Cycle::automatic) return hierarchy.cycle(Measure::residual);
  if (done == (options.full_multigrid ? 1 : 0))
    hierarchy.start_chain(!options.full_multigrid && !options.initial_guess && !problem.obstacle);
  return hierarchy.chained_cycle();
}

void iterate(const BoundaryValueProblem& problem, const SolverOptions& options, Solver& solver,
             Solution& solution) {
  Hierarchy& hierarchy = solver.hierarchy();
  double reference = problem.obstacle ? hierarchy.smooth(0, Measure::residual) : solver.rhs_norm();
  refuse_underflow(hierarchy.finest(), reference);
  double start = reference;
  if (options.initial_guess) {
    solver.mesh().load(*options.initial_guess, "initial_guess", -largest_magnitude, solver.u(),
                       solver.threads());
    solver.lift_onto_obstacle();
    start = hierarchy.smooth(0, Measure::residual);
    if (reference == 0) reference = start;
  }
  solution.residuals.push_back(start > 0 ? start / reference : 0);
  std::optional<SolverStatus> status;
  if (solution.residuals[0] <= options.tolerance) status = SolverStatus::converged;
  for (Referee referee(options, solver, reference); !status;
       status = referee.judge(solution.residuals.back())) {
    solution.residuals.push_back(run_cycle(problem, options, solver, solution.cycles()) / reference);
  }
  solution.status = *status;
}

}  // namespace

Solution solve(const BoundaryValueProblem& problem, const SolverOptions& options) {
  check_problem(problem);
  check_options(problem, options);
  Solution solution;
  std::optional<Solver> solver(std::in_place, problem, options);
  iterate(problem, options, *solver, solution);
  report_levels(*solver, solution);
  solution.source_shift = solver->source_shift();

  // The hierarchy goes before the result is allocated.
  const Mesh mesh = solver->mesh();
  const int threads = solver->threads();
  Field u = std::move(solver->u());
  solver.reset();
  if (is_singular(problem)) mesh.add_constant(-mesh.mean(u), u);
  solution.values = mesh.unload(u, threads);
  return solution;
}

std::vector<double> sample(const BoundaryValueProblem& problem, const GridFunction& function) {
  check_problem(problem);
  const Mesh mesh(problem.axes, problem.order);
  Field field(mesh.layout().doubles());
  mesh.load(function, "function", -std::numeric_limits<double>::infinity(), field);
  return mesh.unload(field);
}

}  // namespace wicker::multigrid
