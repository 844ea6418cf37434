#include <algorithm>
#include <cmath>

#include <doctest/doctest.h>

#include "tests/pricing/market/support.hpp"

namespace wicker::pricing {

TEST_CASE(
    "Lamperti's tables give back the vanillas of an SSVI surface, with and without a shift of the vols") {
  struct Case {
    Ssvi given;
    double years;
    double shift;
    int points;
  };
  const Curve humped({0.25, 1, 3}, {0.315, 0.274, 0.285});
  for (const Case& one :
       {Case{{0.3, -0.65, 1, 0.45}, 2, 0, 100}, Case{{0.2, -0.8, 1.1, 0.5}, 0.1, 0, 201},
        Case{{humped, 0.4, 0.9, 0.3}, 1.5, 0, 128}, Case{{humped, -0.6, 0.9, 0.4}, 0.6, 0.02, 128}}) {
    CAPTURE(one.years);
    const Asset asset = with_shifted_vols(asset_under(surface(one.given), one.years), one.shift);
    const double theta = asset.variance.total(one.years);
    const FactorLaw law(asset, one.years, one.points);
    CHECK(std::abs(law.mean_of_factor()) < 0.2);
    for (const double z : {-3.0, -1.5, -0.5, 0.0, 0.5, 1.5}) {
      CAPTURE(z);
      const double k = z * std::sqrt(theta);
      const double deviation =
          std::sqrt(ssvi_variance(one.given, k, theta)) + one.shift * std::sqrt(one.years);
      CHECK(std::abs(law.put(k) - black_put(k, deviation * deviation)) < 1e-5);
    }
  }
}

TEST_CASE("under a flat smile the factor has no drift") {
  const Asset asset = asset_under(0.25, 2);
  const Smile smile(SsviShape{-0.5, 0, 0.4}, asset, 2);
  for (const int points : {2, 50, 51}) {
    const LampertiTable table = smile.table(2, 3, points);
    for (const double y : {-4.0, -3.0, -0.7, 0.0, 1.3, 3.0, 5.0}) {
      CHECK(std::abs(table.k_at(y) - (y - 0.0625)) < 1e-12);
      CHECK(std::abs(table.beta_at(y)) < 1e-9);
    }
  }
}

TEST_CASE("Lamperti's tables are tame in the far wings and at the start") {
  for (const Ssvi& given : {Ssvi{0.3, -0.95, 1, 0.5}, Ssvi{1.5, 0, 2, 0.5}, Ssvi{0.3, -0.5, 0.4, 0.6}}) {
    const Asset asset = asset_under(surface(given), 10);
    for (const double years : {0.0, 1e-9, 1e-6, 0.01, 10.0}) {
      CAPTURE(given.rho);
      CAPTURE(years);
      const double root = std::sqrt(asset.variance.total(years));
      const LampertiTable table = asset.smile->table(years, 12 * root, 200);
      CHECK(std::ranges::is_sorted(table.k));
      CHECK(std::ranges::all_of(table.slope, [](double s) { return s >= 0.025 && s <= 10; }));
      CHECK(std::ranges::all_of(table.beta, [&](double beta) { return std::abs(beta) * root < 50; }));
    }
  }
}

TEST_CASE("the map does not jump where the clock bends, even with shifted vols") {
  const Ssvi given{Curve({0.25, 1}, {0.35, 0.22}), -0.6, 0.9, 0.4};
  const Asset asset = with_shifted_vols(asset_under(surface(given), 1), 0.01);
  const LampertiTable before = asset.smile->table(0.25 - 1e-8, 1, 101);
  const LampertiTable after = asset.smile->table(0.25 + 1e-8, 1, 101);
  for (std::size_t n = 0; n < before.k.size(); ++n) CHECK(std::abs(before.k[n] - after.k[n]) < 1e-6);
}

}  // namespace wicker::pricing
