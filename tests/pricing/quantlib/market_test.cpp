// Dividends and smiles: how the engine reads them, and its prices against QuantLib's own.
#include <ql/pricingengines/basket/fd2dblackscholesvanillaengine.hpp>
#include <ql/pricingengines/basket/stulzengine.hpp>
#include <ql/pricingengines/vanilla/analyticdividendeuropeanengine.hpp>
#include <ql/pricingengines/vanilla/analyticeuropeanengine.hpp>
#include <ql/pricingengines/vanilla/fdblackscholesvanillaengine.hpp>
#include <ql/termstructures/volatility/equityfx/hestonblackvolsurface.hpp>

#include "pricing/quantlib/dividends.hpp"
#include "tests/pricing/quantlib/desk.hpp"

namespace wicker::desk {
namespace {

/// Heston's vols for the first stock.
void link_heston_vols(Desk& desk) {
  Stock& stock = desk.stocks[0];
  const auto process = ext::make_shared<ql::HestonProcess>(
      desk.rate, stock.dividend, ql::Handle<ql::Quote>(stock.spot), 0.04, 1.5, 0.04, 0.5, -0.7);
  stock.vol.linkTo(ext::make_shared<ql::HestonBlackVolSurface>(
      ql::Handle<ql::HestonModel>(ext::make_shared<ql::HestonModel>(process))));
}

/// Smooth, as QuantLib's local vol needs it, and the same at every expiry.
class SkewedVol : public ql::BlackVolatilityTermStructure {
 public:
  SkewedVol(const ql::Date& today, double level)
      : BlackVolatilityTermStructure(today, ql::NullCalendar(), ql::Following, ql::Actual365Fixed()),
        level_(level) {}

  [[nodiscard]] ql::Date maxDate() const override { return ql::Date::maxDate(); }
  [[nodiscard]] ql::Real minStrike() const override { return 0; }
  [[nodiscard]] ql::Real maxStrike() const override { return QL_MAX_REAL; }

 private:
  [[nodiscard]] ql::Volatility blackVolImpl(ql::Time, ql::Real strike) const override {
    return level_ * (1 - 0.3 * std::tanh(2 * std::log(strike / 100)));
  }

  double level_;
};

Trade read_with_local_vol(const Desk& desk) {
  Trade trade{.type = OptionType::put,
              .strike = 100,
              .weights = std::vector<double>(desk.stocks.size(), 1),
              .correlation = 0.3,
              .maturity = 1};
  quantlib::DailyMarket(desk.processes, trade, desk.expiry, true).fill(trade);
  return trade;
}

TEST_CASE("Heston's vols are read away from the money, where those of the first days are noise") {
  Desk desk(1);
  link_heston_vols(desk);
  desk.expiry = desk.today + 90;
  for (const double strike : {80.0, 120.0}) {
    ql::VanillaOption vanilla(put(strike), desk.european());
    const double truth = value(vanilla, ext::make_shared<ql::AnalyticEuropeanEngine>(desk.processes[0]));
    ql::BasketOption option(average_put(1, strike), desk.european());
    check_npv(option, desk.engine(), truth, 1e-10);
    CHECK(option.result<std::vector<std::string>>("warnings")[0].find("falls on day") != std::string::npos);
  }
}

TEST_CASE("local vol fits a smile closely, and leaves a flat vol a number") {
  Desk desk(2);
  link_heston_vols(desk);
  const Trade trade = read_with_local_vol(desk);
  CHECK(trade.vols[1].surface == nullptr);
  for (const int days : {73, 250, 365}) {
    for (const double strike : {80.0, 95.0, 100.0, 112.0}) {
      const double truth = desk.stocks[0].vol->blackVol(desk.today + days, strike);
      CHECK(std::abs(implied_vols(trade, 0, {days / 365.0}, {strike})[0][0] - truth) < 5e-4);
    }
  }
}

TEST_CASE("dividends are read as cash or as fractions, and those that are past are dropped") {
  const Desk desk(2);
  const ql::DividendSchedule schedule{ext::make_shared<ql::FixedDividend>(1, desk.today - 1),
                                      ext::make_shared<ql::FixedDividend>(2, desk.today),
                                      ext::make_shared<ql::FixedDividend>(3, desk.today + 73),
                                      ext::make_shared<ql::FractionalDividend>(0.04, 100, desk.today + 146),
                                      ext::make_shared<ql::FractionalDividend>(0.05, desk.today + 219)};
  Trade trade{.strike = 100, .weights = {1, 1}};
  std::vector<std::string> warnings;
  quantlib::read_dividends({{}, schedule}, {desk.processes, trade, desk.expiry}, trade, warnings);
  CHECK(trade.cash_dividends[0].values.empty());
  CHECK(trade.cash_dividends[1].values == std::vector{3.0, 4.0});
  CHECK(trade.proportional_dividends[1].values == std::vector{0.05});
  CHECK(trade.proportional_dividends[1].times[0].years == doctest::Approx(0.6));
  CHECK(warnings.size() == 1);

  CHECK_THROWS_AS(static_cast<void>(desk.engine({}, {.dividends = {schedule}})), ql::Error);
  CHECK_THROWS_AS(static_cast<void>(desk.engine({}, {.dividends = {schedule, {nullptr}}})), ql::Error);
}

TEST_CASE("cash dividends agree with QuantLib's escrowed engines") {
  const Desk desk(1);
  const std::vector dates{desk.today + 73, desk.today + 292};
  const std::vector amounts{2.0, 3.0};
  ql::DividendVanillaOption vanilla(call(95), desk.european(), dates, amounts);
  ql::BasketOption option(ext::make_shared<ql::AverageBasketPayoff>(call(95), 1), desk.european());
  const auto engine = desk.engine({}, {.dividends = {ql::DividendVector(dates, amounts)}});
  check_npv(option, engine,
            value(vanilla, ext::make_shared<ql::AnalyticDividendEuropeanEngine>(desk.processes[0])), 1e-10);
  const auto escrowed = ql::MakeFdBlackScholesVanillaEngine(desk.processes[0])
                            .withXGrid(400)
                            .withTGrid(200)
                            .withCashDividendModel(ql::FdBlackScholesVanillaEngine::Escrowed);
  check_npv(option, engine, value(vanilla, escrowed), 1e-3);
}

TEST_CASE("two assets with dividends agree with Stulz on what the dividends leave") {
  const Desk desk(2);
  const BasketModel model{.dividends = {{ext::make_shared<ql::FixedDividend>(3, desk.today + 146)},
                                        {ext::make_shared<ql::FractionalDividend>(0.04, desk.today + 219)}}};
  const Desk net(2);
  net.stocks[0].spot->setValue(100 - 3 * std::exp(-0.04 * 0.4));
  net.stocks[1].spot->setValue(96 * 0.96);
  ql::BasketOption option(ext::make_shared<ql::MinBasketPayoff>(put(100)), desk.european());
  const double stulz =
      value(option, ext::make_shared<ql::StulzEngine>(net.processes[0], net.processes[1], 0.3));
  check_npv(option, desk.engine({}, model), stulz, 1e-10);
}

TEST_CASE("an American put under local vol agrees with QuantLib's grid") {
  Desk desk(1);
  desk.stocks[0].vol.linkTo(ext::make_shared<SkewedVol>(desk.today, 0.25));
  ql::VanillaOption vanilla(put(100), desk.american());
  const auto with_steps = [&](std::size_t steps) {
    return value(vanilla, ql::MakeFdBlackScholesVanillaEngine(desk.processes[0])
                              .withXGrid(300)
                              .withTGrid(steps)
                              .withLocalVol(true));
  };
  const double reference = 2 * with_steps(200) - with_steps(100);  // It is of first order in time.
  ql::BasketOption option(average_put(1), desk.american());
  check_npv(option, desk.engine({}, {.local_vol = true}), reference, 2e-3);
  CHECK(option.result<std::vector<SurfaceFit>>("surfaceFits").at(0).rms_error < 1e-4);
  CHECK(std::abs(value(option, desk.engine()) - reference) > 0.03);
}

TEST_CASE("a put on the worse of two under local vol agrees with QuantLib's grid") {
  Desk desk(2);
  desk.stocks[0].vol.linkTo(ext::make_shared<SkewedVol>(desk.today, 0.2));
  desk.stocks[1].vol.linkTo(ext::make_shared<SkewedVol>(desk.today, 0.3));
  ql::BasketOption option(ext::make_shared<ql::MinBasketPayoff>(put(95)), desk.european());
  const auto with_nodes = [&](std::size_t nodes) {
    return value(option, ext::make_shared<ql::Fd2dBlackScholesVanillaEngine>(
                             desk.processes[0], desk.processes[1], 0.3, nodes, nodes, nodes / 2, 0,
                             ql::FdmSchemeDesc::Hundsdorfer(), true));
  };
  const double reference = (4 * with_nodes(100) - with_nodes(50)) / 3;
  check_npv(option, desk.engine({}, {.local_vol = true}), reference, 3e-3);
  CHECK(std::abs(value(option, desk.engine()) - reference) > 0.03);
}

}  // namespace
}  // namespace wicker::desk
