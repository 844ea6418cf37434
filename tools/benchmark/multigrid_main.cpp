#include <stdexcept>

#include "multigrid/solver/model_problem.hpp"
#include "tools/benchmark/multigrid_benchmark.hpp"

namespace wicker::tools::multigrid_benchmark {

TimedSolution timed_solve(const multigrid::BoundaryValueProblem& problem,
                          const multigrid::SolverOptions& options, int repeats) {
  TimedSolution timed{{}, std::numeric_limits<double>::infinity()};
  for (int n = 0; n < repeats; ++n) {
    timed.solution = {};
    timed.seconds =
        std::min(timed.seconds, best_seconds(
                                    1, [&] { timed.solution = multigrid::solve(problem, options); },
                                    options.threads == 1 ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC));
  }
  if (!timed.solution.converged()) throw std::runtime_error("a solve did not converge");
  return timed;
}

multigrid::BoundaryValueProblem poisson(const Cells& cells) {
  return {.axes = multigrid::unit_box(cells), .source = 1.0};
}

}  // namespace wicker::tools::multigrid_benchmark

int main(int argc, char** argv) {
  using namespace wicker::tools::multigrid_benchmark;
  return run_sections("wicker-bench-multigrid", {argv + 1, argv + argc},
                      {{"bandwidth", measure_bandwidth},
                       {"scaling", measure_scaling},
                       {"threads", measure_threads},
                       {"method", compare_methods},
                       {"omega", compare_omega_rules},
                       {"pfmg", compare_with_pfmg}});
}
