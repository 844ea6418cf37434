#include <algorithm>
#include <cmath>

#include <wicker/market.hpp>

#include "pricing/trade/field.hpp"

namespace wicker {
namespace {

using pricing::Field;
using PickedAssets = std::vector<const MarketAsset*>;

bool is_stated(double number) { return !std::isnan(number); }
bool is_stated(const std::optional<double>& number) { return number.has_value(); }
bool is_stated(const Curve& curve) { return !curve.values.empty() || !curve.times.empty() || curve.surface; }
bool is_stated(const Dividends& paid) { return !paid.times.empty() || !paid.values.empty(); }
bool is_stated(const Correlation& given) { return given.all_pairs || !given.matrix.empty(); }

PickedAssets picked_assets(const std::vector<std::string>& names, const Market& market) {
  PickedAssets picked;
  if (market.assets.empty()) return picked;
  for (const std::string& name : names) {
    const auto is_named = [&](const MarketAsset& asset) { return asset.name == name; };
    const auto found = std::find_if(market.assets.begin(), market.assets.end(), is_named);
    if (found == market.assets.end()) Field("names").refuse("the market has no asset \"{}\"", name);
    if (std::any_of(found + 1, market.assets.end(), is_named))
      Field("names").refuse("the market has the asset \"{}\" twice", name);
    picked.push_back(&*found);
  }
  return picked;
}

/// Fills an empty list if any asset states the `member`. `absent(asset)` gives the entry of one that does
/// not.
template <class Entry, class Stated, class Absent>
void fill_list(std::vector<Entry>& list, const PickedAssets& assets, Stated MarketAsset::*member,
               Absent absent) {
  const auto states = [&](const MarketAsset* asset) { return is_stated(asset->*member); };
  if (!list.empty() || std::none_of(assets.begin(), assets.end(), states)) return;
  for (const MarketAsset* asset : assets) {
    const std::optional<Entry> entry = asset->*member;
    list.push_back(entry && states(asset) ? *entry : Entry(absent(*asset)));
  }
}

[[noreturn]] void refuse_gap(std::string_view field, const MarketAsset& asset) {
  Field(field).refuse("the market has none for \"{}\"", asset.name);
}

Correlation picked_correlation(const PickedAssets& assets, const Market& market) {
  const std::vector<std::vector<double>>& all = market.correlation.matrix;
  if (all.empty()) return market.correlation;
  if (assets.empty()) Field("names").refuse("is required, to pick from the market's correlations");
  const std::size_t size = market.assets.size();
  if (all.size() != size ||
      std::any_of(all.begin(), all.end(), [&](const auto& row) { return row.size() != size; }))
    Field("correlation")
        .refuse("the market's matrix needs a row and a column for each of its {} assets", size);
  std::vector<std::vector<double>> matrix;
  for (const MarketAsset* first : assets) {
    std::vector<double>& row = matrix.emplace_back();
    for (const MarketAsset* second : assets)
      row.push_back(all[first - market.assets.data()][second - market.assets.data()]);
  }
  return matrix;
}

}  // namespace

Trade with_market(Trade trade, const Market& market) {
  if (trade.names.empty() && trade.spots.empty())
    Field("names").refuse("is required, to pick the assets from the market");
  const PickedAssets assets = picked_assets(trade.names, market);
  if (!trade.valuation_date) trade.valuation_date = market.valuation_date;
  if (!is_stated(trade.rate)) trade.rate = market.rate;

  const auto zero = [](const MarketAsset&) { return 0.0; };
  const auto unpaid = [](const MarketAsset&) { return Dividends(); };
  fill_list(trade.spots, assets, &MarketAsset::spot,
            [](const MarketAsset& asset) -> double { refuse_gap("spots", asset); });
  if (trade.spots.empty() && !assets.empty()) refuse_gap("spots", *assets[0]);
  fill_list(trade.vols, assets, &MarketAsset::vol,
            [](const MarketAsset& asset) -> Curve { refuse_gap("vols", asset); });
  fill_list(trade.dividends, assets, &MarketAsset::dividend, zero);
  fill_list(trade.cash_dividends, assets, &MarketAsset::cash_dividends, unpaid);
  fill_list(trade.proportional_dividends, assets, &MarketAsset::proportional_dividends, unpaid);
  fill_list(trade.fx_vols, assets, &MarketAsset::fx_vol, [](const MarketAsset& asset) {
    if (asset.fx_correlation.value_or(0) != 0) refuse_gap("fx_vols", asset);
    return 0.0;
  });
  fill_list(trade.fx_correlations, assets, &MarketAsset::fx_correlation, [](const MarketAsset& asset) {
    if (asset.fx_vol.value_or(0) != 0) refuse_gap("fx_correlations", asset);
    return 0.0;
  });
  fill_list(trade.foreign_rates, assets, &MarketAsset::foreign_rate,
            [](const MarketAsset&) { return Curve(); });
  if (trade.spots.size() > 1 && !is_stated(trade.correlation))
    trade.correlation = picked_correlation(assets, market);
  return trade;
}

}  // namespace wicker
