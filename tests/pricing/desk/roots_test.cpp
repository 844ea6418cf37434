#include "pricing/desk/roots.hpp"

#include <doctest/doctest.h>

#include <algorithm>

namespace wicker::pricing {
namespace {

/// The readings are off by up to their error, differently at each point.
std::vector<Root> noisy_roots(double (*function)(double), double error) {
  const Gauge gauge = [&](double x, bool rough) {
    const double bound = rough ? 30 * error : error;
    return std::optional(Reading{x, function(x) + bound * std::sin(1e7 * x + 1), bound});
  };
  return find_roots(gauge, {0, 0.25, 0.5, 0.75, 1}).roots;
}

}  // namespace

TEST_CASE("a root's error holds the true root, and follows from the function's") {
  for (const double error : {1e-3, 1e-5, 1e-8}) {
    const std::vector<Root> roots = noisy_roots([](double x) { return x * x - 0.1; }, error);
    REQUIRE(roots.size() == 1);
    const double slope = 2 * std::sqrt(0.1);
    CHECK(std::abs(roots[0].x - std::sqrt(0.1)) <= roots[0].error);
    CHECK(roots[0].error < 6 * error / slope);
  }
}

TEST_CASE("two roots between neighbouring points of the scan are both found") {
  const std::vector<Root> roots = noisy_roots([](double x) { return (x - 0.6) * (x - 0.63); }, 1e-8);
  REQUIRE(roots.size() == 2);
  CHECK(std::abs(roots[0].x - 0.6) <= roots[0].error);
  CHECK(std::abs(roots[1].x - 0.63) <= roots[1].error);
}

TEST_CASE("a jump over zero is no root, and a stretch of zeros is flat") {
  CHECK(noisy_roots([](double x) { return x < 0.4 ? -1.0 : 1.0; }, 1e-6).empty());
  const std::vector<Root> roots = noisy_roots([](double x) { return std::max(0.0, x - 0.6); }, 1e-6);
  REQUIRE(roots.size() == 1);
  CHECK(roots[0].is_flat);
}

}  // namespace wicker::pricing
