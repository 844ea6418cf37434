#include <cmath>
#include <complex>

#include <doctest/doctest.h>
#include <wicker/fourier.hpp>

namespace wicker::fourier {
namespace {

TEST_CASE("lexicographic Gauss-Seidel has its textbook symbol") {
  const auto x = std::polar(1.0, 0.7);
  const auto y = std::polar(1.0, -2.1);
  const Symbol symbol = relaxation(laplacian({1, 1}), {}).symbol({0.7, -2.1});
  REQUIRE(symbol.entries.size() == 1);
  CHECK(std::abs(symbol.entries[0][0] - (x + y) / (4.0 - 1.0 / x - 1.0 / y)) < 1e-14);
}

TEST_CASE("red-black couples two modes in any dimension, and a product has the least common period") {
  const Process red_black = relaxation(laplacian({1, 1, 1, 1, 1, 1}), {.colours = 2});
  CHECK(red_black.symbol({1, 2, 3, 1, 2, 3}).entries.size() == 2);
  CHECK(smoothing_factor(red_black) == doctest::Approx(25.0 / 36));
  const Stencil line = laplacian({1});
  CHECK((relaxation(line, {.colours = 4}) * relaxation(line, {.colours = 6})).period() == 12);
}

TEST_CASE("the L2 factors of red-black are sqrt(2) and sqrt(5) / 4") {
  const Process red_black = relaxation(laplacian({1, 1}), {.colours = 2});
  CHECK(convergence_factor(red_black) == doctest::Approx(1));
  CHECK(l2_convergence_factor(red_black) == doctest::Approx(std::sqrt(2)));
  CHECK(l2_smoothing_factor(red_black) == doctest::Approx(std::sqrt(5) / 4));
}

TEST_CASE("in one dimension red-black with two grids is a direct solver, and so with three") {
  const auto cycle = [](int spacing, const Process& coarse_solver) {
    const Stencil a = laplacian({1.0 / (spacing * spacing)});
    const Process s = relaxation(a, {.colours = 2}, spacing);
    const Process p = interpolation(1, Transfer::linear, spacing);
    const Process r = restriction(1, Transfer::linear, spacing);
    return s * (identity(1, spacing) - p * coarse_solver * r * Process(a, spacing)) * s;
  };
  const Process exact = inverse(Process(laplacian({0.25}), 2));
  const Process inner = cycle(2, inverse(Process(laplacian({1.0 / 16}), 4)));
  const Process three_grid = cycle(1, (identity(1, 2) - inner) * exact);
  CHECK(l2_convergence_factor(cycle(1, exact), 64) < 1e-10);
  CHECK(three_grid.period() == 4);
  CHECK(l2_convergence_factor(three_grid, 64) < 1e-10);
}

TEST_CASE("the biharmonic is the square of the Laplacian") {
  const Stencil five_points = laplacian({1, 1});
  const Stencil thirteen_points = compose(five_points, five_points);
  CHECK(thirteen_points.size() == 13);
  CHECK(l2_convergence_factor(Process(thirteen_points) - power(Process(five_points), 2)) < 1e-12);
}

TEST_CASE("expressions that mean nothing are refused") {
  const Process a(laplacian({1, 1}));
  const Process r = restriction(2, Transfer::linear);
  CHECK_THROWS_AS((void)(a * r), InputError);
  CHECK_THROWS_AS((void)(a + r), InputError);
  CHECK_THROWS_AS((void)(a * identity(3)), InputError);
  CHECK_THROWS_AS((void)inverse(r), InputError);
  CHECK_THROWS_AS((void)power(a, -1), InputError);
  CHECK_THROWS_AS((void)convergence_factor(r), InputError);
  CHECK_THROWS_AS((void)convergence_factor(a, 30), InputError);
  CHECK_THROWS_AS((void)convergence_factor(a, 65536), InputError);
  CHECK_THROWS_AS((void)convergence_factor(inverse(a - a)), InputError);
  CHECK_THROWS_AS((void)inverse(a).symbol({0, 0}), InputError);
  CHECK_THROWS_AS((void)a.symbol({1}), InputError);
  CHECK_THROWS_AS((void)Process(Stencil{}), InputError);
  CHECK_THROWS_AS((void)Process(Stencil{{{0}, 1}, {{0, 1}, 1}}), InputError);
  CHECK_THROWS_AS((void)relaxation({{{-1}, -1}, {{1}, 1}}, {}), InputError);
  CHECK_THROWS_AS((void)relaxation(laplacian({1}), {.colours = 0}), InputError);
}

}  // namespace
}  // namespace wicker::fourier
