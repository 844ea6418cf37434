// A C++ user of release 1.0.0. Each pair of numbers is that release's price and error estimate.
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include <wicker/error.hpp>
#include <wicker/fourier.hpp>
#include <wicker/multigrid.hpp>
#include <wicker/multigrid_matrices.hpp>
#include <wicker/pde.hpp>
#include <wicker/pricing.hpp>
#include <wicker/trade.hpp>

namespace {

void check_price(const wicker::Result& result, double price, double estimate) {
  CHECK(std::abs(result.price - price) <= estimate + result.error_estimate);
}

TEST_CASE("a trade and options with every field named") {
  using namespace std::chrono;
  const wicker::Date today = 2027y / January / 15;
  const wicker::Trade trade{.id = "all",
                            .payoff = wicker::Payoff::basket,
                            .type = wicker::OptionType::put,
                            .strike = 100,
                            .spots = {100, 95},
                            .names = {"Ash", "Birch"},
                            .weights = {0.6, 0.4},
                            .vols = {0.2, wicker::Curve({0.5, 2.0}, {0.3, 0.25})},
                            .dividends = {0.01},
                            .rate = {{0.5, 2.0}, {0.03, 0.05}},
                            .correlation = {{1, 0.3}, {0.3, 1}},
                            .maturity = wicker::Date(2028y / January / 15),
                            .valuation_date = today,
                            .exercise = wicker::Exercise::american,
                            .exercise_times = {},
                            .exercise_start = 0.25,
                            .fx_vols = {0, 0.1},
                            .fx_correlations = {0, -0.3},
                            .foreign_rates = {0.04, 0.01}};
  const auto progress = [](const wicker::Progress& now) {
    return now.price >= 0 || now.error_estimate > now.target || now.seconds > 0 || now.grids == 0;
  };
  const wicker::Result result = wicker::price(trade, {.tolerance = 1e-3,
                                                      .greeks = wicker::GreekSet::all(),
                                                      .threads = 1,
                                                      .max_seconds = 100,
                                                      .max_memory = std::size_t{1} << 30,
                                                      .grid = {},
                                                      .steps = 0,
                                                      .order = 4,
                                                      .repair_correlation = true,
                                                      .progress = progress});
  check_price(result, 7.267122, 0.004587);
  CHECK(result.converged);
  CHECK(result.seconds > 0);
  const wicker::Greeks& greeks = result.greeks;
  CHECK(greeks.delta.at(1) < 0);
  CHECK(greeks.gamma.at(0).at(1) > 0);
  CHECK(greeks.vega.at(1) > 0);
  CHECK(greeks.correlation.at(0).at(1) > 0);
  CHECK(greeks.rho.value() < 0);
  CHECK(greeks.dividend_rho.at(1) > 0);
  CHECK(greeks.theta.value() < 0);
}

TEST_CASE("a trade that is filled in member by member") {
  wicker::Trade trade;
  CHECK(std::isnan(trade.strike) == std::isnan(wicker::unset));
  trade.type = wicker::OptionType::call;
  trade.strike = 100;
  trade.spots.assign(2, 100);
  trade.vols = std::vector<wicker::Curve>(2, 0.2);
  trade.dividends.emplace_back(0.1);
  trade.rate.values = {0.05};
  trade.correlation.all_pairs = 0.2;
  trade.maturity.years = 1;
  trade.exercise = wicker::Exercise::bermudan;
  trade.exercise_times = std::vector<wicker::Time>{0.25, 0.5};
  trade.payoff = wicker::Payoff::max;
  check_price(wicker::price(trade, {1e-3, {.delta = true}}), 9.525247, 0.005587);
  trade.payoff = wicker::Payoff::min;
  check_price(wicker::price(trade, {.grid = {32, 32}, .steps = 24}), 2.033480, 0.001165);
  trade.payoff = wicker::Payoff::geometric;
  check_price(wicker::price(trade), 3.877667, 0.000194);

  trade.spots[1] = -1;
  try {
    FAIL("priced at ", wicker::price(trade).price);
  } catch (const wicker::InputError& error) {
    CHECK(error.field() == "spots[1]");
    CHECK(error.what() == error.field() + ": " + error.cause());
  }
}

TEST_CASE("the heat equation") {
  const auto reward = [](std::span<const double> x, double t) {
    return 100 * (std::exp(-0.05 * t) - std::exp(0.2 * x[0] - 0.02 * t));
  };
  const wicker::pde::StoppingValue put = wicker::pde::solve(
      {.reward = reward, .dates = {}, .window = 0},
      {.cells = {256}, .steps = 96, .order = 4, .iteration_tolerance = 1e-9, .threads = 1});
  CHECK(put.value == doctest::Approx(6.0904).epsilon(2e-4));
  CHECK(put.iteration_error < 1e-6);
  CHECK(put.solves >= 96);
  CHECK(put.cycles >= 0);
}

TEST_CASE("the multigrid solver and its matrices") {
  namespace mg = wicker::multigrid;
  const mg::BoundaryValueProblem problem{
      .axes = {{.cells = 16, .coefficient = 2, .length = 1, .lower = mg::Boundary::neumann}, {16}},
      .order = 2,
      .sigma = 1,
      .source = [](mg::Point x) { return x[0] + x[1]; },
      .boundary_value = [](mg::Point x) { return x[0] + x[1]; },
      .boundary_slope = [](mg::Point, int) { return 1.0; },
      .obstacle = {}};
  const mg::Solution solution = mg::solve(problem, {.tolerance = 1e-11,
                                                    .max_cycles = 50,
                                                    .cycle = mg::Cycle::w,
                                                    .full_multigrid = false,
                                                    .initial_guess = 0.5,
                                                    .pre_sweeps = 1,
                                                    .post_sweeps = 2,
                                                    .smoother = mg::Smoother::red_black,
                                                    .colours = 3,
                                                    .omega = {1.1},
                                                    .coarsening = mg::Coarsening::doubling,
                                                    .coarse_order = 2,
                                                    .restriction = mg::Restriction::full_weighting,
                                                    .interpolation = mg::Interpolation::linear,
                                                    .threads = 0});
  CHECK(solution.converged());
  CHECK(solution.status == mg::SolverStatus::converged);
  CHECK(solution.cycles() + 1 == std::ssize(solution.residuals));
  CHECK(solution.levels.at(0).unknowns == solution.values.size());
  CHECK(solution.work_counted > 1);

  // The source is its own solution, since it is linear and sigma is 1.
  const auto as_vector = [](const std::vector<double>& values) -> Eigen::VectorXd {
    return Eigen::VectorXd::Map(values.data(), std::ssize(values));
  };
  const Eigen::VectorXd exact = as_vector(mg::sample(problem, problem.source));
  CHECK((as_vector(solution.values) - exact).norm() < 1e-8);
  CHECK((as_vector(mg::solve_directly(problem)) - exact).norm() < 1e-8);
  const Eigen::SparseMatrix<double> a = mg::operator_matrix(problem);
  CHECK((a * exact - mg::right_hand_side(problem)).norm() < 1e-8);
  CHECK(mg::restriction_matrix(problem, {2, 2}).cols() == a.rows());
  CHECK(mg::interpolation_matrix(problem, {2, 1}, mg::Interpolation::cubic).rows() == a.rows());
}

TEST_CASE("the Fourier analysis") {
  using namespace wicker::fourier;
  const SmoothingProblem problem{
      .coefficients = {1, 1}, .coarsening = {2}, .order = 2, .sweeps = 1, .sigma = 0};
  CHECK(smoothing_factor(problem, 1) == doctest::Approx(0.25));
  CHECK(optimal_smoothing(problem).omega_opt == doctest::Approx(1.049).epsilon(1e-3));

  const Stencil stencil = laplacian({1, 1});
  const Process sweep = relaxation(stencil, {.colours = 2, .jacobi = true, .omega = 1});
  const Process a(stencil);
  const Process coarse = 0.25 * Process(stencil, 2);
  const Process correction = identity(2) - interpolation(2, Transfer::linear) * inverse(coarse) *
                                               restriction(2, Transfer::linear) * a;
  CHECK(smoothing_factor(sweep, 1, 8) == doctest::Approx(0.25));
  CHECK(convergence_factor(correction * power(sweep, 2), 8) ==
        doctest::Approx(
            convergence_factor(coarse_grid_correction(a, coarse, Transfer::linear) * sweep * sweep, 8)));
  CHECK(l2_convergence_factor(high_pass(2) * sweep, 8) == doctest::Approx(l2_smoothing_factor(sweep, 1, 8)));
  CHECK((a + a).symbol({std::numbers::pi, 0}).entries.at(0).at(0).real() == doctest::Approx(8));
  CHECK(compose(stencil, stencil).size() == 13);
  CHECK(composite_relaxation({.stencil = stencil, .method = {}, .sweeps = 1}, {stencil}).dimension() == 2);
  CHECK(sweep.period() == 2);
}

}  // namespace
