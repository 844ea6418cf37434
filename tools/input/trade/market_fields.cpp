#include "tools/input/trade/market_fields.hpp"

#include <utility>

#include "pricing/trade/limits.hpp"
#include "tools/input/text/words.hpp"
#include "tools/input/trade/field_reader.hpp"

namespace wicker::tools {

void take_assets(const Given& names, const MarketFile& market, Trade& trade) {
  const Field field("names");
  if (names.is_set()) {
    // A name may hold blanks or commas, so a text that the market knows is not cut up.
    const std::string* text = names.value().text();
    trade.names =
        read_names(names.value(), text != nullptr && market.find(std::string(trim(*text))) == nullptr, field);
    if (trade.names.size() > pricing::max_assets)
      field.refuse("{} assets are more than the limit of {}", trade.names.size(), pricing::max_assets);
  }
  std::vector<std::string> said_later;
  Market spots;
  for (const MarketAsset& asset : market.pick(trade.names, said_later).assets)
    spots.assets.push_back({asset.name, asset.spot});
  trade.spots = with_market({.names = trade.names}, spots).spots;
}

Trade completed_from(const MarketFile& market, Trade trade, std::vector<std::string>& warnings) {
  if (trade.spots.size() > pricing::max_assets) return trade;  // It was not read to its end.
  const Market picked = market.pick(trade.names, warnings);
  const bool has_correlation = trade.correlation.all_pairs || !trade.correlation.matrix.empty();
  if (market.correlations && trade.spots.size() > 1 && !has_correlation) {
    if (trade.names.empty()) Field("names").refuse("is required, to pick from the market's correlations");
    trade.correlation = pick_correlation(*market.correlations, trade.spots.size(), trade.names);
  }
  return with_market(std::move(trade), picked);
}

}  // namespace wicker::tools
