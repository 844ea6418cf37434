#pragma once

#include <string>
#include <vector>

#include "tools/input/syntax/record.hpp"
#include "tools/input/text/number.hpp"
#include "tools/input/value.hpp"

namespace wicker::tools {

/// What is known of a trade beyond its fields.
struct TableHints {
  DecimalMark mark = DecimalMark::likely_point;  ///< To use where the trade's own numbers show none.
  Value::Object doubtful{};                      ///< Columns that count only within the scope of their field.
  std::vector<std::string>
      misspelt{};             ///< Filled columns whose headings are near a field of notes or barriers.
  Value::Object overrides{};  ///< Like flags, but for this trade alone.
};

/// The fields of one trade as its file gives them.
struct TradeRecord : Record {
  Value fields;
  TableHints hints;
  std::vector<std::string> warnings;
};

}  // namespace wicker::tools
