#include "pde/events/axis_map.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "multigrid/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pde/events/axis_map.cpp"
#include <hwy/foreach_target.h>

#include "multigrid/kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::pde::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;
using multigrid::max_lanes;
using Panel = AxisMap::Panel;

/// The sums of this many lines, two vectors of each, stay in registers.
constexpr int block_lines = 4;

struct Sums {
  std::array<Vec, block_lines> low;
  std::array<Vec, block_lines> high;
};

/// Sums scalar(line, column) x the two vectors at `vectors` and `gap` beyond, over the columns of a panel.
template <class Scalar>
HWY_INLINE Sums multiply_block(const Panel& panel, Scalar scalar, const double* vectors, std::ptrdiff_t gap,
                               std::ptrdiff_t stride) {
  Sums sums;
  for (int n = 0; n < block_lines; ++n) sums.low[n] = sums.high[n] = splat(0);
  for (int column = panel.first; column < panel.last; ++column, vectors += stride) {
    const Vec low = load(vectors);
    const Vec high = load(vectors + gap);
    for (int n = 0; n < block_lines; ++n) {
      const Vec factor = splat(scalar(n, column));
      sums.low[n] = hn::MulAdd(factor, low, sums.low[n]);
      sums.high[n] = hn::MulAdd(factor, high, sums.high[n]);
    }
  }
  return sums;
}

// A last block that is not full takes its last line several times.
void map_along_lines(const multigrid::Layout& layout, std::span<const Panel> panels, const double* weights,
                     const double* in, double* out, multigrid::LineRange lines) {
  const std::ptrdiff_t half = layout.half;
  for (std::ptrdiff_t line = lines.first; line < lines.last; line += block_lines) {
    std::array<std::ptrdiff_t, block_lines> starts{};
    for (int n = 0; n < block_lines; ++n) starts[n] = std::min(line + n, lines.last - 1) * 2 * half;
    const auto value = [&](int n, int column) { return in[starts[n] + (column & 1) * half + (column >> 1)]; };
    for (std::ptrdiff_t slot = 0; slot < half; slot += lanes) {
      const Panel& panel = panels[slot / max_lanes];
      const Sums sums =
          multiply_block(panel, value, weights + panel.start + slot % max_lanes, max_lanes, Panel::rows);
      for (int n = 0; n < block_lines; ++n) {
        store(sums.low[n], out + starts[n] + slot);
        store(sums.high[n], out + starts[n] + half + slot);
      }
    }
  }
}

/// Maps two vectors of each of the `size` lines that lie `stride` apart.
HWY_INLINE void map_strip(std::span<const Panel> panels, const double* weights, int size,
                          std::ptrdiff_t stride, const double* in, double* out) {
  for (std::size_t p = 0; p < panels.size(); ++p) {
    const Panel& panel = panels[p];
    for (int place = 0; place < Panel::rows; place += block_lines) {
      const int row = static_cast<int>(p * Panel::rows) + 2 * (place % max_lanes) + place / max_lanes;
      if (row >= size) continue;
      const double* own = weights + panel.start + place;
      const auto weight = [&](int n, int column) { return own[(column - panel.first) * Panel::rows + n]; };
      const Sums sums = multiply_block(panel, weight, in + panel.first * stride, lanes, stride);
      for (int n = 0; n < block_lines; ++n) {
        if (row + 2 * n >= size) continue;
        store(sums.low[n], out + (row + 2 * n) * stride);
        store(sums.high[n], out + (row + 2 * n) * stride + lanes);
      }
    }
  }
}

// The lines that differ only along the axis form a sheaf, and a range of lines stands for its share of those.
void map_across_lines(const multigrid::Layout& layout, int axis, std::span<const Panel> panels,
                      const double* weights, const double* in, double* out, multigrid::LineRange lines) {
  const int size = layout.sizes[axis];
  const std::ptrdiff_t length = layout.line_length();
  const std::ptrdiff_t stride = layout.strides[axis];
  for (std::ptrdiff_t sheaf = lines.first / size; sheaf < lines.last / size; ++sheaf) {
    const std::ptrdiff_t start = sheaf * length / stride * stride * size + sheaf * length % stride;
    for (std::ptrdiff_t at = start; at < start + length; at += 2 * lanes)
      map_strip(panels, weights, size, stride, in + at, out + at);
  }
}

}  // namespace wicker::pde::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wicker::pde {

using multigrid::max_lanes;

AxisMap::AxisMap(int size, std::span<const Entry> entries)
    : panels_((size + Panel::rows - 1) / Panel::rows, {.first = size}) {
  for (const Entry& entry : entries) {
    Panel& panel = panels_[entry.to / Panel::rows];
    panel.first = std::min(panel.first, entry.from);
    panel.last = std::max(panel.last, entry.from + 1);
  }
  allocate();
  for (const auto [to, from, weight] : entries) {
    const Panel& panel = panels_[to / Panel::rows];
    weights_[panel.start + (from - panel.first) * Panel::rows + (to & 1) * max_lanes +
             to % Panel::rows / 2] += weight;
  }
}

AxisMap::AxisMap(const multigrid::Layout& square, const Field& columns, double negligible)
    : panels_(square.half / max_lanes, {.last = square.sizes[1]}) {
  const auto part = [&](std::size_t p, int column, int parity) {
    return std::span(columns.data() + column * square.line_length() + parity * square.half + p * max_lanes,
                     max_lanes);
  };
  const auto is_empty = [&](std::size_t p, int column) {
    const auto counts = [&](double weight) { return std::abs(weight) > negligible; };
    return std::ranges::none_of(part(p, column, 0), counts) &&
           std::ranges::none_of(part(p, column, 1), counts);
  };
  for (std::size_t p = 0; p < panels_.size(); ++p) {
    Panel& panel = panels_[p];
    while (panel.first < panel.last && is_empty(p, panel.first)) ++panel.first;
    while (panel.first < panel.last && is_empty(p, panel.last - 1)) --panel.last;
  }
  allocate();
  double* weight = weights_.data();
  for (std::size_t p = 0; p < panels_.size(); ++p) {
    for (int column = panels_[p].first; column < panels_[p].last; ++column) {
      for (const int parity : {0, 1}) weight = std::copy_n(part(p, column, parity).data(), max_lanes, weight);
    }
  }
}

void AxisMap::allocate() {
  std::ptrdiff_t doubles = 0;
  for (Panel& panel : panels_) {
    panel.first = std::min(panel.first, panel.last);
    panel.start = doubles;
    doubles += (panel.last - panel.first) * Panel::rows;
  }
  weights_ = Field(doubles);
}

void AxisMap::apply(const multigrid::Layout& layout, int axis, const Field& in, Field& out, int threads,
                    multigrid::InstructionSet set) const {
  multigrid::for_lines(layout, threads, [&](multigrid::LineRange lines, int /*thread*/) {
    if (axis == 0) {
      WICKER_DISPATCH(set, map_along_lines)(layout, panels_, weights_.data(), in.data(), out.data(), lines);
    } else {
      WICKER_DISPATCH(set, map_across_lines)
      (layout, axis, panels_, weights_.data(), in.data(), out.data(), lines);
    }
  });
}

void AxisMap::apply(Stage& stage, int axis, Field& field) const {
  if (is_zero(field)) return;
  Field mapped = stage.take();
  apply(stage.grid.layout, axis, field, mapped, stage.threads);
  stage.give_back(std::exchange(field, std::move(mapped)));
}

}  // namespace wicker::pde
#endif
