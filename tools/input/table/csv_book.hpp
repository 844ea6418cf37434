#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/input/syntax/table_reader.hpp"
#include "tools/input/table/heading.hpp"
#include "tools/input/trade/trade_record.hpp"

namespace wicker::tools {

/// A table with one trade a row, or one asset a row, under a heading of field names.
class CsvBook {
 public:
  /// Reads up to the heading. Throws InputError when there is none, or a column is doubled or misspelt.
  CsvBook(TextStream& stream, const InputOptions& options);

  [[nodiscard]] std::optional<TradeRecord> next();

  /// What was passed over: a desk's own columns, and fields above the heading. Empty if nothing.
  [[nodiscard]] const std::string& warning() const { return warning_; }

 private:
  char find_heading(TextStream& stream, const InputOptions& options);
  void warn(const std::string& text);
  void warn_of_ignored_columns();
  std::optional<Row> next_row();
  std::vector<Row> next_rows();
  void check_row(const Row& row, TradeRecord& record) const;
  void add_field(const FieldColumns& given, const std::vector<Row>& rows, TradeRecord& record);

  std::string warning_;
  char delimiter_;
  TableReader rows_;
  std::vector<std::string> titles_;  ///< The cells of the heading.
  Heading heading_;
  DecimalEvidence evidence_;
  std::optional<std::size_t> joining_column_;  ///< That of the id, if rows are joined.
  std::optional<Row> ahead_;                   ///< The row that ended the last joined trade.
};

}  // namespace wicker::tools
