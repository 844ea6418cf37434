// The value and the Greeks of many trades, by the names of their assets.
#pragma once

#include <map>
#include <string>

#include <wicker/pricing.hpp>

namespace wicker::pricing {

using ByName = std::map<std::string, double>;
using ByPair = std::map<std::string, ByName>;  ///< Symmetric. A pair that no trade holds is absent.

/// Sums of quantity x result. Assets without names count by position, as "#1", "#2" and so on.
struct Exposure {
  double value = 0;
  double error_estimate = 0;  ///< Errors may share a sign, so their bounds add up.
  ByName delta;
  ByName cash_delta;  ///< Delta x spot.
  ByPair gamma;
  ByName vega;
  ByPair correlation;
  double rho = 0;
  ByName dividend_rho;
  double theta = 0;

  void add(const Trade& trade, const Result& result);
};

/// |quantity| x error, which is 0 for no position even where the error is unknown.
[[nodiscard]] double position_error(double quantity, double error);

/// A run that a limit stops may lack some.
[[nodiscard]] bool has_greeks(const Result& result, const GreekSet& wanted);

}  // namespace wicker::pricing
