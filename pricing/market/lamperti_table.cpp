// With dk = -s^2 / 2 dtheta + s dW and dk/dy = s, Ito's lemma gives beta = -(dk/dtheta + ds/dy / 2) / s - s
// / 2.
#include "pricing/market/lamperti_table.hpp"

#include <array>
#include <cmath>

#include "pricing/market/smile.hpp"

namespace wicker::pricing {
namespace {

/// Half the span of the central difference in theta, as a share of theta.
constexpr double clock_difference = 1e-4;
/// The longest Runge-Kutta step, in standard deviations, unless it would take more than `most_substeps`.
constexpr double longest_map_step = 0.25;
constexpr double most_substeps = 8;

/// Near the median of k: the skew takes w'/2 off that of a lognormal. The correction is held to one
/// deviation.
double central_log_moneyness(const SmileSlice& slice, double theta) {
  const double correction = slice.total_variance(0).by_k / 2;
  return -theta / 2 - correction / std::sqrt(1 + correction * correction / theta);
}

/// Four solutions of dk/dy = s(k) that leave y = 0: downwards and upwards, on an earlier and a later slice.
/// They advance together, since each alone would wait on its own square roots and divisions.
class MapRays {
 public:
  MapRays(const SmileSlice& earlier, double earlier_start, const SmileSlice& later, double later_start)
      : earlier_(earlier),
        later_(later),
        k_{earlier_start, earlier_start, later_start, later_start},
        s_(vols(k_)) {}

  /// One step of the classical Runge-Kutta method.
  void advance(double distance) {
    const Lanes second = vols(moved(s_, distance / 2));
    const Lanes third = vols(moved(second, distance / 2));
    Lanes sum = vols(moved(third, distance));
    for (std::size_t n = 0; n < sum.size(); ++n) sum[n] += s_[n] + 2 * (second[n] + third[n]);
    k_ = moved(sum, distance / 6);
    s_ = vols(k_);
  }

  /// `side` is 0 below the centre and 1 above it.
  [[nodiscard]] double k(std::size_t side) const { return (k_[side] + k_[side + 2]) / 2; }
  [[nodiscard]] double s(std::size_t side) const { return (s_[side] + s_[side + 2]) / 2; }
  [[nodiscard]] double change_of_k(std::size_t side) const { return k_[side + 2] - k_[side]; }

 private:
  using Lanes = std::array<double, 4>;

  [[nodiscard]] Lanes moved(const Lanes& s, double distance) const {
    return {k_[0] - distance * s[0], k_[1] + distance * s[1], k_[2] - distance * s[2],
            k_[3] + distance * s[3]};
  }

  [[nodiscard]] Lanes vols(const Lanes& k) const {
    Lanes s{};
    earlier_.relative_variances(std::span(k).first(2), std::span(s).first(2));
    later_.relative_variances(std::span(k).last(2), std::span(s).last(2));
    for (double& entry : s) entry = std::sqrt(entry);
    return s;
  }

  const SmileSlice& earlier_;
  const SmileSlice& later_;
  Lanes k_;
  Lanes s_;
};

/// The differences for beta need this many entries beyond each end.
constexpr std::size_t table_margin = 3;

/// Turns `beta` from dk/dtheta into the drift, and drops the margins.
void finish_table(LampertiTable& table) {
  const std::vector<double>& s = table.slope;
  std::vector<double>& beta = table.beta;
  for (std::size_t n = 2; n + 2 < s.size(); ++n) {
    const double s_by_y = (8 * (s[n + 1] - s[n - 1]) - (s[n + 2] - s[n - 2])) / (12 * table.spacing);
    beta[n] = -(beta[n] + s_by_y / 2) / s[n] - s[n] / 2;
  }
  const std::size_t points = s.size() - 2 * table_margin;
  for (std::size_t n = 0; n < points; ++n) {
    const std::size_t from = n + table_margin;
    beta[n] = beta[from] - (beta[from - 1] - 2 * beta[from] + beta[from + 1]) / 12;
    table.k[n] = table.k[from];
    table.slope[n] = table.slope[from];
  }
  for (auto* column : {&table.k, &table.slope, &table.beta}) column->resize(points);
}

}  // namespace

LampertiTable Smile::table(double years, double reach, int points) const {
  LampertiTable result;
  fill(result, years, reach, points);
  return result;
}

void Smile::fill(LampertiTable& table, double years, double reach, int points) const {
  const double theta = std::max(clock_.total(years), 2 * least_clock);
  table.reach = std::max(reach, std::sqrt(least_clock));
  table.spacing = 2 * table.reach / (points - 1);
  const std::size_t size = static_cast<std::size_t>(points) + 2 * table_margin;
  for (auto* column : {&table.k, &table.slope, &table.beta}) column->resize(size);

  const double before = theta * (1 - clock_difference);
  const double after = theta * (1 + clock_difference);
  const SmileSlice earlier = slice_at_clock(before);
  const SmileSlice later = slice_at_clock(after);
  MapRays rays(earlier, central_log_moneyness(earlier, before), later, central_log_moneyness(later, after));
  const int substeps = static_cast<int>(
      std::min(std::ceil(table.spacing / (longest_map_step * std::sqrt(theta))), most_substeps));
  double distance = size % 2 == 0 ? table.spacing / 2 : 0;
  for (std::size_t upper = size / 2; upper < size; ++upper) {
    for (int step = 0; step < substeps; ++step) rays.advance(distance / substeps);
    distance = table.spacing;
    for (const std::size_t side : {0U, 1U}) {
      const std::size_t n = side == 1 ? upper : size - 1 - upper;
      table.k[n] = rays.k(side);
      table.slope[n] = rays.s(side);
      table.beta[n] = rays.change_of_k(side) / (after - before);
    }
  }
  finish_table(table);
}

}  // namespace wicker::pricing
