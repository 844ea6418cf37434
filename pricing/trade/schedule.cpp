#include "pricing/trade/schedule.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "pricing/trade/limits.hpp"

namespace wicker::pricing {
namespace {

constexpr double days_per_year = 365;
/// Times that differ by this share of themselves are one time, computed in two ways.
constexpr double time_round_off = 1e-12;
/// So are times that were written to six decimals and differ by less than this many years, or half a minute,
constexpr double written_time_error = 1e-6;
/// unless that is more than this share of the trade's life.
constexpr double written_time_share = 1e-4;

void require_real_date(Date date, const Field& field) {
  if (!date.ok()) field.refuse("{} is not a day of the calendar", iso_text(date));
}

double checked_maturity(const Trade& trade) {
  const Field field("maturity");
  if (!trade.maturity.date && std::isnan(trade.maturity.years))
    field.refuse("is required, as years or a date");
  const double years = years_from_today(trade.maturity, trade.valuation_date, field);
  if (years >= 0) return years;
  if (!trade.maturity.date || !trade.valuation_date)
    field.refuse("the trade has expired: {} is negative", years);
  field.refuse("the trade has expired: {} is before the valuation date, {}", time_text(trade.maturity),
               iso_text(*trade.valuation_date));
}

/// An exercise time, which may be past but may not follow maturity.
double exercise_years(const Time& time, const Trade& trade, double maturity, const Field& field) {
  const double years = years_from_today(time, trade.valuation_date, field);
  if (years > maturity * (1 + time_round_off)) {
    field.refuse("{} is after the maturity, {}", time_text(time), time_text(trade.maturity));
  }
  return years >= maturity * (1 - time_round_off) ? maturity : years;
}

std::vector<double> bermudan_times(const Trade& trade, double maturity) {
  const Field field("exercise_times");
  if (trade.exercise_times.empty()) field.refuse("is required when exercise is bermudan");
  if (trade.exercise_times.size() > max_exercise_dates) {
    field.refuse("{} dates are more than the limit of {}; price it as american", trade.exercise_times.size(),
                 max_exercise_dates);
  }
  std::vector<double> times;
  for (std::size_t k = 0; k < trade.exercise_times.size(); ++k) {
    const double years = exercise_years(trade.exercise_times[k], trade, maturity, field[k]);
    if (years >= 0 && years < maturity) times.push_back(years);
  }
  std::sort(times.begin(), times.end());
  const auto same = [](double earlier, double later) { return later - earlier <= later * time_round_off; };
  times.erase(std::unique(times.begin(), times.end(), same), times.end());
  return times;
}

/// Integrates the quotes, where `total(quote, years, pillar, field)` checks one and gives its integral.
template <class Total>
TermStructure integrate(const Curve& curve, std::optional<Date> today, const Field& field, Total total) {
  if (curve.values.empty()) field.refuse("needs a number, or a curve with at least one pillar");
  if (curve.times.empty() && curve.values.size() == 1)
    return {{1}, {total(curve.values[0], 1, Time(1), field)}};
  if (curve.times.size() != curve.values.size()) {
    field.refuse("the curve has {} times but {} values", curve.times.size(), curve.values.size());
  }
  const Field times = field.member("times");
  const Field values = field.member("values");
  TermStructure result;
  double previous = -1;
  for (std::size_t k = 0; k < curve.times.size(); ++k) {
    const double years = years_from_today(curve.times[k], today, times[k]);
    if (years < 0) times[k].refuse("the pillar {} is in the past", time_text(curve.times[k]));
    if (years <= previous) {
      times[k].refuse("pillars must increase, but {} follows {}", time_text(curve.times[k]),
                      time_text(curve.times[k - 1]));
    }
    previous = years;
    const double integral = total(curve.values[k], years, curve.times[k], values[k]);
    if (years == 0) continue;  // Every curve is 0 today, whatever the quote.
    result.times.push_back(years);
    result.totals.push_back(integral);
  }
  if (result.times.empty()) times.refuse("the curve needs a pillar after today");
  return result;
}

}  // namespace

std::string iso_text(Date date) {
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

std::string time_text(const Time& time) {
  return time.date ? iso_text(*time.date) : fmt::format("{}", time.years);
}

double years_from_today(const Time& time, std::optional<Date> today, const Field& field) {
  if (!time.date) {
    field.require_finite(time.years);
    if (time.years > max_years) {
      field.refuse("{} is more than {} years; write a date as YYYY-MM-DD", time.years, max_years);
    }
    return time.years;
  }
  require_real_date(*time.date, field);
  if (!today) Field("valuation_date").refuse("is required, because {} is a date", field.text());
  const auto days = std::chrono::sys_days(*time.date) - std::chrono::sys_days(*today);
  return static_cast<double>(days.count()) / days_per_year;
}

double snapped(double years, std::span<const double> dates, double maturity) {
  if (years <= 0) return years;
  const double reach = std::min(written_time_error, written_time_share * maturity);
  const auto near = std::ranges::lower_bound(dates, std::max(years - reach, years / 2));
  return near != dates.end() && *near <= years + reach ? *near : years;
}

double years_to_maturity(const Time& time, const Trade& trade, double maturity, const Field& field) {
  const double years = snapped(years_from_today(time, trade.valuation_date, field), {&maturity, 1}, maturity);
  if (years > maturity)
    field.refuse("{} is after the maturity, {}", time_text(time), time_text(trade.maturity));
  return years;
}

std::vector<double> increasing_years(const std::vector<Time>& times, const Trade& trade, double maturity,
                                     const Field& field) {
  std::vector<double> years(times.size());
  for (std::size_t k = 0; k < times.size(); ++k) {
    years[k] = years_to_maturity(times[k], trade, maturity, field[k]);
    if (k > 0 && years[k] <= years[k - 1])
      field[k].refuse("times must increase, but {} follows {}", time_text(times[k]), time_text(times[k - 1]));
  }
  return years;
}

std::vector<double> dates_of(const CheckedTrade& trade) {
  std::vector<double> dates = trade.exercise_times;
  dates.push_back(trade.maturity);
  if (trade.exercise == Exercise::american) dates.push_back(trade.exercise_start);
  if (trade.average) dates.insert(dates.end(), trade.average->times.begin(), trade.average->times.end());
  if (trade.note) {
    for (const Observation& observation : trade.note->observations) dates.push_back(observation.time);
  }
  for (const Asset& asset : trade.assets) {
    for (const Dividend& dividend : asset.cash_dividends) dates.push_back(dividend.time);
    for (const Dividend& dividend : asset.proportional_dividends) dates.push_back(dividend.time);
  }
  sort_distinct(dates);
  return dates;
}

void check_schedule(const Trade& trade, CheckedTrade& checked) {
  if (trade.valuation_date) require_real_date(*trade.valuation_date, Field("valuation_date"));
  checked.maturity = checked_maturity(trade);
  checked.exercise = trade.exercise;
  if (trade.exercise == Exercise::bermudan) {
    checked.exercise_times = bermudan_times(trade, checked.maturity);
  } else if (!trade.exercise_times.empty()) {
    Field("exercise_times").refuse("applies only when exercise is bermudan");
  }
  if (trade.exercise_start) {
    const Field field("exercise_start");
    const double start = std::max(0.0, exercise_years(*trade.exercise_start, trade, checked.maturity, field));
    // The default, spelt out, says nothing: books with one column for all trades hold it.
    if (trade.exercise != Exercise::american && start > 0)
      field.refuse("applies only when exercise is american");
    checked.exercise_start = start;
  }
}

void check_vol(double vol, const Field& field) {
  field.require_finite(vol);
  if (vol < 0) field.refuse("a vol cannot be negative, but is {}", vol);
  if (vol > max_vol) {
    field.refuse("{0} is above the limit of {1}; if it is a percentage, write {0}% or {2:.10g}", vol, max_vol,
                 vol / 100);
  }
}

TermStructure integrated_rate(const Curve& curve, std::optional<Date> today, const Field& field) {
  return integrate(curve, today, field, [](double rate, double years, const Time&, const Field& quote) {
    quote.require_finite(rate);
    quote.require_finite(rate * years);
    return rate * years;
  });
}

TermStructure integrated_variance(const Curve& curve, std::optional<Date> today, const Field& field) {
  double before = 0;
  return integrate(
      curve, today, field, [&](double vol, double years, const Time& pillar, const Field& quote) {
        check_vol(vol, quote);
        const double variance = vol * vol * years;
        if (variance < before * (1 - time_round_off)) {
          quote.refuse("the total variance (vol^2 x time) falls from {:.6g} to {:.6g} at the pillar {}",
                       before, variance, time_text(pillar));
        }
        before = std::max(before, variance);
        return before;
      });
}

}  // namespace wicker::pricing
