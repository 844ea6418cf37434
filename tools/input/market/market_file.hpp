#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <wicker/market.hpp>

#include "tools/input/market/correlation_table.hpp"
#include "tools/input/market/file_cache.hpp"
#include "tools/input/text/date.hpp"
#include "tools/input/value.hpp"

namespace wicker::tools {

/// A market as it was read. What is wrong with one asset, or one pair, stops only the trades that hold it.
struct MarketFile {
  struct Listing {
    MarketAsset asset{};
    std::string fault{};
    std::vector<std::string> warnings{};
  };

  Market shared{};                                            ///< Without the assets, and without a matrix.
  std::optional<Moment> today{};                              ///< The valuation date, with any time of day.
  std::map<std::u32string, std::vector<Listing>> listings{};  ///< By folded name.
  std::optional<CorrelationTable> correlations{};             ///< Labelled.
  std::string warning{};                                      ///< About the whole file.
  std::vector<std::string> paths{};  ///< Its own, and those of the files that it names.

  /// Null if there is none. An exact match wins over one that differs in letter case.
  [[nodiscard]] const Listing* find(const std::string& name) const;

  /// The part that a trade on these names needs, which take the market's spelling. Throws InputError.
  [[nodiscard]] Market pick(std::vector<std::string>& names, std::vector<std::string>& warnings) const;
};

/// Reads JSON, or a table with one asset a row. Throws InputError.
[[nodiscard]] MarketFile read_market_file(const std::string& path, DateOrder order,
                                          const Opener& open = TextStream::open);

/// Reads the object that a JSON file would hold. Its paths are relative to the working folder.
[[nodiscard]] MarketFile read_market(const Value& value, const Opener& open);

}  // namespace wicker::tools
