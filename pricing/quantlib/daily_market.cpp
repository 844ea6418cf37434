#include "pricing/quantlib/daily_market.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/quantlib/sampled_smile.hpp"

namespace wicker::quantlib {
namespace {

/// Of a sample: the logarithm of a discount factor, or a variance.
constexpr double sample_round_off = 1e-13;

/// The samples that a polyline from the first to the last needs, to pass within round-off of all. Each
/// segment grows while its slope stays inside the window that the samples it has skipped allow.
std::vector<std::size_t> corners(const std::vector<double>& times, const std::vector<double>& totals) {
  std::vector<std::size_t> kept;
  for (std::size_t from = 0; from + 1 < times.size(); from = kept.back()) {
    double lowest = -INFINITY;
    double highest = INFINITY;
    std::size_t to = from + 1;
    for (; to < times.size(); ++to) {
      const double span = times[to] - times[from];
      const double slope = (totals[to] - totals[from]) / span;
      if (slope < lowest || slope > highest) break;
      lowest = std::max(lowest, slope - sample_round_off / span);
      highest = std::min(highest, slope + sample_round_off / span);
    }
    kept.push_back(to - 1);
  }
  return kept;
}

/// Total / time at the corners: zero rates, or squared Black vols.
Curve averages(const std::vector<double>& times, const std::vector<double>& totals) {
  const std::vector<std::size_t> kept = corners(times, totals);
  if (kept.empty()) return 0.0;
  Curve curve;
  for (const std::size_t k : kept) {
    if (kept.size() > 1) curve.times.emplace_back(times[k]);
    curve.values.push_back(totals[k] / times[k]);
  }
  return curve;
}

/// The first sample from which on none falls.
std::size_t start_of_rise(const std::vector<double>& totals) {
  std::size_t first = totals.size() - 1;
  while (first > 0 && std::isfinite(totals[first]) && totals[first - 1] <= totals[first] + sample_round_off)
    --first;
  return first;
}

bool has_smile(const QuantLib::BlackVolTermStructure& curve, const QuantLib::Date& date, double strike) {
  if (date <= curve.referenceDate()) return false;
  const auto variance = [&](double at) {
    return curve.blackVariance(date, std::clamp(at, curve.minStrike(), curve.maxStrike()), true);
  };
  return std::abs(variance(0.9 * strike) - variance(strike)) +
             std::abs(variance(1.1 * strike) - variance(strike)) >
         sample_round_off;
}

}  // namespace

DailyMarket::DailyMarket(const std::vector<BasketEngine::Process>& processes, const Trade& contract,
                         const QuantLib::Date& maturity, bool local_vol)
    : valuation_date_(processes.front()->riskFreeRate()->referenceDate()),
      origin_(valuation_date_),
      maturity_(maturity),
      day_counter_(processes.front()->riskFreeRate()->dayCounter()) {
  QL_REQUIRE(maturity >= valuation_date_, "the option expires on "
                                              << maturity << ", before the discount curve's reference date, "
                                              << valuation_date_);
  choose_clock(processes);
  choose_dates();
  rate_ = integrated(**processes.front()->riskFreeRate());
  for (std::size_t i = 0; i < processes.size(); ++i) {
    const QuantLib::GeneralizedBlackScholesProcess& process = *processes[i];
    Asset asset{process.x0(), integrated(**process.dividendYield())};
    QL_REQUIRE(asset.spot > 0, "the spot of process " << i << " must be positive, but is " << asset.spot);
    if (process.riskFreeRate().currentLink() != processes.front()->riskFreeRate().currentLink()) {
      const std::vector<double> own_rate = integrated(**process.riskFreeRate());
      for (std::size_t k = 0; k < own_rate.size(); ++k) asset.yield[k] += rate_[k] - own_rate[k];
      if (std::abs(own_rate.back() - rate_.back()) > sample_round_off) {
        warnings_.push_back("process " + std::to_string(i) +
                            " drifts at its own rate, but the first process's rate discounts");
      }
    }
    if (local_vol) asset.smile = smile(**process.blackVolatility(), asset);
    if (asset.smile) {
      assets_.push_back(std::move(asset));
      continue;
    }
    const double own_strike = contract.strike / contract.weights[i];
    const bool is_vanilla = processes.size() == 1 && own_strike > 0 && std::isfinite(own_strike);
    const double strike = is_vanilla ? own_strike : asset.spot;
    asset.variance = variances(**process.blackVolatility(), strike, asset.spot);
    if (has_smile(**process.blackVolatility(), maturity, strike)) {
      warnings_.push_back("the vol of process " + std::to_string(i) + " has a smile, and is read at the " +
                          (is_vanilla ? "strike" : "spot"));
    }
    assets_.push_back(std::move(asset));
  }
}

// A day counter that all curves share keeps flat curves flat. Otherwise only actual days order them all.
void DailyMarket::choose_clock(const std::vector<BasketEngine::Process>& processes) {
  bool has_one_day_counter = true;
  const auto meet = [&](const QuantLib::TermStructure& curve) {
    has_one_day_counter = has_one_day_counter && curve.dayCounter() == day_counter_;
    has_one_reference_date_ = has_one_reference_date_ && curve.referenceDate() == valuation_date_;
    origin_ = std::min(origin_, curve.referenceDate());
  };
  for (const BasketEngine::Process& process : processes) {
    meet(**process->riskFreeRate());
    meet(**process->dividendYield());
    meet(**process->blackVolatility());
  }
  if (has_one_day_counter && has_one_reference_date_) return;
  const double years = day_counter_.yearFraction(valuation_date_, maturity_);
  years_per_day_ = years > 0 ? years / QuantLib::daysBetween(origin_, maturity_) : 1.0 / 365;
}

// Where a day counter stands still, as over a weekend, so does every curve that shares it.
void DailyMarket::choose_dates() {
  dates_ = {origin_};
  times_ = {0};
  for (QuantLib::Date date = origin_; date < maturity_;) {
    date = std::min(date + 1, maturity_);
    if (const double years = time(date); years > times_.back()) {
      dates_.push_back(date);
      times_.push_back(years);
    }
  }
}

double DailyMarket::time(const QuantLib::Date& date) const {
  return years_per_day_ > 0 ? years_per_day_ * QuantLib::daysBetween(origin_, date)
                            : day_counter_.yearFraction(origin_, date);
}

double DailyMarket::time_ratio(const QuantLib::TermStructure& curve) const {
  return times_.back() > 0 ? std::max(curve.timeFromReference(maturity_), 0.0) / times_.back() : 1;
}

std::vector<double> DailyMarket::integrated(const QuantLib::YieldTermStructure& curve) const {
  std::vector<double> totals(dates_.size());
  for (std::size_t k = 1; k < dates_.size(); ++k) {
    if (dates_[k] <= curve.referenceDate()) continue;
    totals[k] = -std::log(curve.discount(dates_[k]));
    QL_REQUIRE(std::isfinite(totals[k]),
               "a discount factor for " << dates_[k] << " is not a positive number");
  }
  return totals;
}

std::optional<VolQuotes> DailyMarket::smile(const QuantLib::BlackVolTermStructure& curve,
                                            const Asset& asset) const {
  std::vector<SmileDay> days;
  for (std::size_t k = 1; k < dates_.size(); ++k) {
    if (dates_[k] <= curve.referenceDate()) continue;
    days.push_back({dates_[k], times_[k], asset.spot * std::exp(rate_[k] - asset.yield[k])});
  }
  return sampled_smile(curve, days);
}

std::vector<double> DailyMarket::sampled_variances(const QuantLib::BlackVolTermStructure& curve,
                                                   double strike) const {
  std::vector<double> totals(dates_.size());
  for (std::size_t k = 1; k < dates_.size(); ++k) {
    if (dates_[k] > curve.referenceDate()) totals[k] = curve.blackVariance(dates_[k], strike);
  }
  return totals;
}

// A vol that is implied from a model's price is noise until the strike comes within reach. Up to its last
// fall, the variance at the strike therefore takes its course from that at the spot, which must be sound.
std::vector<double> DailyMarket::variances(const QuantLib::BlackVolTermStructure& curve, double strike,
                                           double spot) {
  const std::string name = "process " + std::to_string(assets_.size());
  std::vector<double> totals = sampled_variances(curve, strike);
  if (const std::size_t sound = start_of_rise(totals); sound > 0) {
    const std::vector<double> at_spot =
        sampled_variances(curve, std::clamp(spot, curve.minStrike(), curve.maxStrike()));
    const auto refuse_fall = [&](const std::vector<double>& samples, std::size_t k) {
      QL_FAIL("the Black variance of " << name << " must not fall, but goes from " << samples[k - 1] << " to "
                                       << samples[k] << " on " << dates_[k]);
    };
    if (const std::size_t k = start_of_rise(at_spot); k > 0) refuse_fall(at_spot, k);
    const double scale = totals[sound] / at_spot[sound];
    if (!std::isfinite(scale) || scale < 0) refuse_fall(totals, sound);
    for (std::size_t k = 1; k < sound; ++k) totals[k] = scale * at_spot[k];
    warnings_.push_back("the Black variance of " + name + " at the strike falls on day " +
                        std::to_string(dates_[sound] - origin_) +
                        ", so until then it follows that at the spot");
  }
  for (std::size_t k = 1; k < totals.size(); ++k) totals[k] = std::max(totals[k], totals[k - 1]);
  // The variance would hide the sign.
  QL_REQUIRE(totals.back() == 0 || curve.blackVol(maturity_, strike) >= 0,
             "the vol of " << name << " is negative");
  return totals;
}

void DailyMarket::fill(Trade& trade) const {
  trade.rate = averages(times_, rate_);
  trade.spots.clear();
  trade.dividends.clear();
  trade.vols.clear();
  for (const Asset& asset : assets_) {
    trade.spots.push_back(asset.spot);
    trade.dividends.push_back(averages(times_, asset.yield));
    trade.vols.push_back(asset.smile ? surface(*asset.smile) : averages(times_, asset.variance));
    for (double& vol : trade.vols.back().values) vol = std::sqrt(vol);
  }
}

}  // namespace wicker::quantlib
