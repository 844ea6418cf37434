#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "pde/events/kernels.hpp"
#include "pde/events/smoothing.hpp"
#include "tests/instruction_sets.hpp"
#include "tests/random_fields.hpp"

namespace wicker::pde {
namespace {

using multigrid::Field;
using multigrid::Layout;
using multigrid::MultiIndex;

Ramp plain_smoothing(const Smoothing& pass, const MultiIndex& index) {
  const double gap = pass.gap[pass.layout.offset(index)];
  double squares = 0;
  for (int k = 0; k < pass.axes; ++k) {
    MultiIndex below = index;
    MultiIndex above = index;
    if (--below[k] < 0 || ++above[k] == pass.layout.sizes[k]) continue;
    const double before = pass.gap[pass.layout.offset(below)];
    const double after = pass.gap[pass.layout.offset(above)];
    const double square = gap * gap - before * after;
    squares += std::max(pass.has_ridges ? std::min(square, (gap - before) * (after - gap)) : square, 0.0);
  }
  return (pass.is_oblique_jump ? oblique_step : smooth_ramp)(gap, std::sqrt(squares * pass.squared_width));
}

void check_smoothing(const Layout& layout, int axes, const EventKernels& kernels) {
  const Field gap = uniform_field(layout, 1);
  std::array out{Field(layout.doubles()), Field(layout.doubles()), Field(layout.doubles())};
  for (Field& field : out) field.fill(9);
  const Smoothing pass{layout, axes, 0.64, gap.data(), out[0].data(), out[1].data(), out[2].data()};
  kernels.smooth(pass, {0, 7});
  kernels.smooth(pass, {7, layout.lines});

  Field step_alone(layout.doubles());
  kernels.smooth({layout, axes, 0.64, gap.data(), nullptr, step_alone.data()}, {0, layout.lines});
  CHECK(std::equal(out[1].data(), out[1].data() + layout.doubles(), step_alone.data()));

  multigrid::for_each_unknown(layout, [&](const MultiIndex& index, std::ptrdiff_t at) {
    const Ramp ramp = plain_smoothing(pass, index);
    CHECK(std::abs(out[0][at] - ramp.value) < 1e-13);
    CHECK(std::abs(out[1][at] - ramp.step) < 1e-13);
    CHECK(ramp.density == doctest::Approx(out[2][at]).epsilon(1e-11));
    for (Field& field : out) field[at] = 0;
  });
  for (const Field& padding : out)
    CHECK(std::count(padding.data(), padding.data() + padding.size(), 0) == padding.size());
}

TEST_CASE("smoothing a ramp matches its plain twin, and leaves the padding at 0") {
  for (const multigrid::InstructionSet set : instruction_sets()) {
    for (const int size : {3, 15, 17, 47}) {
      for (const int axes : {0, 1, 3})
        check_smoothing(Layout(std::array{size, 5, 3}), axes, event_kernels(set));
    }
  }
}

TEST_CASE("smoothing adds to a sum and scales a product, and an oblique jump matches its plain twin") {
  const Layout layout(std::array{17, 5, 3});
  const Field gap = uniform_field(layout, 1);
  const Field before = uniform_field(layout, 2);
  for (const multigrid::InstructionSet set : instruction_sets()) {
    std::array out{uniform_field(layout, 2), uniform_field(layout, 2), Field(layout.doubles())};
    const Smoothing kink{
        .layout = layout, .axes = 3, .gap = gap.data(), .value = out[0].data(), .sum_weight = -2};
    const Smoothing jump{.layout = layout,
                         .axes = 3,
                         .gap = gap.data(),
                         .step = out[1].data(),
                         .density = out[2].data(),
                         .scales_step = true,
                         .is_oblique_jump = true,
                         .has_ridges = true};
    event_kernels(set).smooth(kink, {0, layout.lines});
    event_kernels(set).smooth(jump, {0, layout.lines});
    multigrid::for_each_unknown(layout, [&](const MultiIndex& index, std::ptrdiff_t at) {
      CHECK(std::abs(out[0][at] - before[at] + 2 * plain_smoothing(kink, index).value) < 1e-12);
      CHECK(std::abs(out[1][at] - before[at] * plain_smoothing(jump, index).step) < 1e-11);
      CHECK(out[2][at] == doctest::Approx(plain_smoothing(jump, index).density).epsilon(1e-9));
    });
  }
}

TEST_CASE("the kernel of an oblique jump keeps quintics, and passes no frequency that a lattice aliases") {
  const auto integral = [](auto function) {
    double sum = 0;
    for (int n = -3000; n <= 3000; ++n)
      sum += function(n / 1000.0) * oblique_step(n / 1000.0, 1).density / 1000;
    return sum;
  };
  for (const int power : {0, 2, 4})
    CHECK(std::abs(integral([&](double s) { return std::pow(s, power); }) - (power == 0 ? 1 : 0)) < 1e-8);
  for (int tenths = 63; tenths < 400; tenths += 3)
    CHECK(std::abs(integral([&](double s) { return std::cos(tenths * s / 10); })) < 1.05e-4);
  CHECK(oblique_step(3 - 1e-9, 1).step == doctest::Approx(1).epsilon(1e-11));
}

TEST_CASE("samples of a smoothed ramp keep the moments of the sharp one") {
  for (const double kink : {0.0, 0.2, 0.5}) {
    // The sum over a lattice of (smoothed - sharp) cancels the trapezoidal rule's error at the kink.
    double sum = 0;
    for (int node = -4; node <= 4; ++node)
      sum += smooth_ramp(node - kink, 1).value - std::max(node - kink, 0.0);
    CHECK(sum == doctest::Approx((kink * kink - kink + 1.0 / 6) / 2).epsilon(1e-12));
    const Ramp above = smooth_ramp(kink + 1e-6, 1);
    const Ramp below = smooth_ramp(kink - 1e-6, 1);
    CHECK(smooth_ramp(kink, 1).step == doctest::Approx((above.value - below.value) / 2e-6).epsilon(1e-8));
    CHECK(smooth_ramp(kink, 1).density == doctest::Approx((above.step - below.step) / 2e-6).epsilon(1e-6));
  }
}

/// Three functions on a grid, and a span that leaves out its first and last lines.
struct Operands {
  Layout layout{std::array{37, 4}};
  Doubles span{layout.line_length(), layout.doubles() - layout.line_length()};
  Field a = uniform_field(layout, 1);
  Field b = uniform_field(layout, 2);
  Field c = uniform_field(layout, 3);

  /// `out` started as a copy of c, and is formula(at) within the span.
  template <class Formula>
  void check(const Field& out, Formula formula) const {
    for (std::ptrdiff_t at = 0; at < layout.doubles(); ++at) {
      const double expected = at >= span.first && at < span.last ? formula(at) : c[at];
      CHECK((out[at] == expected || std::abs(out[at] - expected) < 1e-15));
    }
  }

  [[nodiscard]] Field copy_of_c() const { return uniform_field(layout, 3); }
};

TEST_CASE_FIXTURE(Operands, "products, sums and minima match their formulas") {
  for (const multigrid::InstructionSet set : instruction_sets()) {
    const EventKernels& kernels = event_kernels(set);
    for (const bool has_b : {false, true}) {
      const double* second = has_b ? b.data() : nullptr;
      for (const bool adds : {false, true}) {
        Field out = copy_of_c();
        kernels.multiply({out.data(), adds ? out.data() : nullptr, -0.7, a.data(), second}, span);
        check(out, [&](std::ptrdiff_t at) { return (adds ? c[at] : 0) - 0.7 * a[at] * (has_b ? b[at] : 1); });
      }
      Field out = copy_of_c();
      kernels.smaller(a.data(), second, out.data(), span);
      check(out, [&](std::ptrdiff_t at) { return std::min(a[at], has_b ? b[at] : 0); });
    }
    const double sum =
        std::inner_product(a.data() + span.first, a.data() + span.last, b.data() + span.first, 0.0);
    CHECK(kernels.dot(a.data(), b.data(), span) == doctest::Approx(sum).epsilon(1e-14));
  }
}

TEST_CASE_FIXTURE(Operands, "a wall's stiffness matches its formula") {
  for (const multigrid::InstructionSet set : instruction_sets()) {
    Field out = copy_of_c();
    event_kernels(set).stiffen(a.data(), out.data(), 0.2, 1.5, span);
    check(out, [&](std::ptrdiff_t at) -> double {
      return a[at] > 0 && -c[at] / a[at] < 1.5 ? std::max(-c[at] / a[at], 0.2) : INFINITY;
    });
  }
}

TEST_CASE_FIXTURE(Operands, "holding pins the nodes of infinite stiffness, and pulls the others") {
  const auto pinned = [&](std::ptrdiff_t at) { return a[at] > 0.3; };
  Field stiffness(layout.doubles());
  for (std::ptrdiff_t at = 0; at < layout.doubles(); ++at)
    stiffness[at] = pinned(at) ? INFINITY : std::abs(a[at]);
  for (const multigrid::InstructionSet set : instruction_sets()) {
    for (const bool keeps_bound : {false, true}) {
      Field bound = copy_of_c();
      Field v = copy_of_c();
      Field pull = copy_of_c();
      event_kernels(set).hold({stiffness.data(), b.data(), keeps_bound, bound.data(), v.data(), pull.data()},
                              span);
      check(bound, [&](std::ptrdiff_t at) { return pinned(at) ? b[at] : (keeps_bound ? c[at] : -INFINITY); });
      check(v, [&](std::ptrdiff_t at) { return pinned(at) ? b[at] : c[at]; });
      check(pull, [&](std::ptrdiff_t at) { return pinned(at) ? 0 : stiffness[at] * b[at]; });
    }
  }
}

}  // namespace
}  // namespace wicker::pde
