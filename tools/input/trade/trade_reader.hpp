#pragma once

#include <memory>
#include <string>
#include <vector>

#include <wicker/trade.hpp>

#include "tools/input/market/market_file.hpp"
#include "tools/input/market/market_files.hpp"
#include "tools/input/market/surface_pool.hpp"
#include "tools/input/text/date.hpp"
#include "tools/input/trade/trade_record.hpp"

namespace wicker::tools {

/// Gives meaning to the fields of the trades of one book: synonyms, any letter case, numbers and dates as
/// text, lists in one string, and files of correlations and vols. It checks forms only; wicker::price checks
/// values.
class TradeReader {
 public:
  /// A file is looked for relative to `folder`, or for one in `overrides`, to the working folder. The
  /// `overrides` replace the same fields of every trade.
  explicit TradeReader(std::string folder = "", Value::Object overrides = {}, Opener open = TextStream::open);

  /// It gives the fields that a trade leaves out. Null for none.
  void set_market(std::shared_ptr<const MarketFile> market) { market_ = std::move(market); }
  /// The trades will be summed, so their quantities must be read.
  void set_summed(bool is_summed) { is_summed_ = is_summed; }

  /// Throws InputError. Adds to `warnings` whatever it ignores or assumes.
  [[nodiscard]] Trade read(const Value& fields, std::vector<std::string>& warnings,
                           const TableHints& hints = {});
  /// For trades of our own, which leave nothing to assume.
  [[nodiscard]] Trade read(const Value& fields);

  /// The id of a trade, even of one that cannot be read. Empty when there is none.
  [[nodiscard]] std::string id_of(const Value& fields) const;

  /// The paths of the files that a trade or the overrides may name, even if the trade cannot be read.
  [[nodiscard]] std::vector<std::string> files_of(const TradeRecord& record) const;

  /// Every trade that is read adds to it.
  [[nodiscard]] DateEvidence& dates() { return dates_; }

 private:
  Value::Object overrides_;
  std::shared_ptr<const MarketFile> market_;
  MarketFiles files_;
  SurfacePool surfaces_;
  DateEvidence dates_;
  bool is_summed_ = false;
};

}  // namespace wicker::tools
