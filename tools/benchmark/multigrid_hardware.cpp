// How well the solver uses the machine: its memory bandwidth, its memory and its cores.
#include <cmath>

#include <fmt/format.h>

#include "multigrid/solver/solver.hpp"
#include "tools/benchmark/multigrid_benchmark.hpp"

namespace wicker::tools::multigrid_benchmark {
namespace {

/// STREAM's triad and a sweep both read two doubles and write one.
constexpr double bytes_per_point = 24;

void triad(double* __restrict a, const double* __restrict b, const double* __restrict c,
           std::ptrdiff_t size) {
  for (std::ptrdiff_t i = 0; i < size; ++i) a[i] = b[i] + 3 * c[i];
}

}  // namespace

void measure_bandwidth(bool quick) {
  print_heading(
      "The smoother against the memory limit",
      "One thread. A red-black sweep must move 24 bytes per unknown, as STREAM's triad does per element. "
      "The two take turns, on arrays of the same size, and the best times count.",
      {"Grid", "Arrays, MB", "Sweep, ns per unknown", "Sweep, GB/s", "Triad, GB/s", "Share"});
  const std::vector<Cells> grids =
      quick ? std::vector<Cells>{Cells(3, 128), Cells(5, 16)}
            : std::vector<Cells>{Cells(3, 512), Cells(5, 32), {64, 32, 32, 32, 32}, Cells(5, 48)};
  for (const Cells& cells : grids) {
    multigrid::Solver solver(poisson(cells), {.threads = 1});
    const std::ptrdiff_t size = solver.mesh().layout().unknowns();
    std::array<multigrid::Field, 3> arrays{multigrid::Field(size), multigrid::Field(size),
                                           multigrid::Field(size)};
    for (multigrid::Field& array : arrays) array.fill(1);
    double sweep = INFINITY;
    double stream = INFINITY;
    for (int n = 0; n < 6; ++n) {
      sweep = std::min(sweep,
                       best_seconds(1, [&] { solver.hierarchy().smooth(1, multigrid::Measure::nothing); }));
      stream = std::min(stream, best_seconds(1, [&] {
                          triad(arrays[n % 3].data(), arrays[(n + 1) % 3].data(), arrays[(n + 2) % 3].data(),
                                size);
                        }));
    }
    const auto points = static_cast<double>(size);
    print_row({grid_name(cells), fmt::format("{:.0f} each", 8e-6 * points),
               fmt::format("{:.2f}", 1e9 * sweep / points),
               fmt::format("{:.1f}", 1e-9 * bytes_per_point * points / sweep),
               fmt::format("{:.1f}", 1e-9 * bytes_per_point * points / stream),
               fmt::format("{:.0f}%", 100 * stream / sweep)});
  }
}

void measure_scaling(bool quick) {
  print_heading(
      "Time and memory per unknown",
      "−Δu = 1 to a relative residual of 1e-8, on one thread with default options, set-up included. "
      "Memory is the rise of the resident set, result included.",
      {"Grid", "Unknowns", "Cycles", "Residual", "Seconds", "ns per unknown", "Bytes per unknown"});
  const std::vector<Cells> grids =
      quick ? std::vector<Cells>{Cells(3, 64), Cells(3, 128)}
            : std::vector<Cells>{Cells(3, 96),   Cells(3, 128),  Cells(3, 256), Cells(3, 512),
                                 Cells(2, 1024), Cells(2, 4096), {4096, 64, 64}};
  for (const Cells& cells : grids) {
    TimedSolution timed;
    const double bytes = peak_bytes([&] { timed = timed_solve(poisson(cells), {.threads = 1}, 1); });
    const auto unknowns = static_cast<double>(timed.solution.values.size());
    timed.solution = {};
    timed = timed_solve(poisson(cells), {.threads = 1}, unknowns < 1e7 ? 7 : 2);
    print_row({grid_name(cells), fmt::format("{:.2g}", unknowns), std::to_string(timed.solution.cycles()),
               fmt::format("{:.1e}", timed.solution.residuals.back()), fmt::format("{:.3g}", timed.seconds),
               fmt::format("{:.1f}", 1e9 * timed.seconds / unknowns),
               fmt::format("{:.1f}", bytes / unknowns)});
  }
}

void measure_threads(bool quick) {
  print_heading("Two threads on one grid", "The same problem, by the wall clock, set-up included.",
                {"Grid", "Residual", "One thread, s", "Two threads, s", "Gain", "Same bits"});
  for (const Cells& cells : quick ? std::vector<Cells>{Cells(3, 96)}
                                  : std::vector<Cells>{Cells(3, 128), Cells(3, 256), Cells(5, 32)}) {
    std::array<multigrid::Solution, 2> solutions;
    std::array<double, 2> seconds{INFINITY, INFINITY};
    for (int n = 0; n < 10; ++n) {
      const int k = n % 2;
      solutions[k] = {};
      seconds[k] = std::min(
          seconds[k], best_seconds(
                          1, [&] { solutions[k] = multigrid::solve(poisson(cells), {.threads = k + 1}); },
                          CLOCK_MONOTONIC));
    }
    print_row({grid_name(cells), fmt::format("{:.1e}", solutions[1].residuals.back()),
               fmt::format("{:.3g}", seconds[0]), fmt::format("{:.3g}", seconds[1]),
               fmt::format("{:.2f}", seconds[0] / seconds[1]),
               solutions[0].values == solutions[1].values ? "yes" : "NO"});
  }
}

}  // namespace wicker::tools::multigrid_benchmark
