#include "pde/events/kernels.hpp"

#include "multigrid/kernels/targets.hpp"
#include "pde/events/smoothing.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pde/events/kernels.cpp"
#include <hwy/foreach_target.h>

#include "multigrid/kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::pde::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

HWY_INLINE void store_ramps(const Smoothing& pass, std::ptrdiff_t at, Vec gap, Vec squared_width) {
  const auto positive = gap > splat(0);
  const auto near = gap * gap < splat(9) * squared_width;
  Vec value = splat(0);
  Vec step = splat(0);
  Vec density = splat(0);
  if (!hn::AllFalse(Tag{}, near)) {
    const Vec width = hn::Sqrt(hn::IfThenElse(near, squared_width, splat(1)));
    const Vec inverse = splat(1) / width;
    const Vec distance = hn::IfThenElse(near, hn::Abs(gap) * inverse, splat(3));
    for (int knot = 1; knot <= 3; ++knot) {
      const Vec y = hn::Max(splat(knot) - distance, splat(0));
      const Vec square = y * y;
      const Vec weight = splat(knot_weights[knot - 1]) * y;
      const auto quadratic = [&](double a, double b, double c) HWY_ATTR {
        return hn::MulAdd(hn::MulAdd(square, splat(a), splat(b)), square, splat(c));
      };
      value = hn::MulAdd(weight * square, quadratic(1.0 / 5040, -1.0 / 480, 1.0 / 180), value);
      step = hn::MulAdd(weight * y, quadratic(1.0 / 720, -1.0 / 96, 1.0 / 60), step);
      density = hn::MulAdd(weight, quadratic(1.0 / 120, -1.0 / 24, 1.0 / 30), density);
    }
    value = value * width;
    density = density * inverse;
  }
  if (pass.value != nullptr) store(value + hn::IfThenElseZero(positive, gap), pass.value + at);
  if (pass.step != nullptr) store(hn::IfThenElse(positive, splat(1) - step, step), pass.step + at);
  if (pass.density != nullptr) store(density, pass.density + at);
}

// The ends of an axis add nothing to the width.
void smooth(const Smoothing& arguments, multigrid::LineRange lines) {
  const Smoothing pass = arguments;  // A copy, which the stores cannot alias.
  const multigrid::Layout& layout = pass.layout;
  const std::ptrdiff_t half = layout.half;
  multigrid::MultiIndex index = layout.line_index(lines.first);
  for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, layout.next_line(index)) {
    for (std::ptrdiff_t slot = 0, at = line * 2 * half; slot < 2 * half; slot += lanes, at += lanes) {
      const double* gap = pass.gap + at;
      const Vec middle = load(gap);
      const auto change = [&](const double* before, const double* after) HWY_ATTR {
        return hn::Max(hn::NegMulAdd(load(before), load(after), middle * middle), splat(0));
      };
      Vec squares = splat(0);
      if (pass.axes > 0) {
        const bool odd = slot >= half;
        const double* before = gap + (odd ? -half : half - 1);
        const Vec unknown = hn::MulAdd(hn::Iota(Tag{}, static_cast<double>(odd ? slot - half : slot)),
                                       splat(2), splat(odd ? 1 : 0));
        const auto inside = hn::And(unknown > splat(0), unknown < splat(layout.sizes[0] - 1));
        squares = hn::IfThenElseZero(inside, change(before, before + 1));
      }
      for (int k = 1; k < pass.axes; ++k) {
        if (index[k] > 0 && index[k] + 1 < layout.sizes[k])
          squares = squares + change(gap - layout.strides[k], gap + layout.strides[k]);
      }
      store_ramps(pass, at, middle, squares * splat(pass.squared_width));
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
