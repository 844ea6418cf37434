#include "pricing/market/fit/roughness.hpp"

#include <algorithm>
#include <initializer_list>
#include <limits>

namespace wicker::pricing {
namespace {

constexpr std::size_t mesh_strikes = 41;
constexpr std::size_t mesh_times_per_cell = 3;
constexpr double mesh_edge = 0.98;  ///< In x, which is some 75 standard deviations.
constexpr double mesh_spacing = 2 * mesh_edge / (mesh_strikes - 1);

/// The weight of the slope in tau against the curvature in x.
constexpr double time_weight = 100;
/// A slope in x that falls off as (1 - x^2)^this costs nothing, so the local vol levels off beyond the
/// quotes.
constexpr double wing_decay = 2;
/// An s outside this range is charged for, whatever the smoothing.
constexpr double least_free_vol = 0.15;
constexpr double most_free_vol = 4;
constexpr double extreme_weight = 0.01;

double mesh_x(double n) { return -mesh_edge + n * mesh_spacing; }

/// Equal steps in tau, from just after time 0 to just before the end of time.
SplineSlice mesh_slice(const SplineShape& shape, std::size_t step, std::size_t steps) {
  constexpr double margin = 1e-3;
  const double span = static_cast<double>(shape.cells()) - 2 * margin;
  return shape.at(shape.clock_at(margin + span * static_cast<double>(step) / static_cast<double>(steps)));
}

bool is_sound(const TotalVariance& w, double k) {
  return w.value > 0 && w.by_clock > 0 && density_ratio(w, k) > 0;
}

struct LogVol {
  double value = 0;
  SplineGradient gradient{};
};

/// ln s = (ln by_clock - ln g) / 2. False where there is arbitrage.
bool find_log_vol(const SplineSlice& slice, double k, bool with_gradient, LogVol& result) {
  const TotalVariance w = slice(k);
  if (!is_sound(w, k)) return false;
  const double g = density_ratio(w, k);
  result.value = std::log(w.by_clock / g) / 2;
  if (!with_gradient) return true;
  const double log_slope = w.by_k / w.value;
  const double lean = 1 - k * log_slope / 2;
  const double g_by_value = log_slope * (lean * k / w.value + log_slope / 4);
  const double g_by_slope = -lean * k / w.value - log_slope / 2 - w.by_k / 8;
  result.gradient =
      slice.gradient(k, {-g_by_value / (2 * g), -g_by_slope / (2 * g), -0.25 / g, 0.5 / w.by_clock});
  return true;
}

struct StencilTerm {
  double factor;
  const LogVol& point;
};

/// weight x (the sum of the terms, less `target`)^2. The terms are in order of time.
double squared_residual(std::initializer_list<StencilTerm> terms, double target, double weight,
                        NormalEquations* equations) {
  double residual = -target;
  for (const auto& [factor, point] : terms) residual += factor * point.value;
  if (equations != nullptr) {
    const std::size_t first = terms.begin()->point.gradient.first;
    std::array<double, roughness_band> sum{};
    double* entry = nullptr;
    for (const auto& [factor, point] : terms) {
      entry = &sum[point.gradient.first - first];
      for (const double value : point.gradient.values) *entry++ += factor * value;
    }
    equations->add(first, {sum.data(), entry}, residual, weight);
  }
  return weight * residual * residual;
}

}  // namespace

double roughness(const SplineShape& shape, double smoothing, NormalEquations* equations) {
  const std::size_t times = shape.cells() * mesh_times_per_cell;
  const double share = 1 / static_cast<double>(times * mesh_strikes);
  const double by_tau = mesh_times_per_cell / shape.cell_width();
  std::vector<LogVol> now(mesh_strikes);
  std::vector<LogVol> before(mesh_strikes);
  double sum = 0;
  for (std::size_t m = 0; m <= times; ++m) {
    const SplineSlice slice = mesh_slice(shape, m, times);
    for (std::size_t n = 0; n < mesh_strikes; ++n) {
      if (!find_log_vol(slice, slice.k_at(mesh_x(n)), equations != nullptr, now[n])) {
        return std::numeric_limits<double>::infinity();
      }
      const double free = std::clamp(now[n].value, std::log(least_free_vol), std::log(most_free_vol));
      if (free != now[n].value)
        sum += squared_residual({{1, now[n]}}, free, share * extreme_weight, equations);
      if (m == 0) continue;
      sum += squared_residual({{-by_tau, before[n]}, {by_tau, now[n]}}, 0, share * smoothing * time_weight,
                              equations);
    }
    for (std::size_t n = 1; n + 1 < mesh_strikes; ++n) {
      const double x = mesh_x(n);
      const double second = 1 / (mesh_spacing * mesh_spacing);
      const double first = wing_decay * x / ((1 - x * x) * mesh_spacing);
      sum += squared_residual(
          {{second - first, now[n - 1]}, {-2 * second, now[n]}, {second + first, now[n + 1]}}, 0,
          share * smoothing, equations);
    }
    std::swap(now, before);
  }
  return sum;
}

bool is_free_of_arbitrage(const SplineShape& shape) {
  const std::size_t times = 4 * mesh_times_per_cell * shape.cells();
  constexpr int strikes = 2 * mesh_strikes;  // On each side.
  for (std::size_t m = 0; m <= times; ++m) {
    const SplineSlice slice = mesh_slice(shape, m, times);
    for (int n = -strikes; n <= strikes; ++n) {
      const double k = slice.k_at(n / (strikes + 0.1));
      if (!is_sound(slice(k), k)) return false;
    }
  }
  return true;
}

}  // namespace wicker::pricing
