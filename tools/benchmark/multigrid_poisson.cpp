// wicker against PFMG, each at the best settings that a scan finds.
#include <cmath>
#include <stdexcept>

#include <fmt/format.h>

#include "tools/benchmark/multigrid_benchmark.hpp"
#include "tools/benchmark/multigrid_pfmg.hpp"

namespace wicker::tools::multigrid_benchmark {
namespace {

constexpr double poisson_tolerance = 1e-8;

/// One measure for both solvers, from their results alone.
double relative_residual(const Cells& cells, const std::vector<double>& u) {
  double squares = 0;
  for (std::size_t at = 0; at < u.size(); ++at) {
    double residual = 1;
    std::size_t stride = 1;
    for (const int count : cells) {
      const std::size_t size = count - 1;
      const std::size_t i = at / stride % size;
      residual +=
          ((i > 0 ? u[at - stride] : 0) - 2 * u[at] + (i + 1 < size ? u[at + stride] : 0)) * count * count;
      stride *= size;
    }
    squares += residual * residual;
  }
  return std::sqrt(squares / static_cast<double>(u.size()));
}

/// Changes one setting at a time, for as long as that gains.
PfmgSettings scan_pfmg(const Cells& cells) {
  const std::vector<std::pair<int PfmgSettings::*, std::vector<int>>> choices{
      {&PfmgSettings::storage, {0, 1, 2}},     {&PfmgSettings::pcg, {0, 1}},
      {&PfmgSettings::relaxation, {1, 2, 3}},  {&PfmgSettings::skip, {0, 1}},
      {&PfmgSettings::post_sweeps, {1, 2, 3}}, {&PfmgSettings::pre_sweeps, {1, 2, 3}}};
  std::vector<PfmgSettings> tried;
  PfmgSettings fastest;
  double least = INFINITY;
  // Conjugate gradients need a symmetric cycle and may rescue a weak one, so they get a start of their own.
  for (PfmgSettings best : {PfmgSettings{}, PfmgSettings{.storage = 2, .pcg = 1}}) {
    double best_time = INFINITY;
    for (std::size_t known = tried.size() - 1; known != tried.size();) {
      known = tried.size();
      for (const auto& [setting, values] : choices) {
        for (const int value : values) {
          PfmgSettings candidate = best;
          candidate.*setting = value;
          if (std::ranges::count(tried, candidate) > 0) continue;
          tried.push_back(candidate);
          const PfmgRun run = run_pfmg(cells, candidate, poisson_tolerance, 40);

          if (run.seconds >= best_time || !(relative_residual(cells, run.values) <= poisson_tolerance))
            continue;
          best = candidate;
          best_time = run.seconds;
        }
      }
    }
    if (best_time < least) fastest = best;
    least = std::min(least, best_time);
  }
  if (std::isinf(least)) throw std::runtime_error("PFMG converged with no setting");
  return fastest;
}

multigrid::SolverOptions scan_wicker(const Cells& cells) {
  multigrid::SolverOptions fastest;
  double least = INFINITY;
  for (const auto coarsening :
       {multigrid::Coarsening::doubling, multigrid::Coarsening::partial_quadrupling}) {
    for (const auto cycle : {multigrid::Cycle::v, multigrid::Cycle::w}) {
      for (const int sweeps : {2, 3, 4}) {
        const multigrid::SolverOptions options{.cycle = cycle,
                                               .pre_sweeps = sweeps / 2,
                                               .post_sweeps = sweeps - sweeps / 2,
                                               .coarsening = coarsening,
                                               .threads = 1};
        const double seconds = timed_solve(poisson(cells), options, 2).seconds;
        if (seconds < least) fastest = options;
        least = std::min(least, seconds);
      }
    }
  }
  return fastest;
}

std::string settings_name(const multigrid::SolverOptions& options) {
  return fmt::format("{}({},{}), strategy {}", options.cycle == multigrid::Cycle::v ? 'V' : 'W',
                     options.pre_sweeps, options.post_sweeps,
                     options.coarsening == multigrid::Coarsening::doubling ? 1 : 2);
}

void compare_on(const Cells& cells) {
  const PfmgSettings theirs = scan_pfmg(cells);
  const std::array<multigrid::SolverOptions, 2> ours{multigrid::SolverOptions{.threads = 1},
                                                     scan_wicker(cells)};
  // In turns, so that all meet the same noise.
  PfmgRun pfmg;
  std::array<TimedSolution, 2> timed;
  std::array<double, 3> seconds{INFINITY, INFINITY, INFINITY};
  for (int n = 0; n < 4; ++n) {
    pfmg = run_pfmg(cells, theirs, poisson_tolerance, 40);
    seconds[2] = std::min(seconds[2], pfmg.seconds);
    for (const int k : {0, 1}) {
      timed[k] = timed_solve(poisson(cells), ours[k], 2);
      seconds[k] = std::min(seconds[k], timed[k].seconds);
    }
  }
  const std::vector<double> exact =
      multigrid::solve(poisson(cells), {.tolerance = 1e-15, .threads = 1}).values;
  const auto print_run = [&](const std::string& solver, const std::string& settings, int cycles,
                             const std::vector<double>& u, double time) {
    double error = 0;
    for (std::size_t i = 0; i < u.size(); ++i) error = std::max(error, std::abs(u[i] - exact[i]));
    print_row({grid_name(cells), solver, settings, std::to_string(cycles),
               fmt::format("{:.1e}", relative_residual(cells, u)), fmt::format("{:.1e}", error),
               fmt::format("{:.1f}", 1e3 * time), fmt::format("{:.1f}", seconds[2] / time)});
  };
  print_run("PFMG, best", theirs.name(), pfmg.cycles, pfmg.values, seconds[2]);
  for (const int k : {0, 1}) {
    print_run(k == 0 ? "wicker, default" : "wicker, best", settings_name(ours[k]), timed[k].solution.cycles(),
              timed[k].solution.values, seconds[k]);
  }
}

}  // namespace

void compare_with_pfmg(bool quick) {
  print_heading(
      "Against hypre's PFMG",
      "−Δu = 1 to a relative residual of 1e-8, on one core each. wicker's time is the whole call; PFMG's "
      "is its set-up and solve, without assembling its matrix. The error is against the discrete solution.",
      {"Grid", "Solver", "Settings", "Cycles", "Residual", "Max error", "ms", "Speed over PFMG"});
  const HypreSession session;
  for (const Cells& cells :
       quick ? std::vector<Cells>{Cells(3, 32)} : std::vector<Cells>{Cells(3, 128), {512, 32, 32}})
    compare_on(cells);
}

}  // namespace wicker::tools::multigrid_benchmark
