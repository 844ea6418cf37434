#pragma once

#include <string>
#include <vector>

#include <wicker/pricing.hpp>

#include "pricing/trade/term_structure.hpp"

namespace wicker::pricing {

struct Asset {
  double spot = 0;  ///< Positive.
  double weight = 0;
  TermStructure variance;  ///< vol^2 x time; never falls.
  TermStructure dividend;
  TermStructure funding;  ///< The asset's own currency's rate: the trade's rate unless `foreign`.
  bool foreign = false;   ///< The trade gave foreign_rates, so rho does not move `funding`.
  double quanto = 0;      ///< fx_correlation x fx_vol.
};

/// A trade that passed validation, with every default filled in and every time in years.
struct CheckedTrade {
  Payoff payoff = Payoff::basket;
  OptionType type = OptionType::call;
  double strike = 0;
  std::vector<Asset> assets;
  TermStructure rate;
  /// d x d, row by row: symmetric, with a unit diagonal, and semi-definite up to round-off.
  std::vector<double> correlation;
  double maturity = 0;  ///< May be 0.
  Exercise exercise = Exercise::european;
  /// Bermudan: increasing, distinct, in [0, maturity), so without maturity itself.
  std::vector<double> exercise_times;
  double exercise_start = 0;  ///< American: in [0, maturity].
  std::vector<std::string> warnings;
};

/// Throws InputError, naming the field and the cause.
[[nodiscard]] CheckedTrade check_trade(const Trade& trade, bool repair_correlation);
void check_options(const Options& options);

}  // namespace wicker::pricing
