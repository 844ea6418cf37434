#include "pricing/quantlib/contract.hpp"

#include <algorithm>
#include <cmath>
#include <typeinfo>

namespace wicker::quantlib {
namespace {

/// A derived class may pay anything, so only the class itself is recognised.
template <class Class>
bool is_exactly(const QuantLib::Payoff& payoff) {
  return typeid(payoff) == typeid(Class);
}

// Before QuantLib 1.37 the weights are private, and accumulate() reads as many spots as there are weights,
// unchecked. So the spots are padded, and a NaN among them shows whether it was read.
template <class Average>
std::vector<double> average_weights(const Average& payoff, std::size_t assets) {
  if constexpr (requires { payoff.weights(); }) {
    const QuantLib::Array weights = payoff.weights();
    QL_REQUIRE(weights.size() == assets,
               "the payoff has " << weights.size() << " weights for " << assets << " processes");
    return {weights.begin(), weights.end()};
  } else {
    constexpr std::size_t padding = 10'000;
    QuantLib::Array spots(assets + padding, 0.0);
    const auto probe = [&](std::size_t asset, double spot) {
      spots[asset] = spot;
      const double sum = payoff.accumulate(spots);
      spots[asset] = 0;
      return sum;
    };
    QL_REQUIRE(probe(0, 0) == 0, "the payoff has a weight that is not a finite number");
    QL_REQUIRE(std::isnan(probe(assets - 1, NAN)),
               "the payoff has fewer weights than the " << assets << " processes");
    QL_REQUIRE(!std::isnan(probe(assets, NAN)),
               "the payoff has more weights than the " << assets << " processes");
    std::vector<double> weights(assets);
    for (std::size_t i = 0; i < assets; ++i) weights[i] = probe(i, 1);
    return weights;
  }
}

}  // namespace

Trade read_payoff(QuantLib::Payoff& payoff, std::size_t assets) {
  Trade trade{.weights = std::vector<double>(assets, 1)};
  if (is_exactly<QuantLib::MaxBasketPayoff>(payoff)) {
    trade.payoff = Payoff::max;
  } else if (is_exactly<QuantLib::MinBasketPayoff>(payoff)) {
    trade.payoff = Payoff::min;
  } else if (is_exactly<QuantLib::SpreadBasketPayoff>(payoff)) {
    QL_REQUIRE(assets == 2, "a spread needs 2 processes, but there are " << assets);
    trade.weights = {1, -1};
  } else if (is_exactly<QuantLib::AverageBasketPayoff>(payoff)) {
    trade.weights = average_weights(dynamic_cast<QuantLib::AverageBasketPayoff&>(payoff), assets);
  } else {
    QL_FAIL("the payoff must be QuantLib's own Average, Spread, Min or MaxBasketPayoff");
  }

  const auto base = dynamic_cast<QuantLib::BasketPayoff&>(payoff).basePayoff();
  QL_REQUIRE(base, "the basket payoff has no base payoff");
  QL_REQUIRE(is_exactly<QuantLib::PlainVanillaPayoff>(*base),
             "the base payoff must be QuantLib's own PlainVanillaPayoff, but is " << base->name());
  const auto& vanilla = dynamic_cast<const QuantLib::PlainVanillaPayoff&>(*base);
  QL_REQUIRE(vanilla.strike() != QuantLib::Null<QuantLib::Real>(), "the payoff has no strike");
  trade.strike = vanilla.strike();
  if (vanilla.optionType() == QuantLib::Option::Call) trade.type = OptionType::call;
  if (vanilla.optionType() == QuantLib::Option::Put) trade.type = OptionType::put;
  return trade;
}

void read_exercise(const QuantLib::Exercise& exercise, const DailyMarket& market, Trade& trade) {
  const auto* early = dynamic_cast<const QuantLib::EarlyExercise*>(&exercise);
  QL_REQUIRE(early == nullptr || !early->payoffAtExpiry(),
             "early exercise with the payoff at expiry is not supported");
  trade.maturity = market.time(exercise.lastDate());
  if (exercise.type() == QuantLib::Exercise::American) {
    trade.exercise = Exercise::american;
    trade.exercise_start = market.time(std::max(exercise.dates().front(), market.valuation_date()));
  } else if (exercise.type() == QuantLib::Exercise::Bermudan) {
    trade.exercise = Exercise::bermudan;
    for (const QuantLib::Date& date : exercise.dates()) {
      if (date >= market.valuation_date()) trade.exercise_times.emplace_back(market.time(date));
    }
  }
}

}  // namespace wicker::quantlib
