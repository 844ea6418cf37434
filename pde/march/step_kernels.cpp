#include "pde/march/step_kernels.hpp"

#include "multigrid/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pde/march/step_kernels.cpp"
#include <hwy/foreach_target.h>

#include "pde/march/smooth_ramp-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::pde::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

void advance_points(const Advance& arguments, std::ptrdiff_t first, std::ptrdiff_t last) {
  const Advance step = arguments;  // A copy, which the stores cannot alias.
  for (std::ptrdiff_t i = first; i < last; i += lanes) {
    const Vec v = load(step.v + i);
    const Vec rate = hn::MulSub(v, splat(step.old_identity), load(step.rhs + i));
    const Vec u = hn::MulAdd(rate, splat(step.overshoot), v);
    Vec guess = hn::MulAdd(rate, splat(step.from_rate),
                           hn::MulAdd(load(step.history + i), splat(step.from_history), u));
    if (step.bound != nullptr) {
      const Vec bound = hn::MulAdd(load(step.bound + i) - u, splat(step.theta), u);
      store(bound, step.bound + i);
      guess = hn::Max(guess, bound);
    }
    store(guess, step.v + i);
    store(u * splat(step.identity), step.rhs + i);
    store(rate, step.history + i);
  }
}

// Central differences give the width. The ends of a line add nothing to it, and those of other axes one side.
void stop_lines(const DateStop& date, multigrid::LineRange lines) {
  const multigrid::Layout& layout = date.layout;
  const std::ptrdiff_t half = layout.half;
  multigrid::MultiIndex index = layout.line_index(lines.first);
  for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, layout.next_line(index)) {
    for (std::ptrdiff_t slot = 0; slot < 2 * half; slot += lanes) {
      const std::ptrdiff_t at = line * 2 * half + slot;
      const double* gap = date.gap + at;
      Vec squares = splat(0);
      if (date.smoothed_axes > 0) {
        const bool odd = slot >= half;
        const double* before = gap + (odd ? -half : half - 1);
        const Vec unknown = hn::MulAdd(hn::Iota(Tag{}, static_cast<double>(odd ? slot - half : slot)),
                                       splat(2), splat(odd ? 1 : 0));
        const auto inside = hn::And(unknown > splat(0), unknown < splat(layout.sizes[0] - 1));
        squares = hn::IfThenElseZero(inside, load(before + 1) - load(before));
        squares = squares * squares;
      }
      for (int k = 1; k < date.smoothed_axes; ++k) {
        const Vec change = load(gap + (index[k] + 1 < layout.sizes[k] ? layout.strides[k] : 0)) -
                           load(gap - (index[k] > 0 ? layout.strides[k] : 0));
        squares = hn::MulAdd(change, change, squares);
      }
      const Ramps ramps =
          smooth_ramps(load(gap), squares * splat(squared_smoothing_width(date.smoothed_axes) / 4));
      store(load(date.u + at) + ramps.value, date.u + at);
      store(ramps.slope, date.probability + at);
    }
  }
}

}  // namespace wicker::pde::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wicker::pde {

void stop_at_date(const DateStop& date, multigrid::LineRange lines, multigrid::InstructionSet set) {
  WICKER_DISPATCH(set, stop_lines)(date, lines);
}

void advance(const Advance& step, std::ptrdiff_t first, std::ptrdiff_t last, multigrid::InstructionSet set) {
  WICKER_DISPATCH(set, advance_points)(step, first, last);
}

}  // namespace wicker::pde
#endif
