#pragma once

#include <string>
#include <vector>

#include "tools/input/text/date.hpp"

namespace wicker::tools {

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
  bool join_rows = false;  ///< Neighbouring rows with one id are the assets of one trade.
};

}  // namespace wicker::tools
