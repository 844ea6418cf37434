#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include <wicker/pde.hpp>

#include "tests/allocations.hpp"

namespace wicker::pde {
namespace {

using Point = std::span<const double>;

// A Gaussian bump stays one under heat flow, and is too small at the ends of the grid to feel them.
const StoppingProblem bump{.reward = [](Point x, double /*t*/) {
  return std::exp(-(x[0] - 0.3) * (x[0] - 0.3) / 2 - x[1] * x[1] / 2);
}};
const double bump_value = std::exp(-0.09 / 4) / 2;

double bump_error(int cells, int steps, int order) {
  return solve(bump, {.cells = {cells, cells}, .steps = steps, .order = order, .iteration_tolerance = 1e-12})
             .value -
         bump_value;
}

/// A put on one lognormal asset, with S = K = 100, a rate of 5%, a vol of 20% and one year to run.
double put_reward(Point x, double t) { return 100 * (std::exp(-0.05 * t) - std::exp(0.2 * x[0] - 0.02 * t)); }

// The domain widens a little with the cells, so the mesh width does not quite halve, and the orders fall
// short of the formal ones by that much.
TEST_CASE("the orders in space are 2 and 4") {
  CHECK(std::log2(bump_error(64, 400, 2) / bump_error(128, 400, 2)) == doctest::Approx(1.85).epsilon(0.05));
  CHECK(std::log2(bump_error(32, 1000, 4) / bump_error(64, 1000, 4)) == doctest::Approx(3.8).epsilon(0.06));
}

TEST_CASE("the order in time is 2") {
  const double coarse = bump_error(32, 20, 4);
  const double middle = bump_error(32, 40, 4);
  const double fine = bump_error(32, 80, 4);
  CHECK(std::log2((coarse - middle) / (middle - fine)) == doctest::Approx(2).epsilon(0.02));
}

TEST_CASE("smoothing keeps the fourth order at a kink, wherever it falls between nodes") {
  for (const double kink : {0.0, 0.013, 0.05, 0.31, -0.77}) {
    const StoppingProblem ramp{.reward = [=](Point x, double /*t*/) { return x[0] - kink; }};
    const double exact = std::exp(-kink * kink / 2) / std::sqrt(2 * std::numbers::pi) -
                         kink * std::erfc(kink / std::numbers::sqrt2) / 2;
    CHECK(std::abs(solve(ramp, {.cells = {128}, .steps = 500}).value - exact) < 1e-6);
  }
}

TEST_CASE("a reward that only falls with time is taken at the first chance") {
  const auto falling = [](Point x, double t) { return 30 + x[0] * x[0] - 3 * t; };
  const Discretisation grid{.cells = {96}};
  CHECK(solve({falling}, grid).value == doctest::Approx(28).epsilon(1e-5));
  CHECK(solve({falling, {0.25, 0.5}}, grid).value == doctest::Approx(29.5).epsilon(1e-5));
  CHECK(solve({.reward = falling, .window = 0.4}, grid).value == doctest::Approx(29.2).epsilon(1e-5));
  CHECK(solve({.reward = falling, .window = 0}, grid).value == doctest::Approx(30).epsilon(1e-12));
}

TEST_CASE("an obstacle gives the value of a binomial tree, in cycles that do not grow with the grid") {
  const auto tree = [](int steps) {
    const double h = 1 / std::sqrt(steps);
    std::vector<double> values(steps + 2);
    for (int n = steps; n >= 0; --n) {
      for (int j = 0; j <= n; ++j) {
        const double x = (2 * j - n) * h;
        values[j] = std::max((values[j] + values[j + 1]) / 2, put_reward({&x, 1}, 1.0 * n / steps));
      }
    }
    return values[0];
  };
  const double expected = (tree(2000) + tree(2001)) / 2;
  for (const int cells : {128, 512}) {
    const StoppingValue result = solve({.reward = put_reward, .window = 0},
                                       {.cells = {cells}, .steps = cells / 2, .iteration_tolerance = 1e-5});
    CHECK(std::abs(result.value - expected) < 1e-3);
    CHECK(result.iteration_error <= 1e-5);
    CHECK(result.cycles < 4 * result.solves);
  }
}

TEST_CASE("a march allocates nothing per step") {
  const auto count = [](int steps) {
    const long before = allocations;
    static_cast<void>(solve({.reward = put_reward, .window = 0}, {.cells = {8, 8}, .steps = steps}));
    return allocations - before;
  };
  CHECK(count(400) == count(100));
}

TEST_CASE("a march does not depend on the threads") {
  const auto value = [](int threads) {
    return solve({bump.reward, {}, 0.5},
                 {.cells = {64, 32, 32}, .steps = 4, .iteration_tolerance = 1e-5, .threads = threads})
        .value;
  };
  CHECK(value(1) == value(3));
}

TEST_CASE("a bad problem or grid is refused by name") {
  const auto field = [](const StoppingProblem& problem, const Discretisation& grid) -> std::string {
    try {
      static_cast<void>(solve(problem, grid));
    } catch (const InputError& error) {
      return error.field();
    }
    return "accepted";
  };
  CHECK(field({}, {{8}}) == "reward");
  CHECK(field({[](Point /*x*/, double /*t*/) { return NAN; }}, {{8}}) == "reward");
  CHECK(field({put_reward, {0.5, 0.5}}, {{8}}) == "dates");
  CHECK(field({put_reward, {0.5}, 0}, {{8}}) == "window");
  CHECK(field({put_reward}, {{7}}) == "cells");
  CHECK(field({put_reward}, {std::vector(12, 100)}) == "cells");
  CHECK(field({put_reward}, {.cells = {8}, .steps = 0}) == "steps");
  CHECK(field({put_reward}, {.cells = {8}, .order = 3}) == "order");
  CHECK(field({put_reward}, {{4}}) == "accepted");
}

}  // namespace
}  // namespace wicker::pde
