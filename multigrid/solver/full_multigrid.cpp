#include "multigrid/solver/full_multigrid.hpp"

#include <algorithm>
#include <limits>

#include "multigrid/cycle/parallel.hpp"
#include "multigrid/solver/checks.hpp"
#include "multigrid/variants/general_transfer.hpp"

namespace wicker::multigrid {
namespace {

/// The same axes with every node an unknown.
std::vector<Dimension> with_end_nodes(std::vector<Dimension> axes) {
  for (Dimension& axis : axes) axis.lower = axis.upper = Boundary::neumann;
  return axes;
}

void add_interpolated(const Mesh& from, const Field& in, const Mesh& to, Field& out, int degree, int threads,
                      EndValues ends = EndValues::zero) {
  const KroneckerMean map = interpolation_between(from.axes(), to.axes(), degree, ends);
  Field workspace(threads * from.layout().line_length());
  for_lines(to.layout(), threads, [&](LineRange lines, int thread) {
    add_mapped(map, {from.layout(), to.layout(), in.data(), out.data()}, lines,
               &workspace[thread * from.layout().line_length()]);
  });
}

/// Carries values that were given per unknown to a coarser grid. Other functions need no help.
GridFunction resampled(const GridFunction& function, const BoundaryValueProblem& fine,
                       const std::vector<Dimension>& coarse, int degree) {
  if (!std::holds_alternative<std::vector<double>>(function)) return function;
  const Mesh from(fine.axes, fine.order);
  const Mesh to(coarse, fine.order);
  Field in(from.layout().doubles());
  Field out(to.layout().doubles());
  from.load(function, "values", -std::numeric_limits<double>::infinity(), in);
  add_interpolated(from, in, to, out, degree, 1, EndValues::unknown);
  return to.unload(out);
}

/// The solver's iterate on `nodes`, its own grid with the end nodes, where the Dirichlet data go.
Field with_boundary_values(const BoundaryValueProblem& problem, Solver& solver, const Mesh& nodes) {
  Field values(nodes.layout().doubles());
  add_interpolated(solver.mesh(), solver.u(), nodes, values, 1, solver.threads());
  std::vector<double> point(problem.axes.size());
  const std::string name = "boundary_value";
  for (int k = 0; problem.boundary_value && k < nodes.layout().axes; ++k) {
    const Axis& axis = solver.mesh().axes()[k];
    for (const int side : {0, 1}) {
      if (axis.mirrored[side]) continue;
      nodes.for_each_in_slice(k, side * axis.cells(), [&](const MultiIndex& index, std::ptrdiff_t at) {
        nodes.locate(index, point);
        values[at] = checked_value(problem.boundary_value(point), name);
      });
    }
  }
  return values;
}

// A grid starts 2^order - 1 errors of its discretisation away from its solution, which takes order / 2 cycles
// to make up. The coarser grids cost little, and get one more so that their errors do not pile up.
double solve_nested(const BoundaryValueProblem& problem, const SolverOptions& options, Solver& solver,
                    int extra_cycles) {
  const int degree = problem.order + 1;
  std::vector<Dimension> axes = problem.axes;
  // An axis keeps the cells that the interpolation needs, and a grid of such axes is cheap to solve outright.
  for (Dimension& axis : axes) axis.cells = axis.cells > 2 * degree ? (axis.cells + 1) / 2 : axis.cells;
  if (std::ranges::equal(axes, problem.axes, {}, &Dimension::cells, &Dimension::cells)) {
    extra_cycles += 2 * problem.order;
  } else {
    BoundaryValueProblem coarse{axes,
                                problem.order,
                                problem.sigma,
                                resampled(problem.source, problem, axes, degree),
                                problem.boundary_value,
                                problem.boundary_slope};
    if (problem.obstacle) coarse.obstacle = resampled(*problem.obstacle, problem, axes, 1);
    Solver coarse_solver(coarse, options, solver);
    solve_nested(coarse, options, coarse_solver, 1);
    const Mesh nodes(with_end_nodes(axes), problem.order, coarse_solver.mesh().user_axes());
    solver.u().fill(0);
    add_interpolated(nodes, with_boundary_values(coarse, coarse_solver, nodes), solver.mesh(), solver.u(),
                     degree, solver.threads());
    solver.lift_onto_obstacle();
  }
  for (int n = 1; n < problem.order / 2 + extra_cycles; ++n) solver.hierarchy().cycle(Measure::nothing);
  return solver.hierarchy().cycle(Measure::residual);
}

}  // namespace

double run_full_multigrid(const BoundaryValueProblem& problem, const SolverOptions& options, Solver& solver) {
  return solve_nested(problem, options, solver, 0);
}

}  // namespace wicker::multigrid
