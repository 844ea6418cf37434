// Predictions against real runs. A grid of n points a side carries exactly the lattice of n frequencies.
#include <cmath>

#include <doctest/doctest.h>

#include "multigrid/fourier/periodic/scheme.hpp"
#include "multigrid/fourier/process/stencil.hpp"

namespace wicker::fourier {
namespace {

void confirm(const Scheme& scheme, const TwoGridCycle& cycle, int points, double tolerance) {
  const PeriodicGrid grid(scheme.sweep.dimension(), points);
  CHECK(std::abs(observed_smoothing(scheme, cycle.sweeps, grid) -
                 smoothing_factor(scheme.sweep, cycle.sweeps, points)) < tolerance);
  CHECK(std::abs(observed_two_grid(scheme, cycle, grid) -
                 convergence_factor(two_grid(scheme, cycle), points)) < tolerance);
}

TEST_CASE("multicolour relaxations run as predicted") {
  const Stencil poisson = laplacian({1, 1});
  for (const int colours : {2, 3, 4}) {
    CAPTURE(colours);
    const Scheme scheme = product_scheme(poisson, {{.colours = colours}});
    confirm(scheme, {1, Transfer::linear, scaled(poisson, 0.25)}, 24, 0.005);
    confirm(scheme, {2, Transfer::cubic}, 24, 0.005);
  }
}

TEST_CASE("long, lopsided and three-dimensional stencils run as predicted") {
  confirm(product_scheme(laplacian({1, 0.6}, 4), {{2, true, 1.1}}), {2}, 24, 0.005);
  confirm(product_scheme(laplacian({1, 1, 1}), {{2, false, 1.15}}), {2}, 8, 0.005);
  const Stencil upwind{{{0, 0}, 5.2}, {{-1, 0}, -2},  {{1, 0}, -1},
                       {{0, -1}, -1}, {{0, 1}, -0.7}, {{1, 1}, -0.3}};
  confirm(product_scheme(upwind, {{.colours = 3}, {1, true, 0.8}}), {1}, 24, 0.005);
}

TEST_CASE("lexicographic order runs as predicted, but for its seam") {
  const Stencil poisson = laplacian({1, 1});
  const Stencil biharmonic = compose(poisson, poisson);
  confirm(product_scheme(poisson, {{}}), {1, Transfer::linear, scaled(poisson, 0.25)}, 32, 0.02);
  confirm(product_scheme(biharmonic, {{.colours = 2}}), {1, Transfer::cubic, scaled(biharmonic, 1.0 / 16)},
          32, 0.02);
}

TEST_CASE("composite relaxation runs as predicted") {
  const Stencil poisson = laplacian({1, 1});
  const TwoGridCycle cycle{1, Transfer::linear, scaled(compose(poisson, poisson), 1.0 / 16)};
  const OperatorFactor jacobi{poisson, {.jacobi = true, .omega = 0.8}, 3};
  const OperatorFactor red_black{poisson, {.colours = 2}, 2};
  confirm(composite_scheme(jacobi, red_black), cycle, 24, 0.005);
  confirm(composite_scheme(red_black, jacobi), cycle, 24, 0.005);
  confirm(composite_scheme({poisson}, red_black), cycle, 32, 0.02);
}

TEST_CASE("composite relaxation with red-black for both factors does not smooth at all") {
  const OperatorFactor red_black{laplacian({1, 1}), {.colours = 2}, 2};
  const Scheme scheme = composite_scheme(red_black, red_black);
  CHECK(observed_smoothing(scheme, 1, PeriodicGrid(2, 16)) == doctest::Approx(1));
  CHECK(smoothing_factor(scheme.sweep) == doctest::Approx(1));
  CHECK(observed_two_grid(scheme, {}, PeriodicGrid(2, 16)) == doctest::Approx(1));
  CHECK(convergence_factor(two_grid(scheme, {})) == doctest::Approx(1).epsilon(1e-3));
}

}  // namespace
}  // namespace wicker::fourier
