#include "multigrid/fourier/process/stencil.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <map>
#include <numeric>

#include <fmt/format.h>

namespace wicker::fourier {
namespace {

using WeightMap = std::map<std::vector<int>, double>;

Stencil to_stencil(const WeightMap& weights) {
  Stencil stencil;
  for (const auto& [offset, weight] : weights) stencil.push_back({offset, weight});
  return stencil;
}

}  // namespace

void check_range(std::string_view field, int value, int least, int most) {
  if (value < least || value > most) {
    throw InputError(std::string(field), fmt::format("must be from {} to {}, not {}", least, most, value));
  }
}

int checked_dimension(const Stencil& stencil) {
  if (stencil.empty() || stencil.front().offset.empty()) throw InputError("stencil", "is empty");
  const std::size_t dimension = stencil.front().offset.size();
  for (const StencilPoint& point : stencil) {
    if (point.offset.size() != dimension) {
      throw InputError("stencil", fmt::format("mixes {} and {} dimensions", dimension, point.offset.size()));
    }
    if (!std::isfinite(point.weight)) throw InputError("stencil", "has a weight that is not finite");
    for (const int step : point.offset) check_range("stencil offset", step, -1000, 1000);
  }
  return static_cast<int>(dimension);
}

Stencil laplacian(const std::vector<double>& coefficients, int order) {
  if (order != 2 && order != 4) throw InputError("order", fmt::format("must be 2 or 4, not {}", order));
  if (coefficients.empty()) throw InputError("coefficients", "needs one number per axis");
  const auto row = order == 2 ? std::vector{2.0, -1.0} : std::vector{30.0 / 12, -16.0 / 12, 1.0 / 12};
  WeightMap weights;
  for (std::size_t axis = 0; axis < coefficients.size(); ++axis) {
    std::vector<int> offset(coefficients.size());
    for (offset[axis] = -order / 2; offset[axis] <= order / 2; ++offset[axis]) {
      weights[offset] += coefficients[axis] * row[static_cast<std::size_t>(std::abs(offset[axis]))];
    }
  }
  return to_stencil(weights);
}

Stencil compose(const Stencil& outer, const Stencil& inner) {
  if (checked_dimension(outer) != checked_dimension(inner)) {
    throw InputError("stencil", "the two factors differ in dimension");
  }
  WeightMap weights;
  for (const StencilPoint& first : outer) {
    for (const StencilPoint& second : inner) {
      std::vector<int> offset = first.offset;
      std::ranges::transform(offset, second.offset, offset.begin(), std::plus{});
      weights[offset] += first.weight * second.weight;
    }
  }
  return to_stencil(weights);
}

Stencil scaled(Stencil stencil, double factor) {
  for (StencilPoint& point : stencil) point.weight *= factor;
  return stencil;
}

std::complex<double> stencil_symbol(const Stencil& stencil, std::span<const double> theta) {
  std::complex<double> sum = 0;
  double size = 0;
  for (const StencilPoint& point : stencil) {
    sum += point.weight *
           std::polar(1.0, std::inner_product(theta.begin(), theta.end(), point.offset.begin(), 0.0));
    size += std::abs(point.weight);
  }
  return std::abs(sum) > 16 * std::numeric_limits<double>::epsilon() * size ? sum : 0;
}

std::span<const double> restriction_weights(Transfer transfer) {
  static constexpr std::array linear{1.0 / 2, 1.0 / 4};
  static constexpr std::array cubic{1.0 / 2, 9.0 / 32, 0.0, -1.0 / 32};
  return transfer == Transfer::linear ? std::span<const double>(linear) : cubic;
}

}  // namespace wicker::fourier
