// The one number that all assets, pairs or dates must share for a trade to have a given price.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <wicker/pricing.hpp>

#include "pricing/desk/roots.hpp"

namespace wicker::pricing {

enum class Unknown { vol, correlation, strike, coupon };

[[nodiscard]] std::string_view name_of(Unknown unknown);

/// Throws InputError for any other word.
[[nodiscard]] Unknown unknown_named(std::string_view word);

struct ImpliedQuestion {
  Unknown unknown = Unknown::vol;
  double price = unset;
  std::vector<double> between{};  ///< The lowest and the highest value to try; empty for the usual range.
};

struct Implied {
  Root chosen;                  ///< The one nearest to the trade's own value, or else the lowest.
  std::vector<Root> solutions;  ///< Increasing.
  bool converged = false;       ///< The price at the chosen one met the tolerance.
  std::vector<std::string> warnings;
};

/// Throws InputError for a bad trade, and under "price" when no value gives the price or a whole range does.
/// The limits of `options` hold for each price.
[[nodiscard]] Implied solve_implied(const Trade& trade, const ImpliedQuestion& question,
                                    const Options& options);

}  // namespace wicker::pricing
