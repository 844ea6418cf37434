#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <random>
#include <sstream>
#include <string>

#include <doctest/doctest.h>
#include <wicker/fourier.hpp>

namespace wicker::fourier {
namespace {

template <class Number>
std::vector<Number> colon_list(std::string text) {
  std::ranges::replace(text, ':', ' ');
  std::istringstream stream(text);
  std::vector<Number> values;
  for (Number value; stream >> value;) values.push_back(value);
  return values;
}

TEST_CASE("the smoothing analysis reproduces Tables 5.1 and 5.2") {
  std::ifstream file(WICKER_SOURCE_DIR "/data/papers/smoothing.csv");
  std::string line;
  std::getline(file, line);
  int figures = 0;
  for (; std::getline(file, line); ++figures) {
    CAPTURE(line);
    std::ranges::replace(line, ',', ' ');
    SmoothingProblem problem;
    std::string table;
    std::string coefficients;
    std::string coarsening;
    std::string measure;
    double printed = 0;
    double tolerance = 0;
    std::istringstream(line) >> table >> problem.sweeps >> problem.order >> coefficients >> coarsening >>
        measure >> printed >> tolerance;
    problem.coefficients = colon_list<double>(coefficients);
    problem.coarsening = colon_list<int>(coarsening);
    const OptimalSmoothing found = optimal_smoothing(problem);
    const double computed = measure == "mu_1"        ? found.mu_1
                            : measure == "omega_opt" ? found.omega_opt
                            : measure == "mu_opt"    ? found.mu_opt
                                                     : found.omega_ub;
    CHECK(std::abs(computed - printed) <= tolerance);
  }
  CHECK(figures == 200);
}

TEST_CASE("isotropic red-black Gauss-Seidel has mu = ((d - 1) / d)^2 in any dimension") {
  for (const std::size_t d : {2U, 3U, 6U, 20U, 100U}) {
    const double expected = std::pow(1 - 1 / static_cast<double>(d), 2);
    CHECK(smoothing_factor({.coefficients = std::vector(d, 1.0)}, 1) ==
          doctest::Approx(expected).epsilon(1e-12));
  }
}

TEST_CASE("with no coarser grid the optimum is Young's") {
  for (const double sigma : {0.01, 0.5, 4.0, 100.0}) {
    const double jacobi = 6 / (6 + sigma);
    const double young = 2 / (1 + std::sqrt(1 - jacobi * jacobi));
    const auto found = optimal_smoothing({.coefficients = {2, 1}, .coarsening = {1}, .sigma = sigma});
    CHECK(found.mu_1 == doctest::Approx(jacobi * jacobi));
    CHECK(found.omega_opt == doctest::Approx(young).epsilon(1e-6));
    CHECK(found.mu_opt == doctest::Approx(young - 1).epsilon(1e-6));
  }
}

TEST_CASE("the search of the moments agrees with a search of the frequencies") {
  std::minstd_rand random(5);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  const auto uniform = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int trial = 0; trial < 24; ++trial) {
    CAPTURE(trial);
    SmoothingProblem problem{.coefficients = {1, uniform(0.2, 1)},
                             .order = trial % 2 == 0 ? 2 : 4,
                             .sweeps = 1 + trial % 5,
                             .sigma = trial % 3 == 0 ? uniform(0, 2) : 0};
    if (trial >= 20) problem.coefficients.push_back(uniform(0.2, 1));
    const double omega = uniform(0.7, 1.5);
    Stencil stencil = laplacian(problem.coefficients, problem.order);
    stencil.push_back({std::vector<int>(problem.coefficients.size()), problem.sigma});
    const Process sweep = relaxation(stencil, {.colours = 2, .jacobi = true, .omega = omega});
    const double on_lattice = smoothing_factor(sweep, problem.sweeps);
    CHECK(smoothing_factor(problem, omega) >= on_lattice - 1e-4);
    CHECK(smoothing_factor(problem, omega) <= on_lattice + 3e-3);
  }
}

TEST_CASE("mu depends on neither the order of the axes nor the scale") {
  const SmoothingProblem problem{{5, 1, 2, 0.3}, {4, 1, 2, 1}, 4, 2, 0.5};
  const SmoothingProblem twin{{0.3e9, 2e9, 5e9, 1e9}, {1, 2, 4, 1}, 4, 2, 0.5e9};
  CHECK(smoothing_factor(problem, 1.2) == doctest::Approx(smoothing_factor(twin, 1.2)).epsilon(1e-9));
}

TEST_CASE("many sweeps tend to the convergence factor, as red-black feeds high frequencies from low ones") {
  const SmoothingProblem problem{.coefficients = {1, 1}, .sweeps = 1000000, .sigma = 4};
  CHECK(smoothing_factor(problem, 1) == doctest::Approx(0.25).epsilon(1e-4));
}

TEST_CASE("a bad smoothing problem names its field") {
  const auto field_of = [](const SmoothingProblem& problem, double omega = 1) {
    try {
      return std::to_string(smoothing_factor(problem, omega));
    } catch (const InputError& error) {
      return error.field();
    }
  };
  CHECK(field_of({}) == "coefficients");
  CHECK(field_of({.coefficients = {1, -1}}) == "coefficients[1]");
  CHECK(field_of({.coefficients = {std::numeric_limits<double>::quiet_NaN()}}) == "coefficients[0]");
  CHECK(field_of({.coefficients = {1, 1, 1}, .coarsening = {2, 2}}) == "coarsening");
  CHECK(field_of({.coefficients = {1}, .coarsening = {3}}) == "coarsening");
  CHECK(field_of({.coefficients = {1}, .order = 3}) == "order");
  CHECK(field_of({.coefficients = {1}, .sweeps = 0}) == "sweeps");
  CHECK(field_of({.coefficients = {1}, .sigma = -1}) == "sigma");
  CHECK(field_of({.coefficients = {1}}, 2.5) == "omega");
}

}  // namespace
}  // namespace wicker::fourier
