#include "pricing/trade/checked_trade.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/market/checked_surface.hpp"
#include "pricing/trade/barrier_terms.hpp"
#include "pricing/trade/correlation.hpp"
#include "pricing/trade/dividends.hpp"
#include "pricing/trade/field.hpp"
#include "pricing/trade/limits.hpp"
#include "pricing/trade/lists.hpp"
#include "pricing/trade/magnitudes.hpp"
#include "pricing/trade/note_terms.hpp"
#include "pricing/trade/plausibility.hpp"
#include "pricing/trade/schedule.hpp"
#include "pricing/trade/underlying_terms.hpp"

namespace wicker::pricing {
namespace {

std::vector<Asset> assets_with_spots(const std::vector<double>& spots) {
  const Field field("spots");
  if (spots.empty()) field.refuse("is required, with one price for each asset");
  if (spots.size() > max_assets)
    field.refuse("{} assets are more than the limit of {}", spots.size(), max_assets);
  std::vector<Asset> assets(spots.size());
  for (std::size_t i = 0; i < spots.size(); ++i) {
    field[i].require_positive(spots[i]);
    assets[i].spot = spots[i];
  }
  return assets;
}

void check_names(const Trade& trade) {
  const Field field("names");
  const auto& names = trade.names;
  if (!names.empty() && names.size() != trade.spots.size()) {
    field.refuse("has {} entries, but spots has {}", names.size(), trade.spots.size());
  }
  for (auto name = names.begin(); name != names.end(); ++name) {
    if (std::find(names.begin(), name, *name) != name) field.refuse("\"{}\" appears twice", *name);
  }
}

/// Rates above 100% exist, so they are priced, but far more often they are a slip.
TermStructure checked_rate(const Curve& curve, const Trade& trade, const Field& field,
                           CheckedTrade& checked) {
  TermStructure rate = integrated_rate(curve, trade.valuation_date, field);
  const auto large = std::find_if(curve.values.begin(), curve.values.end(),
                                  [](double quote) { return std::abs(quote) >= 1; });
  if (large != curve.values.end()) {
    const std::string warning = fmt::format("{0}: {1} is {2:.10g}% a year; if it is a percentage, write {1}%",
                                            field.text(), *large, *large * 100);
    if (checked.warnings.empty() || checked.warnings.back() != warning) checked.warnings.push_back(warning);
  }
  return rate;
}

void set_curves(const Trade& trade, CheckedTrade& checked) {
  if (trade.vols.empty()) Field("vols").refuse("is required");
  if (trade.rate.values.empty() && trade.rate.times.empty()) Field("rate").refuse("is required");
  checked.rate = checked_rate(trade.rate, trade, Field("rate"), checked);
  for (Asset& asset : checked.assets) {
    asset.dividend = {{1}, {0}};
    asset.funding = checked.rate;
  }
  for_each_asset(checked.assets, trade.vols, Field("vols"),
                 [&](Asset& asset, const Curve& vol, const Field& field) {
                   if (!vol.surface) asset.variance = integrated_variance(vol, trade.valuation_date, field);
                 });
  for_each_asset(checked.assets, trade.dividends, Field("dividends"),
                 [&](Asset& asset, const Curve& yield, const Field& field) {
                   asset.dividend = checked_rate(yield, trade, field, checked);
                 });
  for_each_asset(checked.assets, trade.foreign_rates, Field("foreign_rates"),
                 [&](Asset& asset, const Curve& rate, const Field& field) {
                   if (rate.values.empty() && rate.times.empty() && !rate.surface) return;
                   asset.funding = checked_rate(rate, trade, field, checked);
                   asset.foreign = true;
                 });
  checked.credit_spread = checked_rate(trade.credit_spread, trade, Field("credit_spread"), checked).slope(0);
}

void set_quanto(const Trade& trade, std::vector<Asset>& assets) {
  const Field vols("fx_vols");
  const Field correlations("fx_correlations");
  if (!trade.fx_vols.empty() && trade.fx_correlations.empty())
    correlations.refuse("is required with fx_vols");
  if (trade.fx_vols.empty() && !trade.fx_correlations.empty())
    vols.refuse("is required with fx_correlations");
  for_each_asset(assets, trade.fx_vols, vols, [](Asset& asset, double vol, const Field& field) {
    check_vol(vol, field);
    asset.quanto = vol;
  });
  for_each_asset(assets, trade.fx_correlations, correlations,
                 [](Asset& asset, double rho, const Field& field) {
                   field.require_finite(rho);
                   if (std::abs(rho) > 1) field.refuse("must be between -1 and 1, but is {}", rho);
                   asset.quanto *= rho;
                 });
}

void set_digital(const Trade& trade, CheckedTrade& checked) {
  if (!trade.digital) return;
  const Field field("digital");
  field.require_positive(*trade.digital);
  if (trade.exercise != Exercise::european) field.refuse("applies only when exercise is european");
  checked.digital = trade.digital;
}

}  // namespace

CheckedTrade check_trade(const Trade& trade, bool repair_correlation) {
  CheckedTrade checked;
  checked.payoff = trade.payoff;
  checked.assets = assets_with_spots(trade.spots);
  if (!trade.type) Field("type").refuse("is required: call, put or note");
  checked.type = *trade.type;
  if (std::isnan(trade.strike)) Field("strike").refuse("is required, and must be a number");
  Field("strike").require_finite(trade.strike);
  checked.strike = trade.strike;

  check_names(trade);
  check_legs(trade, checked);
  check_level(trade.strike, trade, checked, Field("strike"));
  Field("quantity").require_finite(trade.quantity);
  check_schedule(trade, checked);
  check_note(trade, checked);
  check_average(trade, checked);
  set_digital(trade, checked);
  set_curves(trade, checked);
  check_dividends(trade, checked);  // Before the quanto drift, which needs the vols of the smiles.
  set_quanto(trade, checked.assets);
  checked.correlation = checked_correlation(trade, repair_correlation, checked.warnings);
  set_smiles(trade, checked);
  check_magnitudes(checked);
  check_barrier(trade, checked);
  check_payments(checked);
  warn_of_implausible(trade, checked);
  return checked;
}

bool has_smile(const CheckedTrade& trade) {
  return std::ranges::any_of(trade.assets, [](const Asset& asset) { return asset.smile != nullptr; });
}

}  // namespace wicker::pricing
