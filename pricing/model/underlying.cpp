#include "pricing/model/underlying.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "multigrid/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pricing/model/underlying.cpp"
#include <hwy/foreach_target.h>

#include "pde/march/smooth_ramp-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::pricing::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

// A line is a whole number of pairs of vectors.
template <Underlying kUnderlying>
HWY_INLINE void combine_legs(const LegLine& line, double* HWY_RESTRICT out) {
  for (std::ptrdiff_t j = 0; j < line.length; j += 2 * lanes) {
    const double* table = line.tables + j;
    std::array<Vec, 2> value{splat(line.amounts[0]) * load(table),
                             splat(line.amounts[0]) * load(table + lanes)};
    for (const double amount : line.amounts.subspan(1)) {
      table += line.length;
      for (int v = 0; v < 2; ++v) {
        const Vec factor = load(table + v * lanes);
        if constexpr (kUnderlying == Underlying::sum) value[v] = hn::MulAdd(splat(amount), factor, value[v]);
        if constexpr (kUnderlying == Underlying::largest)
          value[v] = hn::Max(value[v], splat(amount) * factor);
        if constexpr (kUnderlying == Underlying::smallest)
          value[v] = hn::Min(value[v], splat(amount) * factor);
      }
    }
    for (int v = 0; v < 2; ++v) {
      const Vec gain = hn::NegMulAdd(splat(line.strike), load(table + line.length + v * lanes), value[v]);
      store(splat(line.sign) * gain, out + j + v * lanes);
    }
  }
}

// The smallest leg is minus the largest of their negatives. Only the ridge between the top two is smoothed.
void combine_smoothly(const LegLine& line, double* HWY_RESTRICT out) {
  const double side = line.underlying == Underlying::largest ? 1 : -1;
  const auto count = std::ssize(line.amounts);
  for (std::ptrdiff_t j = 0; j < line.length; j += lanes) {
    const auto leg = [&](std::ptrdiff_t i) HWY_ATTR {
      return splat(side * line.amounts[i]) * load(line.tables + i * line.length + j);
    };
    const Vec cells = load(line.widths.cells + j);
    Vec first = leg(0);
    Vec first_index = splat(0);
    Vec second = splat(-INFINITY);
    Vec squared_width = splat(0);
    for (std::ptrdiff_t i = 1, pair = 0; i < count; ++i) {
      Vec against_first = splat(0);
      for (std::ptrdiff_t l = 0; l < i; ++l, ++pair) {
        const Vec square = hn::MulAdd(splat(line.widths.along[pair]), cells, splat(line.widths.across[pair]));
        against_first = hn::IfThenElse(first_index == splat(static_cast<double>(l)), square, against_first);
      }
      const Vec value = leg(i);
      squared_width = hn::IfThenElse(value > second, against_first, squared_width);
      first_index = hn::IfThenElse(value > first, splat(static_cast<double>(i)), first_index);
      second = hn::Max(second, hn::Min(first, value));
      first = hn::Max(first, value);
    }
    const Vec top = first + smooth_ramps(second - first, squared_width * first * second).value;
    const Vec strike = splat(line.strike) * load(line.tables + count * line.length + j);
    store(splat(line.sign) * hn::MulSub(splat(side), top, strike), out + j);
  }
}

void evaluate_legs(const LegLine& line, double* out) {
  if (line.widths.across != nullptr) return combine_smoothly(line, out);
  switch (line.underlying) {
    case Underlying::sum:
      return combine_legs<Underlying::sum>(line, out);
    case Underlying::largest:
      return combine_legs<Underlying::largest>(line, out);
    case Underlying::smallest:
      return combine_legs<Underlying::smallest>(line, out);
  }
}

}  // namespace wicker::pricing::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wicker::pricing {

namespace {

double differentiate_smoothly(double side, std::span<double> legs, const RidgeWidths& widths) {
  std::size_t first = 0;
  std::size_t second = 1;
  for (std::size_t i = 1; i < legs.size(); ++i) {
    if (side * legs[i] > side * legs[second]) second = i;
    if (side * legs[second] > side * legs[first]) std::swap(first, second);
  }
  const auto [lower, upper] = std::minmax(first, second);
  const std::size_t pair = upper * (upper - 1) / 2 + lower;
  const double top = legs[first];
  const double next = legs[second];
  const double square = (widths.across[pair] + widths.along[pair] * widths.cells[0]) * top * next;
  const pde::Ramp ramp = pde::smooth_ramp(side * (next - top), std::sqrt(std::max(square, 0.0)));
  std::ranges::fill(legs, 0);
  legs[first] = (1 - ramp.slope) * top;
  legs[second] = ramp.slope * next;
  return top + side * ramp.value;
}

}  // namespace

void evaluate_line(const LegLine& line, double* out, multigrid::InstructionSet set) {
  WICKER_DISPATCH(set, evaluate_legs)(line, out);
}

Underlying underlying_of(Payoff payoff) {
  if (payoff == Payoff::max) return Underlying::largest;
  return payoff == Payoff::min ? Underlying::smallest : Underlying::sum;
}

double combine_and_differentiate(Underlying underlying, std::span<double> legs, const RidgeWidths& widths) {
  if (underlying == Underlying::sum) return std::accumulate(legs.begin(), legs.end(), 0.0);
  if (widths.across != nullptr)
    return differentiate_smoothly(underlying == Underlying::largest ? 1 : -1, legs, widths);
  const double value = underlying == Underlying::largest ? std::ranges::max(legs) : std::ranges::min(legs);
  const auto ties = [&](double leg) { return std::abs(leg - value) <= 1e-12 * std::abs(value); };
  const double share = value / static_cast<double>(std::ranges::count_if(legs, ties));
  for (double& leg : legs) leg = ties(leg) ? share : 0;
  return value;
}

}  // namespace wicker::pricing
#endif
