#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include <wicker/multigrid.hpp>

#include "multigrid/solver/experiment.hpp"
#include "multigrid/solver/model_problem.hpp"
#include "tests/multigrid/solver/plain_twin.hpp"

namespace wicker::multigrid {
namespace {

using Grids = std::vector<std::vector<int>>;

Grids grids_of(const std::vector<int>& cells, Coarsening coarsening) {
  Grids grids;
  for (const LevelReport& level : solve({.axes = unit_box(cells)}, {.coarsening = coarsening}).levels)
    grids.push_back(level.cells);
  return grids;
}

TEST_CASE("the strategies give the grids of the paper's example 1") {
  const std::vector cells{32, 8, 8, 128, 32};
  CHECK(grids_of(cells, Coarsening::doubling) == Grids{cells,
                                                       {32, 8, 8, 64, 32},
                                                       {32, 8, 8, 32, 32},
                                                       {16, 8, 8, 16, 16},
                                                       {8, 8, 8, 8, 8},
                                                       {4, 4, 4, 4, 4},
                                                       {2, 2, 2, 2, 2}});
  CHECK(grids_of(cells, Coarsening::partial_quadrupling) ==
        Grids{cells, {32, 8, 8, 32, 32}, {8, 8, 8, 8, 8}, {4, 4, 4, 4, 4}, {2, 2, 2, 2, 2}});
  CHECK(grids_of({64, 16}, Coarsening::full_quadrupling) == Grids{{64, 16}, {16, 16}, {4, 4}, {2, 2}});
  CHECK(grids_of({16, 4}, Coarsening::all_axes) == Grids{{16, 4}, {8, 2}, {4, 2}, {2, 2}});
  CHECK(grids_of({16, 4}, Coarsening::none) == Grids{{16, 4}});
}

TEST_CASE("the work counted stays just under the estimates of the paper's table 4.1") {
  struct Row {
    std::vector<int> cells;
    Cycle cycle;
    double estimate;
  };
  for (const Row& row : {Row{{256, 256}, Cycle::v, 4.0 / 3},
                         {{256, 256}, Cycle::w, 2},
                         {{64, 64, 64}, Cycle::v, 8.0 / 7},
                         {{64, 64, 64}, Cycle::w, 4.0 / 3},
                         {{16, 16, 16, 16}, Cycle::w, 8.0 / 7},
                         {{1024}, Cycle::w, 10}}) {
    const Solution solution =
        solve({.axes = unit_box(row.cells), .source = 1.0}, {.max_cycles = 2, .cycle = row.cycle});
    CHECK(solution.work_estimate == doctest::Approx(row.estimate));
    CHECK(solution.work_counted < row.estimate);
    CHECK(solution.work_counted > 0.85 * row.estimate);
  }
}

TEST_CASE("the experiment reproduces a row of each of the paper's tables 6.1 to 6.3") {
  const auto agrees = [](const Experiment& experiment, double q, int iterations) {
    const ExperimentResult result = run_experiment(experiment);
    CHECK(result.converged);
    CHECK(std::abs(result.q - q) <= 0.02);
    CHECK(std::abs(result.iterations - iterations) <= 1);
    CHECK(std::ssize(result.defects) == result.iterations + 1);
  };
  agrees({.cells = {128, 128}, .order = 4, .coarse_order = 4, .cycle = Cycle::w, .omega = OmegaRule::one},
         0.10, 8);
  agrees({.cells = {128, 8, 8, 8}}, 0.11, 8);
  agrees({.cells = {512, 32}, .order = 4, .coarsening = Coarsening::partial_quadrupling, .cycle = Cycle::w},
         0.08, 7);
}

TEST_CASE("weighted Jacobi damps each sine by the chapter's factor, and takes 2/3 by default") {
  const BoundaryValueProblem line{.axes = {{64}}};
  for (const int k : {1, 16, 32, 63}) {
    const auto mode = [k](Point x) { return std::sin(k * std::numbers::pi * x[0]); };
    const Solution solution = solve(line, {.max_cycles = 1,
                                           .initial_guess = mode,
                                           .smoother = Smoother::jacobi,
                                           .omega = {2.0 / 3},
                                           .coarsening = Coarsening::none});
    CHECK(solution.residuals[1] ==
          doctest::Approx(std::abs(1 - 4.0 / 3 * std::pow(std::sin(k * std::numbers::pi / 128), 2))));
  }
  CHECK(solve(line, {.smoother = Smoother::jacobi}).levels[0].omega == doctest::Approx(2.0 / 3));
  CHECK(solve({.axes = {{64}, {64}}}, {.smoother = Smoother::jacobi}).levels[0].omega ==
        doctest::Approx(0.8));
}

TEST_CASE("in one dimension red-black multigrid is a direct solver") {
  CHECK(solve(model_problem({{256}}, 2), {.tolerance = 1e-12, .omega = {1}}).cycles() == 1);
}

TEST_CASE("every sound pairing of smoother and transfers converges at a rate that ignores the grid") {
  for (int choice = 0; choice < 4 * 3 * 3; ++choice) {
    const SolverOptions options{.pre_sweeps = 2,
                                .smoother = static_cast<Smoother>(choice % 4),
                                .restriction = static_cast<Restriction>(choice / 4 % 3),
                                .interpolation = static_cast<Interpolation>(choice / 12)};
    const bool coloured =
        options.smoother == Smoother::red_black || options.smoother == Smoother::multicolour;
    if (options.restriction == Restriction::injection && coloured) continue;
    CAPTURE(choice);
    const Solution small = solve(model_problem({{32}, {32}}, 2), options);
    const Solution large = solve(model_problem({{128}, {128}}, 2), options);
    CHECK(large.converged());
    const Dimension insulated{32, 1, 1, Boundary::neumann, Boundary::neumann};
    CHECK(solve(model_problem({insulated, insulated}, 2), options).converged());
    CHECK(large.cycles() <= 16);
    CHECK(large.cycles() <= small.cycles() + 2);
    CHECK(plain::largest_difference(small.values, solve(model_problem({{32}, {32}}, 2)).values) < 1e-6);
  }
}

TEST_CASE("the automatic cycle saves cycles over V, for a bounded share of more work") {
  for (const std::vector<int>& cells : {std::vector{32, 32, 32}, {256, 16, 16}, {2048, 8}}) {
    CAPTURE(cells[0]);
    const BoundaryValueProblem problem{.axes = unit_box(cells), .source = 1.0};
    const Solution automatic = solve(problem);
    const Solution plain = solve(problem, {.cycle = Cycle::v});
    CHECK(automatic.cycles() <= 6);
    CHECK(automatic.work_counted < 3);
    CHECK(automatic.cycles() * automatic.work_counted < plain.cycles() * plain.work_counted);
  }
}

TEST_CASE("the table's omega, partial coarsening and coarse grids each save cycles") {
  const BoundaryValueProblem cube = model_problem(unit_box(std::vector{16, 16, 16, 16}), 2);
  CHECK(3 * solve(cube).cycles() <= 2 * solve(cube, {.omega = {1}}).cycles());
  const BoundaryValueProblem slab = model_problem(unit_box(std::vector{128, 16, 16}), 2);
  const int cycles = solve(slab).cycles();
  for (const Coarsening coarsening : {Coarsening::all_axes, Coarsening::none}) {
    const Solution slow = solve(slab, {.max_cycles = 2000, .coarsening = coarsening});
    CHECK(slow.converged());
    CHECK(slow.cycles() > 5 * cycles);
  }
}

}  // namespace
}  // namespace wicker::multigrid
