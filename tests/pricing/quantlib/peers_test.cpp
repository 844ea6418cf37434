// The engine against QuantLib's own.
#include <ql/instruments/quantovanillaoption.hpp>
#include <ql/pricingengines/basket/fd2dblackscholesvanillaengine.hpp>
#include <ql/pricingengines/basket/mceuropeanbasketengine.hpp>
#include <ql/pricingengines/basket/stulzengine.hpp>
#include <ql/pricingengines/quanto/quantoengine.hpp>
#include <ql/pricingengines/vanilla/analyticeuropeanengine.hpp>
#include <ql/pricingengines/vanilla/fdblackscholesvanillaengine.hpp>
#include <ql/pricingengines/vanilla/qdfpamericanengine.hpp>
#include <ql/termstructures/volatility/equityfx/blackvariancecurve.hpp>
#include <ql/termstructures/volatility/equityfx/blackvariancesurface.hpp>
#include <ql/termstructures/yield/zerocurve.hpp>
#include <ql/time/calendars/weekendsonly.hpp>
#include <ql/time/daycounters/actual360.hpp>
#include <ql/time/daycounters/business252.hpp>
#include <ql/time/daycounters/thirty360.hpp>

#include "tests/pricing/quantlib/desk.hpp"

namespace wicker::desk {
namespace {

shared_ptr<ql::YieldTermStructure> sloped_rate(const Desk& desk, double first, double last,
                                               const ql::DayCounter& days) {
  return ext::make_shared<ql::ZeroCurve>(std::vector{desk.today, desk.today + 100, desk.today + 400},
                                         std::vector{first, (first + last) / 2, last}, days);
}

shared_ptr<ql::BlackVolTermStructure> sloped_vol(const Desk& desk, double first, double last,
                                                 const ql::DayCounter& days) {
  return ext::make_shared<ql::BlackVarianceCurve>(desk.today, std::vector{desk.today + 146, desk.today + 400},
                                                  std::vector{first, last}, days);
}

/// QuantLib's grids are first order in time under early exercise, so two runs extrapolate the steps away.
template <class Run>
double without_time_error(Run with_steps, std::size_t steps) {
  return 2 * with_steps(2 * steps) - with_steps(steps);
}

shared_ptr<ql::PricingEngine> fd2d(const Desk& desk, std::size_t steps) {
  return ext::make_shared<ql::Fd2dBlackScholesVanillaEngine>(desk.processes[0], desk.processes[1],
                                                             desk.correlation[0][1], 90, 90, steps);
}

TEST_CASE("European calls and puts on the minimum and the maximum agree with Stulz") {
  const Desk desk(2);
  for (const double correlation : {-0.6, 0.0, 0.8}) {
    for (const auto& vanilla : {call(95), put(105)}) {
      for (const auto& payoff :
           std::vector<shared_ptr<ql::BasketPayoff>>{ext::make_shared<ql::MinBasketPayoff>(vanilla),
                                                     ext::make_shared<ql::MaxBasketPayoff>(vanilla)}) {
        ql::BasketOption option(payoff, desk.european());
        const auto& [first, second] = std::pair(desk.processes[0], desk.processes[1]);
        const double stulz = value(option, ext::make_shared<ql::StulzEngine>(first, second, correlation));
        check_npv(option, ext::make_shared<BasketEngine>(first, second, correlation), stulz, 1e-10);
      }
    }
  }
}

TEST_CASE("one European asset agrees with the analytic engine, whatever the curves' conventions") {
  Desk desk(1);
  Stock& stock = desk.stocks[0];
  const ql::DayCounter thirty = ql::Thirty360(ql::Thirty360::BondBasis);
  const ql::DayCounter business = ql::Business252(ql::WeekendsOnly());
  bool has_theta = false;
  SUBCASE("flat") { has_theta = true; }
  SUBCASE("one day counter that skips days") {
    desk.rate.linkTo(flat_rate(0.05, business));
    stock.dividend.linkTo(flat_rate(0.02, business));
    stock.vol.linkTo(flat_vol(0.25, business));
    has_theta = true;
  }
  SUBCASE("three day counters") {
    desk.rate.linkTo(sloped_rate(desk, 0.02, 0.06, ql::Actual360()));
    stock.dividend.linkTo(sloped_rate(desk, 0.03, -0.01, thirty));
    stock.vol.linkTo(sloped_vol(desk, 0.35, 0.25, business));
  }
  SUBCASE("a rate curve that starts two days later") {
    desk.rate.linkTo(flat_rate(0.05, ql::Actual360(), 2));
  }
  SUBCASE("a vol that was set up a month ago") {
    stock.vol.linkTo(
        ext::make_shared<ql::BlackConstantVol>(desk.today - 30, ql::NullCalendar(), 0.2, thirty));
  }
  SUBCASE("a smile") {
    ql::Matrix vols(2, 1, 0.3);
    vols[1][0] = 0.2;
    stock.vol.linkTo(
        ext::make_shared<ql::BlackVarianceSurface>(desk.today, ql::NullCalendar(), std::vector{desk.expiry},
                                                   std::vector{80.0, 120.0}, vols, ql::Actual365Fixed()));
  }
  ql::VanillaOption vanilla(put(105), desk.european());
  ql::BasketOption basket(average_put(1, 105), desk.european());
  check_npv(basket, desk.engine({.tolerance = 1e-6, .greeks = GreekSet::all()}),
            value(vanilla, ext::make_shared<ql::AnalyticEuropeanEngine>(desk.processes[0])));
  const auto near = [](double reference) { return doctest::Approx(reference).epsilon(1e-3).scale(0); };
  CHECK(basket.delta() == near(vanilla.delta()));
  CHECK(basket.gamma() == near(vanilla.gamma()));
  CHECK(basket.vega() == near(vanilla.vega()));
  CHECK(basket.rho() == near(vanilla.rho()));
  CHECK(basket.dividendRho() == near(vanilla.dividendRho()));
  if (has_theta) CHECK(basket.theta() == near(vanilla.theta()));
}

TEST_CASE("one American asset agrees with the fixed-point engine") {
  const Desk desk(1);
  for (const double strike : {85, 100, 115}) {
    ql::VanillaOption vanilla(put(strike), desk.american());
    ql::BasketOption basket(average_put(1, strike), desk.american());
    const auto peer =
        ext::make_shared<ql::QdFpAmericanEngine>(desk.processes[0], ql::QdFpAmericanEngine::accurateScheme());
    check_npv(basket, desk.engine(), value(vanilla, peer), 1e-5);
  }
}

TEST_CASE("one American asset on curves agrees with finite differences") {
  Desk desk(1);
  desk.rate.linkTo(sloped_rate(desk, 0.02, 0.07, ql::Actual365Fixed()));
  desk.stocks[0].dividend.linkTo(sloped_rate(desk, 0.03, 0, ql::Actual365Fixed()));
  desk.stocks[0].vol.linkTo(sloped_vol(desk, 0.35, 0.25, ql::Actual365Fixed()));
  ql::VanillaOption vanilla(put(100), desk.american());
  const auto run = [&](std::size_t steps) {
    return value(vanilla,
                 ext::make_shared<ql::FdBlackScholesVanillaEngine>(desk.processes[0], steps, 1200, 2));
  };
  const double reference = without_time_error(run, 1000);
  ql::BasketOption basket(average_put(1), desk.american());
  check_npv(basket, desk.engine(), reference, 1e-4);

  // The same discount factors and variances in other day counts are the same market.
  const double longer = 365.0 / 360;
  desk.stocks[0].dividend.linkTo(sloped_rate(desk, 0.03 / longer, 0, ql::Actual360()));
  desk.stocks[0].vol.linkTo(
      sloped_vol(desk, 0.35 / std::sqrt(longer), 0.25 / std::sqrt(longer), ql::Actual360()));
  check_npv(basket, desk.engine(), reference, 1e-4);
}

TEST_CASE("two assets with early exercise agree with Fd2d") {
  Desk desk(2);
  shared_ptr<ql::BasketPayoff> payoff = average_put(2);
  shared_ptr<ql::Exercise> exercise = desk.american();
  SUBCASE("an average") {}
  SUBCASE("a spread") { payoff = ext::make_shared<ql::SpreadBasketPayoff>(put(5)); }
  SUBCASE("a Bermudan put on the minimum") {
    payoff = ext::make_shared<ql::MinBasketPayoff>(put(100));
    exercise =
        ext::make_shared<ql::BermudanExercise>(std::vector{desk.today + 73, desk.today + 219, desk.expiry});
  }
  SUBCASE("vol curves that cross") {
    desk.rate.linkTo(sloped_rate(desk, 0.02, 0.07, ql::Actual365Fixed()));
    desk.stocks[0].vol.linkTo(sloped_vol(desk, 0.35, 0.25, ql::Actual365Fixed()));
    desk.stocks[1].vol.linkTo(sloped_vol(desk, 0.2, 0.3, ql::Actual365Fixed()));
  }
  ql::BasketOption option(payoff, exercise);
  const double reference =
      without_time_error([&](std::size_t steps) { return value(option, fd2d(desk, steps)); }, 50);
  check_npv(option, desk.engine(), reference, 5e-4 * reference);
}

TEST_CASE("delta, gamma and theta mean what Fd2d's do") {
  const Desk desk(2);
  ql::BasketOption theirs(average_put(2), desk.european());
  ql::BasketOption ours(average_put(2), desk.european());
  theirs.setPricingEngine(fd2d(desk, 50));
  ours.setPricingEngine(desk.engine({.greeks = GreekSet::all()}));
  CHECK(ours.delta() == doctest::Approx(theirs.delta()).epsilon(2e-3).scale(0));
  CHECK(ours.gamma() == doctest::Approx(theirs.gamma()).epsilon(1e-2).scale(0));
  CHECK(ours.theta() == doctest::Approx(theirs.theta()).epsilon(1e-2).scale(0));
}

TEST_CASE("three weighted assets on curves agree with Monte Carlo") {
  Desk desk(3);
  desk.rate.linkTo(sloped_rate(desk, 0.02, 0.07, ql::Actual365Fixed()));
  desk.stocks[0].vol.linkTo(sloped_vol(desk, 0.45, 0.3, ql::Actual365Fixed()));
  // One process drifts at a rate of its own.
  desk.processes[2] = ext::make_shared<ql::GeneralizedBlackScholesProcess>(
      ql::Handle<ql::Quote>(desk.stocks[2].spot), desk.stocks[2].dividend,
      ql::Handle<ql::YieldTermStructure>(flat_rate(0.1)), desk.stocks[2].vol);
  const std::vector<shared_ptr<ql::StochasticProcess1D>> processes(desk.processes.begin(),
                                                                   desk.processes.end());
  ql::BasketOption option(ext::make_shared<ql::AverageBasketPayoff>(put(70), ql::Array{0.9, -0.5, 0.3}),
                          desk.european());
  const auto paths = ext::make_shared<ql::StochasticProcessArray>(processes, desk.correlation);
  const double reference = value(option, ql::MakeMCEuropeanBasketEngine<ql::PseudoRandom>(paths)
                                             .withSteps(5)
                                             .withAntitheticVariate()
                                             .withSamples(100'000)
                                             .withSeed(1));
  const double noise = 3 * option.errorEstimate();
  check_npv(option, ext::make_shared<BasketEngine>(processes, desk.correlation), reference, noise);
  CHECK(option.result<std::vector<std::string>>("warnings").size() == 1);
}

TEST_CASE("a quanto trade on one asset agrees with the quanto engine") {
  const Desk desk(1);
  for (const double correlation : {-0.7, 0.4}) {
    ql::QuantoVanillaOption option(call(105), desk.european());
    option.setPricingEngine(ext::make_shared<ql::QuantoEngine<ql::VanillaOption, ql::AnalyticEuropeanEngine>>(
        desk.processes[0], ql::Handle<ql::YieldTermStructure>(flat_rate(0.08)),
        ql::Handle<ql::BlackVolTermStructure>(flat_vol(0.15)),
        ql::Handle<ql::Quote>(ext::make_shared<ql::SimpleQuote>(correlation))));
    const Result result = price({.type = OptionType::call,
                                 .strike = 105,
                                 .spots = {100},
                                 .vols = {0.2},
                                 .dividends = {0.01},
                                 .rate = 0.05,
                                 .maturity = 1,
                                 .fx_vols = {0.15},
                                 .fx_correlations = {correlation},
                                 .foreign_rates = {0.08}},
                                {.tolerance = 1e-6, .greeks = {.delta = true, .vega = true}});
    CHECK(result.converged);
    CHECK(std::abs(result.price - option.NPV()) <= result.error_estimate);
    CHECK(result.greeks.delta[0] == doctest::Approx(option.delta()).epsilon(1e-3));
    CHECK(result.greeks.vega[0] == doctest::Approx(option.vega()).epsilon(1e-3));
  }
}

}  // namespace
}  // namespace wicker::desk
