#include "pricing/model/underlying.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "multigrid/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pricing/model/underlying.cpp"
#include <hwy/foreach_target.h>

#include "multigrid/kernels/simd-inl.hpp"

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace wicker::pricing::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;
using Kind = Underlying::Kind;

HWY_INLINE Vec leg_at(const LegLine& line, std::size_t i, std::ptrdiff_t j) {
  return hn::MulAdd(splat(line.amounts[i]),
                    load(line.tables + static_cast<std::ptrdiff_t>(i) * line.length + j),
                    splat(line.escrows[i]));
}

/// The rank weight of a leg. Of two that tie, the earlier counts as the larger.
HWY_INLINE Vec rank_weight(const LegLine& line, std::size_t i, std::ptrdiff_t j) {
  const Vec leg = leg_at(line, i, j);
  Vec rank = splat(0);
  for (std::size_t l = 0; l < line.amounts.size(); ++l) {
    const Vec other = leg_at(line, l, j);
    rank = rank + hn::IfThenElseZero(l < i ? other >= leg : other > leg, splat(1));
  }
  Vec weight = splat(0);
  for (std::size_t k = 0; k < line.amounts.size(); ++k)
    weight = hn::IfThenElse(rank == splat(static_cast<double>(k)), splat(line.underlying.weights[k]), weight);
  return weight;
}

/// U without its constant.
template <Kind kKind>
HWY_INLINE Vec combined(const LegLine& line, std::ptrdiff_t j) {
  Vec value = kKind == Kind::largest || kKind == Kind::smallest ? leg_at(line, 0, j) : splat(0);
  for (std::size_t i = 0; i < line.amounts.size(); ++i) {
    const Vec leg = leg_at(line, i, j);
    if constexpr (kKind == Kind::sum) value = value + leg;
    if constexpr (kKind == Kind::largest) value = hn::Max(value, leg);
    if constexpr (kKind == Kind::smallest) value = hn::Min(value, leg);
    if constexpr (kKind == Kind::ranked) value = hn::MulAdd(rank_weight(line, i, j), leg, value);
    if constexpr (kKind == Kind::product)
      value =
          hn::MulAdd(splat(line.underlying.weights[i]), hn::Log(Tag{}, hn::Max(leg, splat(1e-300))), value);
  }
  return kKind == Kind::product ? hn::Exp(Tag{}, hn::Min(value, splat(700))) : value;
}

template <Kind kKind>
struct Evaluate {
  // A line is a whole number of pairs of vectors.
  static void run(const LegLine& arguments, double slope, double constant, double* HWY_RESTRICT out) {
    const LegLine line = arguments;  // A copy, which the stores cannot alias.
    const Vec shift = splat(slope * line.underlying.constant + constant);
    for (std::ptrdiff_t j = 0; j < line.length; j += 2 * lanes) {
      const Vec first = hn::MulAdd(splat(slope), combined<kKind>(line, j), shift);
      const Vec second = hn::MulAdd(splat(slope), combined<kKind>(line, j + lanes), shift);
      store(first * load(line.ones + j), out + j);
      store(second * load(line.ones + j + lanes), out + j + lanes);
    }
  }
};

template <Kind kKind>
struct Differentiate {
  /// dU/dleg, given U and the share of it that each leg that ties gets.
  static HWY_INLINE Vec derivative(const LegLine& line, std::size_t i, std::ptrdiff_t j, Vec value,
                                   Vec share) {
    if constexpr (kKind == Kind::sum) return splat(1);
    if constexpr (kKind == Kind::ranked) return rank_weight(line, i, j);
    const Vec leg = leg_at(line, i, j);
    if constexpr (kKind == Kind::product)
      return splat(line.underlying.weights[i]) * value / hn::Max(leg, splat(1e-100));
    return hn::IfThenElseZero(hn::Abs(leg - value) <= splat(1e-12) * hn::Abs(value), share);
  }

  static double run(const LegLine& line, const double* weights, const double* positions,
                    LegMoments* moments) {
    std::fill_n(moments, line.amounts.size(), LegMoments{});
    Vec total = splat(0);
    for (std::ptrdiff_t j = 0; j < line.length; j += lanes) {
      const Vec weight = load(weights + j);
      if (hn::AllTrue(Tag{}, weight == splat(0))) continue;
      const Vec value = combined<kKind>(line, j);
      total = hn::MulAdd(weight, value + splat(line.underlying.constant), total);
      Vec ties = splat(0);
      for (std::size_t i = 0; (kKind == Kind::largest || kKind == Kind::smallest) && i < line.amounts.size();
           ++i)
        ties = ties + derivative(line, i, j, value, splat(1));
      const Vec share = splat(1) / hn::Max(ties, splat(1));
      for (std::size_t i = 0; i < line.amounts.size(); ++i) {
        const Vec plain = weight * derivative(line, i, j, value, share);
        const Vec random = plain * load(line.tables + static_cast<std::ptrdiff_t>(i) * line.length + j);
        if (line.escrows[i] != 0) moments[i].plain += sum_of_lanes(plain);
        moments[i].random += line.amounts[i] * sum_of_lanes(random);
        moments[i].positioned += line.amounts[i] * sum_of_lanes(random * load(positions + j));
      }
    }
    return sum_of_lanes(total);
  }
};

template <template <Kind> class Kernel, class... Arguments>
HWY_INLINE auto for_kind(const LegLine& line, Arguments... arguments) {
  switch (line.underlying.kind) {
    case Kind::largest:
      return Kernel<Kind::largest>::run(line, arguments...);
    case Kind::smallest:
      return Kernel<Kind::smallest>::run(line, arguments...);
    case Kind::ranked:
      return Kernel<Kind::ranked>::run(line, arguments...);
    case Kind::product:
      return Kernel<Kind::product>::run(line, arguments...);
    case Kind::sum:
      break;
  }
  return Kernel<Kind::sum>::run(line, arguments...);
}

void evaluate_legs(const LegLine& line, double slope, double constant, double* out) {
  for_kind<Evaluate>(line, slope, constant, out);
}

double differentiate_legs(const LegLine& line, const double* weights, const double* positions,
                          LegMoments* moments) {
  return for_kind<Differentiate>(line, weights, positions, moments);
}

void exponentials(double slope, const double* positions, const double* ones, std::ptrdiff_t length,
                  double* out) {
  for (std::ptrdiff_t j = 0; j < length; j += lanes)
    store(hn::Exp(Tag{}, splat(slope) * load(positions + j)) * load(ones + j), out + j);
}

}  // namespace wicker::pricing::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wicker::pricing {
namespace {

double extreme_leg(double value, std::span<const double> legs, std::span<double> derivatives) {
  const auto ties = [&](double leg) { return std::abs(leg - value) <= 1e-12 * std::abs(value); };
  const double share = 1 / static_cast<double>(std::ranges::count_if(legs, ties));
  std::ranges::transform(legs, derivatives.begin(), [&](double leg) { return ties(leg) ? share : 0; });
  return value;
}

double ranked_legs(std::span<const double> weights, std::span<const double> legs,
                   std::span<double> derivatives) {
  std::vector<std::size_t> order(legs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](std::size_t i) { return legs[i]; });
  for (std::size_t k = 0; k < order.size(); ++k) derivatives[order[k]] = weights[k];
  return std::inner_product(legs.begin(), legs.end(), derivatives.begin(), 0.0);
}

double product_of_legs(std::span<const double> powers, std::span<const double> legs,
                       std::span<double> derivatives) {
  double logarithm = 0;
  for (std::size_t i = 0; i < legs.size(); ++i) logarithm += powers[i] * std::log(legs[i]);
  const double value = std::exp(logarithm);
  for (std::size_t i = 0; i < legs.size(); ++i) derivatives[i] = powers[i] * value / legs[i];
  return value;
}

}  // namespace

double combine(const Underlying& underlying, std::span<const double> legs, std::span<double> derivatives) {
  switch (underlying.kind) {
    case Underlying::Kind::largest:
      return underlying.constant + extreme_leg(std::ranges::max(legs), legs, derivatives);
    case Underlying::Kind::smallest:
      return underlying.constant + extreme_leg(std::ranges::min(legs), legs, derivatives);
    case Underlying::Kind::ranked:
      return underlying.constant + ranked_legs(underlying.weights, legs, derivatives);
    case Underlying::Kind::product:
      return underlying.constant + product_of_legs(underlying.weights, legs, derivatives);
    case Underlying::Kind::sum:
      break;
  }
  std::ranges::fill(derivatives, 1);
  return std::accumulate(legs.begin(), legs.end(), underlying.constant);
}

void evaluate_line(const LegLine& line, double slope, double constant, double* out,
                   multigrid::InstructionSet set) {
  WICKER_DISPATCH(set, evaluate_legs)(line, slope, constant, out);
}

double differentiate_line(const LegLine& line, const double* weights, const double* positions,
                          LegMoments* moments, multigrid::InstructionSet set) {
  return WICKER_DISPATCH(set, differentiate_legs)(line, weights, positions, moments);
}

void exponential_line(double slope, const double* positions, const double* ones, std::ptrdiff_t length,
                      double* out, multigrid::InstructionSet set) {
  WICKER_DISPATCH(set, exponentials)(slope, positions, ones, length, out);
}

}  // namespace wicker::pricing
#endif
