#pragma once

#include "pricing/engine/run.hpp"

namespace wicker::pricing {

/// The march that options.grid and options.steps ask for. `accuracy` is the error that the multigrid may
/// leave. Throws InputError for a grid that does not suit the trade or the memory.
[[nodiscard]] pde::GridTask fixed_task(const GridSolver& solver, const Options& options, double accuracy);

/// The outputs on the user's grid. Their errors are their distances from an automatic run of about the same
/// cost, plus that run's own errors.
[[nodiscard]] pde::Combined solve_on_fixed_grid(const GridSolver& solver, Run& run,
                                                const pde::Executor& executor);

}  // namespace wicker::pricing
