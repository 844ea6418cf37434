// A QuantLib user of release 1.0.0, with that release's price and error estimate.
#include <doctest/doctest.h>

#include <ql/exercise.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include <wicker/quantlib.hpp>

TEST_CASE("the QuantLib engine, by each of its constructors") {
  using namespace QuantLib;
  const Date today(15, January, 2027);
  Settings::instance().evaluationDate() = today;
  const Handle<YieldTermStructure> rate(ext::make_shared<FlatForward>(today, 0.05, Actual365Fixed()));
  const auto process = [&](Volatility vol) -> wicker::BasketEngine::Process {
    return ext::make_shared<BlackScholesProcess>(
        Handle<Quote>(ext::make_shared<SimpleQuote>(100)), rate,
        Handle<BlackVolTermStructure>(
            ext::make_shared<BlackConstantVol>(today, NullCalendar(), vol, Actual365Fixed())));
  };
  const std::vector processes{process(0.2), process(0.3)};
  const std::vector<ext::shared_ptr<StochasticProcess1D>> general(processes.begin(), processes.end());
  const Matrix correlation{{1, 0.3}, {0.3, 1}};
  const wicker::Options options{.tolerance = 1e-3, .greeks = wicker::GreekSet::all()};
  BasketOption option(
      ext::make_shared<AverageBasketPayoff>(ext::make_shared<PlainVanillaPayoff>(Option::Put, 100), 2),
      ext::make_shared<AmericanExercise>(today, today + 365));

  for (const auto& engine :
       {ext::make_shared<wicker::BasketEngine>(processes, correlation),
        ext::make_shared<wicker::BasketEngine>(general, correlation),
        ext::make_shared<wicker::BasketEngine>(processes[0], processes[1], 0.3, options)}) {
    option.setPricingEngine(engine);
    CHECK(std::abs(option.NPV() - 6.2299) <= 0.0006 + option.errorEstimate());
  }
  const auto deltas = option.result<std::vector<Real>>("deltas");
  CHECK(option.delta() == doctest::Approx(deltas.at(0) + deltas.at(1)));
  CHECK(option.result<std::vector<Real>>("vegas").size() == 2);
  CHECK(option.result<std::vector<Real>>("dividendRhos").size() == 2);
  CHECK(option.result<Matrix>("gammas").rows() == 2);
  CHECK(option.result<Matrix>("correlationSensitivities").rows() == 2);
  CHECK_NOTHROW(option.result<std::vector<std::string>>("warnings"));
}
