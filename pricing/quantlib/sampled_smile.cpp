#include "pricing/quantlib/sampled_smile.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

namespace wicker::quantlib {
namespace {

/// The expiries, as shares of the time to maturity. They crowd where the smile changes fastest.
constexpr std::array expiry_shares{1.0 / 48, 1.0 / 24, 1.0 / 12, 1.0 / 6, 0.25, 0.375,
                                   0.5,      0.625,    0.75,     0.875,   1.0};
/// Strikes go out from the forward in steps of their own standard deviation. Much further out, a vol that is
/// implied from a model's price is noise.
constexpr int strikes_each_way = 8;
constexpr double deviations_per_strike = 0.4;

/// Total variance by strike.
std::map<double, double> sampled_expiry(const QuantLib::BlackVolTermStructure& curve, const SmileDay& day) {
  std::map<double, double> variances;
  for (const double direction : {-1.0, 1.0}) {
    double strike = day.forward;
    for (int n = 0; n <= strikes_each_way; ++n) {
      strike = std::clamp(strike, curve.minStrike(), curve.maxStrike());
      const double variance = curve.blackVariance(day.date, strike);
      QL_REQUIRE(std::isfinite(variance) && variance >= 0,
                 "the Black variance on " << day.date << " at the strike " << strike << " is " << variance);
      variances[strike] = variance;
      strike *= std::exp(direction * deviations_per_strike * std::sqrt(variance));
    }
  }
  return variances;
}

}  // namespace

std::optional<VolQuotes> sampled_smile(const QuantLib::BlackVolTermStructure& curve,
                                       std::span<const SmileDay> days) {
  if (days.empty()) return std::nullopt;
  std::map<double, std::map<double, double>> expiries;
  std::set<double> strikes;
  bool has_skew = false;
  for (const double share : expiry_shares) {
    const SmileDay& day =
        days[static_cast<std::size_t>(std::ceil(share * static_cast<double>(days.size()))) - 1];
    const std::map<double, double>& variances = expiries[day.years] = sampled_expiry(curve, day);
    for (const auto& [strike, variance] : variances) {
      strikes.insert(strike);
      has_skew = has_skew || std::abs(variance - variances.begin()->second) > 1e-12 * variance;
    }
  }
  if (!has_skew) return std::nullopt;

  VolQuotes quotes{.strikes = {strikes.begin(), strikes.end()}};
  for (const auto& [years, variances] : expiries) {
    quotes.times.emplace_back(years);
    std::vector<double>& row = quotes.values.emplace_back();
    for (const double strike : strikes) {
      const auto found = variances.find(strike);
      row.push_back(found == variances.end() ? unset : std::sqrt(found->second / years));
    }
  }
  return quotes;
}

}  // namespace wicker::quantlib
