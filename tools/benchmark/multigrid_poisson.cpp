// wicker against PFMG, each at the best settings that a scan finds.
#include <cmath>
#include <stdexcept>
#include <utility>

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

/// Changes one setting at a time, for as long as that gains. The matrix's coefficients stay constant or
/// stored.
PfmgSettings scan_pfmg(const Cells& cells, bool constant) {
  const std::vector<std::pair<int PfmgSettings::*, std::vector<int>>> choices{
      {&PfmgSettings::storage, constant ? std::vector{2} : std::vector{0, 1}},
      {&PfmgSettings::relaxation, {1, 2, 3}},
      {&PfmgSettings::skip, {0, 1}},
      {&PfmgSettings::pcg, {0, 1}},
      {&PfmgSettings::post_sweeps, {1, 2, 3}},
      {&PfmgSettings::pre_sweeps, {1, 2, 3}}};
  std::vector<PfmgSettings> tried;
  PfmgSettings best{.storage = constant ? 2 : 1};
  double least = INFINITY;
  for (bool gained = true; std::exchange(gained, false);) {
    for (const auto& [setting, values] : choices) {
      for (const int value : values) {
        PfmgSettings candidate = best;
        candidate.*setting = value;
        if (std::ranges::count(tried, candidate) > 0) continue;
        tried.push_back(candidate);
        const PfmgRun run = run_pfmg(cells, candidate, poisson_tolerance, 40);
        if (run.seconds >= least || !(relative_residual(cells, run.values) <= poisson_tolerance)) continue;
        best = candidate;
        least = run.seconds;
        gained = true;
      }
    }
  }
  if (std::isinf(least)) throw std::runtime_error("PFMG converged with no setting");
  return best;
}

multigrid::SolverOptions scan_wicker(const Cells& cells) {
  multigrid::SolverOptions fastest;
  double least = INFINITY;
  for (const auto coarsening :
       {multigrid::Coarsening::doubling, multigrid::Coarsening::partial_quadrupling}) {
    for (const auto cycle : {multigrid::Cycle::v, multigrid::Cycle::w, multigrid::Cycle::automatic}) {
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
  return fmt::format(
      "{}({},{}), strategy {}", std::array{"V", "W", "automatic"}.at(static_cast<std::size_t>(options.cycle)),
      options.pre_sweeps, options.post_sweeps, options.coarsening == multigrid::Coarsening::doubling ? 1 : 2);
}

void compare_on(const Cells& cells) {
  const std::array theirs{scan_pfmg(cells, false), scan_pfmg(cells, true)};
  const std::array ours{multigrid::SolverOptions{.threads = 1}, scan_wicker(cells)};
  std::array<PfmgRun, 2> pfmg;
  std::array<TimedSolution, 2> timed;
  std::array<double, 2> their_seconds{INFINITY, INFINITY};
  std::array<double, 2> our_seconds = their_seconds;
  // In turns, so that all meet the same noise.
  for (int n = 0; n < 8; ++n) {
    const int k = n % 2;
    pfmg[k] = run_pfmg(cells, theirs[k], poisson_tolerance, 40);
    their_seconds[k] = std::min(their_seconds[k], pfmg[k].seconds);
    timed[k] = timed_solve(poisson(cells), ours[k], 2);
    our_seconds[k] = std::min(our_seconds[k], timed[k].seconds);
  }
  const std::vector<double> exact =
      multigrid::solve(poisson(cells), {.tolerance = 1e-15, .threads = 1}).values;
  const auto print_run = [&](const std::string& solver, const std::string& settings, int cycles,
                             const std::vector<double>& u, double time) {
    double error = 0;
    for (std::size_t i = 0; i < u.size(); ++i) error = std::max(error, std::abs(u[i] - exact[i]));
    print_row({grid_name(cells), solver, settings, std::to_string(cycles),
               fmt::format("{:.1e}", relative_residual(cells, u)), fmt::format("{:.1e}", error),
               fmt::format("{:.1f}", 1e3 * time), fmt::format("{:.1f}", their_seconds[0] / time),
               fmt::format("{:.1f}", their_seconds[1] / time)});
  };
  for (const int k : {0, 1}) {
    print_run(k == 0 ? "PFMG, stored" : "PFMG, constant", theirs[k].name(), pfmg[k].cycles, pfmg[k].values,
              their_seconds[k]);
  }
  for (const int k : {0, 1}) {
    print_run(k == 0 ? "wicker, default" : "wicker, best", settings_name(ours[k]), timed[k].solution.cycles(),
              timed[k].solution.values, our_seconds[k]);
  }
}

}  // namespace

void compare_with_pfmg(bool quick) {
  print_heading(
      "Against hypre's PFMG",
      "−Δu = 1 to a relative residual of 1e-8, on one core each. wicker's time is the whole call; PFMG's "
      "is its set-up and solve, without assembling its matrix. The error is against the discrete solution. "
      "PFMG is scanned twice: with its matrix stored point by point, and in its mode for constant "
      "coefficients.",
      {"Grid", "Solver", "Settings", "Cycles", "Residual", "Max error", "ms", "Speed over stored",
       "Speed over constant"});
  const HypreSession session;
  for (const Cells& cells :
       quick ? std::vector<Cells>{Cells(3, 32)} : std::vector<Cells>{Cells(3, 128), {512, 32, 32}})
    compare_on(cells);
}

}  // namespace wicker::tools::multigrid_benchmark
