#include "pricing/simulation/greeks/bumps.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/market/smile.hpp"
#include "pricing/simulation/error_bounds.hpp"
#include "pricing/trade/underlying_terms.hpp"

namespace wicker::pricing::simulation {
namespace {

// Wide bumps have less noise. A central difference over a share h of the width of a price's features is off
// by about h^2 / 6, and these keep that below half of each Greek's aim.
constexpr double first_order_bump = 0.05;
constexpr double second_order_bump = 0.2;
/// The width that stands for that of a trade with no variance.
constexpr double least_width = 1e-4;
/// A correlation matrix with a smaller eigenvalue has no room for a bump.
constexpr double least_bumped_eigenvalue = 1e-4;

/// Adds an entry: the slope between the markets that `bump(market, by)` gives for `down` and `up`.
template <class Bump>
void add_slope(Differences& greek, double down, double up, Bump bump) {
  const std::size_t first = greek.bumps.size();
  for (const double by : {down, up}) greek.bumps.emplace_back([=](Market& market) { bump(market, by); });
  greek.entries.push_back({{first, -1 / (up - down)}, {first + 1, 1 / (up - down)}});
}

void move_spot(Market& market, std::size_t i, double by) {
  Asset& asset = market.trade.assets[i];
  asset.spot += by;
  asset = with_smile_refreshed(std::move(asset));
}

/// The least standard deviation of log U from now to a date that is still to come, or to the first fixing.
double feature_width(const Setting& setting) {
  const CheckedTrade& trade = setting.trade;
  const auto& dates = setting.timeline.dates;
  const auto next = std::ranges::find_if(dates, [](const pde::Date& date) { return date.moment.time > 0; });
  double time = next == dates.end() ? 0 : next->moment.time;
  if (trade.average && !trade.average->times.empty())
    time = (2 * trade.average->times.front() + trade.average->times.back()) / 3;
  // The legs of a basket may offset each other, and then its kink is narrower than any of them.
  double variance = 0;
  const std::size_t d = trade.assets.size();
  const auto exposure = [&](const Asset& asset) {
    const double share = trade.payoff == Payoff::geometric ? 1 : asset.spot / asset.initial;
    return asset.weight * share * std::sqrt(asset.variance.total(time));
  };
  double largest = 0;
  for (std::size_t i = 0; i < d; ++i) {
    largest = std::max(largest, std::abs(exposure(trade.assets[i])));
    for (std::size_t j = 0; j < d; ++j)
      variance += exposure(trade.assets[i]) * trade.correlation[i * d + j] * exposure(trade.assets[j]);
  }
  const double offset = largest > 0 ? std::min(std::sqrt(std::abs(variance)) / largest, 1.0) : 1;
  return std::clamp(offset * largest_deviation(trade, time), least_width, 1.0);
}

/// The bump of each spot, for a share of the features' width. Two at once do not reach a wall.
std::vector<double> spot_bumps(const Setting& setting, double share) {
  const CheckedTrade& trade = setting.trade;
  const double width = feature_width(setting);
  const double today = underlying_today(trade);
  std::vector<double> bumps;
  for (std::size_t i = 0; i < trade.assets.size(); ++i) {
    double bump = share * width * PriceMap(trade.assets[i]).risky_spot();
    for (const WallSide& side : sides_of(trade, setting.timeline)) {
      for (const double direction : {-1.0, 1.0}) {
        CheckedTrade moved = trade;
        moved.assets[i].spot += direction * bump;
        const double taken = (underlying_today(moved) - today) / (side.level - today);
        bump /= std::max(3 * taken, 1.0);
      }
    }
    bumps.push_back(bump);
  }
  return bumps;
}

double largest_spot(const CheckedTrade& trade) {
  return std::ranges::max(trade.assets, {}, &Asset::spot).spot;
}

double whole_width(const CheckedTrade& trade) {
  return std::max(largest_deviation(trade, trade.maturity), least_width);
}

/// Moves the forward at maturity by the share of a standard deviation that a spot's bump does.
double rate_bump(const CheckedTrade& trade) {
  return first_order_bump * std::min(whole_width(trade), 0.5) / std::max(trade.maturity, least_width) / 2;
}

TermStructure shifted(const TermStructure& curve, double by) { return add_curves(curve, by, {{1}, {1}}); }

}  // namespace

Differences delta_differences(const Setting& setting) {
  Differences delta{.usual_size = 1 / largest_spot(setting.trade)};
  const std::vector<double> bumps = spot_bumps(setting, first_order_bump);
  for (std::size_t i = 0; i < bumps.size(); ++i)
    add_slope(delta, -bumps[i], bumps[i], [i](Market& market, double by) { move_spot(market, i, by); });
  return delta;
}

// Along (h_i, h_j) the second difference is h_i^2 G_ii + 2 h_i h_j G_ij + h_j^2 G_jj.
Differences gamma_differences(const Setting& setting) {
  const std::vector<double> h = spot_bumps(setting, second_order_bump);
  const std::size_t d = h.size();
  Differences gamma{
      .bumps = {[](Market&) {}},
      .entries = std::vector<std::vector<Term>>(d * d),
      .usual_size = 1 / (std::pow(largest_spot(setting.trade), 2) * whole_width(setting.trade))};
  const auto add_pair = [&](std::size_t i, std::size_t j) {
    for (const double sign : {-1.0, 1.0}) {
      gamma.bumps.emplace_back([=, by_i = h[i], by_j = h[j]](Market& market) {
        move_spot(market, i, sign * by_i);
        if (j != i) move_spot(market, j, sign * by_j);
      });
    }
    return gamma.bumps.size() - 2;
  };
  std::vector<std::size_t> along(d);
  for (std::size_t i = 0; i < d; ++i) {
    along[i] = add_pair(i, i);
    const double own = 1 / (h[i] * h[i]);
    gamma.entries[i * d + i] = {{along[i], own}, {along[i] + 1, own}, {0, -2 * own}};
    for (std::size_t j = 0; j < i; ++j) {
      const std::size_t both = add_pair(i, j);
      const double w = 1 / (2 * h[i] * h[j]);
      gamma.entries[i * d + j] =
          gamma.entries[j * d + i] = {{both, w},      {both + 1, w},      {along[i], -w}, {along[i] + 1, -w},
                                      {along[j], -w}, {along[j] + 1, -w}, {0, 2 * w}};
    }
  }
  return gamma;
}

Differences vega_differences(const Setting& setting) {
  const CheckedTrade& trade = setting.trade;
  Differences vega{.usual_size = std::sqrt(trade.maturity)};
  for (std::size_t i = 0; i < trade.assets.size(); ++i) {
    const TermStructure& variance = trade.assets[i].variance;
    const double vol =
        std::sqrt(trade.maturity > 0 ? variance.total(trade.maturity) / trade.maturity : variance.slope(0));
    // A vol of 0 can only rise.
    const double bump =
        first_order_bump / 2 * vol * std::min(feature_width(setting) / whole_width(trade) * 4, 1.0);
    add_slope(vega, -bump, vol > 0 ? bump : least_width, [i](Market& market, double by) {
      market.trade.assets[i] = with_shifted_vols(std::move(market.trade.assets[i]), by);
    });
  }
  return vega;
}

Differences correlation_differences(const Setting& setting) {
  const std::size_t d = setting.trade.assets.size();
  const double room = least_correlation_eigenvalue(setting.trade);
  if (room < least_bumped_eigenvalue) return {.obstacle = "the correlation matrix is singular"};
  const double bump = 2 * first_order_bump * std::min(room, 0.5);
  Differences pairs{.usual_size = whole_width(setting.trade) / static_cast<double>(d * d)};
  std::vector<std::vector<Term>> matrix(d * d);
  for (std::size_t i = 0; i < d; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      add_slope(pairs, -bump, bump, [=](Market& market, double by) {
        market.trade.correlation[i * d + j] += by;
        market.trade.correlation[j * d + i] += by;
      });
      matrix[i * d + j] = matrix[j * d + i] = pairs.entries.back();
    }
  }
  pairs.entries = std::move(matrix);
  return pairs;
}

Differences rho_differences(const Setting& setting) {
  Differences rho{.usual_size = setting.trade.maturity};
  const double bump = rate_bump(setting.trade);
  add_slope(rho, -bump, bump, [](Market& market, double by) {
    market.trade.rate = shifted(market.trade.rate, by);
    for (Asset& asset : market.trade.assets) {
      if (asset.foreign) continue;
      asset.funding = shifted(asset.funding, by);
      asset = with_smile_refreshed(std::move(asset));
    }
  });
  return rho;
}

Differences dividend_rho_differences(const Setting& setting) {
  const CheckedTrade& trade = setting.trade;
  Differences rho{.usual_size = trade.maturity};
  const double bump = rate_bump(trade) * std::min(feature_width(setting) / whole_width(trade) * 4, 1.0);
  for (std::size_t i = 0; i < trade.assets.size(); ++i) {
    add_slope(rho, -bump, bump, [i](Market& market, double by) {
      Asset& asset = market.trade.assets[i];
      asset.dividend = shifted(asset.dividend, by);
      asset = with_smile_refreshed(std::move(asset));
    });
  }
  return rho;
}

Differences theta_differences(const Setting& setting) {
  const CheckedTrade& trade = setting.trade;
  if (has_smile(trade)) return {.obstacle = "simulation cannot move today under a smile"};
  if (trade.maturity == 0) return {.entries = {{}}};
  Differences theta{.usual_size = whole_width(trade) / trade.maturity};
  const double bump = second_order_bump / 2 * setting.mesh.first_event;
  add_slope(theta, -bump, bump, [](Market& market, double by) { market.start = by; });
  return theta;
}

}  // namespace wicker::pricing::simulation
