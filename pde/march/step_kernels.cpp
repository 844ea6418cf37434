#include "pde/march/step_kernels.hpp"

#include <algorithm>

#include "multigrid/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pde/march/step_kernels.cpp"
#include <hwy/foreach_target.h>

#include "multigrid/kernels/simd-inl.hpp"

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

// Along axis 0 a neighbour at an odd distance lies in the other half of the line. What is read beyond the
// line meets a zero of the matrix.
void band_product_lines(const BandProduct& product, multigrid::LineRange lines) {
  const multigrid::Layout& layout = product.layout;
  const std::ptrdiff_t length = layout.line_length();
  const int reach = product.matrix.reach();
  multigrid::MultiIndex index = layout.line_index(lines.first);
  for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, layout.next_line(index)) {
    const int row = index[product.axis];
    for (std::ptrdiff_t slot = 0, at = line * length; slot < length; slot += lanes, at += lanes) {
      Vec sum = splat(0);
      if (product.axis == 0) {
        const int parity = slot >= layout.half ? 1 : 0;
        for (int offset = -reach; offset <= reach; ++offset) {
          const std::ptrdiff_t shift = layout.slot(parity + offset + 2) - layout.slot(parity + 2);
          sum = hn::MulAdd(load(product.diagonals + (reach + offset) * length + slot),
                           load(product.in + at + shift), sum);
        }
      } else {
        const int last = std::min(reach, product.matrix.size() - 1 - row);
        for (int offset = std::max(-reach, -row); offset <= last; ++offset) {
          sum = hn::MulAdd(splat(product.matrix(row, offset)),
                           load(product.in + at + offset * layout.strides[product.axis]), sum);
        }
      }
      if (product.factor != nullptr) sum = sum * load(product.factor + at);
      store(hn::MulAdd(splat(product.weight), sum, load(product.out + at)), product.out + at);
    }
  }
}

}  // namespace wicker::pde::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wicker::pde {

void add_band_product(const BandProduct& product, multigrid::LineRange lines, multigrid::InstructionSet set) {
  WICKER_DISPATCH(set, band_product_lines)(product, lines);
}

void advance(const Advance& step, std::ptrdiff_t first, std::ptrdiff_t last, multigrid::InstructionSet set) {
  WICKER_DISPATCH(set, advance_points)(step, first, last);
}

}  // namespace wicker::pde
#endif
