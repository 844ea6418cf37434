#pragma once

#include <chrono>
#include <initializer_list>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace wicker {

/// The value of a required number that has not been set.
inline constexpr double unset = std::numeric_limits<double>::quiet_NaN();

using Date = std::chrono::year_month_day;

/// Years from today, or a date, which counts Actual/365 Fixed from the trade's valuation_date.
struct Time {
  Time(double years_from_today = unset) : years(years_from_today) {}
  Time(Date day) : date(day) {}

  double years = unset;
  std::optional<Date> date{};
};

/// A flat number, or zero rates or Black vols at pillars. Rate x time, and vol^2 x time, are linear between
/// the pillars, start from 0 today, and keep the last slope past the last pillar.
struct Curve {
  Curve() = default;
  Curve(double flat) : values{flat} {}
  Curve(std::vector<Time> pillars, std::vector<double> quotes)
      : times(std::move(pillars)), values(std::move(quotes)) {}

  std::vector<Time> times{};  ///< Empty for a flat number.
  std::vector<double> values{};
};

/// One number for all pairs of assets, or a matrix.
struct Correlation {
  Correlation() = default;
  Correlation(double value) : all_pairs(value) {}
  Correlation(std::vector<std::vector<double>> rows) : matrix(std::move(rows)) {}
  Correlation(std::initializer_list<std::vector<double>> rows) : matrix(rows) {}

  std::optional<double> all_pairs{};
  std::vector<std::vector<double>> matrix{};
};

/// The underlying U of the option.
enum class Payoff {
  basket,     ///< sum of w_i S_i, with weights of either sign
  geometric,  ///< product of S_i ^ w_i
  max,        ///< largest w_i S_i
  min,        ///< smallest w_i S_i
};

enum class OptionType { call, put };

enum class Exercise { european, bermudan, american };

/// An option and its market. A per-asset list holds one entry for every asset, or one entry for all.
/// Later releases may append fields, so name the fields that you set.
struct Trade {
  std::string id{};
  Payoff payoff = Payoff::basket;
  std::optional<OptionType> type{};  ///< Required.
  double strike = unset;             ///< Required; may be zero or negative.
  std::vector<double> spots{};       ///< Required; sets the number of assets d.
  std::vector<std::string> names{};
  std::vector<double> weights{};   ///< Never normalised. Default: 1/d, and 1 for max and min.
  std::vector<Curve> vols{};       ///< Required.
  std::vector<Curve> dividends{};  ///< Continuous yields. Default: 0.
  Curve rate{};                    ///< Required; continuously compounded.
  Correlation correlation{};       ///< Required when d > 1.
  Time maturity{};                 ///< Required.
  std::optional<Date> valuation_date{};
  Exercise exercise = Exercise::european;
  std::vector<Time> exercise_times{};    ///< Bermudan. Maturity always counts; past times do not.
  std::optional<Time> exercise_start{};  ///< American: the first time at which exercise is allowed.

  /// Quanto: asset i drifts at foreign_rate - dividend - fx_correlation x vol x fx_vol, where the exchange
  /// rate is the price of one unit of the asset's currency in the payout currency.
  std::vector<double> fx_vols{};          ///< Default: 0.
  std::vector<double> fx_correlations{};  ///< Required with fx_vols.
  std::vector<Curve> foreign_rates{};     ///< Default: rate.
};

}  // namespace wicker
