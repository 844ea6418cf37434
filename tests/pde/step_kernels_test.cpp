#include "pde/march/step_kernels.hpp"

#include <doctest/doctest.h>

#include <random>

#include "multigrid/grid/field.hpp"
#include "pde/march/smooth_ramp.hpp"
#include "tests/instruction_sets.hpp"

namespace wicker::pde {
namespace {

using multigrid::Field;
using multigrid::Layout;
using multigrid::MultiIndex;

Field random_field(const Layout& layout, unsigned seed) {
  std::mt19937 random(seed);
  Field field(layout.doubles());
  multigrid::for_each_unknown(layout, [&](const MultiIndex& /*index*/, std::ptrdiff_t at) {
    field[at] = std::uniform_real_distribution(-1.0, 1.0)(random);
  });
  return field;
}

TEST_CASE("the pass between two steps matches its formulas") {
  const Layout layout(std::array{37, 3});
  const auto given = [&](unsigned seed, std::ptrdiff_t at) { return random_field(layout, seed)[at]; };
  for (const multigrid::InstructionSet set : instruction_sets()) {
    for (const bool obstacle : {false, true}) {
      std::array fields{random_field(layout, 0), random_field(layout, 1), random_field(layout, 2),
                        random_field(layout, 3)};
      advance({1.5, 0.25, 0.75, -0.5, 3, 0.45, fields[0].data(), fields[1].data(), fields[2].data(),
               obstacle ? fields[3].data() : nullptr},
              0, layout.doubles(), set);
      for (std::ptrdiff_t at = 0; at < layout.doubles(); ++at) {
        const double rate = 1.5 * given(0, at) - given(1, at);
        const double u = given(0, at) + 0.25 * rate;
        const double guess = u + 0.75 * rate - 0.5 * given(2, at);
        const double bound = obstacle ? u + 0.45 * (given(3, at) - u) : given(3, at);
        const std::array expected{obstacle ? std::max(guess, bound) : guess, 3 * u, rate, bound};
        for (int n = 0; n < 4; ++n) CHECK(std::abs(fields[n][at] - expected[n]) < 1e-14);
      }
    }
  }
}

Ramp plain_stop(const Layout& layout, int smoothed_axes, const Field& gap, const MultiIndex& index) {
  double squares = 0;
  for (int k = 0; k < smoothed_axes; ++k) {
    MultiIndex below = index;
    MultiIndex above = index;
    below[k] = std::max(index[k] - 1, 0);
    above[k] = std::min(index[k] + 1, layout.sizes[k] - 1);
    if (k > 0 || above[k] - below[k] == 2)
      squares += std::pow(gap[layout.offset(above)] - gap[layout.offset(below)], 2);
  }
  return smooth_ramp(gap[layout.offset(index)],
                     std::sqrt(squares * squared_smoothing_width(smoothed_axes)) / 2);
}

TEST_CASE("stopping at a date matches its plain twin") {
  for (const multigrid::InstructionSet set : instruction_sets()) {
    for (const int size : {3, 15, 17, 47}) {
      for (const int smoothed_axes : {0, 1, 3}) {
        const Layout layout(std::array{size, 5, 3});
        const Field gap = random_field(layout, 1);
        const Field before = random_field(layout, 2);
        Field u = random_field(layout, 2);
        Field probability(layout.doubles());
        stop_at_date({layout, smoothed_axes, gap.data(), u.data(), probability.data()}, {0, layout.lines},
                     set);
        multigrid::for_each_unknown(layout, [&](const MultiIndex& index, std::ptrdiff_t at) {
          const Ramp ramp = plain_stop(layout, smoothed_axes, gap, index);
          CHECK(std::abs(u[at] - before[at] - ramp.value) < 1e-13);
          CHECK(std::abs(probability[at] - ramp.slope) < 1e-13);
          u[at] = 0;
        });
        CHECK(std::all_of(u.data(), u.data() + u.size(), [](double padding) { return padding == 0; }));
      }
    }
  }
}

TEST_CASE("samples of a smoothed ramp keep the moments of the sharp one") {
  for (const double kink : {0.0, 0.2, 0.5}) {
    // The sum over a lattice of (smoothed - sharp) cancels the trapezoidal rule's error at the kink.
    double sum = 0;
    for (int node = -4; node <= 4; ++node)
      sum += smooth_ramp(node - kink, 1).value - std::max(node - kink, 0.0);
    CHECK(sum == doctest::Approx((kink * kink - kink + 1.0 / 6) / 2).epsilon(1e-12));
    const double slope = (smooth_ramp(kink + 1e-6, 1).value - smooth_ramp(kink - 1e-6, 1).value) / 2e-6;
    CHECK(smooth_ramp(kink, 1).slope == doctest::Approx(slope).epsilon(1e-8));
  }
}

}  // namespace
}  // namespace wicker::pde
