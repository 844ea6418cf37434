#include "pricing/simulation/paths/dynamics.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pricing/market/smile.hpp"

namespace wicker::pricing::simulation {
namespace {

/// A smile's tables span this many standard deviations of the factor, on either side.
constexpr double table_deviations = 7;
/// No factor gets this far from 0.
constexpr double remote_factor = 1e3;

}  // namespace

// Heun's method, which is of second order because the noise is additive.
void Move::add_drift(Row& before, Row& spare, Row& factor) const {
  rows().interpolate(drift->beta, drift->reach, before, before);
  rows().affine(1, factor, quanto_shift, factor);
  add_row(variance, before, factor);
  rows().interpolate(drift->beta, drift->reach, factor, spare);
  add_row(variance / 2, spare, factor);
  add_row(-variance / 2, before, factor);
}

double Leg::factor_at(double level) const {
  const double size = sign * (level - escrow);
  if (size <= 0) return -remote_factor;
  const double k = std::log(size) - log_size;
  if (!map) return k;
  double low = -remote_factor;
  double high = remote_factor;
  for (int n = 0; n < 60; ++n) {
    const double middle = (low + high) / 2;
    (map->k_at(middle) < k ? low : high) = middle;
  }
  return low;
}

Dynamics::Dynamics(Asset asset, double weight, double start)
    : asset_(std::move(asset)),
      factor_quanto_(asset_.smile ? std::exchange(asset_.quanto, 0) : 0),
      integrated_vol_(integrated_vol(asset_.variance)),
      prices_(asset_),
      amount_(weight / asset_.initial),
      start_(start),
      log_rebase_(std::log((asset_.spot - prices_.at({start}).escrow) / prices_.at({start}).forward)) {}

std::shared_ptr<const LampertiTable> Dynamics::table(double time, double covering) const {
  const double reach = table_deviations * std::sqrt(asset_.variance.total(covering)) +
                       std::abs(factor_quanto_) * integrated_vol_.total(covering);
  return std::make_shared<const LampertiTable>(asset_.smile->table(time, reach, smile_table_points));
}

Move Dynamics::move(double from, double to) const {
  const double before = asset_.variance.total(from);
  const double after = asset_.variance.total(to);
  Move move{.variance = std::max(after - before, 0.0)};
  if (!asset_.smile || move.variance == 0) return move;
  move.quanto_shift = -factor_quanto_ * (integrated_vol_.total(to) - integrated_vol_.total(from));
  // The drift falls like 1 / sqrt(variance) at first, for which the middle in sqrt(variance) is exact.
  const double middle = std::pow((std::sqrt(before) + std::sqrt(after)) / 2, 2);
  move.drift = table(std::lerp(from, to, std::clamp((middle - before) / move.variance, 0.25, 0.5)), to);
  return move;
}

Leg Dynamics::leg(pde::Moment moment) const {
  if (amount_ == 0) return {};
  const PriceParts parts = prices_.at(moment);
  Leg leg{.sign = std::copysign(1.0, amount_),
          .log_size = std::log(std::abs(amount_) * parts.forward) + log_rebase_,
          .escrow = amount_ * parts.escrow};
  if (asset_.smile) {
    leg.map = table(moment.time, moment.time);
  } else {
    leg.log_size -= (asset_.variance.total(moment.time) - asset_.variance.total(start_)) / 2;
  }
  return leg;
}

}  // namespace wicker::pricing::simulation
