#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "tools/book/outcome.hpp"
#include "tools/output/format.hpp"

namespace wicker::tools {

/// All that `wicker price` was asked for, but the trades.
struct PriceRequest {
  Settings settings;
  Format format = Format::table;
  std::string output;  ///< Empty for standard output.
  bool resume = false;
  bool must_converge = true;  ///< False on a fixed grid with no tolerance named.
};

/// What the layout of the results needs to know of a book before the first one is written.
struct BookShape {
  std::optional<std::size_t> trades{};
  std::size_t id_width = 12;
  std::size_t assets = 0;  ///< The most in any trade.
  bool is_ascii = true;    ///< Its ids are.
};

}  // namespace wicker::tools
