#include <wicker/quantlib.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <ql/settings.hpp>

#include "pricing/quantlib/contract.hpp"
#include "pricing/quantlib/daily_market.hpp"
#include "pricing/quantlib/dividends.hpp"

namespace wicker {
namespace quantlib {
namespace {

using EngineResults = QuantLib::BasketOption::results;

Result checked_price(const Trade& trade, const Options& options) try {
  Result result = price(trade, options);
  QL_REQUIRE(result.converged,
             fmt::format("{}; the best price is {:.6g}, to within {:.2g}", fmt::join(result.warnings, "; "),
                         result.price, result.error_estimate));
  return result;
} catch (const InputError& error) {
  QL_FAIL(error.what());
}

double sum_of(const std::vector<double>& terms) { return std::reduce(terms.begin(), terms.end()); }

QuantLib::Matrix to_matrix(const std::vector<std::vector<double>>& rows) {
  QuantLib::Matrix matrix(rows.size(), rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) std::ranges::copy(rows[i], matrix.row_begin(i));
  return matrix;
}

void report_greeks(const Greeks& greeks, EngineResults& results) {
  const auto per_asset = [&](const char* name, const std::vector<double>& values, QuantLib::Real& total) {
    if (values.empty()) return;
    results.additionalResults[name] = values;
    total = sum_of(values);
  };
  per_asset("deltas", greeks.delta, results.delta);
  per_asset("vegas", greeks.vega, results.vega);
  per_asset("dividendRhos", greeks.dividend_rho, results.dividendRho);
  if (!greeks.gamma.empty()) {
    const QuantLib::Matrix gammas = to_matrix(greeks.gamma);
    results.additionalResults["gammas"] = gammas;
    results.gamma = std::reduce(gammas.begin(), gammas.end());
  }
  if (!greeks.correlation.empty()) {
    results.additionalResults["correlationSensitivities"] = to_matrix(greeks.correlation);
  }
  if (greeks.rho) results.rho = *greeks.rho;
  if (greeks.theta) results.theta = *greeks.theta;
}

/// From shifts per year of the trade to shifts of the curves' own quotes, whose years may be longer.
void convert_units(Greeks& greeks, const std::vector<BasketEngine::Process>& processes,
                   const DailyMarket& market) {
  for (std::size_t i = 0; i < greeks.vega.size(); ++i) {
    greeks.vega[i] *= std::sqrt(market.time_ratio(**processes[i]->blackVolatility()));
  }
  for (std::size_t i = 0; i < greeks.dividend_rho.size(); ++i) {
    // A process's own rate enters through its yield.
    if (greeks.rho)
      *greeks.rho += (1 - market.time_ratio(**processes[i]->riskFreeRate())) * greeks.dividend_rho[i];
    greeks.dividend_rho[i] *= market.time_ratio(**processes[i]->dividendYield());
  }
}

QuantLib::Matrix pair_correlation(double correlation) {
  QuantLib::Matrix matrix(2, 2, correlation);
  matrix[0][0] = matrix[1][1] = 1;
  return matrix;
}

}  // namespace
}  // namespace quantlib

BasketEngine::BasketEngine(std::vector<Process> processes, QuantLib::Matrix correlation, Options options,
                           BasketModel model)
    : processes_(std::move(processes)),
      correlation_(std::move(correlation)),
      options_(std::move(options)),
      model_(std::move(model)) {
  QL_REQUIRE(!processes_.empty(), "there are no processes");
  QL_REQUIRE(correlation_.rows() == processes_.size() && correlation_.columns() == processes_.size(),
             "the correlation matrix is " << correlation_.rows() << " x " << correlation_.columns()
                                          << ", but there are " << processes_.size() << " processes");
  for (std::size_t i = 0; i < processes_.size(); ++i) {
    QL_REQUIRE(processes_[i], "process " << i << " is not a Black-Scholes process");
    registerWith(processes_[i]);
  }
  QL_REQUIRE(model_.dividends.empty() || model_.dividends.size() == processes_.size(),
             "there are " << model_.dividends.size() << " dividend schedules for " << processes_.size()
                          << " processes");
  for (const QuantLib::DividendSchedule& schedule : model_.dividends) {
    for (const auto& dividend : schedule) {
      QL_REQUIRE(dividend, "a dividend schedule holds a null pointer");
      registerWith(dividend);
    }
  }
  // Older instruments do not watch the date themselves, and would miss their expiry.
  registerWith(QuantLib::Settings::instance().evaluationDate());
}

BasketEngine::BasketEngine(Process first, Process second, QuantLib::Real correlation, Options options,
                           BasketModel model)
    : BasketEngine(std::vector<Process>{std::move(first), std::move(second)},
                   quantlib::pair_correlation(correlation), std::move(options), std::move(model)) {}

void BasketEngine::calculate() const {
  QL_REQUIRE(arguments_.payoff && arguments_.exercise, "the option needs a payoff and an exercise");
  Trade trade = quantlib::read_payoff(*arguments_.payoff, processes_.size());
  const quantlib::DailyMarket market(processes_, trade, arguments_.exercise->lastDate(), model_.local_vol);
  quantlib::read_exercise(*arguments_.exercise, market, trade);
  market.fill(trade);
  std::vector<std::string> warnings = market.warnings();
  quantlib::read_dividends(model_.dividends, market, trade, warnings);
  for (std::size_t i = 0; i < correlation_.rows(); ++i) {
    trade.correlation.matrix.emplace_back(correlation_.row_begin(i), correlation_.row_end(i));
  }

  Options options = options_;
  options.greeks.dividend_rho = options.greeks.dividend_rho || options.greeks.rho;
  // Curves that start on different days have no common day to move.
  options.greeks.theta = options.greeks.theta && market.has_one_reference_date();
  Result result = quantlib::checked_price(trade, options);
  result.warnings.insert(result.warnings.end(), warnings.begin(), warnings.end());
  quantlib::convert_units(result.greeks, processes_, market);

  results_.value = result.price;
  results_.errorEstimate = result.error_estimate;
  results_.valuationDate = market.valuation_date();
  results_.additionalResults["warnings"] = result.warnings;
  if (model_.local_vol) results_.additionalResults["surfaceFits"] = result.surface_fits;
  quantlib::report_greeks(result.greeks, results_);
}

}  // namespace wicker
