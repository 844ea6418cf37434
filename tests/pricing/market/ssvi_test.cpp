#include <cmath>

#include <doctest/doctest.h>

#include "tests/pricing/market/support.hpp"
#include "tests/pricing/trade/support.hpp"

namespace wicker::pricing {

TEST_CASE("SSVI's local variance is Dupire's ratio of differences of prices") {
  const Ssvi given{Curve({0.5, 2}, {0.3, 0.25}), -0.6, 0.9, 0.4};
  const Asset asset = asset_under(surface(given), 2);
  const auto put = [&](double strike, double years) {
    const double k = std::log(strike);
    return black_put(k, ssvi_variance(given, k, asset.variance.total(years)));
  };
  constexpr double h = 2e-4;
  for (const double t : {0.2, 1.0}) {
    for (const double strike : {0.6, 0.9, 1.0, 1.2}) {
      const double calendar = (put(strike, t + h) - put(strike, t - h)) / (2 * h);
      const double butterfly = (put(strike + h, t) - 2 * put(strike, t) + put(strike - h, t)) / (h * h);
      const double k = std::log(strike);
      double relative = 0;
      asset.smile->slice(t).relative_variances({&k, 1}, {&relative, 1});
      CHECK(relative * asset.variance.slope(t) ==
            doctest::Approx(2 * calendar / (strike * strike * butterfly)).epsilon(1e-5));
      CHECK(asset.smile->total_variance(k, t) ==
            doctest::Approx(ssvi_variance(given, k, asset.variance.total(t))).epsilon(1e-13));
    }
  }
}

TEST_CASE("SSVI without a skew or without variance is no smile") {
  const Asset flat = asset_under(surface(Ssvi{0.2, -0.5, 0, 0.4}), 1);
  CHECK(flat.smile == nullptr);
  CHECK(flat.variance.total(1) == doctest::Approx(0.04));
  CHECK(asset_under(surface(Ssvi{0, -0.5, 1, 0.4}), 1).smile == nullptr);
  CHECK(with_shifted_vols(flat, 0.1).variance.total(1) == doctest::Approx(0.09));
}

TEST_CASE("bad SSVI parameters are refused by name") {
  const auto second = [](const Ssvi& given) { return [=](Trade& trade) { trade.vols[1] = surface(given); }; };
  check_refused("vols[1].atm", "needs a number", second({.rho = 0, .eta = 1, .gamma = 0.4}));
  check_refused("vols[1].atm", "percentage", second({20, 0, 1, 0.4}));
  check_refused("vols[1].atm", "not a surface", second({surface(Ssvi{}), 0, 1, 0.4}));
  check_refused("vols[1].rho", "is required", second({.atm = 0.2}));
  check_refused("vols[1].rho", "between -1 and 1", second({0.2, -1, 1, 0.4}));
  check_refused("vols[1].eta", "negative", second({0.2, 0, -1, 0.4}));
  check_refused("vols[1].gamma", "below 1", second({0.2, 0, 1, 1}));
  check_refused("vols[1]", "butterfly arbitrage", second({0.2, -0.7, 4, 0.5}));
}

TEST_CASE("arbitrage in the first moments of an SSVI surface is a warning") {
  const CheckedTrade checked = check_trade(put_under(surface(Ssvi{0.2, -0.5, 0.8, 0.6}), 1), false);
  REQUIRE(checked.warnings.size() == 1);
  CHECK(checked.warnings[0].find("butterfly arbitrage") != std::string::npos);
  CHECK(check_trade(put_under(surface(Ssvi{0.2, -0.5, 1.33, 0.5}), 1), false).warnings.empty());
}

}  // namespace wicker::pricing
