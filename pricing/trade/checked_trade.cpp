#include "pricing/trade/checked_trade.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/market/checked_surface.hpp"
#include "pricing/trade/correlation.hpp"
#include "pricing/trade/field.hpp"
#include "pricing/trade/limits.hpp"
#include "pricing/trade/magnitudes.hpp"
#include "pricing/trade/schedule.hpp"

namespace wicker::pricing {
namespace {

/// Checks a list that holds one entry for all assets or one for each, and calls `use(asset, entry, field)`.
template <class Entry, class Use>
void for_each_asset(std::vector<Asset>& assets, const std::vector<Entry>& list, const Field& field, Use use) {
  if (list.empty()) return;
  if (list.size() != 1 && list.size() != assets.size()) {
    field.refuse("has {} entries, but spots has {}", list.size(), assets.size());
  }
  for (std::size_t i = 0; i < assets.size(); ++i) {
    if (list.size() == 1) {
      use(assets[i], list[0], field);
    } else {
      use(assets[i], list[i], field[i]);
    }
  }
}

std::vector<Asset> assets_with_spots(const std::vector<double>& spots) {
  const Field field("spots");
  if (spots.empty()) field.refuse("is required, with one price for each asset");
  if (spots.size() > max_assets)
    field.refuse("{} assets are more than the limit of {}", spots.size(), max_assets);
  std::vector<Asset> assets(spots.size());
  for (std::size_t i = 0; i < spots.size(); ++i) {
    field[i].require_finite(spots[i]);
    if (spots[i] <= 0) field[i].refuse("must be positive, but is {}", spots[i]);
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

bool picks_one_asset(Payoff payoff) { return payoff == Payoff::max || payoff == Payoff::min; }

void set_weights(const Trade& trade, std::vector<Asset>& assets) {
  const double even = picks_one_asset(trade.payoff) ? 1 : 1 / static_cast<double>(assets.size());
  for (Asset& asset : assets) asset.weight = even;
  for_each_asset(assets, trade.weights, Field("weights"),
                 [](Asset& asset, double weight, const Field& field) {
                   field.require_finite(weight);
                   asset.weight = weight;
                 });
  if (std::all_of(assets.begin(), assets.end(), [](const Asset& asset) { return asset.weight == 0; })) {
    Field("weights").refuse("are all zero, so the option has no underlying");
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
                   asset.funding = checked_rate(rate, trade, field, checked);
                   asset.foreign = true;
                 });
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

void check_factor_count(const CheckedTrade& trade) {
  if (!picks_one_asset(trade.payoff) || trade.assets.size() <= max_best_of_factors) return;
  const std::size_t factors = independent_factors(trade);
  if (factors > max_best_of_factors) {
    Field("payoff").refuse("max and min are limited to {} independent factors, but these {} assets have {}",
                           max_best_of_factors, trade.assets.size(), factors);
  }
}

}  // namespace

CheckedTrade check_trade(const Trade& trade, bool repair_correlation) {
  CheckedTrade checked;
  checked.payoff = trade.payoff;
  checked.assets = assets_with_spots(trade.spots);
  if (!trade.type) Field("type").refuse("is required: call or put");
  checked.type = *trade.type;
  if (std::isnan(trade.strike)) Field("strike").refuse("is required, and must be a number");
  Field("strike").require_finite(trade.strike);
  checked.strike = trade.strike;

  check_names(trade);
  set_weights(trade, checked.assets);
  check_schedule(trade, checked);
  set_curves(trade, checked);
  set_quanto(trade, checked.assets);
  checked.correlation = checked_correlation(trade, repair_correlation, checked.warnings);
  set_smiles(trade, checked);
  check_magnitudes(checked);
  check_factor_count(checked);
  return checked;
}

}  // namespace wicker::pricing
