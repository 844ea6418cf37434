#pragma once

#include <functional>
#include <string>

#include "tools/input/market/correlation_table.hpp"
#include "tools/input/trade/field_reader.hpp"

namespace wicker::tools {

using CorrelationFileReader = std::function<const CorrelationTable&(const std::string& path)>;

/// One number, a matrix as lists or in one cell, the path of a file, or a labelled matrix: {"names": [...],
/// "matrix": [[...]]} or {"A": {"A": 1, "B": 0.3}, "B": ...}. Labels become the names of a trade without any.
[[nodiscard]] Correlation read_correlation(FieldReader reader, const Value& value, const Field& field,
                                           Trade& trade, const CorrelationFileReader& read_file);

/// A labelled matrix, or a list of rows, which has no labels.
[[nodiscard]] CorrelationTable read_correlation_table(const FieldReader& reader, const Value& value,
                                                      const Field& field);

}  // namespace wicker::tools
