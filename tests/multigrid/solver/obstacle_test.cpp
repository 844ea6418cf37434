#include <doctest/doctest.h>

#include <cmath>
#include <limits>

#include <wicker/multigrid.hpp>

#include "multigrid/solver/mesh.hpp"
#include "tests/multigrid/solver/plain_twin.hpp"

namespace wicker::multigrid {
namespace {

TEST_CASE("a loaded string rests on a floor as the closed form says") {
  // u'' = 8 off the floor at -1/4, which the string meets at x = 1/4 and leaves at 3/4.
  const BoundaryValueProblem problem{.axes = {{256}}, .source = -8.0, .obstacle = -0.25};
  const auto exact = [](Point x) {
    return 4 * std::pow(std::max(std::abs(x[0] - 0.5) - 0.25, 0.0), 2) - 0.25;
  };
  const Solution solution = solve(problem, {.tolerance = 1e-11});
  CHECK(solution.converged());
  CHECK(plain::largest_difference(solution.values, sample(problem, exact)) < 1e-10);
}

TEST_CASE("a membrane over a hemisphere approaches the radial solution") {
  // Outside the contact disc u = c log(2 / r), and value and slope meet those of sqrt(1 - r^2).
  double a = 0.7;
  for (int n = 0; n < 100; ++n) a = 1 / std::sqrt(1 + std::log(2 / a));
  const auto radius = [](Point x) { return std::hypot(x[0] - 2, x[1] - 2); };
  const auto dome = [&](Point x) {
    return radius(x) < 1 ? std::sqrt(1 - radius(x) * radius(x)) : -std::numeric_limits<double>::infinity();
  };
  const auto exact = [&](Point x) {
    return radius(x) < a ? dome(x) : a * a / std::sqrt(1 - a * a) * std::log(2 / radius(x));
  };
  // V-cycles from zero also converge, but take more cycles on finer grids.
  for (const int cells : {32, 64, 128, 256}) {
    for (const bool full : {false, true}) {
      CAPTURE(cells);
      const BoundaryValueProblem problem{
          .axes = {{cells, 1, 4}, {cells, 1, 4}}, .boundary_value = exact, .obstacle = dome};
      const Solution solution = solve(problem, {.cycle = full ? Cycle::v : Cycle::w, .full_multigrid = full});
      CHECK(solution.converged());
      CHECK(solution.cycles() <= 20);
      CHECK(plain::largest_difference(solution.values, sample(problem, exact)) < 10.0 / (cells * cells));
    }
  }
}

TEST_CASE("every variant solves the complementarity problem that projected relaxation solves") {
  std::mt19937 random(7);
  for (int choice = 0; choice < 16; ++choice) {
    CAPTURE(choice);
    BoundaryValueProblem problem{
        .axes = {{12}, {choice < 8 ? 8 : 7, 2, 1, static_cast<Boundary>(choice / 8)}, {4}},
        .order = choice / 4 % 2 == 0 ? 2 : 4,
        .sigma = 2};
    plain::Equation equation{Mesh(problem.axes, problem.order).axes(), false, problem.sigma,
                             Constraint::obstacle};
    plain::Values u = plain::randomise(equation, random);
    equation.rhs.assign(u.size(), -3);
    for (int n = 0; n < 1000; ++n) plain::relax(equation, n % 2, 1, u);
    REQUIRE(plain::largest_difference(plain::residual(equation, u), plain::Values(u.size())) < 1e-10);
    problem.source = equation.rhs;
    problem.obstacle = equation.field;
    const Solution solution =
        solve(problem, {.tolerance = 1e-12, .smoother = static_cast<Smoother>(choice % 4)});
    CHECK(solution.converged());
    CHECK(plain::largest_difference(solution.values, u) < 1e-9);
  }
}

}  // namespace
}  // namespace wicker::multigrid
