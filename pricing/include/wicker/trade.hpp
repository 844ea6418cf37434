#pragma once

#include <chrono>
#include <initializer_list>
#include <limits>
#include <memory>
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

class Surface;

/// A flat number, or zero rates or Black vols at pillars. Rate x time, and vol^2 x time, are linear between
/// the pillars, start from 0 today, and keep the last slope past the last pillar.
struct Curve {
  Curve() = default;
  Curve(double flat) : values{flat} {}
  Curve(std::vector<Time> pillars, std::vector<double> quotes)
      : times(std::move(pillars)), values(std::move(quotes)) {}
  /// For vols only; <wicker/surface.hpp> makes one.
  Curve(std::shared_ptr<const Surface> smile) : surface(std::move(smile)) {}

  std::vector<Time> times{};  ///< Empty for a flat number.
  std::vector<double> values{};
  std::shared_ptr<const Surface> surface{};  ///< In place of times and values.
};

/// What an asset pays on its ex-dates. Empty for none.
struct Dividends {
  std::vector<Time> times{};
  std::vector<double> values{};
};

/// When a barrier is watched: by a rule, or at a list of times.
struct Monitoring {
  enum class Rule {
    continuous,
    daily,     ///< round(252 T) equal steps that end at maturity
    maturity,  ///< only then
    listed,    ///< at `times`
  };

  Monitoring(Rule how = Rule::continuous) : rule(how) {}
  Monitoring(std::vector<Time> when) : rule(Rule::listed), times(std::move(when)) {}

  Rule rule;
  std::vector<Time> times{};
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
  ranked,     ///< sum over k of rank_weights_k x the k-th largest w_i S_i
};

enum class OptionType { call, put, note };

enum class Knock { out, in };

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
  std::vector<Curve> foreign_rates{};     ///< An empty Curve is the payout currency, as is the default.

  std::vector<double> initial_spots{};     ///< Each leg is w_i S_i / initial_i. Default: 1.
  std::vector<double> rank_weights{};      ///< Required for a ranked payoff.
  std::vector<Time> averaging_times{};     ///< A European basket: U is its arithmetic mean over these times.
  std::optional<double> average_so_far{};  ///< The mean over those that are past; required if any is.

  std::optional<double> digital{};         ///< European: pays this amount when in the money.
  std::optional<double> lower_barrier{};   ///< Hit when U is at or below it.
  std::optional<double> upper_barrier{};   ///< Hit when U is at or above it.
  std::optional<Knock> knock{};            ///< Required for an option with a barrier.
  std::optional<Monitoring> monitoring{};  ///< Default: continuous.
  double rebate = 0;     ///< Paid at the hit for a knock-out; at maturity, if never hit, for a knock-in.
  bool knocked = false;  ///< The barrier was hit before today.

  /// A note, priced per unit of notional. A per-date list holds one entry for every observation, or one for
  /// all.
  std::vector<Time> observation_times{};                 ///< The last is maturity.
  std::vector<double> coupons{};                         ///< Per date. Default: 0.
  std::vector<double> coupon_barriers{};                 ///< Per date. Default: 0.
  bool memory = false;                                   ///< A coupon also pays those that were missed,
  double unpaid_coupons = 0;                             ///< of which this amount is owed today.
  std::vector<std::optional<double>> autocall_levels{};  ///< Per date; empty for no call.
  std::vector<double> autocall_coupons{};                ///< Per date. Default: 0.
  std::vector<Time> issuer_call_times{};                 ///< Observations at which the issuer may pay 1.
  double final_coupon = 0;                               ///< Paid at maturity if the barrier was never hit.
  std::optional<double> gearing{};    ///< Of the loss below the strike. Default: 1 / strike.
  std::vector<Time> payment_times{};  ///< Per date. Default: the observations.

  double credit_spread = 0;  ///< Added to the rate for discounting only.
  /// Per asset. Escrowed: the price less the value of the cash dividends up to maturity is lognormal.
  std::vector<Dividends> cash_dividends{};
  std::vector<Dividends> proportional_dividends{};  ///< Per asset, as fractions of the price.
  double quantity = 1;                              ///< Signed. Scales a book's totals, and never the price.
};

}  // namespace wicker
