#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/input/syntax/table_reader.hpp"
#include "tools/input/text/number.hpp"
#include "tools/input/value.hpp"

namespace wicker::tools {

/// The fields of one trade as its file gives them.
struct TradeRecord : Record {
  Value fields;
  DecimalMark mark = DecimalMark::likely_point;  ///< What the file so far suggests.
  std::string warning;
};

/// A table with one trade a row, under a heading of field names.
class CsvBook {
 public:
  /// Reads up to the heading. Throws InputError when there is none, or a column is doubled or misspelt.
  explicit CsvBook(TextStream& stream);

  [[nodiscard]] std::optional<TradeRecord> next();

  /// What was passed over: a desk's own columns, and fields above the heading. Empty if nothing.
  [[nodiscard]] const std::string& warning() const { return warning_; }

 private:
  enum class Column { ignored, text, numeric, names_if_listed };

  char find_heading(TextStream& stream);
  void classify_columns();
  void warn(const std::string& text);

  std::string name_;
  std::string warning_;
  char delimiter_;
  TableReader rows_;
  std::vector<std::string> heading_;
  std::vector<Column> columns_;
  DecimalEvidence evidence_;
};

}  // namespace wicker::tools
