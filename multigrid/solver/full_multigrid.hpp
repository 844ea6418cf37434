#pragma once

#include "multigrid/solver/solver.hpp"

namespace wicker::multigrid {

/// One pass of full multigrid. It solves the problem on a grid with half the cells on every axis, by the same
/// method, interpolates that solution into the solver, and cycles. Returns the 2-norm of the residual.
double run_full_multigrid(const BoundaryValueProblem& problem, const SolverOptions& options, Solver& solver);

}  // namespace wicker::multigrid
