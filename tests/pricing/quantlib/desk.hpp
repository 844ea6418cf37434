// A market of QuantLib objects whose quotes and curves a test can move.
#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include <ql/exercise.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include <wicker/quantlib.hpp>

namespace wicker::desk {

namespace ql = QuantLib;
namespace ext = QuantLib::ext;
using ext::shared_ptr;

/// Flat, and moving with the evaluation date.
inline shared_ptr<ql::YieldTermStructure> flat_rate(double rate,
                                                    const ql::DayCounter& days = ql::Actual365Fixed(),
                                                    unsigned settlement_days = 0) {
  return ext::make_shared<ql::FlatForward>(settlement_days, ql::NullCalendar(), rate, days);
}

inline shared_ptr<ql::BlackVolTermStructure> flat_vol(double vol,
                                                      const ql::DayCounter& days = ql::Actual365Fixed()) {
  return ext::make_shared<ql::BlackConstantVol>(0, ql::NullCalendar(), vol, days);
}

struct Stock {
  shared_ptr<ql::SimpleQuote> spot;
  ql::RelinkableHandle<ql::YieldTermStructure> dividend;
  ql::RelinkableHandle<ql::BlackVolTermStructure> vol;
};

struct Desk {
  explicit Desk(std::size_t assets) : correlation(assets, assets, 0.3) {
    ql::Settings::instance().evaluationDate() = today;
    for (std::size_t i = 0; i < assets; ++i) {
      const auto step = static_cast<double>(i);
      Stock& stock = stocks.emplace_back();
      stock.spot = ext::make_shared<ql::SimpleQuote>(100 - 4 * step);
      stock.dividend.linkTo(flat_rate(0.01 + 0.02 * step));
      stock.vol.linkTo(flat_vol(0.2 + 0.1 * step));
      processes.push_back(ext::make_shared<ql::GeneralizedBlackScholesProcess>(
          ql::Handle<ql::Quote>(stock.spot), stock.dividend, rate, stock.vol));
      correlation[i][i] = 1;
    }
  }

  [[nodiscard]] shared_ptr<ql::PricingEngine> engine(const Options& options = {},
                                                     const BasketModel& model = {}) const {
    return ext::make_shared<BasketEngine>(processes, correlation, options, model);
  }
  [[nodiscard]] shared_ptr<ql::Exercise> european() const {
    return ext::make_shared<ql::EuropeanExercise>(expiry);
  }
  [[nodiscard]] shared_ptr<ql::Exercise> american() const {
    return ext::make_shared<ql::AmericanExercise>(today, expiry);
  }

  ql::SavedSettings restore;
  ql::Date today{15, ql::January, 2027};
  ql::Date expiry = today + 365;
  ql::RelinkableHandle<ql::YieldTermStructure> rate{flat_rate(0.05)};
  std::vector<Stock> stocks;
  std::vector<BasketEngine::Process> processes;
  ql::Matrix correlation;
};

inline shared_ptr<ql::PlainVanillaPayoff> put(double strike) {
  return ext::make_shared<ql::PlainVanillaPayoff>(ql::Option::Put, strike);
}

inline shared_ptr<ql::PlainVanillaPayoff> call(double strike) {
  return ext::make_shared<ql::PlainVanillaPayoff>(ql::Option::Call, strike);
}

inline shared_ptr<ql::BasketPayoff> average_put(std::size_t assets, double strike = 100) {
  return ext::make_shared<ql::AverageBasketPayoff>(put(strike), assets);
}

inline double value(ql::Instrument& option, const shared_ptr<ql::PricingEngine>& engine) {
  option.setPricingEngine(engine);
  return option.NPV();
}

/// Holds the option to its own error estimate, beside a reference that has some `uncertainty` itself.
inline void check_npv(ql::Instrument& option, const shared_ptr<ql::PricingEngine>& engine, double reference,
                      double uncertainty = 1e-12) {
  const double npv = value(option, engine);
  INFO("NPV ", npv, ", reference ", reference);
  CHECK(std::abs(npv - reference) <= option.errorEstimate() + uncertainty);
}

}  // namespace wicker::desk
