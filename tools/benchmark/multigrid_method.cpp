// What each part of the method buys.
#include <cmath>

#include <fmt/format.h>

#include "multigrid/solver/experiment.hpp"
#include "multigrid/solver/model_problem.hpp"
#include "tools/benchmark/multigrid_benchmark.hpp"

namespace wicker::tools::multigrid_benchmark {
namespace {

using multigrid::Coarsening;

/// The model problem, with its source evaluated outside the timing.
multigrid::BoundaryValueProblem sampled_model(const Cells& cells, int order) {
  multigrid::BoundaryValueProblem problem = multigrid::model_problem(multigrid::unit_box(cells), order);
  problem.source = multigrid::sample(problem, problem.source);
  return problem;
}

}  // namespace

void compare_methods(bool quick) {
  print_heading(
      "What the method buys",
      "The model problem of `wicker solve` to a relative residual of 1e-10, on one thread, set-up included. "
      "The error is against the exact solution. The smoother alone runs at its own optimal ω.",
      {"Grid", "Method", "Cycles", "Max error", "ms", "Time over default"});
  const std::vector<std::pair<std::string, multigrid::SolverOptions>> methods{
      {"default", {}},
      {"ω = 1", {.omega = {1}}},
      {"partial quadrupling", {.coarsening = Coarsening::partial_quadrupling}},
      {"full coarsening", {.coarsening = Coarsening::all_axes}},
      {"smoother alone", {.coarsening = Coarsening::none}}};
  for (const Cells& cells :
       quick ? std::vector<Cells>{{128, 16, 16}}
             : std::vector<Cells>{Cells(3, 128), {512, 32, 32}, {128, 16, 16, 16}, Cells(5, 16)}) {
    const multigrid::BoundaryValueProblem problem = sampled_model(cells, 2);
    const bool isotropic = std::ranges::count(cells, cells[0]) == std::ssize(cells);
    double default_seconds = 0;
    for (auto [name, options] : methods) {
      if (isotropic && options.coarsening != Coarsening::doubling && options.coarsening != Coarsening::none)
        continue;
      options.tolerance = 1e-10;
      options.max_cycles = 100'000;
      options.threads = 1;
      const TimedSolution timed = timed_solve(problem, options, 3);
      if (default_seconds == 0) default_seconds = timed.seconds;
      print_row({grid_name(cells), name, std::to_string(timed.solution.cycles()),
                 fmt::format("{:.1e}", multigrid::model_error(problem, timed.solution.values)),
                 fmt::format("{:.1f}", 1e3 * timed.seconds),
                 fmt::format("{:.2f}", timed.seconds / default_seconds)});
    }
  }
}

// Every rule costs the same per cycle, so cycles measure time, and without noise.
void compare_omega_rules(bool quick) {
  using multigrid::OmegaRule;
  print_heading(
      "Which ω",
      "Cycles (1,1) that take the model problem's residual down by 1e-10, interpolated to fractions and "
      "summed over both orders and these grids: 512×32, 512×32×32, 128×32×32, 128×8×8×8, 64×64×16×16 and "
      "128×8×8×8×8 (the first alone in quick mode). The analysis takes coefficients c ∝ N as the paper did, "
      "or c ∝ N² as the operator has them.",
      {"Strategy", "Cycle", "ω = 1", "Analysis, c ∝ N", "Analysis, c ∝ N²", "Table"});
  std::vector<Cells> grids{{512, 32},      {512, 32, 32},    {128, 32, 32},
                           {128, 8, 8, 8}, {64, 64, 16, 16}, {128, 8, 8, 8, 8}};
  if (quick) grids.resize(1);
  for (const Coarsening coarsening : {Coarsening::doubling, Coarsening::partial_quadrupling}) {
    for (const multigrid::Cycle cycle : {multigrid::Cycle::v, multigrid::Cycle::w}) {
      std::vector<std::string> row{coarsening == Coarsening::doubling ? "1" : "2",
                                   cycle == multigrid::Cycle::v ? "V" : "W"};
      for (const OmegaRule rule :
           {OmegaRule::one, OmegaRule::paper, OmegaRule::true_grid, OmegaRule::table}) {
        double cycles = 0;
        for (const Cells& cells : grids) {
          for (const int order : {2, 4}) {
            const multigrid::SolverOptions options{
                .tolerance = 1e-10,
                .cycle = cycle,
                .pre_sweeps = 1,
                .post_sweeps = 1,
                .omega = multigrid::omega_by_rule(
                    {.cells = cells, .order = order, .coarsening = coarsening, .omega = rule}),
                .coarsening = coarsening,
                .threads = 1};
            const multigrid::Solution solution =
                timed_solve(sampled_model(cells, order), options, 1).solution;
            const double last = solution.residuals.back();
            cycles += solution.cycles() - std::log(last / options.tolerance) /
                                              std::log(last / solution.residuals[solution.cycles() - 1]);
          }
        }
        row.push_back(fmt::format("{:.1f}", cycles));
      }
      print_row(row);
    }
  }
}

}  // namespace wicker::tools::multigrid_benchmark
