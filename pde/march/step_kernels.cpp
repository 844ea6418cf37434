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

HWY_INLINE void add_sum(const BandProduct& product, Vec sum, std::ptrdiff_t at) {
  if (product.factor != nullptr) sum = sum * load(product.factor + at);
  store(hn::MulAdd(splat(product.weight), sum, load(product.out + at)), product.out + at);
}

// A neighbour at an odd distance lies in the other half of the line. What is read beyond the line meets a
// zero of the matrix.
template <int kReach>
HWY_INLINE void product_along_lines(const BandProduct& product, multigrid::LineRange lines) {
  const std::ptrdiff_t half = product.layout.half;
  for (std::ptrdiff_t start = 2 * half * lines.first; start < 2 * half * lines.last; start += 2 * half) {
    for (std::ptrdiff_t slot = 0; slot < 2 * half; slot += lanes) {
      const double* same = product.in + start + slot;
      const double* before = same + (slot >= half ? -half : half - 1);
      const auto band = [&](int offset) HWY_ATTR {
        return load(product.diagonals + 2 * half * (kReach + offset) + slot);
      };
      Vec sum =
          hn::MulAdd(band(-1), load(before), hn::MulAdd(band(1), load(before + 1), band(0) * load(same)));
      if constexpr (kReach == 2)
        sum = hn::MulAdd(band(-2), load(same - 1), hn::MulAdd(band(2), load(same + 1), sum));
      add_sum(product, sum, start + slot);
    }
  }
}

HWY_INLINE void product_across_lines(const BandProduct& product, multigrid::LineRange lines) {
  const multigrid::Layout& layout = product.layout;
  const std::ptrdiff_t length = layout.line_length();
  const std::ptrdiff_t stride = layout.strides[product.axis];
  const int reach = product.matrix.reach();
  multigrid::MultiIndex index = layout.line_index(lines.first);
  for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, layout.next_line(index)) {
    const int row = index[product.axis];
    const int first = std::max(-reach, -row);
    const int last = std::min(reach, product.matrix.size() - 1 - row);
    for (std::ptrdiff_t at = line * length; at < (line + 1) * length; at += 2 * lanes) {
      Vec low = splat(0);
      Vec high = splat(0);
      for (int offset = first; offset <= last; ++offset) {
        const Vec weight = splat(product.matrix(row, offset));
        low = hn::MulAdd(weight, load(product.in + at + offset * stride), low);
        high = hn::MulAdd(weight, load(product.in + at + offset * stride + lanes), high);
      }
      add_sum(product, low, at);
      add_sum(product, high, at + lanes);
    }
  }
}

void band_product_lines(const BandProduct& arguments, multigrid::LineRange lines) {
  const BandProduct product = arguments;
  if (product.axis > 0) return product_across_lines(product, lines);
  product.matrix.reach() == 1 ? product_along_lines<1>(product, lines)
                              : product_along_lines<2>(product, lines);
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
