// The sections of wicker-bench-multigrid, and what they share. Each prints Markdown.
#pragma once

#include <vector>

#include <wicker/multigrid.hpp>

#include "tools/benchmark/harness.hpp"

namespace wicker::tools::multigrid_benchmark {

using namespace benchmark;
using Cells = std::vector<int>;

void compare_with_pfmg(bool quick);
void measure_bandwidth(bool quick);
void measure_scaling(bool quick);
void measure_threads(bool quick);
void compare_methods(bool quick);
void compare_omega_rules(bool quick);

struct TimedSolution {
  multigrid::Solution solution;
  double seconds = 0;
};

/// The best of some whole solves, set-up included. Throws unless they converge.
[[nodiscard]] TimedSolution timed_solve(const multigrid::BoundaryValueProblem& problem,
                                        const multigrid::SolverOptions& options, int repeats);

/// -Laplace u = 1 in the unit cube, with u = 0 on its faces.
[[nodiscard]] multigrid::BoundaryValueProblem poisson(const Cells& cells);

}  // namespace wicker::tools::multigrid_benchmark
