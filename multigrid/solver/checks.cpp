#include "multigrid/solver/checks.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "multigrid/grid/layout.hpp"

namespace wicker::multigrid {
namespace {

template <class Number>
void require_range(Number value, const std::string& name, Number lowest, Number highest) {
  if (value >= lowest && value <= highest) return;
  throw InputError(name, fmt::format("must be from {} to {}, not {}", lowest, highest, value));
}

void require_order(int order, const std::string& name) {
  if (order != 2 && order != 4) throw InputError(name, fmt::format("must be 2 or 4, not {}", order));
}

}  // namespace

void check_problem(const BoundaryValueProblem& problem) {
  if (problem.axes.empty() || problem.axes.size() > max_axes) {
    throw InputError("axes", fmt::format("must be 1 to {} in number, not {}", max_axes, problem.axes.size()));
  }
  double nodes = 1;
  for (std::size_t k = 0; k < problem.axes.size(); ++k) {
    const Dimension& axis = problem.axes[k];
    require_range(axis.cells, fmt::format("axes[{}].cells", k), 2, 1 << 24);
    require_range(axis.coefficient, fmt::format("axes[{}].coefficient", k), 1e-20, 1e20);
    require_range(axis.length, fmt::format("axes[{}].length", k), 1e-15, 1e15);
    nodes *= axis.cells + 1;
  }
  if (nodes > 1e12) throw InputError("axes", fmt::format("have {:.3g} nodes, and the limit is 1e12", nodes));
  require_order(problem.order, "order");
  if (problem.sigma != 0) require_range(problem.sigma, "sigma", smallest_magnitude, largest_magnitude);
  if (problem.obstacle && is_singular(problem)) {
    throw InputError("obstacle", "needs sigma > 0 or a Dirichlet face");
  }
}

void check_options(const BoundaryValueProblem& problem, const SolverOptions& options) {
  require_range(options.tolerance, "tolerance", 0.0, 1.0);
  require_range(options.max_cycles, "max_cycles", 1, 100'000'000);
  require_range(options.pre_sweeps, "pre_sweeps", 0, 100);
  require_range(options.post_sweeps, "post_sweeps", 0, 100);
  if (options.post_sweeps == 0 && (options.pre_sweeps == 0 || problem.obstacle)) {
    throw InputError("post_sweeps", problem.obstacle ? "must be at least 1 with an obstacle"
                                                     : "must be at least 1 when pre_sweeps is 0");
  }
  require_range(options.colours, "colours", 1, 64);
  for (const double omega : options.omega) {
    if (omega > 0 && omega < 2) continue;
    throw InputError("omega", fmt::format("must be above 0 and below 2, not {}", omega));
  }
  require_order(options.coarse_order, "coarse_order");
  require_range(options.threads, "threads", 0, 1024);
  if (options.full_multigrid && options.initial_guess) {
    throw InputError("initial_guess", "cannot be combined with full multigrid, which makes its own");
  }
}

bool is_singular(const BoundaryValueProblem& problem) {
  return problem.sigma == 0 && std::ranges::all_of(problem.axes, [](const Dimension& axis) {
           return axis.lower == Boundary::neumann && axis.upper == Boundary::neumann;
         });
}

void refuse_value(double value, const std::string& name) {
  throw InputError(name,
                   fmt::format("must be a number of magnitude at most {}, not {}", largest_magnitude, value));
}

}  // namespace wicker::multigrid
