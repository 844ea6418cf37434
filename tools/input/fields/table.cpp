// To add a field, append its member to Trade and its row here, and build the target `describe_fields`.
#include <algorithm>
#include <array>
#include <stdexcept>

#include "tools/input/fields/fields.hpp"

namespace wicker::tools {
namespace {

constexpr std::ptrdiff_t original_fields = 19;

// clang-format off
constexpr auto field_table = std::to_array<FieldInfo>({
  {.name = "id", .member = &Trade::id,
   .help = "Text that is echoed in the result (default: the trade's position)",
   .synonyms = "trade_id"},
  {.name = "payoff", .member = &Trade::payoff,
   .help = "The underlying U: basket (default), geometric, max, min or ranked",
   .synonyms = "payoff_type"},
  {.name = "type", .member = &Trade::type,
   .help = "call, put or note",
   .required = true, .synonyms = "option_type call_put put_call", .short_names = "cp cp_flag right"},
  {.name = "strike", .member = &Trade::strike,
   .help = "May be zero or negative",
   .unit = Unit::level, .required = true, .synonyms = "strike_price exercise_price", .short_names = "k x"},
  {.name = "spots", .member = &Trade::spots,
   .help = "One price per asset, such as 100,96",
   .count = Count::each_asset, .unit = Unit::price, .required = true,
   .synonyms = "spot spot_price spot_prices", .short_names = "s stock_price underlying_price"},
  {.name = "names", .member = &Trade::names,
   .help = "One label per asset; they pick from a labelled correlation",
   .count = Count::each_asset, .synonyms = "name ticker tickers"},
  {.name = "weights", .member = &Trade::weights,
   .help = "Per asset; never normalised (default 1/d; 1 for max, min and ranked)",
   .count = Count::per_asset, .synonyms = "weight", .short_names = "w"},
  {.name = "vols", .member = &Trade::vols,
   .help = "Per asset: 0.2 or 20%, a curve, a surface, or a CSV file of quotes",
   .count = Count::per_asset, .unit = Unit::vol, .required = true,
   .synonyms = "vol volatility volatilities sigma", .short_names = "v iv implied_vol implied_volatility"},
  {.name = "dividends", .member = &Trade::dividends,
   .help = "Per asset: continuous yields (default 0)",
   .count = Count::per_asset, .unit = Unit::yield,
   .synonyms = "dividend div divs div_yield dividend_yield dividend_yields", .short_names = "q"},
  {.name = "rate", .member = &Trade::rate,
   .help = "Continuously compounded",
   .required = true, .synonyms = "rates interest_rate risk_free_rate", .short_names = "r rf risk_free"},
  {.name = "correlation", .member = &Trade::correlation,
   .help = "One for all pairs, a matrix such as '1,0.5;0.5,1', or a CSV file",
   .unit = Unit::correlation, .scope = Scope::several_assets,
   .synonyms = "corr correl correlations correlation_matrix", .short_names = "rho"},
  {.name = "maturity", .member = &Trade::maturity,
   .help = "Years, a date such as 2027-06-18, or a tenor such as 6M",
   .required = true, .synonyms = "expiry expiration expiry_date expiration_date maturity_date",
   .short_names = "t tau ttm tenor time_to_maturity time_to_expiry"},
  {.name = "valuation_date", .member = &Trade::valuation_date,
   .help = "Today, when any time is a date; days count Actual/365 Fixed",
   .synonyms = "pricing_date evaluation_date as_of as_of_date"},
  {.name = "exercise", .member = &Trade::exercise,
   .help = "european (default), american or bermudan",
   .synonyms = "exercise_style exercise_type style"},
  {.name = "exercise_times", .member = &Trade::exercise_times,
   .help = "Bermudan: maturity always counts, and past times do not",
   .count = Count::list, .synonyms = "exercise_dates"},
  {.name = "exercise_start", .member = &Trade::exercise_start,
   .help = "American: the first time at which exercise is allowed"},
  {.name = "fx_vols", .member = &Trade::fx_vols,
   .help = "Quanto: the vol of each asset's exchange rate",
   .count = Count::per_asset, .unit = Unit::vol, .synonyms = "fx_vol fx_volatility"},
  {.name = "fx_correlations", .member = &Trade::fx_correlations,
   .help = "Quanto: each asset's correlation with its exchange rate",
   .count = Count::per_asset, .unit = Unit::correlation, .synonyms = "fx_correlation fx_corr"},
  {.name = "foreign_rates", .member = &Trade::foreign_rates,
   .help = "Quanto: the rate of each asset's currency; null for the payout currency",
   .count = Count::per_asset, .null_entries = true, .synonyms = "foreign_rate"},

  {.name = "initial_spots", .member = &Trade::initial_spots,
   .help = "Per asset: each leg is weight x spot / initial spot (default 1)",
   .count = Count::per_asset, .unit = Unit::price},
  {.name = "rank_weights", .member = &Trade::rank_weights,
   .help = "Ranked: the weight of the largest leg, of the second largest, and so on",
   .count = Count::list},
  {.name = "averaging_times", .member = &Trade::averaging_times,
   .help = "European basket: U is its arithmetic mean over these times",
   .count = Count::list},
  {.name = "average_so_far", .member = &Trade::average_so_far,
   .help = "The mean over the averaging times that are past",
   .unit = Unit::level},

  {.name = "digital", .member = &Trade::digital,
   .help = "European: pays this amount when in the money"},
  {.name = "lower_barrier", .member = &Trade::lower_barrier,
   .help = "Hit when U is at or below it",
   .unit = Unit::level},
  {.name = "upper_barrier", .member = &Trade::upper_barrier,
   .help = "Hit when U is at or above it",
   .unit = Unit::level},
  {.name = "knock", .member = &Trade::knock,
   .help = "out or in; required for an option with a barrier"},
  {.name = "monitoring", .member = &Trade::monitoring,
   .help = "Of the barrier: continuous (default), daily, maturity, or a list of times",
   .scope = Scope::barrier},
  {.name = "rebate", .member = &Trade::rebate,
   .help = "Paid at the hit for out; at maturity, if never hit, for in (default 0)",
   .scope = Scope::barrier},
  {.name = "knocked", .member = &Trade::knocked,
   .help = "The barrier was hit before today",
   .scope = Scope::barrier},

  {.name = "observation_times", .member = &Trade::observation_times,
   .help = "Note: its dates, of which the last is maturity",
   .count = Count::list, .scope = Scope::note, .synonyms = "observation_dates"},
  {.name = "coupons", .member = &Trade::coupons,
   .help = "Note, per date: paid if U is at or above the coupon barrier (default 0)",
   .count = Count::per_date, .scope = Scope::note, .synonyms = "coupon"},
  {.name = "coupon_barriers", .member = &Trade::coupon_barriers,
   .help = "Note, per date (default 0)",
   .count = Count::per_date, .unit = Unit::level, .scope = Scope::note, .synonyms = "coupon_barrier"},
  {.name = "memory", .member = &Trade::memory,
   .help = "Note: a coupon also pays those that were missed",
   .scope = Scope::note},
  {.name = "unpaid_coupons", .member = &Trade::unpaid_coupons,
   .help = "Note with memory: the amount that is owed today (default 0)",
   .scope = Scope::note},
  {.name = "autocall_levels", .member = &Trade::autocall_levels,
   .help = "Note, per date: it is called if U is at or above this; null for no call",
   .count = Count::per_date, .unit = Unit::level, .scope = Scope::note, .null_entries = true,
   .synonyms = "autocall_level"},
  {.name = "autocall_coupons", .member = &Trade::autocall_coupons,
   .help = "Note, per date: a call pays 1 plus this (default 0)",
   .count = Count::per_date, .scope = Scope::note, .synonyms = "autocall_coupon"},
  {.name = "issuer_call_times", .member = &Trade::issuer_call_times,
   .help = "Note: the observations at which the issuer may pay 1 and end it",
   .count = Count::list, .scope = Scope::note, .synonyms = "issuer_call_dates"},
  {.name = "final_coupon", .member = &Trade::final_coupon,
   .help = "Note: paid at maturity if the barrier was never hit (default 0)",
   .scope = Scope::note},
  {.name = "gearing", .member = &Trade::gearing,
   .help = "Note: of the loss below the strike (default 1/strike)",
   .scope = Scope::note},
  {.name = "payment_times", .member = &Trade::payment_times,
   .help = "Note, per date: when its payments are made (default: the observations)",
   .count = Count::per_date, .scope = Scope::note, .synonyms = "payment_dates"},

  {.name = "credit_spread", .member = &Trade::credit_spread,
   .help = "Added to the rate for discounting only (default 0)"},
  {.name = "cash_dividends", .member = &Trade::cash_dividends,
   .help = "Per asset: ex-dates and amounts as times and values, or null; escrowed",
   .count = Count::per_asset, .null_entries = true},
  {.name = "proportional_dividends", .member = &Trade::proportional_dividends,
   .help = "The same, as fractions of the price",
   .count = Count::per_asset, .unit = Unit::yield, .null_entries = true},
  {.name = "quantity", .member = &Trade::quantity,
   .help = "Signed; scales a book's totals, and never the price (default 1)",
   .scope = Scope::totals},
});
// clang-format on

}  // namespace

std::span<const FieldInfo> trade_fields() { return field_table; }

const FieldInfo& field_named(std::string_view name) {
  const auto* found = std::find_if(field_table.begin(), field_table.end(),
                                   [&](const FieldInfo& field) { return field.name == name; });
  if (found == field_table.end()) throw std::logic_error("a trade has no field " + std::string(name));
  return *found;
}

bool is_original(const FieldInfo& field) { return &field - field_table.data() < original_fields; }

}  // namespace wicker::tools
