#include "multigrid/omega_table.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <random>

#include <doctest/doctest.h>

#include "multigrid/fourier/smoothing/table_layout.hpp"

namespace wicker::fourier {
namespace {

multigrid::LevelShape shape_of(const SmoothingProblem& problem) {
  const double total = std::reduce(problem.coefficients.begin(), problem.coefficients.end());
  multigrid::LevelShape shape{.order = problem.order,
                              .factor = std::ranges::max(problem.coarsening),
                              .sweeps = problem.sweeps,
                              .identity_share = problem.sigma / (problem.sigma + 2 * total),
                              .coarsened_share = 0};
  for (std::size_t i = 0; i < problem.coefficients.size(); ++i) {
    if (problem.coarsening[i] != shape.factor) continue;
    shape.weakest_share = std::min(shape.weakest_share, problem.coefficients[i] / total);
    shape.coarsened_share += problem.coefficients[i] / total;
  }
  return shape;
}

TEST_CASE("an entry of every row of the compiled table is what the analysis gives") {
  for (std::size_t column = 0; const TableRow& row : table_keys()) {
    column = (column + 3) % (table_identity.size() - 1);
    const SmoothingProblem problem = table_problem(row, column);
    CHECK(std::abs(tabulated_omega(shape_of(problem)) - optimal_smoothing(problem).omega_opt) < 1e-4);
  }
}

TEST_CASE("between its entries the table smooths nearly as well as the optimum") {
  std::minstd_rand random(3);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  const auto uniform = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  constexpr int trials = 240;
  double worst = 0;
  double mean = 0;
  for (int trial = 0; trial < trials; ++trial) {
    SmoothingProblem problem{.coarsening = {}, .order = 2 + 2 * (trial % 2), .sweeps = 1 + trial / 2 % 2};
    // As in the solver, the axes within a factor 2 of the strongest are coarsened.
    for (int axis = 0; axis <= trial % 5; ++axis) {
      problem.coefficients.push_back(axis == 0 ? 1 : uniform(0.01, 1));
      problem.coarsening.push_back(problem.coefficients.back() > 0.5 ? 1 << (trial % 3) : 1);
    }
    problem.sigma = std::pow(10, uniform(trial % 3 == 0 ? -1 : -3, 1.5));
    const double loss =
        smoothing_factor(problem, tabulated_omega(shape_of(problem))) - optimal_smoothing(problem).mu_opt;
    worst = std::max(worst, loss);
    mean += loss / trials;
  }
  CHECK(worst < 0.025);
  CHECK(mean < 0.003);
}

TEST_CASE("a shape outside the table gets the nearest entry") {
  for (const double share : {-1.0, 0.0, 1e-9, 7.0, std::numeric_limits<double>::quiet_NaN()}) {
    for (const int factor : {1, 2, 4}) {
      const double omega = multigrid::tabulated_omega({4, factor, 9, share, share, share});
      CHECK(omega > 0.8);
      CHECK(omega < 1.9);
    }
  }
}

}  // namespace
}  // namespace wicker::fourier
