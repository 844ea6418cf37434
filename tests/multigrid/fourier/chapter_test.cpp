// The textbook results for -u'' = f in one dimension, with weighted Jacobi, full weighting and linear
// interpolation. With s = sin^2(theta / 2) and c = cos^2(theta / 2), Jacobi's eigenvalue is 1 - 2 omega s.
#include <cmath>
#include <numbers>

#include <doctest/doctest.h>
#include <wicker/fourier.hpp>

namespace wicker::fourier {
namespace {

Process weighted_jacobi(double omega) { return relaxation(laplacian({1}), {.jacobi = true, .omega = omega}); }

TEST_CASE("omega = 2/3 gives the smoothing factor 1/3, and no other omega does as well") {
  CHECK(smoothing_factor(weighted_jacobi(2.0 / 3)) == doctest::Approx(1.0 / 3).epsilon(1e-12));
  for (const double omega : {0.3, 0.66, 0.67, 1.0})
    CHECK(smoothing_factor(weighted_jacobi(omega)) > 1.0 / 3 + 1e-3);
}

TEST_CASE("the two-grid damping coefficients") {
  const Process smoother = weighted_jacobi(2.0 / 3);
  const Process correction =
      coarse_grid_correction(Process(laplacian({1})), Process(laplacian({0.25}), 2), Transfer::linear);
  for (const auto& [before, after] : {std::pair(0, 0), {0, 2}, {1, 1}, {2, 0}, {2, 2}, {4, 0}}) {
    const Process cycle = power(smoother, after) * correction * power(smoother, before);
    for (int k = 1; k < 32; ++k) {
      const double theta = k * std::numbers::pi / 64;
      const double s = std::pow(std::sin(theta / 2), 2);
      const double c = 1 - s;
      const double low = 1 - 4 * s / 3;
      const double high = 1 - 4 * c / 3;
      // The sine mode complementary to theta is minus that of theta + pi, hence the signs.
      const auto entries = cycle.symbol({theta}).entries;
      CHECK(std::abs(entries[0][0] - std::pow(low, before + after) * s) < 1e-12);
      CHECK(std::abs(entries[1][0] + std::pow(low, before) * std::pow(high, after) * s) < 1e-12);
      CHECK(std::abs(entries[0][1] + std::pow(high, before) * std::pow(low, after) * c) < 1e-12);
      CHECK(std::abs(entries[1][1] - std::pow(high, before + after) * c) < 1e-12);
    }
  }
  CHECK(convergence_factor(smoother * correction * smoother) == doctest::Approx(1.0 / 9));
}

TEST_CASE("the Galerkin condition holds, so the correction annihilates what is interpolated") {
  const Process a(laplacian({1}));
  const Process coarse(laplacian({0.25}), 2);
  const Process p = interpolation(1, Transfer::linear);
  CHECK(l2_convergence_factor(restriction(1, Transfer::linear) * a * p - coarse) < 1e-14);
  CHECK(l2_convergence_factor(coarse_grid_correction(a, coarse, Transfer::linear) * p) < 1e-10);
}

}  // namespace
}  // namespace wicker::fourier
