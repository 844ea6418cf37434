// The engine as a citizen of QuantLib: notifications, dates, results and refusals.
#include <ql/termstructures/volatility/equityfx/blackvariancecurve.hpp>
#include <ql/termstructures/yield/discountcurve.hpp>

#include "pricing/quantlib/daily_market.hpp"
#include "tests/pricing/quantlib/desk.hpp"

namespace wicker::desk {
namespace {

/// Desk(2) with the payoff average_put(2).
Trade plain_trade(Exercise exercise) {
  return {.type = OptionType::put,
          .strike = 100,
          .spots = {100, 96},
          .vols = {0.2, 0.3},
          .dividends = {0.01, 0.03},
          .rate = 0.05,
          .correlation = 0.3,
          .maturity = 1,
          .exercise = exercise};
}

void check_same(const ql::Instrument& option, const Trade& trade) {
  CHECK(option.NPV() == doctest::Approx(price(trade).price).epsilon(1e-7));
}

void check_refusal(const shared_ptr<ql::BasketPayoff>& payoff, const shared_ptr<ql::Exercise>& exercise,
                   const shared_ptr<ql::PricingEngine>& engine, const std::string& reason) {
  std::string message;
  try {
    ql::BasketOption option(payoff, exercise);
    value(option, engine);
  } catch (const ql::Error& error) {
    message = error.what();
  }
  INFO("expected '", reason, "' in '", message, "'");
  CHECK(message.find(reason) != std::string::npos);
}

TEST_CASE("the option reprices when a quote, a curve or the evaluation date moves") {
  Desk desk(2);
  Trade trade = plain_trade(Exercise::american);
  ql::BasketOption option(average_put(2), desk.american());
  option.setPricingEngine(desk.engine());
  check_same(option, trade);
  desk.stocks[1].spot->setValue(trade.spots[1] = 90);
  check_same(option, trade);
  desk.stocks[0].vol.linkTo(flat_vol(0.4));
  trade.vols[0] = 0.4;
  check_same(option, trade);
  ql::Settings::instance().evaluationDate() = desk.today + 73;
  trade.maturity = 0.8;
  check_same(option, trade);
  CHECK(option.valuationDate() == desk.today + 73);

  ql::Settings::instance().includeReferenceDateEvents() = true;
  ql::Settings::instance().evaluationDate() = desk.expiry;
  CHECK(option.NPV() == doctest::Approx(5));
}

TEST_CASE("the option expires though no curve watches the date") {
  Desk desk(1);
  desk.rate.linkTo(ext::make_shared<ql::FlatForward>(desk.today, 0.05, ql::Actual365Fixed()));
  desk.stocks[0].dividend.linkTo(desk.rate.currentLink());
  desk.stocks[0].vol.linkTo(
      ext::make_shared<ql::BlackConstantVol>(desk.today, ql::NullCalendar(), 0.2, ql::Actual365Fixed()));
  ql::BasketOption option(average_put(1), desk.european());
  CHECK(value(option, desk.engine()) > 1);
  ql::Settings::instance().evaluationDate() = desk.expiry + 1;
  CHECK(option.NPV() == 0);
}

TEST_CASE("exercise dates may be past, repeated, open or yet to start") {
  const Desk desk(2);
  Trade trade = plain_trade(Exercise::american);
  shared_ptr<ql::Exercise> exercise;
  SUBCASE("open") { exercise = ext::make_shared<ql::AmericanExercise>(desk.expiry); }
  SUBCASE("yet to start") {
    exercise = ext::make_shared<ql::AmericanExercise>(desk.today + 292, desk.expiry);
    trade.exercise_start = 0.8;
  }
  SUBCASE("past and repeated") {
    exercise = ext::make_shared<ql::BermudanExercise>(
        std::vector{desk.expiry, desk.today - 30, desk.today + 146, desk.today + 146});
    trade.exercise = Exercise::bermudan;
    trade.exercise_times = {0.4};
  }
  ql::BasketOption option(average_put(2), exercise);
  option.setPricingEngine(desk.engine());
  check_same(option, trade);
}

TEST_CASE("Greeks come on request, per asset in the additional results") {
  const Desk desk(2);
  ql::BasketOption option(average_put(2), desk.american());
  option.setPricingEngine(desk.engine());
  CHECK_THROWS_AS(option.delta(), ql::Error);

  const Options options{.greeks = GreekSet::all()};
  const Greeks greeks = price(plain_trade(Exercise::american), options).greeks;
  option.setPricingEngine(desk.engine(options));
  for (std::size_t i = 0; i < 2; ++i) {
    CHECK(option.result<std::vector<double>>("deltas")[i] == doctest::Approx(greeks.delta[i]));
    CHECK(option.result<std::vector<double>>("vegas")[i] == doctest::Approx(greeks.vega[i]));
    CHECK(option.result<std::vector<double>>("dividendRhos")[i] == doctest::Approx(greeks.dividend_rho[i]));
    CHECK(option.result<ql::Matrix>("gammas")[i][0] == doctest::Approx(greeks.gamma[i][0]));
    CHECK(option.result<ql::Matrix>("correlationSensitivities")[i][0] ==
          doctest::Approx(greeks.correlation[i][0]));
  }
}

TEST_CASE("curves keep their own pillars and gain none") {
  Desk desk(1);
  desk.rate.linkTo(
      ext::make_shared<ql::DiscountCurve>(std::vector{desk.today, desk.today + 73, desk.today + 500},
                                          std::vector{1.0, 0.99, 0.9}, ql::Actual365Fixed()));
  Trade trade{.strike = 100, .weights = {1}};
  quantlib::DailyMarket(desk.processes, trade, desk.expiry).fill(trade);
  CHECK(trade.vols[0].times.empty());
  CHECK(trade.dividends[0].times.empty());
  REQUIRE(trade.rate.times.size() == 2);
  CHECK(trade.rate.times[0].years == doctest::Approx(0.2));
  CHECK(trade.rate.values[0] == doctest::Approx(-std::log(0.99) / 0.2));
}

struct CappedMax : ql::MaxBasketPayoff {
  using MaxBasketPayoff::MaxBasketPayoff;
  [[nodiscard]] ql::Real accumulate(const ql::Array& spots) const override {
    return std::min(MaxBasketPayoff::accumulate(spots), 150.0);
  }
};

TEST_CASE("a contract that cannot be priced is refused with the reason") {
  const Desk desk(3);
  const auto digital = ext::make_shared<ql::CashOrNothingPayoff>(ql::Option::Call, 100, 1);
  check_refusal(ext::make_shared<ql::MaxBasketPayoff>(digital), desk.european(), desk.engine(),
                "CashOrNothing");
  check_refusal(ext::make_shared<CappedMax>(call(100)), desk.european(), desk.engine(), "MaxBasketPayoff");
  check_refusal(ext::make_shared<ql::SpreadBasketPayoff>(call(0)), desk.european(), desk.engine(),
                "needs 2 processes");
  check_refusal(average_put(2), desk.european(), desk.engine(), "weights");
  check_refusal(average_put(4), desk.european(), desk.engine(), "weights");
  check_refusal(average_put(3), ext::make_shared<ql::AmericanExercise>(desk.expiry, true), desk.engine(),
                "payoff at expiry");
  check_refusal(average_put(3), desk.american(), desk.engine({.grid = {8, 2, 2}}),
                "tolerance was not reached");
}

TEST_CASE("a market that cannot be priced is refused with the reason") {
  Desk desk(3);
  CHECK_THROWS_AS(BasketEngine(desk.processes, ql::Matrix(2, 2, 1)), ql::Error);
  CHECK_THROWS_AS(BasketEngine(desk.processes[0], nullptr, 0.3), ql::Error);
  std::string reason;
  SUBCASE("an indefinite correlation") {
    desk.correlation[0][1] = desk.correlation[1][0] = -0.99;
    reason = "correlation";
  }
  SUBCASE("a falling variance") {
    desk.stocks[1].vol.linkTo(
        ext::make_shared<ql::BlackVarianceCurve>(desk.today, std::vector{desk.today + 300, desk.expiry},
                                                 std::vector{0.4, 0.2}, ql::Actual365Fixed(), false));
    reason = "must not fall";
  }
  SUBCASE("a negative vol") {
    desk.stocks[1].vol.linkTo(flat_vol(-0.2));
    reason = "negative";
  }
  SUBCASE("a negative spot") {
    desk.stocks[2].spot->setValue(-1);
    reason = "spot of process 2";
  }
  check_refusal(average_put(3), desk.european(), desk.engine(), reason);
}

}  // namespace
}  // namespace wicker::desk
