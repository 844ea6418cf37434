#pragma once

#include <optional>
#include <string>
#include <vector>

#include <wicker/trade.hpp>

#include "tools/input/text/number.hpp"
#include "tools/input/trade/correlation_table.hpp"
#include "tools/input/value.hpp"

namespace wicker::tools {

/// Reads the values of one field as numbers, times, curves and matrices. Throws InputError.
struct FieldReader {
  DecimalMark mark = DecimalMark::likely_point;
  bool in_percent = false;  ///< Numbers without a percent sign are percentages too.

  [[nodiscard]] double number(const Value& value, const Field& field) const;
  [[nodiscard]] Time time(const Value& value, const Field& field) const;
  [[nodiscard]] Curve curve(const Value& value, const Field& field) const;
  [[nodiscard]] std::vector<std::vector<double>> matrix(const Value::List& rows, const Field& field) const;
  [[nodiscard]] CorrelationTable labelled_matrix(const Value::Object& object, const Field& field) const;
};

/// Text as it is, and a number as it would be typed.
[[nodiscard]] std::string read_text(const Value& value, const Field& field);

/// The entries of a list, or of a text that holds one, or else the value itself.
[[nodiscard]] Value::List entries_of(const Value& value, const Field& field);

/// Calls `read(entry, field[k])` on each entry of a list.
template <class Read>
[[nodiscard]] auto read_each(const Value::List& list, const Field& field, Read read) {
  std::vector<decltype(read(list[0], field))> entries;
  entries.reserve(list.size());
  for (std::size_t k = 0; k < list.size(); ++k) entries.push_back(read(list[k], field[k]));
  return entries;
}

}  // namespace wicker::tools
