#include "multigrid/solver/solver.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "multigrid/cycle/parallel.hpp"
#include "multigrid/solver/automatic_cycle.hpp"
#include "multigrid/solver/checks.hpp"
#include "multigrid/solver/right_hand_side.hpp"
#include "multigrid/variants/general_transfer.hpp"
#include "multigrid/variants/smoothers.hpp"

namespace wicker::multigrid {
namespace {

HierarchyOptions hierarchy_options(const BoundaryValueProblem& problem, const SolverOptions& options,
                                   int threads) {
  return {.coarsening = coarsening_options(options),
          .cycle_index = options.cycle == Cycle::w ? 2 : 1,
          .pre_sweeps = options.pre_sweeps,
          .post_sweeps = options.post_sweeps,
          .constrained = problem.obstacle.has_value(),
          .threads = threads};
}

/// Gauss-Seidel depends on the order of the axes, so only red-black may change it.
std::vector<int> stored_order(const BoundaryValueProblem& problem, const SolverOptions& options) {
  return options.smoother == Smoother::red_black ? fastest_axis_order(problem.axes) : std::vector<int>{};
}

/// Whether the vector kernels can move values from a level to the next.
bool has_tuned_transfer(const PlannedLevel& level, const SolverOptions& options) {
  for (std::size_t k = 0; k < level.axes.size(); ++k) {
    const Axis& axis = level.axes[k];
    if (level.factors[k] == 1) continue;
    if (axis.mirrored[0] || axis.mirrored[1] || !axis.can_coarsen(level.factors[k])) return false;
  }
  return options.restriction == Restriction::full_weighting && options.interpolation == Interpolation::linear;
}

double norm_of(const Field& field, const Layout& layout, int threads) {
  return std::sqrt(sum_over_lines(layout, threads, [&](LineRange lines, int /*thread*/) {
    std::array<double, max_lanes> sums{};  // Apart, so that no addition waits for the one before.
    const double* end = field.data() + lines.last * layout.line_length();
    for (const double* at = field.data() + lines.first * layout.line_length(); at != end; at += max_lanes) {
      for (int i = 0; i < max_lanes; ++i) sums[i] += at[i] * at[i];
    }
    return std::accumulate(sums.begin(), sums.end(), 0.0);
  }));
}

}  // namespace

CoarseningOptions coarsening_options(const SolverOptions& options) {
  const bool full_quadrupling = options.coarsening == Coarsening::full_quadrupling;
  CoarseningOptions coarsening{
      .partial_factor = full_quadrupling || options.coarsening == Coarsening::partial_quadrupling ? 4 : 2,
      .coarse_order = options.coarse_order,
      .full_factor = full_quadrupling ? 4 : 2,
      .all_axes = options.coarsening == Coarsening::all_axes,
      .any_cells = true};
  // Only red-black with the table's omega is known to make coarser grids needless.
  if (options.smoother != Smoother::red_black || !options.omega.empty())
    coarsening.smoother_suffices = INFINITY;
  if (options.coarsening == Coarsening::none) coarsening.smoother_suffices = 0;
  return coarsening;
}

double bytes_needed(const BoundaryValueProblem& problem, const SolverOptions& options) {
  const Mesh mesh(problem.axes, problem.order, stored_order(problem, options));
  const double fields = problem.obstacle ? 3 : 2;
  auto doubles = static_cast<double>(mesh.layout().doubles());
  for (const PlannedLevel& level : plan_levels(mesh.axes(), problem.sigma, coarsening_options(options))) {
    doubles += fields * static_cast<double>(Layout(level.axes).doubles());
    for (const Axis& axis : level.axes) doubles += 16.0 * axis.cells();
  }
  return doubles * sizeof(double);
}

Solver::Solver(const BoundaryValueProblem& problem, const SolverOptions& options)
    : Solver(problem, options, stored_order(problem, options), true) {}

Solver::Solver(const BoundaryValueProblem& problem, const SolverOptions& options, const Solver& finer)
    : Solver(problem, options, finer.mesh().user_axes(), false) {}

Solver::Solver(const BoundaryValueProblem& problem, const SolverOptions& options, std::vector<int> user_axes,
               bool strict)
    : threads_(options.threads > 0 ? options.threads : default_threads()),
      mesh_(problem.axes, problem.order, std::move(user_axes)),
      hierarchy_(mesh_.axes(), problem.sigma, hierarchy_options(problem, options, threads_)) {
  install_variants(options);
  if (options.cycle == Cycle::automatic && options.restriction == Restriction::full_weighting) {
    choose_visits(hierarchy_.levels(), problem.obstacle.has_value());
    if (options.smoother == Smoother::red_black && options.omega.empty()) choose_omegas(hierarchy_.levels());
  }
  Level& finest = hierarchy_.finest();
  load_right_hand_side(problem, mesh_, finest.rhs, threads_);
  if (is_singular(problem)) source_shift_ = make_compatible(mesh_, finest.rhs, strict);
  if (problem.obstacle) {
    mesh_.load(*problem.obstacle, "obstacle", -std::numeric_limits<double>::infinity(), finest.field,
               threads_);
    hierarchy_.set_constraint(Constraint::obstacle);
    lift_onto_obstacle();
  }
}

void Solver::install_variants(const SolverOptions& options) {
  const std::span<Level> levels = hierarchy_.levels();
  for (std::size_t depth = 0; depth < levels.size(); ++depth) {
    Level& level = levels[depth];
    level.sweep = sweep_of(options);
    if (level.layout().unknowns() == 1) {
      level.omega = 1;
    } else if (options.omega.empty()) {
      level.omega = default_omega(options, level);
    } else {
      level.omega = options.omega[std::min(depth, options.omega.size() - 1)];
    }
    if (depth + 1 == levels.size() || has_tuned_transfer(level.plan, options)) continue;
    const std::vector<Axis>& coarse = levels[depth + 1].plan.axes;
    level.transfer = std::make_shared<const GeneralTransfer>(
        GeneralTransfer{restriction_between(level.plan.axes, coarse, options.restriction),
                        interpolation_between(coarse, level.plan.axes, degree_of(options.interpolation))});
  }
}

void Solver::lift_onto_obstacle() {
  Level& finest = hierarchy_.finest();
  if (finest.constraint != Constraint::obstacle) return;
  for (std::ptrdiff_t i = 0; i < finest.u.size(); ++i) finest.u[i] = std::max(finest.u[i], finest.field[i]);
}

double Solver::rhs_norm() { return norm_of(hierarchy_.finest().rhs, mesh_.layout(), threads_); }

double Solver::round_off_floor() {
  const Level& finest = hierarchy_.finest();
  double diagonal = finest.stencil.identity;
  for (const Axis& axis : finest.plan.axes) diagonal += 2 * axis.strength();
  return std::numeric_limits<double>::epsilon() * diagonal * norm_of(finest.u, mesh_.layout(), threads_);
}

}  // namespace wicker::multigrid
