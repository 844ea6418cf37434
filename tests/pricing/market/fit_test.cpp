#include <cmath>
#include <random>

#include <doctest/doctest.h>

#include "pricing/market/fit/normal_equations.hpp"
#include "tests/pricing/market/support.hpp"

namespace wicker::pricing {
namespace {

const Ssvi index_skew{0.25, -0.65, 1, 0.45};

VolQuotes index_quotes() {
  return quotes_from(index_skew, {0.25, 0.5, 1, 2},
                     {0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1, 1.05, 1.1, 1.2, 1.4, 1.7});
}

/// Shared, so that it is fitted once.
const Curve& index_surface() {
  static const Curve vols = surface(index_quotes());
  return vols;
}

/// The root-mean-square distance in vol from the SSVI surface, between the quoted times and strikes.
double distance_from_index(const Smile& smile) {
  double squares = 0;
  double count = 0;
  for (const double years : {0.35, 0.7, 1.5}) {
    const double theta = 0.0625 * years;
    for (const double z : {-2.5, -1.3, -0.4, 0.0, 0.6, 1.5}) {
      const double k = z * std::sqrt(theta);
      const double error =
          std::sqrt(smile.total_variance(k, years)) - std::sqrt(ssvi_variance(index_skew, k, theta));
      squares += error * error / years;
      ++count;
    }
  }
  return std::sqrt(squares / count);
}

/// By prices alone: puts are convex in the strike and rise with time, well beyond the quotes.
void check_no_arbitrage(const Asset& asset) {
  const auto put = [&](double strike, double years) {
    return black_put(std::log(strike), asset.smile->total_variance(std::log(strike), years));
  };
  int violations = 0;
  for (const double years : {1e-3, 0.02, 0.1, 0.3, 0.6, 0.9, 1.4, 3.0, 10.0, 50.0}) {
    const double deviation = std::sqrt(asset.variance.total(years));
    for (int n = -40; n <= 20; ++n) {
      const double strike = std::exp(0.15 * n * deviation);
      const double h = 0.02 * strike * deviation;
      const double round_off = 1e-14 * strike;
      const double here = put(strike, years);
      violations += put(strike - h, years) + put(strike + h, years) > 2 * here - round_off ? 0 : 1;
      violations += put(strike, 1.02 * years) > here - round_off ? 0 : 1;
    }
  }
  CHECK(violations == 0);
}

}  // namespace

TEST_CASE("banded least squares finds the step and the degrees of freedom of a chain of springs") {
  // x0 is pulled to 0, x2 to 4, and neighbours to each other: four equal springs in a row.
  NormalEquations ends(3, 2);
  ends.add(0, std::array{1.0}, 0, 1);
  ends.add(2, std::array{1.0}, -4, 1);
  NormalEquations chain = ends;
  for (const std::size_t first : {0U, 1U}) chain.add(first, std::array{-1.0, 1.0}, 0, 1);
  CHECK(NormalEquations(chain).degrees_of_freedom(ends) == doctest::Approx(1.5));
  CHECK(NormalEquations(chain).degrees_of_freedom(chain) == doctest::Approx(3));
  const auto [step, decrease] = std::move(chain).solve();
  for (std::size_t n = 0; n < 3; ++n) CHECK(step[n] == doctest::Approx(n + 1));
  CHECK(decrease == doctest::Approx(16 - 4));
}

TEST_CASE("the fit recovers a surface between its quotes") {
  const CheckedTrade checked = check_trade(put_under(index_surface(), 2), false);
  REQUIRE(checked.surface_fits.size() == 1);
  CHECK(checked.surface_fits[0].rms_error < 2e-4);
  CHECK(checked.surface_fits[0].max_error < 5e-4);
  CHECK(checked.warnings.empty());
  const Asset& asset = checked.assets[0];
  CHECK(distance_from_index(*asset.smile) < 3e-4);
  CHECK(asset.smile->total_variance(0, 0.7) == doctest::Approx(asset.variance.total(0.7)).epsilon(1e-12));
  check_no_arbitrage(asset);
}

TEST_CASE("the fit of noisy quotes is nearer to the truth than they are") {
  VolQuotes quotes = index_quotes();
  std::mt19937 random(1);
  for (std::vector<double>& row : quotes.values) {
    for (double& vol : row) vol += random() % 2 == 0 ? 0.004 : -0.004;
  }
  const CheckedTrade checked = check_trade(put_under(surface(quotes), 2), false);
  CHECK(checked.surface_fits[0].rms_error > 0.002);
  CHECK(checked.surface_fits[0].rms_error < 0.004);
  CHECK(distance_from_index(*checked.assets[0].smile) < 0.004);
  check_no_arbitrage(checked.assets[0]);
}

TEST_CASE("quotes with arbitrage get a surface without, and a warning that names the worst") {
  VolQuotes quotes = index_quotes();
  std::string place = "expiry";
  SUBCASE("a butterfly") {
    quotes.values[2][4] += 0.1;
    place = "moneyness 0.9 and expiry 1;";
  }
  SUBCASE("a calendar spread") {
    for (double& vol : quotes.values[2]) vol *= 0.55;
  }
  const CheckedTrade checked = check_trade(put_under(surface(quotes), 2), false);
  REQUIRE(checked.warnings.size() == 1);
  CHECK_MESSAGE(checked.warnings[0].find(place) != std::string::npos, checked.warnings[0]);
  check_no_arbitrage(checked.assets[0]);
}

TEST_CASE("a few quotes, or a steep short skew, are met closely") {
  for (const VolQuotes& quotes :
       {quotes_from(index_skew, {1}, {0.9, 1}), quotes_from(index_skew, {1}, {0.8, 1, 1.2}),
        quotes_from({0.15, -0.8, 1.1, 0.5}, {0.01, 0.05},
                    {0.92, 0.94, 0.96, 0.98, 0.99, 1, 1.01, 1.02, 1.04})}) {
    const CheckedTrade checked = check_trade(put_under(surface(quotes), 0.01), false);
    CHECK(checked.surface_fits[0].max_error < 5e-4);
    check_no_arbitrage(checked.assets[0]);
  }
}

TEST_CASE("Lamperti's tables give back the vanillas of a fitted surface, also after bumps") {
  Asset asset = asset_under(index_surface(), 1.5);
  SUBCASE("as fitted") {}
  SUBCASE("with another carry and other vols") {
    asset.dividend = {{1}, {0.03}};
    asset = with_shifted_vols(with_smile_refreshed(asset), -0.01);
  }
  const FactorLaw law(asset, 1.5, 200);
  for (const double k : {-0.9, -0.4, 0.0, 0.2, 0.5}) {
    CHECK(std::abs(law.put(k) - black_put(k, asset.smile->total_variance(k, 1.5))) < 1e-5);
  }
}

TEST_CASE("a surface by moneyness is fitted once, whatever the spot and the maturity") {
  const Asset first = asset_under(index_surface(), 2);
  Trade other = put_under(index_surface(), 0.3);
  other.spots = {73.1};
  const Asset second = check_trade(other, false).assets[0];
  CHECK(second.variance.totals == first.variance.totals);
  CHECK(second.smile->total_variance(-0.2, 0.25) == first.smile->total_variance(-0.2, 0.25));
}

}  // namespace wicker::pricing
