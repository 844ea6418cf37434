// Trades with barriers, notes, dividends and smiles, which the tests of prices and of Greeks share.
#pragma once

#include <wicker/surface.hpp>

#include "tests/pricing/trades.hpp"

namespace wicker {

/// `count` equal steps that end at `last`.
inline std::vector<Time> even_times(int count, double last = 1) {
  std::vector<Time> times;
  for (int n = 1; n <= count; ++n) times.emplace_back(last * n / count);
  return times;
}

inline Trade european_put(int assets) { return with_exercise(american_put(assets), Exercise::european); }

inline Trade with_type(Trade trade, OptionType type) {
  trade.type = type;
  return trade;
}

inline Trade with_lower_barrier(Trade trade, double level, Knock knock, Monitoring monitoring) {
  trade.lower_barrier = level;
  trade.knock = knock;
  trade.monitoring = std::move(monitoring);
  return trade;
}

/// A year's note on the worst of its assets, which pays nothing but its capital, less a put at the money.
inline Trade bare_note(int assets) {
  Trade trade = with_type(with_payoff(european_put(assets), Payoff::min), OptionType::note);
  trade.initial_spots = {100};
  trade.strike = 1;
  trade.observation_times = even_times(4);
  return trade;
}

inline Trade phoenix(int assets) {
  Trade trade = bare_note(assets);
  trade.autocall_levels = {std::nullopt, 1, 0.95, 0.9};
  trade.coupons = {0.02};
  trade.coupon_barriers = {0.8};
  trade.memory = true;
  trade.lower_barrier = 0.7;
  trade.monitoring = Monitoring::Rule::maturity;
  return trade;
}

/// The first asset pays cash twice, and the last drops once by a share of its price.
inline Trade with_dividends(Trade trade) {
  const double years = trade.maturity.years;
  trade.cash_dividends.resize(trade.spots.size());
  trade.proportional_dividends.resize(trade.spots.size());
  trade.cash_dividends.front() = {{0.3 * years, 0.8 * years}, {2, 3}};
  trade.proportional_dividends.back() = {{0.6 * years}, {0.03}};
  return trade;
}

inline Ssvi index_skew(Curve atm) { return {.atm = std::move(atm), .rho = -0.6, .eta = 1, .gamma = 0.4}; }

/// The first asset's vol becomes that at the money of a skew.
inline Trade with_skew(Trade trade) {
  trade.vols[0] = surface(index_skew(trade.vols[0]));
  return trade;
}

}  // namespace wicker
