#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "tools/input/text/date.hpp"
#include "tools/input/value.hpp"

namespace wicker::tools {

struct MarketFile;

/// What the user says that one of their own headings means.
struct ColumnRule {
  std::string heading;
  std::string
      key;  ///< Any heading that would be understood, such as "spot2" or "vol (%)". Empty to ignore it.
};

/// How to read a book, where the book itself does not say.
struct InputOptions {
  std::vector<ColumnRule> columns{};
  DateOrder date_order = DateOrder::unknown;
  bool join_rows = false;         ///< Neighbouring rows with one id are the assets of one trade.
  bool names_are_assets = false;  ///< A column "name" or "ticker" counts even where it lists only one.
  std::shared_ptr<const MarketFile> market{};  ///< Gives the fields that a trade leaves out.
  bool is_summed =
      false;  ///< A quantity that cannot be read is then an error, and no column of the desk's own.
  /// From the fields of one trade, those that override them. It may throw InputError.
  std::function<Value::Object(const Value::Object&)> overrides_for{};
};

}  // namespace wicker::tools
