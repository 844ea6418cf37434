// Dividends and smiles, as the engine reads them.
#include <ql/pricingengines/vanilla/analyticeuropeanengine.hpp>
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

}  // namespace
}  // namespace wicker::desk
