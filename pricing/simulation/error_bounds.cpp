#include "pricing/simulation/error_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "pricing/market/price_map.hpp"
#include "pricing/simulation/paths/crossing.hpp"
#include "pricing/trade/underlying_terms.hpp"

namespace wicker::pricing::simulation {
namespace {

/// An outcome that this many paths should have met is missed by all with the chance exp(-6) = 0.25%.
constexpr double missable_paths = 6;
/// Bounds the relative error in a price from that of the normals, which is up to 3e-7.
constexpr double normals_error = 1e-6;
constexpr double round_off = 1e-13;
/// The margin on what the correction of a bias leaves.
constexpr double bias_margin = 1.25;

double upper_tail(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

double normal_beyond(double chance) {
  double low = 0;
  double high = 10;
  for (int n = 0; n < 30; ++n) {
    const double middle = (low + high) / 2;
    (upper_tail(middle) > chance ? low : high) = middle;
  }
  return low;
}

bool pays_without_bound(const CheckedTrade& trade, const pde::Timeline& timeline) {
  const auto has_slope = [](const std::vector<pde::Affine>& piece) {
    return std::ranges::any_of(piece, [](const pde::Affine& rule) { return rule.slope != 0; });
  };
  const auto& last = std::get<pde::Split>(timeline.dates.back().events.back());
  const bool capped = trade.barrier && trade.barrier->knock == Knock::out && timeline.wall &&
                      std::isfinite(timeline.wall->upper);
  return (!capped && has_slope(last.pieces.back())) ||
         (!has_positive_underlying(trade) && has_slope(last.pieces.front()));
}

/// Of a lognormal of mean 1: the mean of its excess over its value at z standard deviations.
double excess_beyond(double z, double deviation) {
  return upper_tail(z - deviation) - std::exp(deviation * (z - deviation / 2)) * upper_tail(z);
}

/// The worth of the legs' excess over the quantile z. A geometric basket is one leg.
double tail_worth(const CheckedTrade& trade, double z) {
  const std::size_t d = trade.assets.size();
  const auto deviation = [&](std::size_t i) {
    return std::sqrt(trade.assets[i].variance.total(trade.maturity));
  };
  double sum = 0;
  double log_median = 0;
  double variance = 0;
  for (std::size_t i = 0; i < d; ++i) {
    const Asset& asset = trade.assets[i];
    const PriceParts parts = PriceMap(asset).at({trade.maturity});
    sum += std::abs(asset.weight) * parts.forward / asset.initial * excess_beyond(z, deviation(i));
    log_median += asset.weight * (std::log(parts.forward / asset.initial) - deviation(i) * deviation(i) / 2);
    for (std::size_t j = 0; j < d; ++j)
      variance +=
          asset.weight * deviation(i) * trade.correlation[i * d + j] * trade.assets[j].weight * deviation(j);
  }
  if (trade.payoff == Payoff::geometric)
    sum = std::exp(log_median + variance / 2) * excess_beyond(z, std::sqrt(std::abs(variance)));
  return sum;
}

}  // namespace

double largest_deviation(const CheckedTrade& trade, double time) {
  double variance = 0;
  for (const Asset& asset : trade.assets) variance = std::max(variance, asset.variance.total(time));
  return std::sqrt(variance);
}

// A rare path changes a note or a digital by its scale, and an option by a typical move or by what a barrier
// takes away. Beyond that, a payoff without a bound has the far tail of its legs.
double unseen_worth(const CheckedTrade& trade, const pde::Timeline& timeline, double paths) {
  const double deviation = largest_deviation(trade, trade.maturity);
  if (deviation == 0) return 0;
  const double chance = missable_paths / paths;
  const bool jumps = trade.note || trade.digital || trade.barrier;
  const double change = tolerance_scale(trade) * (jumps ? 1 : std::min(deviation, 1.0)) +
                        (trade.barrier ? trade.barrier->rebate : 0);
  const double tail = pays_without_bound(trade, timeline) ? tail_worth(trade, normal_beyond(chance)) : 0;
  return (chance * change + tail) *
         std::exp(-trade.rate.total(trade.maturity) - trade.credit_spread * trade.maturity);
}

double precision_floor(const CheckedTrade& trade, double price) {
  const double share = largest_deviation(trade, trade.maturity) > 0 ? normals_error : round_off;
  return share * std::abs(price) + round_off * tolerance_scale(trade);
}

// An error of order p in the step is 1 / (2^p - 1) times that change.
double bias_per_change(const CheckedTrade& trade, const pde::Timeline& timeline) {
  constexpr double first_order = 1;
  constexpr double corner = 2;  // Order 0.6, where either of two legs can hit the wall.
  constexpr double curved = 4;  // Order 0.3, where the variance of U changes on the way to the wall.
  const bool is_one_leg = trade.assets.size() == 1;
  const bool is_product = trade.payoff == Payoff::geometric && !has_smile(trade);
  double factor = first_order;
  for (const WallSide& side : sides_of(trade, timeline)) {
    if (side.by_legs ? !is_one_leg : !is_product) factor = std::max(factor, side.by_legs ? corner : curved);
  }
  return factor;
}

// An error of one order is between 0 and per_change x the last change, and the correction is half of that.
// But errors of two orders can cancel in the last change. So the changes are also fitted by a part of the
// lowest order, which falls by `ratio`, and one of second order, which falls fourfold. The bound covers both
// accounts.
Bias bias_of(const Estimates& fine, const Estimates& middle, const Estimates& coarse, double per_change) {
  Estimates last = fine;
  last.add(-1, middle);
  Estimates earlier = middle;
  earlier.add(-1, coarse);
  Bias bias;
  bias.correction.add(per_change / 2, last);

  const double ratio = 1 + 1 / per_change;
  Estimates lowest_order;
  lowest_order.add(4 / (4 - ratio), last);
  lowest_order.add(-1 / (4 - ratio), earlier);
  Estimates left_by_fit;
  left_by_fit.add(per_change - 1.0 / 3, lowest_order);
  left_by_fit.add(1.0 / 3, last);
  left_by_fit.add(-1, bias.correction);

  bias.bound = bias_margin * std::max(std::abs(bias.correction.mean()), std::abs(left_by_fit.mean()));
  bias.standard_error =
      bias_margin * std::max(bias.correction.standard_error(), left_by_fit.standard_error());
  return bias;
}

}  // namespace wicker::pricing::simulation
