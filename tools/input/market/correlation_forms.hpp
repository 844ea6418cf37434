// What a file that was given as a correlation matrix may hold instead.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "tools/input/market/correlation_table.hpp"
#include "tools/input/syntax/table_reader.hpp"

namespace wicker::tools {

/// The table of a file with one pair a row: two names and a number, perhaps under a heading. Throws
/// InputError for a pair with two values.
[[nodiscard]] std::optional<CorrelationTable> table_of_pairs(std::span<const Row> file,
                                                             const std::string& name);

/// Where a diagonal of 100 runs through the file, makes percentages of the numbers around it, and says so.
[[nodiscard]] bool mark_percent_points(std::span<Row> file);

/// Throws InputError if the rows are dated observations.
void refuse_history(std::span<const Row> rows, const std::string& name);

/// Throws InputError if the diagonal, which the labels define, holds numbers and none of them is 1.
void refuse_wrong_diagonal(const CorrelationTable& table);

}  // namespace wicker::tools
