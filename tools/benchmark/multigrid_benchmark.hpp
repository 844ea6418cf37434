// The sections of wicker-bench-multigrid, and what they share. Each prints Markdown.
#pragma once

#include <algorithm>
#include <ctime>
#include <limits>
#include <string>
#include <vector>

#include <wicker/multigrid.hpp>

namespace wicker::tools::multigrid_benchmark {

using Cells = std::vector<int>;

void compare_with_pfmg(bool quick);
void measure_bandwidth(bool quick);
void measure_scaling(bool quick);
void measure_threads(bool quick);
void compare_methods(bool quick);
void compare_omega_rules(bool quick);

/// Work on one thread is timed by that thread's own clock, which other programs disturb least.
inline double now(clockid_t clock = CLOCK_THREAD_CPUTIME_ID) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

template <class Work>
double best_seconds(int repeats, Work work, clockid_t clock = CLOCK_THREAD_CPUTIME_ID) {
  double best = std::numeric_limits<double>::infinity();
  for (int n = 0; n < repeats; ++n) {
    const double start = now(clock);
    work();
    best = std::min(best, now(clock) - start);
  }
  return best;
}

struct TimedSolution {
  multigrid::Solution solution;
  double seconds = 0;
};

/// The best of some whole solves, set-up included. Throws unless they converge.
[[nodiscard]] TimedSolution timed_solve(const multigrid::BoundaryValueProblem& problem,
                                        const multigrid::SolverOptions& options, int repeats);

/// -Laplace u = 1 in the unit cube, with u = 0 on its faces.
[[nodiscard]] multigrid::BoundaryValueProblem poisson(const Cells& cells);

[[nodiscard]] std::string grid_name(const Cells& cells);
void print_heading(const std::string& title, const std::string& method,
                   const std::vector<std::string>& columns);
void print_row(const std::vector<std::string>& cells);

}  // namespace wicker::tools::multigrid_benchmark
