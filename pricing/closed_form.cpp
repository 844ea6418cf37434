#include "pricing/closed_form.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <set>

#include "pricing/barrier_form.hpp"

namespace wicker::pricing {
namespace {

double gaussian_cdf(double x) { return std::erfc(-x / std::numbers::sqrt2) / 2; }

/// P(X < a, Y < b) for standard normals: the density integrated over the correlation sin(t), by the
/// tanh-sinh rule, which resolves the layer that forms as the correlation nears 1.
double gaussian_pair_cdf(double a, double b, double correlation) {
  constexpr double step = 1.0 / 64;
  constexpr double quarter_turn = std::numbers::pi / 2;
  const double half = std::asin(std::clamp(correlation, -1.0, 1.0)) / 2;
  double integral = 0;
  for (int k = -200; k <= 200; ++k) {
    const double u = quarter_turn * std::sinh(k * step);
    const double t = half * (1 + std::tanh(u));
    const double weight = half * step * quarter_turn * std::cosh(k * step) / std::pow(std::cosh(u), 2);
    integral += weight * std::exp(-(std::pow((a - b * std::sin(t)) / std::cos(t), 2) + b * b) / 2);
  }
  return gaussian_cdf(a) * gaussian_cdf(b) + integral / (2 * std::numbers::pi);
}

/// forward x exp(sqrt(variance) Z - variance / 2). The forward may have either sign.
struct Lognormal {
  double forward;
  double variance;
};

/// E (X - strike)^+, by Black's formula.
double expected_excess(Lognormal x, double strike) {
  if (x.variance <= 0 || x.forward * strike <= 0) return std::max(x.forward - strike, 0.0);
  const double deviation = std::copysign(std::sqrt(x.variance), x.forward);
  const double d1 = std::log(x.forward / strike) / deviation + deviation / 2;
  return x.forward * gaussian_cdf(d1) - strike * gaussian_cdf(d1 - deviation);
}

/// The integral to maturity of vol_a(t) vol_b(t), given the total variances.
double vol_product(const TermStructure& a, const TermStructure& b, double maturity) {
  std::set<double> ends{a.times.begin(), a.times.end()};
  ends.insert(b.times.begin(), b.times.end());
  ends.erase(ends.lower_bound(maturity), ends.end());
  ends.insert(maturity);
  double sum = 0;
  for (double start = 0; const double end : ends) {
    sum += std::sqrt(std::max(0.0, a.slope(start) * b.slope(start))) * (end - start);
    start = end;
  }
  return sum;
}

double log_covariance(const CheckedTrade& trade, std::size_t i, std::size_t j) {
  return trade.correlation[i * trade.assets.size() + j] *
         vol_product(trade.assets[i].variance, trade.assets[j].variance, trade.maturity);
}

/// What the proportional dividends up to a time leave of a price.
double share_left(const Asset& asset, double time) {
  double share = 1;
  for (const Dividend& dividend : asset.proportional_dividends)
    share *= dividend.time <= time ? 1 - dividend.value : 1;
  return share;
}

/// Of price / initial. By maturity nothing is left in escrow.
double forward_of(const Asset& asset, double maturity) {
  const auto growth = [&](double time) {
    return share_left(asset, time) * std::exp(asset.funding.total(time) - asset.dividend.total(time));
  };
  double risky = asset.spot;
  for (const Dividend& dividend : asset.cash_dividends) risky -= dividend.value / growth(dividend.time);
  const double quanto_drift = asset.quanto * vol_product(asset.variance, {{1}, {1}}, maturity);
  return risky / asset.initial * growth(maturity) * std::exp(-quanto_drift);
}

Lognormal weighted_leg(const CheckedTrade& trade, std::size_t i) {
  return {trade.assets[i].weight * forward_of(trade.assets[i], trade.maturity), log_covariance(trade, i, i)};
}

Lognormal geometric_mean(const CheckedTrade& trade) {
  double mean = 0;
  double variance = 0;
  for (std::size_t i = 0; i < trade.assets.size(); ++i) {
    const Asset& asset = trade.assets[i];
    mean += asset.weight * (std::log(forward_of(asset, trade.maturity)) - log_covariance(trade, i, i) / 2);
    for (std::size_t j = 0; j < trade.assets.size(); ++j) {
      variance += asset.weight * trade.assets[j].weight * log_covariance(trade, i, j);
    }
  }
  return {std::exp(mean + variance / 2), variance};
}

struct LognormalPair {
  Lognormal x;
  Lognormal y;
  double covariance;

  /// The variance of log(X / Y).
  [[nodiscard]] double ratio_variance() const { return x.variance + y.variance - 2 * covariance; }
};

/// E (X + Y - strike)^+. Given X, Y is lognormal; the trapezoidal rule averages Black's formula over X.
/// Empty when so little of Y is left that the integrand has a kink.
std::optional<double> basket_excess(const LognormalPair& pair, double strike) {
  const double deviation = std::sqrt(pair.x.variance);
  const double loading = deviation > 0 ? pair.covariance / deviation : 0;
  const double left = pair.y.variance - loading * loading;
  const double reach = deviation + std::abs(loading);
  if (left < 1e-4 * reach * reach || std::abs(pair.y.forward) < 0.01 * std::abs(pair.x.forward)) return {};

  constexpr int nodes = 50000;
  const double step = (9 + reach) / nodes;
  double sum = 0;
  for (int k = -nodes; k <= nodes; ++k) {
    const double z = k * step;
    const Lognormal y{pair.y.forward * std::exp(loading * (z - loading / 2)), left};
    const double x = pair.x.forward * std::exp(deviation * (z - deviation / 2));
    sum += std::exp(-z * z / 2) * expected_excess(y, strike - x);
  }
  return sum * step / std::sqrt(2 * std::numbers::pi);
}

/// E (max(X, Y) - strike)^+ for positive X, Y and strike (Stulz).
double max_excess(const LognormalPair& pair, double strike) {
  const double spread = std::sqrt(pair.ratio_variance());
  const auto d2 = [&](Lognormal leg) {
    return (std::log(leg.forward / strike) - leg.variance / 2) / std::sqrt(leg.variance);
  };
  const auto when_best = [&](Lognormal leg, Lognormal rival) {
    const double deviation = std::sqrt(leg.variance);
    return leg.forward * gaussian_pair_cdf(d2(leg) + deviation,
                                           std::log(leg.forward / rival.forward) / spread + spread / 2,
                                           (leg.variance - pair.covariance) / (deviation * spread));
  };
  const double correlation = pair.covariance / std::sqrt(pair.x.variance * pair.y.variance);
  return when_best(pair.x, pair.y) + when_best(pair.y, pair.x) -
         strike * (1 - gaussian_pair_cdf(-d2(pair.x), -d2(pair.y), correlation));
}

/// E (U - strike)^+ and E U, from which parity gives the put.
struct Expectations {
  double excess;
  double mean;
  const char* formula;
};

std::optional<Expectations> of_two_assets(const CheckedTrade& trade) {
  const LognormalPair pair{weighted_leg(trade, 0), weighted_leg(trade, 1), log_covariance(trade, 0, 1)};
  const auto& [x, y, covariance] = pair;
  const double sum = x.forward + y.forward;
  if (trade.payoff == Payoff::basket) {
    if (trade.strike == 0)
      return Expectations{expected_excess({x.forward, pair.ratio_variance()}, -y.forward), sum, "Margrabe"};
    std::optional<double> excess = basket_excess(pair, trade.strike);
    if (!excess) excess = basket_excess({y, x, covariance}, trade.strike);
    if (!excess) return {};
    return Expectations{*excess, sum, "quadrature of Black's formula"};
  }

  if (std::min({x.forward, y.forward, x.variance, y.variance}) <= 0 || pair.ratio_variance() < 1e-12)
    return {};
  const double mean = y.forward + expected_excess({x.forward, pair.ratio_variance()}, y.forward);
  const double excess = trade.strike > 0 ? max_excess(pair, trade.strike) : mean - trade.strike;
  if (trade.payoff == Payoff::max) return Expectations{excess, mean, "Stulz"};
  // Between them the max and the min are the two legs.
  return Expectations{expected_excess(x, trade.strike) + expected_excess(y, trade.strike) - excess,
                      sum - mean, "Stulz"};
}

/// U at maturity, where it is lognormal.
std::optional<Lognormal> lognormal_underlying(const CheckedTrade& trade) {
  switch (trade.payoff) {
    case Payoff::geometric:
      return geometric_mean(trade);
    case Payoff::basket:
    case Payoff::max:
    case Payoff::min:
      if (trade.assets.size() == 1) return weighted_leg(trade, 0);
      break;
    case Payoff::ranked:
      break;
  }
  return {};
}

std::optional<Expectations> expectations_of(const CheckedTrade& trade) {
  if (const std::optional<Lognormal> u = lognormal_underlying(trade)) {
    return Expectations{expected_excess(*u, trade.strike), u->forward,
                        trade.payoff == Payoff::geometric ? "Black on the geometric mean" : "Black-Scholes"};
  }
  return trade.assets.size() == 2 && trade.payoff != Payoff::ranked ? of_two_assets(trade) : std::nullopt;
}

std::optional<ClosedForm> vanilla_form(const CheckedTrade& trade, double discount) {
  const std::optional<Expectations> u = expectations_of(trade);
  if (!u) return {};
  const double payoff = trade.type == OptionType::call ? u->excess : u->excess - (u->mean - trade.strike);
  return ClosedForm{discount * payoff, u->formula};
}

}  // namespace

std::optional<ClosedForm> closed_form(const CheckedTrade& trade) {
  if (trade.exercise != Exercise::european || trade.note || trade.average || has_smile(trade)) return {};
  const double log_discount = -trade.rate.total(trade.maturity) - trade.credit_spread * trade.maturity;
  std::optional<ClosedForm> form;
  if (!trade.barrier && !trade.digital) {
    form = vanilla_form(trade, std::exp(log_discount));
  } else if (const std::optional<Lognormal> u = lognormal_underlying(trade)) {
    form = barrier_or_digital_form(trade, {u->forward, u->variance, log_discount});
  }
  if (!form || !std::isfinite(form->price)) return {};
  form->price = std::max(form->price, 0.0);
  return form;
}

}  // namespace wicker::pricing
