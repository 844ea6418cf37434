#pragma once

#include <string>
#include <string_view>

#include <doctest/doctest.h>

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

inline Trade two_asset_put() {
  return {.type = OptionType::put,
          .strike = 100,
          .spots = {100, 90},
          .vols = {0.2, 0.3},
          .rate = 0.05,
          .correlation = 0.3,
          .maturity = 1};
}

/// Four quarters of a Phoenix on the worse of two assets.
inline Trade phoenix() {
  Trade trade = two_asset_put();
  trade.type = OptionType::note;
  trade.payoff = Payoff::min;
  trade.initial_spots = trade.spots;
  trade.strike = 1;
  trade.observation_times = {0.25, 0.5, 0.75, 1};
  trade.autocall_levels = {std::nullopt, 1, 0.95, 0.9};
  trade.coupons = {0.02};
  trade.coupon_barriers = {0.7};
  trade.lower_barrier = 0.6;
  trade.monitoring = Monitoring::Rule::maturity;
  return trade;
}

/// Checks that the plain trade, after `change`, is refused with this field and these words.
template <class Change>
void check_refused(std::string_view field, std::string_view words, Change change) {
  Trade trade = two_asset_put();
  change(trade);
  std::string message = "accepted";
  try {
    static_cast<void>(check_trade(trade, false));
  } catch (const InputError& error) {
    message = error.what();
    CHECK(error.field() == std::string(field));
  }
  CHECK_MESSAGE(message.find(words) != std::string::npos, message);
}

}  // namespace wicker::pricing
