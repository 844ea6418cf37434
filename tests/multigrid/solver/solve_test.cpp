#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <stdexcept>

#include <wicker/multigrid.hpp>

#include "multigrid/solver/model_problem.hpp"
#include "tests/multigrid/solver/plain_twin.hpp"

namespace wicker::multigrid {
namespace {

BoundaryValueProblem poisson(const std::vector<int>& cells, int order = 2) {
  return model_problem(unit_box(cells), order);
}

TEST_CASE("the cycles needed grow with neither the grid nor the dimension") {
  for (const std::vector<int>& cells : {std::vector{2},
                                        {64},
                                        {4096},
                                        {32, 32},
                                        {512, 512},
                                        {8, 256, 16},
                                        {16, 16, 16, 16},
                                        {8, 8, 8, 8, 8},
                                        {8, 8, 8, 8, 8, 8},
                                        std::vector(8, 4)}) {
    for (const int order : {2, 4}) {
      INFO("cells ", cells[0], " on ", cells.size(), " axes, order ", order);
      const Solution solution = solve(poisson(cells, order));
      CHECK(solution.converged());
      CHECK(solution.residuals.front() == 1);
      CHECK(solution.residuals.back() <= 1e-8);
      CHECK(solution.cycles() <= 11);
    }
  }
}

TEST_CASE("values keep the user's order of axes, however they are stored") {
  const auto linear = [](Point x) { return x[0] + 10 * x[1] + 100 * x[2]; };
  BoundaryValueProblem problem{.axes = {{4}, {3}, {8}}, .sigma = 1, .boundary_value = linear};
  const std::vector<double> expected = sample(problem, linear);
  CHECK(expected[1 + 3 * (1 + 2 * 4)] == doctest::Approx(0.5 + 20.0 / 3 + 62.5));
  problem.source = expected;
  const Solution solution = solve(problem, {.tolerance = 1e-13});
  CHECK(plain::largest_difference(solution.values, expected) < 1e-10);
  CHECK(solution.levels[0].cells == std::vector{4, 3, 8});
}

TEST_CASE("results do not depend on the number of threads") {
  BoundaryValueProblem walled = poisson({45, 40, 30}, 4);
  walled.axes[1].upper = Boundary::neumann;
  BoundaryValueProblem lifted = poisson({256, 192});
  lifted.obstacle = 1.1;
  for (const BoundaryValueProblem& problem : {poisson({64, 48, 32}), walled, lifted}) {
    const auto on = [&](int threads) {
      return solve(problem, {.max_cycles = 3, .full_multigrid = true, .threads = threads});
    };
    const Solution one = on(1);
    for (const int threads : {2, 5}) {
      const Solution many = on(threads);
      CHECK((many.values == one.values));
      CHECK((many.residuals == one.residuals));
    }
  }
}

TEST_CASE("a solve stops by tolerance or by count, and starts from a guess") {
  const BoundaryValueProblem problem = poisson({32, 32});
  const Solution counted = solve(problem, {.tolerance = 0, .max_cycles = 40});
  CHECK(counted.cycles() == 40);
  CHECK(counted.status == SolverStatus::cycle_limit);
  const Solution begun = solve(problem, {.max_cycles = 3});
  CHECK(!begun.converged());
  const Solution resumed = solve(problem, {.initial_guess = begun.values});
  CHECK(resumed.residuals.front() == begun.residuals.back());
  CHECK(resumed.cycles() == solve(problem).cycles() - 3);
  CHECK(solve(problem, {.initial_guess = resumed.values}).cycles() == 0);
  const Solution nothing = solve({.axes = {{8}}});
  CHECK(nothing.converged());
  CHECK(nothing.values == std::vector(7, 0.0));
}

TEST_CASE("a tolerance below round-off is reported as that") {
  for (const Smoother smoother : {Smoother::red_black, Smoother::jacobi}) {
    const Solution solution = solve({.axes = {{100}, {128}}, .source = 1.0},
                                    {.tolerance = 2.2e-16, .max_cycles = 1000, .smoother = smoother});
    CHECK(solution.status == SolverStatus::round_off);
    CHECK(solution.residuals.back() < 1e-11);
    CHECK(solution.cycles() < 50);
  }
}

TEST_CASE("injection diverges with red-black, and is reported as that") {
  for (const std::vector<int>& cells : {std::vector{64, 64}, {64}, {16, 16, 16}}) {
    CAPTURE(cells[0]);
    const Solution solution =
        solve(poisson(cells), {.max_cycles = 100'000, .omega = {1}, .restriction = Restriction::injection});
    CHECK(solution.status == SolverStatus::diverged);
    CHECK(solution.cycles() < 200);
    CHECK(std::isfinite(solution.residuals.back()));
  }
  CHECK(solve(poisson({64, 64}), {.smoother = Smoother::jacobi, .omega = {1.5}}).status ==
        SolverStatus::diverged);
}

TEST_CASE("bad input names its field") {
  const auto fault = [](const BoundaryValueProblem& problem,
                        const SolverOptions& options = {}) -> std::string {
    try {
      (void)solve(problem, options);
    } catch (const InputError& error) {
      return error.field();
    }
    return "none";
  };
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const std::vector<Dimension> axes{{8}, {8}};
  CHECK(fault({}) == "axes");
  CHECK(fault({.axes = std::vector<Dimension>(13, {2})}) == "axes");
  CHECK(fault({.axes = std::vector<Dimension>(12, {1 << 20})}) == "axes");
  CHECK(fault({.axes = {{8}, {1}}}) == "axes[1].cells");
  CHECK(fault({.axes = {{8, nan}}}) == "axes[0].coefficient");
  CHECK(fault({.axes = {{8, 1, 0}}}) == "axes[0].length");
  CHECK(fault({.axes = axes, .order = 3}) == "order");
  CHECK(fault({.axes = axes, .sigma = -1}) == "sigma");
  CHECK(fault({.axes = axes, .source = nan}) == "source");
  CHECK(fault({.axes = axes, .source = 1e-200}) == "source");
  CHECK(fault({.axes = axes, .source = std::vector(64, 1.0)}) == "source");
  CHECK(fault({.axes = axes, .source = std::function<double(Point)>()}) == "source");
  CHECK(fault({.axes = axes, .boundary_value = [](Point x) { return 1 / x[0]; }}) == "boundary_value");
  CHECK(fault({.axes = axes, .obstacle = nan}) == "obstacle");
  CHECK(fault({.axes = axes}, {.tolerance = -1}) == "tolerance");
  CHECK(fault({.axes = axes}, {.max_cycles = 0}) == "max_cycles");
  CHECK(fault({.axes = axes}, {.pre_sweeps = 0, .post_sweeps = 0}) == "post_sweeps");
  CHECK(fault({.axes = axes}, {.omega = {1, 2}}) == "omega");
  CHECK(fault({.axes = axes}, {.full_multigrid = true, .initial_guess = 1.0}) == "initial_guess");
}

TEST_CASE("an exception from the user's function reaches the user") {
  const auto failing = [](Point) -> double { throw std::range_error("no data here"); };
  CHECK_THROWS_AS((void)solve({.axes = {{256}, {256}}, .source = failing}, {.threads = 2}), std::range_error);
}

}  // namespace
}  // namespace wicker::multigrid
