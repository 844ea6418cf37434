#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <wicker/pricing.hpp>

#include "pricing/trade/term_structure.hpp"

namespace wicker::pricing {

class Smile;

struct Dividend {
  double time = 0;  ///< The ex-date, in (0, maturity].
  double value = 0;
};

struct Asset {
  double spot = 0;    ///< Positive.
  double weight = 0;  ///< As given.
  double initial =
      1;  ///< The leg is weight x spot / initial, or for a geometric basket (spot / initial)^weight.
  TermStructure variance;  ///< vol^2 x time; never falls.
  TermStructure dividend;
  TermStructure funding;  ///< The asset's own currency's rate: the trade's rate unless `foreign`.
  bool foreign = false;   ///< The trade gave foreign_rates, so rho does not move `funding`.
  double quanto = 0;      ///< fx_correlation x fx_vol.
  std::vector<Dividend> cash_dividends{};          ///< At increasing times.
  std::vector<Dividend> proportional_dividends{};  ///< At increasing times.
  std::shared_ptr<const Smile>
      smile{};  ///< Null for a flat smile. Otherwise `variance` is that at the money.
};

/// U = known + weight x the sum of the basket over `times`.
struct Average {
  std::vector<double> times;  ///< Increasing, in [0, maturity].
  double weight = 0;
  double known = 0;
};

struct Barrier {
  std::optional<double> lower;
  std::optional<double> upper;
  Knock knock = Knock::in;
  Monitoring::Rule rule = Monitoring::Rule::continuous;
  std::vector<double> times;  ///< Unless continuous: increasing, in [0, maturity].
  double rebate = 0;
  bool knocked = false;    ///< It was hit before today, or is hit today.
  bool hit_today = false;  ///< So a knock-out's rebate is still to be paid.
};

struct Observation {
  double time = 0;
  double paid_at = 0;
  double coupon = 0;
  double coupon_barrier = 0;
  std::optional<double> autocall_level;
  double autocall_coupon = 0;
  bool issuer_may_call = false;
};

struct Note {
  std::vector<Observation> observations;  ///< Those not yet past; the last is at maturity.
  bool memory = false;
  double unpaid_coupons = 0;
  double final_coupon = 0;
  double gearing = 0;
};

/// A trade that passed validation, with every default filled in and every time in years.
struct CheckedTrade {
  Payoff payoff = Payoff::basket;
  OptionType type = OptionType::call;
  double strike = 0;
  std::vector<Asset> assets;
  TermStructure rate;
  /// d x d, row by row: symmetric, with a unit diagonal, and semi-definite up to round-off.
  std::vector<double> correlation;
  double maturity = 0;  ///< May be 0.
  Exercise exercise = Exercise::european;
  /// Bermudan: increasing, distinct, in [0, maturity), so without maturity itself.
  std::vector<double> exercise_times;
  double exercise_start = 0;         ///< American: in [0, maturity].
  std::vector<double> rank_weights;  ///< Of a ranked payoff: one per asset, for the largest leg first.
  std::optional<Average> average;
  std::optional<double> digital;
  std::optional<Barrier> barrier;
  std::optional<Note> note;
  double credit_spread = 0;
  std::vector<SurfaceFit> surface_fits;
  std::vector<std::string> warnings;
};

/// Throws InputError, naming the field and the cause.
[[nodiscard]] CheckedTrade check_trade(const Trade& trade, bool repair_correlation);
void check_options(const Options& options);

[[nodiscard]] bool has_smile(const CheckedTrade& trade);

/// A price is aimed at to within tolerance x max(|price|, 0.01 x this): 1 for a note, the amount for a
/// digital, and otherwise the size of the underlying today.
[[nodiscard]] double tolerance_scale(const CheckedTrade& trade);

}  // namespace wicker::pricing
