// The fields of a market's file, sorted into those of all trades and those of each asset.
#pragma once

#include <string>
#include <vector>

#include "tools/input/text/text_stream.hpp"
#include "tools/input/trade/trade_record.hpp"

namespace wicker::tools {

struct MarketLayout {
  struct Asset {
    std::string name;
    TradeRecord record;  ///< Its fields, as those of a trade on it alone.
  };

  Value::Object shared{};
  DecimalMark mark = DecimalMark::likely_point;  ///< Of the shared fields.
  std::vector<Asset> assets{};
  std::vector<std::string> warnings{};
};

// Each throws InputError.
[[nodiscard]] MarketLayout layout_of_json(const Value& value);
[[nodiscard]] MarketLayout layout_of_table(TextStream& stream);

}  // namespace wicker::tools
