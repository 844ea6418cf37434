// The arguments that say where a command's trades come from.
#pragma once

#include <string>

#include "tools/cli/command.hpp"
#include "tools/input/book_reader.hpp"

namespace wicker::tools {

/// A file of trades, flags, or both.
struct TradeSource {
  std::string path{};  ///< "-" for standard input; empty for none.
  Value::Object flags{};
  InputOptions input{};
};

/// The positional FILE, a flag for every field of a trade, --column, --date-order, --join-rows and --market.
void add_trade_arguments(Command& command, TradeSource& source);

/// Prints the reader's warnings. Throws InputError when the source is empty, holds a book, or its trade
/// cannot be read, and when `report`, the path of --report, is one of its files.
[[nodiscard]] BookEntry read_one_trade(const TradeSource& source, const std::string& report = "");

}  // namespace wicker::tools
