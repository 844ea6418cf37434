#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include <wicker/multigrid.hpp>

#include "multigrid/solver/model_problem.hpp"
#include "tests/multigrid/solver/plain_twin.hpp"

namespace wicker::multigrid {
namespace {

/// Bit 2 k of `faces` makes the lower face of axis k a Neumann face, and the next bit the upper.
BoundaryValueProblem faced_problem(const std::vector<int>& cells, unsigned faces, int order,
                                   double sigma = 0) {
  std::vector<Dimension> axes;
  for (const int count : cells) {
    axes.push_back({count, 1 + 0.25 * static_cast<double>(axes.size()), 1, static_cast<Boundary>(faces & 1U),
                    static_cast<Boundary>(faces >> 1U & 1U)});
    faces >>= 2U;
  }
  return model_problem(axes, order, sigma);
}

double discretisation_error(const BoundaryValueProblem& problem) {
  return model_error(problem, solve(problem, {.tolerance = 1e-15}).values);
}

double mean_error(const BoundaryValueProblem& problem) {
  const std::vector<double> values = solve(problem, {.tolerance = 1e-15}).values;
  const std::vector<double> exact = sample(problem, model_solution);
  double sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i) sum += std::abs(values[i] - exact[i]);
  return sum / static_cast<double>(values.size());
}

// At fourth order the largest error lies beside a corner, and nears its rate only on grids that are too fine
// for a quick test in three dimensions. There the mean error stands in.
TEST_CASE("the observed order is that of the stencil, on every kind of face") {
  for (const int order : {2, 4}) {
    for (unsigned faces = 0; faces < 16; ++faces) {
      for (const double sigma : {0.0, 5.0}) {
        INFO("order ", order, ", faces ", faces, ", sigma ", sigma);
        const double observed =
            std::log2(discretisation_error(faced_problem({64, 48}, faces, order, sigma)) /
                      discretisation_error(faced_problem({128, 96}, faces, order, sigma)));
        CHECK(std::abs(observed - order) < 0.3);
      }
    }
    for (const unsigned faces : {0U, 0b011011U}) {
      const double observed = std::log2(mean_error(faced_problem({24, 24, 24}, faces, order)) /
                                        mean_error(faced_problem({48, 48, 48}, faces, order)));
      CHECK(std::abs(observed - order) < 0.3);
    }
  }
}

TEST_CASE("a quadratic is solved exactly, even on two cells") {
  const auto quadratic = [](Point x) { return x[0] * x[0] - 3 * x[0] * x[1] + 2 * x[1] * x[1] + x[1]; };
  for (int choice = 0; choice < 16 * 2 * 3; ++choice) {
    CAPTURE(choice);
    BoundaryValueProblem problem = faced_problem({2 + choice / 32, 3}, choice % 16,
                                                 choice / 16 % 2 == 0 ? 2 : 4, choice % 16 == 15 ? 1 : 0);
    problem.source = [&](Point x) { return problem.sigma * quadratic(x) - 2 - 1.25 * 4; };
    problem.boundary_value = quadratic;
    problem.boundary_slope = [](Point x, int axis) {
      return axis == 0 ? 2 * x[0] - 3 * x[1] : 4 * x[1] - 3 * x[0] + 1;
    };
    CHECK(plain::largest_difference(solve(problem, {.tolerance = 1e-14}).values, sample(problem, quadratic)) <
          1e-11);
  }
}

TEST_CASE("Neumann faces and odd cell counts converge as fast as the rest") {
  for (const std::vector<int>& cells :
       {std::vector{1001}, {128, 128}, {127, 97}, {3, 200}, {50, 30, 22}, {9, 11, 7, 13}}) {
    for (const unsigned faces : {0U, 0b00011011U, 255U}) {
      INFO("cells ", cells[0], ", faces ", faces);
      const Solution solution = solve(faced_problem(cells, faces, 2));
      CHECK(solution.converged());
      CHECK(solution.cycles() <= 15);
      CHECK(solution.levels.back().unknowns <= 2);
    }
  }
}

TEST_CASE("the all-Neumann problem gives the solution of mean 0, and refuses data that have none") {
  const Dimension axis{32, 1, 1, Boundary::neumann, Boundary::neumann};
  const auto wave = [](Point x) {
    return std::cos(std::numbers::pi * x[0]) * std::cos(std::numbers::pi * x[1]);
  };
  const double eigenvalue = 2 * std::pow(64 * std::sin(std::numbers::pi / 64), 2);
  BoundaryValueProblem problem{.axes = {axis, axis},
                               .source = [&](Point x) { return eigenvalue * wave(x) + 0.01; }};
  const Solution solution = solve(problem, {.tolerance = 1e-11, .initial_guess = 5.0});
  CHECK(solution.converged());
  CHECK(solution.source_shift == doctest::Approx(-0.01));
  CHECK(plain::largest_difference(solution.values, sample(problem, wave)) < 1e-10);
  problem.source = 1.0;
  CHECK_THROWS_WITH_AS((void)solve(problem), doctest::Contains("source: has no solution"), InputError);
}

TEST_CASE("one pass of full multigrid reaches the accuracy of the discretisation") {
  for (const std::vector<int>& cells :
       {std::vector{256}, {128, 128}, {100, 75}, {128, 16, 16}, {32, 32, 32}, {16, 16, 16, 16}}) {
    for (const int order : {2, 4}) {
      for (const unsigned faces : {0U, 0b0110U, 255U}) {
        INFO("cells ", cells[0], " on ", cells.size(), " axes, order ", order, ", faces ", faces);
        BoundaryValueProblem problem = faced_problem(cells, faces, order);
        const double best = discretisation_error(problem);
        const SolverOptions one_pass{.max_cycles = 1, .full_multigrid = true};
        CHECK(model_error(problem, solve(problem, one_pass).values) < 2 * best);
        problem.source = sample(problem, problem.source);
        CHECK(model_error(problem, solve(problem, one_pass).values) < 2 * best);
      }
    }
  }
}

}  // namespace
}  // namespace wicker::multigrid
