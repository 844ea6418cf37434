#pragma once

#include <vector>

#include "pde/timeline.hpp"
#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// An asset's price at one moment is escrow + forward x M, where M is a random factor of mean 1.
struct PriceParts {
  double forward = 0;
  double escrow = 0;  ///< The value of the cash dividends that are still to come.
};

/// The part of an asset's price that is not random: its carry, its quanto drift and its dividends.
class PriceMap {
 public:
  /// `asset` must outlive it.
  explicit PriceMap(const Asset& asset);

  [[nodiscard]] PriceParts at(pde::Moment moment) const;
  /// Today's price less the escrow. The forward is in proportion to it.
  [[nodiscard]] double risky_spot() const { return risky_spot_; }
  /// The derivatives of log(forward), and of the escrow, by a parallel shift of rate - yield.
  [[nodiscard]] PriceParts by_carry(pde::Moment moment) const;
  /// The integral of the forward's rate of growth between ex-dates.
  [[nodiscard]] const TermStructure& growth() const { return growth_; }

 private:
  /// What the proportional dividends up to a moment leave of the price.
  [[nodiscard]] double kept(pde::Moment moment) const;
  /// The sum over the cash dividends to come of their value at a moment, times (time to them)^power.
  [[nodiscard]] double escrow(pde::Moment moment, int power) const;

  const Asset& asset_;
  TermStructure carry_;
  TermStructure growth_;
  double risky_spot_;
};

/// The ex-dates of all assets, increasing and distinct.
[[nodiscard]] std::vector<double> ex_dates_of(const CheckedTrade& trade);

}  // namespace wicker::pricing
