#include "tools/input/trade/market_fields.hpp"

#include <utility>

#include "pricing/trade/limits.hpp"
#include "tools/input/text/words.hpp"
#include "tools/input/trade/cells.hpp"
#include "tools/input/trade/field_reader.hpp"

namespace wicker::tools {

void take_assets(const Given& names, const MarketFile& market, Trade& trade) {
  const Field field("names");
  if (names.is_set()) {
    // A name may hold blanks or commas, so a text that the market knows is not cut up.
    const Value& value = names.value();
    const std::string* text = value.text();
    const bool is_list = text != nullptr && market.find(std::string(trim(*text))) == nullptr;
    const Value::List entries = value.list() != nullptr ? *value.list()
                                : is_list               ? to_list(name_entries(*text), field)
                                                        : Value::List{value};
    if (entries.size() > pricing::max_assets)
      field.refuse("{} assets are more than the limit of {}", entries.size(), pricing::max_assets);
    trade.names = read_each(entries, field, [](const Value& name, const Field& at) {
      return std::string(trim(read_text(name, at)));
    });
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
