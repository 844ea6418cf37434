#include "pricing/market/local_vol/spline_shape.hpp"

#include <algorithm>

namespace wicker::pricing {
namespace {

/// The standard deviations from the money at which z = 1. Half of the series' resolution lies within 2.4 z.
constexpr double spline_width = 1.5;
/// Before this share of the first expiry's variance the smile stops narrowing, so that it is smooth at time
/// 0.
constexpr double offset_share = 0.1;
/// The skew fades on the scale of this multiple of the last expiry's variance.
constexpr double ceiling_multiple = 4;

/// Entry [j][n] is the coefficient of x^n in T_j = 2 x T_(j-1) - T_(j-2).
constexpr auto chebyshev_powers = [] {
  std::array<std::array<double, spline_degree + 1>, spline_degree + 1> table{};
  table[0][0] = table[1][1] = 1;
  for (std::size_t j = 2; j <= spline_degree; ++j) {
    for (std::size_t n = 0; n <= j; ++n)
      table[j][n] = (n > 0 ? 2 * table[j - 1][n - 1] : 0) - table[j - 2][n];
  }
  return table;
}();

}  // namespace

SplineGradient SplineSlice::gradient(double k, const TotalVariance& partials) const {
  const Place place = place_of(k);
  const auto change = [&](const Terms& terms) {
    const TotalVariance w = excess(place, terms);
    return partials.value * w.value + partials.by_k * w.by_k + partials.by_kk * w.by_kk +
           partials.by_clock * w.by_clock;
  };
  const double per_rate = change({0, 0, 0, 1});
  SplineGradient result{first_knot_ * spline_degree};
  std::array<double, 3> before{1, 0, 0};  // T_j with two derivatives
  std::array<double, 3> now{place.x, 1, 0};
  for (std::size_t j = 1; j <= spline_degree; ++j) {
    const double value = now[0] - chebyshev_powers[j][0];
    const double per_weight = change({value, now[1], now[2], 0});
    for (std::size_t knot = 0; knot < 4; ++knot) {
      result.values[knot * spline_degree + j - 1] =
          knot_weights_[knot] * per_weight + knot_slopes_[knot] * value * per_rate;
    }
    const std::array next{2 * place.x * now[0] - before[0], 2 * (place.x * now[1] + now[0]) - before[1],
                          2 * (place.x * now[2] + 2 * now[1]) - before[2]};
    before = now;
    now = next;
  }
  return result;
}

SplineShape::SplineShape(double first_theta, double last_theta, std::size_t cells)
    : offset_(offset_share * first_theta),
      ceiling_(ceiling_multiple * last_theta),
      cells_(cells),
      cell_width_(std::log1p(ceiling_ / offset_) / static_cast<double>(cells)),
      coefficients_((cells + 3) * spline_degree) {}

double SplineShape::clock_at(double position) const {
  const double u = offset_ * std::expm1(position * cell_width_);
  return u / (1 - u / ceiling_);
}

SplineSlice SplineShape::at(double theta) const {
  SplineSlice slice;
  const double share = 1 / (1 + theta / ceiling_);
  const double u = theta * share;
  slice.theta_ = theta;
  slice.u_ = u;
  slice.u_by_clock_ = share * share;
  slice.tau_by_log_u_ = u / (u + offset_);
  slice.z_by_k_ = 1 / (spline_width * std::sqrt(u + offset_));

  const double position = std::log1p(u / offset_) / cell_width_;
  slice.first_knot_ = std::min(static_cast<std::size_t>(position), cells_ - 1);
  const double a = position - static_cast<double>(slice.first_knot_);
  const double b = 1 - a;
  slice.knot_weights_ = {b * b * b / 6, 2.0 / 3 - a * a * (1 - a / 2), 2.0 / 3 - b * b * (1 - b / 2),
                         a * a * a / 6};
  slice.knot_slopes_ = {-b * b / 2, a * (1.5 * a - 2), b * (2 - 1.5 * b), a * a / 2};
  for (double& slope : slice.knot_slopes_) slope /= cell_width_;

  auto& powers = slice.powers_;
  for (std::size_t j = 1; j <= spline_degree; ++j) {
    double value = 0;
    double by_tau = 0;
    for (std::size_t knot = 0; knot < 4; ++knot) {
      const double coefficient = coefficients_[(slice.first_knot_ + knot) * spline_degree + j - 1];
      value += slice.knot_weights_[knot] * coefficient;
      by_tau += slice.knot_slopes_[knot] * coefficient;
    }
    for (std::size_t power = 2 - j % 2; power <= j; power += 2) {
      powers[power][0] += chebyshev_powers[j][power] * value;
      powers[power][3] += chebyshev_powers[j][power] * by_tau;
    }
  }
  for (const std::size_t term : {1U, 2U}) {
    for (std::size_t j = 1; j <= spline_degree; ++j)
      powers[j - 1][term] = static_cast<double>(j) * powers[j][term - 1];
  }
  return slice;
}

}  // namespace wicker::pricing
