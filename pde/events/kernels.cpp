#include "pde/events/kernels.hpp"

#include <array>

#include "multigrid/kernels/targets.hpp"
#include "pde/events/smoothing.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pde/events/kernels.cpp"
#include <hwy/foreach_target.h>

#include "multigrid/kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::pde::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

/// What the smoothing adds to the sharp ramp or to one of its derivatives, at a distance in widths: the sum
/// over the knots of y^kPower (a y^4 + b y^2 + c).
template <int kPower>
HWY_INLINE Vec knot_sum(Vec distance, double a, double b, double c) {
  Vec sum = splat(0);
  for (int knot = 1; knot <= 3; ++knot) {
    const Vec y = hn::Max(splat(knot) - distance, splat(0));
    const Vec square = y * y;
    const double weight = knot_weights[knot - 1];
    const Vec quadratic =
        hn::MulAdd(hn::MulAdd(square, splat(weight * a), splat(weight * b)), square, splat(weight * c));
    sum = hn::MulAdd(kPower == 1 ? y : (kPower == 2 ? square : square * y), quadratic, sum);
  }
  return sum;
}

template <bool kIntegrated>
HWY_INLINE Vec oblique_polynomial(Vec t) {
  constexpr std::array coefficients = oblique_kernel(kIntegrated);
  Vec sum = splat(coefficients.back());
  for (std::size_t j = coefficients.size() - 1; j-- > 0;)
    sum = hn::MulAdd(sum, t * t, splat(coefficients[j]));
  return sum;
}

HWY_INLINE void store_ramps(const Smoothing& pass, std::ptrdiff_t at, Vec gap, Vec squared_width) {
  const auto positive = gap > splat(0);
  const auto near = gap * gap < splat(9) * squared_width;
  Vec value = splat(0);
  Vec step = splat(0);
  Vec density = splat(0);
  if (!hn::AllFalse(Tag{}, near)) {
    const Vec width = hn::Sqrt(hn::IfThenElse(near, squared_width, splat(1)));
    const Vec distance = hn::IfThenElse(near, hn::Abs(gap) / width, splat(3));
    if (pass.is_oblique_jump) {
      const Vec t = distance * splat(1.0 / 3);
      step = hn::IfThenElseZero(near, hn::NegMulAdd(t, oblique_polynomial<true>(t), splat(0.5)));
      if (pass.density != nullptr)
        density = hn::IfThenElseZero(near, oblique_polynomial<false>(t) / (splat(3) * width));
    } else {
      if (pass.value != nullptr) value = width * knot_sum<3>(distance, 1.0 / 5040, -1.0 / 480, 1.0 / 180);
      if (pass.step != nullptr) step = knot_sum<2>(distance, 1.0 / 720, -1.0 / 96, 1.0 / 60);
      if (pass.density != nullptr) density = knot_sum<1>(distance, 1.0 / 120, -1.0 / 24, 1.0 / 30) / width;
    }
  }
  if (pass.value != nullptr) {
    value = value + hn::IfThenElseZero(positive, gap);
    if (pass.sum_weight != 0) value = hn::MulAdd(splat(pass.sum_weight), value, load(pass.value + at));
    store(value, pass.value + at);
  }
  if (pass.step != nullptr) {
    step = hn::IfThenElse(positive, splat(1) - step, step);
    store(pass.scales_step ? step * load(pass.step + at) : step, pass.step + at);
  }
  if (pass.density != nullptr) store(density, pass.density + at);
}

// The ends of an axis add nothing to the width.
void smooth(const Smoothing& arguments, multigrid::LineRange lines) {
  const Smoothing pass = arguments;  // A copy, which the stores cannot alias.
  const multigrid::Layout& layout = pass.layout;
  const std::ptrdiff_t half = layout.half;
  multigrid::MultiIndex index = layout.line_index(lines.first);
  std::array<std::ptrdiff_t, multigrid::max_axes> strides{};
  for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, layout.next_line(index)) {
    int inner_axes = 0;
    for (int k = 1; k < pass.axes; ++k) {
      if (index[k] > 0 && index[k] + 1 < layout.sizes[k]) strides[inner_axes++] = layout.strides[k];
    }
    for (const int odd : {0, 1}) {
      Vec unknown = hn::MulAdd(hn::Iota(Tag{}, 0), splat(2), splat(odd));
      const Vec last = splat(pass.axes > 0 ? layout.sizes[0] - 1 : 0);
      const std::ptrdiff_t start = (2 * line + odd) * half;
      for (std::ptrdiff_t at = start; at < start + half; at += lanes, unknown = unknown + splat(2 * lanes)) {
        const double* gap = pass.gap + at;
        const Vec middle = load(gap);
        const auto change = [&](const double* before, const double* after) HWY_ATTR {
          Vec square = hn::NegMulAdd(load(before), load(after), middle * middle);
          if (pass.has_ridges) square = hn::Min(square, (middle - load(before)) * (load(after) - middle));
          return hn::Max(square, splat(0));
        };
        const double* before = gap + (odd != 0 ? -half : half - 1);
        Vec squares =
            hn::IfThenElseZero(hn::And(unknown > splat(0), unknown < last), change(before, before + 1));
        for (int k = 0; k < inner_axes; ++k) squares = squares + change(gap - strides[k], gap + strides[k]);
        store_ramps(pass, at, middle, squares * splat(pass.squared_width));
      }
    }
  }
}

void multiply(const Product& arguments, Doubles span) {
  const Product product = arguments;
  for (std::ptrdiff_t i = span.first; i < span.last; i += lanes) {
    const Vec factor =
        product.b != nullptr ? splat(product.weight) * load(product.b + i) : splat(product.weight);
    const Vec base = product.base != nullptr ? load(product.base + i) : splat(0);
    store(hn::MulAdd(factor, load(product.a + i), base), product.out + i);
  }
}

double dot(const double* a, const double* b, Doubles span) {
  Vec sum = splat(0);
  for (std::ptrdiff_t i = span.first; i < span.last; i += lanes)
    sum = hn::MulAdd(load(a + i), load(b + i), sum);
  return sum_of_lanes(sum);
}

void smaller(const double* a, const double* b, double* out, Doubles span) {
  for (std::ptrdiff_t i = span.first; i < span.last; i += lanes)
    store(hn::Min(load(a + i), b != nullptr ? load(b + i) : splat(0)), out + i);
}

void stiffen(const double* margin, double* coupling, double least, double most, Doubles span) {
  for (std::ptrdiff_t i = span.first; i < span.last; i += lanes) {
    const Vec distance = load(margin + i);
    const Vec pull = hn::Neg(load(coupling + i));
    const auto inside = hn::And(distance > splat(0), pull < splat(most) * distance);
    const Vec stiffness = hn::Max(pull / hn::IfThenElse(inside, distance, splat(1)), splat(least));
    store(hn::IfThenElse(inside, stiffness, splat(INFINITY)), coupling + i);
  }
}

void hold(const Holding& arguments, Doubles span) {
  const Holding pass = arguments;
  for (std::ptrdiff_t i = span.first; i < span.last; i += lanes) {
    const Vec stiffness = load(pass.stiffness + i);
    const Vec target = load(pass.target + i);
    const auto pinned = stiffness == splat(INFINITY);
    store(hn::IfThenElse(pinned, target, pass.keeps_bound ? load(pass.bound + i) : splat(-INFINITY)),
          pass.bound + i);
    store(hn::IfThenElse(pinned, target, load(pass.v + i)), pass.v + i);
    store(hn::IfThenZeroElse(pinned, stiffness) * target, pass.pull + i);
  }
}

const EventKernels& all_event_kernels() {
  static constexpr EventKernels kernels{smooth, multiply, dot, smaller, stiffen, hold};
  return kernels;
}

}  // namespace wicker::pde::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wicker::pde {

const EventKernels& event_kernels(multigrid::InstructionSet set) {
  return WICKER_DISPATCH(set, all_event_kernels)();
}

}  // namespace wicker::pde
#endif
