// Full weighting and d-linear interpolation. Highway includes this file once per instruction set.
//
// Coarse unknown J lies on fine unknown f (J + 1) - 1, for a factor f. Across lines a transfer is a weighted
// sum of whole lines. Along a line, the odd half of the fine line is the coarse line in natural order.
#if defined(WICKER_TRANSFER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WICKER_TRANSFER_INL
#undef WICKER_TRANSFER_INL
#else
#define WICKER_TRANSFER_INL
#endif

#include <cstdlib>

#include "multigrid/kernels/kernels.hpp"
#include "multigrid/kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::multigrid::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

/// Sums weighted lines into a buffer. A sum of one line of weight 1 is that line, with no copy.
class LineSum {
 public:
  LineSum(double* buffer, std::ptrdiff_t length) : buffer_(buffer), length_(length) {}

  HWY_INLINE void add(const double* line, double weight) {
    if (sum_ == nullptr && weight == 1) {
      sum_ = line;
      return;
    }
    for (std::ptrdiff_t i = 0; i < length_; i += lanes) {
      store(hn::MulAdd(splat(weight), load(line + i), sum_ == nullptr ? splat(0) : load(sum_ + i)),
            buffer_ + i);
    }
    sum_ = buffer_;
  }

  [[nodiscard]] const double* sum() const { return sum_; }

 private:
  double* buffer_;
  std::ptrdiff_t length_;
  const double* sum_ = nullptr;
};

/// Adds the fine lines under the hat function of a coarse line, for the axes from `axis` down to 1.
inline void add_fine_lines(const Transfer& transfer, const MultiIndex& index, int axis, const double* fine,
                           double weight, LineSum& sum) {
  for (; axis > 0 && transfer.factors[axis] == 1; --axis) fine += index[axis] * transfer.fine.strides[axis];
  if (axis == 0) return sum.add(fine, weight);
  const int factor = transfer.factors[axis];
  for (int offset = 1 - factor; offset < factor; ++offset) {
    const int i = factor * (index[axis] + 1) - 1 + offset;
    add_fine_lines(transfer, index, axis - 1, fine + i * transfer.fine.strides[axis],
                   weight * (factor - std::abs(offset)) / (factor * factor), sum);
  }
}

/// Adds the coarse lines on either side of a fine line, for the axes from `axis` down to 1.
inline void add_coarse_lines(const Transfer& transfer, const MultiIndex& index, int axis,
                             const double* coarse, double weight, LineSum& sum) {
  for (; axis > 0 && transfer.factors[axis] == 1; --axis)
    coarse += index[axis] * transfer.coarse.strides[axis];
  if (axis == 0) return sum.add(coarse, weight);
  const int factor = transfer.factors[axis];
  const int upper = (index[axis] + 1) / factor;
  const double share = static_cast<double>((index[axis] + 1) % factor) / factor;
  const std::ptrdiff_t stride = transfer.coarse.strides[axis];
  if (upper > 0) {
    add_coarse_lines(transfer, index, axis - 1, coarse + (upper - 1) * stride, weight * (1 - share), sum);
  }
  if (share > 0 && upper < transfer.coarse.sizes[axis]) {
    add_coarse_lines(transfer, index, axis - 1, coarse + upper * stride, weight * share, sum);
  }
}

/// A line's half, and the number of its unknowns.
struct LineShape {
  std::ptrdiff_t half;
  int size;

  [[nodiscard]] LineShape halved() const {
    return {std::ptrdiff_t{(size / 2 + 1) / 2 + max_lanes - 1} / max_lanes * max_lanes, size / 2};
  }
};

HWY_INLINE void restrict_line(const double* fine, LineShape shape, double scale, double* coarse) {
  const LineShape to = shape.halved();
  const auto weighted = [&](std::ptrdiff_t j) HWY_ATTR {
    if (j >= to.size) return splat(0);
    const Vec sum = hn::MulAdd(splat(2), load(fine + shape.half + j), load(fine + j) + load(fine + j + 1));
    return hn::IfThenElseZero(hn::FirstN(Tag{}, std::min(to.size - j, lanes)), sum * splat(scale / 4));
  };
  for (std::ptrdiff_t i = 0; i < to.half; i += lanes) {
    const Vec low = weighted(2 * i);
    const Vec high = weighted(2 * i + lanes);
#if HWY_TARGET == HWY_SCALAR
    store(low, coarse + i);
    store(high, coarse + to.half + i);
#else
    store(hn::ConcatEven(Tag{}, high, low), coarse + i);
    store(hn::ConcatOdd(Tag{}, high, low), coarse + to.half + i);
#endif
  }
}

/// Calls emit(slot, values) for the interpolated fine line. `natural` has a zero just before it.
template <class Emit>
HWY_INLINE void prolong_line(const double* coarse, LineShape shape, double* natural, Emit emit) {
  const std::ptrdiff_t coarse_half = shape.halved().half;
  for (std::ptrdiff_t i = 0; i < coarse_half; i += lanes) {
    hn::StoreInterleaved2(load(coarse + i), load(coarse + coarse_half + i), Tag{}, natural + 2 * i);
  }
  for (std::ptrdiff_t j = 2 * coarse_half; j < shape.half; j += lanes) store(splat(0), natural + j);
  for (std::ptrdiff_t j = 0; j < shape.half; j += lanes) {
    emit(j, splat(0.5) * (load(natural + j - 1) + load(natural + j)));
    emit(shape.half + j, load(natural + j));
  }
}

/// The three line buffers of a transfer's workspace.
HWY_INLINE double* line_buffer(const Transfer& transfer, int which) {
  return transfer.workspace + which * (transfer_workspace(transfer.fine) / 3) + max_lanes;
}

inline void restrict_to(const Transfer& transfer, const double* fine, double scale, double* coarse,
                        LineRange lines) {
  const LineShape shape{transfer.fine.half, transfer.fine.sizes[0]};
  MultiIndex index = transfer.coarse.line_index(lines.first);
  for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, transfer.coarse.next_line(index)) {
    LineSum lines_sum(line_buffer(transfer, 0), 2 * shape.half);
    add_fine_lines(transfer, index, transfer.fine.axes - 1, fine, 1, lines_sum);
    const double* sum = lines_sum.sum();
    double* out = coarse + line * transfer.coarse.line_length();
    if (transfer.factors[0] == 1) {
      for (std::ptrdiff_t i = 0; i < 2 * shape.half; i += lanes) store(splat(scale) * load(sum + i), out + i);
    } else if (transfer.factors[0] == 2) {
      restrict_line(sum, shape, scale, out);
    } else {
      restrict_line(sum, shape, 1, line_buffer(transfer, 1));
      restrict_line(line_buffer(transfer, 1), shape.halved(), scale, out);
    }
  }
}

inline void add_prolonged(const Transfer& transfer, const double* coarse, const double* bound, double* fine,
                          LineRange lines) {
  const LineShape shape{transfer.fine.half, transfer.fine.sizes[0]};
  double* middle = line_buffer(transfer, 1);
  double* natural = line_buffer(transfer, 2);
  natural[-1] = 0;
  MultiIndex index = transfer.fine.line_index(lines.first);
  for (std::ptrdiff_t line = lines.first; line < lines.last; ++line, transfer.fine.next_line(index)) {
    LineSum lines_sum(line_buffer(transfer, 0), transfer.coarse.line_length());
    add_coarse_lines(transfer, index, transfer.fine.axes - 1, coarse, 1, lines_sum);
    const double* sum = lines_sum.sum();
    const std::ptrdiff_t start = line * 2 * shape.half;
    const auto add = [=](std::ptrdiff_t slot, Vec correction) HWY_ATTR {
      const Vec value = load(fine + start + slot);
      if (bound != nullptr) correction = hn::IfThenElseZero(value > load(bound + start + slot), correction);
      store(value + correction, fine + start + slot);
    };
    if (transfer.factors[0] == 1) {
      for (std::ptrdiff_t i = 0; i < 2 * shape.half; i += lanes) add(i, load(sum + i));
      continue;
    }
    if (transfer.factors[0] == 4) {
      prolong_line(sum, shape.halved(), natural,
                   [=](std::ptrdiff_t slot, Vec values) HWY_ATTR { store(values, middle + slot); });
      sum = middle;
    }
    prolong_line(sum, shape, natural, add);
  }
}

}  // namespace wicker::multigrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
