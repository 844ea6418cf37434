// Full weighting and d-linear interpolation. Highway includes this file once per instruction set.
//
// Coarse unknown J lies on fine unknown f (J + 1) - 1, for a factor f. Across lines a transfer is a weighted
// sum of whole lines, first across planes (the axes after the second) and then within one. Along a line, the
// odd half of the fine line is the coarse line in natural order.
#if defined(WICKER_TRANSFER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WICKER_TRANSFER_INL
#undef WICKER_TRANSFER_INL
#else
#define WICKER_TRANSFER_INL
#endif

#include <algorithm>
#include <array>
#include <cstdlib>
#include <span>

#include "multigrid/kernels/kernels.hpp"
#include "multigrid/kernels/plane-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::multigrid::HWY_NAMESPACE {

/// The coarse unknowns on either side of fine unknown i: `lower`, and with weight `share` the next one.
struct Bracket {
  Bracket(int i, int factor)
      : lower(((i + 1) >> (factor / 2)) - 1),
        past((i + 1) & (factor - 1)),
        share(past * (factor == 2 ? 0.5 : 0.25)) {}

  int lower;
  int past;  ///< Fine cells from `lower` to i.
  double share;
};

/// A line or a plane, and its weight in a sum.
struct Link {
  std::ptrdiff_t offset;
  double weight;
  bool first;  ///< The fine plane is the lowest under this coarse one.
};

using LinkStore = std::array<Link, std::size_t{1} << (max_axes - 2)>;

/// The coarse unknowns of an axis that a transfer touches.
HWY_INLINE std::array<int, 2> window(const Layout& coarse, int axis, const RestrictionTarget& target) {
  if (axis != coarse.axes - 1) return {0, coarse.sizes[axis]};
  return {target.first_slab, std::min(target.last_slab, coarse.sizes[axis])};
}

/// The coarse planes around a fine plane, with their weights in the interpolation.
HWY_INLINE std::span<const Link> link_planes(const Transfer& transfer, const MultiIndex& index,
                                             const RestrictionTarget& target, LinkStore& links) {
  std::size_t count = 1;
  links[0] = {0, 1, true};
  for (int k = 2; k < transfer.fine.axes; ++k) {
    const Bracket at(index[k], transfer.factors[k]);
    const auto [first, last] = window(transfer.coarse, k, target);
    const bool has_lower = at.lower >= first && at.lower < last;
    const bool has_upper = at.past > 0 && at.lower + 1 >= first && at.lower + 1 < last;
    if (!has_lower && !has_upper) return {};
    const std::ptrdiff_t stride = transfer.coarse.strides[k];
    const std::size_t upper = has_lower ? count : 0;
    for (std::size_t n = 0; n < count; ++n) {
      const auto [offset, weight, lowest] = links[n];
      if (has_lower)
        links[n] = {offset + at.lower * stride, weight * (1 - at.share), lowest && transfer.factors[k] == 1};
      if (has_upper)
        links[upper + n] = {offset + (at.lower + 1) * stride, weight * at.share, lowest && at.past == 1};
    }
    if (has_upper) count += upper;
  }
  return std::span(links).first(count);
}

/// The weighted sum of some lines. It is in `buffer`, unless it is one line of weight 1.
HWY_INLINE const double* sum_lines(const double* lines, std::span<const Link> links, std::ptrdiff_t length,
                                   double* buffer) {
  if (links.size() == 1 && links[0].weight == 1) return lines + links[0].offset;
  for (std::ptrdiff_t i = 0; i < length; i += 2 * lanes) {
    Vec low = splat(0);
    Vec high = splat(0);
    for (const Link& link : links) {
      low = hn::MulAdd(splat(link.weight), load(lines + link.offset + i), low);
      high = hn::MulAdd(splat(link.weight), load(lines + link.offset + i + lanes), high);
    }
    store(low, buffer + i);
    store(high, buffer + i + lanes);
  }
  return buffer;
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

/// One of the line buffers of a transfer's workspace.
HWY_INLINE double* line_buffer(const Transfer& transfer, int which) {
  return transfer.workspace + which * (transfer_workspace(transfer.fine) / transfer_buffers) + max_lanes;
}

/// out = scale x the line, restricted along axis 0. Uses buffer 1.
HWY_INLINE void narrow(const Transfer& transfer, const double* line, double scale, double* out) {
  LineShape shape{transfer.fine.half, transfer.fine.sizes[0]};
  if (transfer.factors[0] == 1) {
    for (std::ptrdiff_t i = 0; i < 2 * shape.half; i += lanes) store(splat(scale) * load(line + i), out + i);
    return;
  }
  if (transfer.factors[0] == 4) {
    restrict_line(line, shape, 1, line_buffer(transfer, 1));
    line = line_buffer(transfer, 1);
    shape = shape.halved();
  }
  restrict_line(line, shape, scale, out);
}

/// Calls emit(slot, values) for the line, interpolated along axis 0. Uses buffers 1 and 2.
template <class Emit>
HWY_INLINE void widen(const Transfer& transfer, const double* line, Emit emit) {
  const LineShape shape{transfer.fine.half, transfer.fine.sizes[0]};
  double* middle = line_buffer(transfer, 1);
  double* natural = line_buffer(transfer, 2);
  if (transfer.factors[0] == 1) {
    for (std::ptrdiff_t i = 0; i < 2 * shape.half; i += lanes) emit(i, load(line + i));
    return;
  }
  if (transfer.factors[0] == 4) {
    prolong_line(line, shape.halved(), natural,
                 [=](std::ptrdiff_t slot, Vec values) HWY_ATTR { store(values, middle + slot); });
    line = middle;
  }
  prolong_line(line, shape, natural, emit);
}

HWY_FLATTEN inline void restrict_lines(const Transfer& transfer, const double* part,
                                       const RestrictionTarget& target, LineRange lines) {
  const std::ptrdiff_t length = transfer.fine.line_length();
  const std::ptrdiff_t coarse_length = transfer.coarse.line_length();
  const int factor = transfer.fine.axes > 1 ? transfer.factors[1] : 1;
  const double step = factor == 1 ? 1 : 1.0 / factor;
  const std::array<int, 2> rows = window(transfer.coarse, 1, target);
  double scale = target.scale;
  for (int k = 1; k < transfer.fine.axes; ++k)
    scale *= transfer.factors[k] == 1 ? 1 : 1.0 / transfer.factors[k];
  LinkStore links;
  for_each_plane(transfer.fine, lines, [&](const MultiIndex& index, std::ptrdiff_t line, int end) HWY_ATTR {
    const std::span<const Link> planes = link_planes(transfer, index, target, links);
    if (planes.empty()) return;
    // Coarse row J lies over the fine rows f J, ..., f J + 2 f - 2.
    for (int row = std::max(Bracket(index[1], factor).lower, rows[0]); row < rows[1] && factor * row < end;
         ++row) {
      std::array<Link, 7> hat;
      std::size_t count = 0;
      for (int j = std::max(factor * row, index[1]); j < std::min(factor * (row + 2) - 1, end); ++j) {
        hat[count++] = {(line - lines.first + j - index[1]) * length,
                        1 - step * std::abs(j + 1 - factor * (row + 1)), false};
      }
      const double* sum = sum_lines(part, std::span(hat).first(count), length, line_buffer(transfer, 0));
      const bool lowest_row = factor * row >= index[1];
      double* coarse = target.coarse + row * coarse_length;
      const bool direct = planes.size() == 1 && planes[0].first && lowest_row;
      double* narrowed = direct ? coarse + planes[0].offset : line_buffer(transfer, 3);
      narrow(transfer, sum, direct ? scale * planes[0].weight : scale, narrowed);
      if (direct) continue;
      for (const auto [offset, weight, lowest_plane] : planes) {
        double* out = coarse + offset;
        for (std::ptrdiff_t i = 0; i < coarse_length; i += lanes) {
          store(hn::MulAdd(splat(weight), load(narrowed + i),
                           lowest_plane && lowest_row ? splat(0) : load(out + i)),
                out + i);
        }
      }
    }
  });
}

HWY_FLATTEN inline void add_prolonged(const Transfer& transfer, const double* coarse, const double* bound,
                                      double* fine, LineRange lines) {
  const std::ptrdiff_t length = transfer.fine.line_length();
  const std::ptrdiff_t coarse_length = transfer.coarse.line_length();
  const int factor = transfer.fine.axes > 1 ? transfer.factors[1] : 1;
  line_buffer(transfer, 2)[-1] = 0;
  LinkStore links;
  for_each_plane(transfer.fine, lines, [&](const MultiIndex& index, std::ptrdiff_t line, int end) HWY_ATTR {
    const std::span<const Link> planes = link_planes(transfer, index, {}, links);
    const auto coarse_row = [&](int row) HWY_ATTR {
      const bool exists = row >= 0 && row < transfer.coarse.sizes[1];
      return sum_lines(coarse + (exists ? row : 0) * coarse_length, planes.first(exists ? planes.size() : 0),
                       coarse_length, line_buffer(transfer, 0));
    };
    // A widened coarse row serves several fine rows. Even and odd ones take turns in two buffers.
    const auto widened = [&](int row) { return line_buffer(transfer, 3 + (row & 1)); };
    int next_row = Bracket(index[1], factor).lower;
    for (int j = index[1]; j < end; ++j, ++line) {
      const auto add = [=, start = line * length](std::ptrdiff_t slot, Vec correction) HWY_ATTR {
        const Vec value = load(fine + start + slot);
        if (bound != nullptr) correction = hn::IfThenElseZero(value > load(bound + start + slot), correction);
        store(value + correction, fine + start + slot);
      };
      if (factor == 1) {
        widen(transfer, coarse_row(j), add);
        continue;
      }
      const Bracket at(j, factor);
      const int upper_row = at.past > 0 ? at.lower + 1 : at.lower;
      for (; next_row <= upper_row; ++next_row) {
        widen(transfer, coarse_row(next_row),
              [out = widened(next_row)](std::ptrdiff_t slot, Vec values)
                  HWY_ATTR { store(values, out + slot); });
      }
      const double* lower = widened(at.lower);
      const double* upper = widened(upper_row);
      for (std::ptrdiff_t i = 0; i < length; i += lanes) {
        add(i, hn::MulAdd(splat(at.share), load(upper + i), splat(1 - at.share) * load(lower + i)));
      }
    }
  });
}

}  // namespace wicker::multigrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
