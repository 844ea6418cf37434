// smooth_ramp on vectors. Highway includes this file once per instruction set.
#if defined(WICKER_SMOOTH_RAMP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WICKER_SMOOTH_RAMP_INL
#undef WICKER_SMOOTH_RAMP_INL
#else
#define WICKER_SMOOTH_RAMP_INL
#endif

#include "multigrid/kernels/simd-inl.hpp"
#include "pde/march/smooth_ramp.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::simd::HWY_NAMESPACE {

struct Ramps {
  Vec value;
  Vec slope;
};

HWY_INLINE Ramps smooth_ramps(Vec gap, Vec squared_width) {
  const auto positive = gap > splat(0);
  const Ramps sharp{hn::IfThenElseZero(positive, gap), hn::IfThenElseZero(positive, splat(1))};
  const auto near = gap * gap < splat(9) * squared_width;
  if (hn::AllFalse(Tag{}, near)) return sharp;
  const Vec width = hn::Sqrt(hn::IfThenElseZero(near, squared_width));
  const Vec distance = hn::IfThenElse(near, hn::Abs(gap) / width, splat(3));
  Vec value = splat(0);
  Vec slope = splat(0);
  for (int knot = 1; knot <= 3; ++knot) {
    const Vec y = hn::Max(splat(knot) - distance, splat(0));
    const Vec square = y * y;
    const Vec weight = splat(pde::knot_weights[knot - 1]) * square;
    const auto quadratic = [&](double a, double b, double c) HWY_ATTR {
      return hn::MulAdd(hn::MulAdd(square, splat(a), splat(b)), square, splat(c));
    };
    value = hn::MulAdd(weight * y, quadratic(1.0 / 5040, -1.0 / 480, 1.0 / 180), value);
    slope = hn::MulAdd(weight, quadratic(1.0 / 720, -1.0 / 96, 1.0 / 60), slope);
  }
  return {hn::MulAdd(width, value, sharp.value), hn::IfThenElse(positive, splat(1) - slope, slope)};
}

}  // namespace wicker::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
