#include "tools/input/market/correlation_forms.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "tools/input/text/date.hpp"
#include "tools/input/text/number.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

constexpr std::size_t max_paired_names = 2000;

/// NaN for a cell that is no number.
double value_in(std::string_view cell) {
  try {
    return is_number(cell) ? read_number(cell, DecimalMark::either, Field("")) : unset;
  } catch (const InputError&) {
    return unset;  // It is reported if a trade needs the cell.
  }
}

bool holds(const Row& row, double number) {
  return std::any_of(row.cells.begin(), row.cells.end(),
                     [&](const std::string& cell) { return value_in(cell) == number; });
}

/// How many of the rows have 100 in `column`, and one column further in each.
std::size_t diagonal_length(std::span<const Row> rows, std::size_t column) {
  std::size_t length = 0;
  while (length < rows.size() && column + length < rows[length].cells.size() &&
         value_in(rows[length].cells[column + length]) == 100)
    ++length;
  return length;
}

}  // namespace

std::optional<CorrelationTable> table_of_pairs(std::span<const Row> file, const std::string& name) {
  const auto is_name = [](const std::string& cell) { return !is_missing(cell) && !is_number(cell); };
  const auto is_pair = [&](const Row& row) {
    // A first column may number the rows.
    const std::size_t size = row.cells.size();
    const bool fits = size == 3 || (size == 4 && is_number(row.cells[0]));
    return fits && is_name(row.cells[size - 3]) && is_name(row.cells[size - 2]) &&
           is_number(row.cells.back());
  };
  const auto has_number = [](const Row& row) {
    return std::any_of(row.cells.begin(), row.cells.end(), is_number);
  };
  // pandas heads the numbers with a 0, and leaves the corner empty.
  if (!file.empty() && file[0].cells[0].empty()) file = file.subspan(1);
  if (std::none_of(file.begin(), file.end(), is_pair) ||
      !std::all_of(file.begin(), file.end(),
                   [&](const Row& row) { return is_pair(row) || !has_number(row); })) {
    return std::nullopt;
  }
  CorrelationTable table{name};
  std::map<std::string, std::size_t> seats;
  const auto seat_of_name = [&](const std::string& label) {
    const auto [seat, is_new] = seats.emplace(label, seats.size());
    if (seats.size() > max_paired_names)
      throw InputError(name, fmt::format("has more than {} names", max_paired_names));
    if (is_new) table.row_labels.push_back(label);
    table.rows.resize(seats.size());
    return seat->second;
  };
  for (const Row& row : file) {
    if (!is_pair(row)) continue;
    const std::span<const std::string> cells = std::span(row.cells).last(3);
    const std::size_t i = seat_of_name(cells[0]);
    const std::size_t j = seat_of_name(cells[1]);
    table.rows[i].resize(std::max(table.rows[i].size(), j + 1));
    const double value = value_in(cells[2]);
    if (table.rows[i][j].value.value_or(value) != value) {
      throw InputError(name, fmt::format("line {}: {} with {} has two values", row.first_line,
                                         in_quotes(cells[0]), in_quotes(cells[1])));
    }
    table.rows[i][j].value = value;
  }
  table.column_labels = table.row_labels;
  return table;
}

bool mark_percent_points(std::span<Row> file) {
  const auto first = std::find_if(file.begin(), file.end(), [](const Row& row) { return holds(row, 100); });
  if (first == file.end()) return false;
  const auto hundred = std::find_if(first->cells.begin(), first->cells.end(),
                                    [](const std::string& cell) { return value_in(cell) == 100; });
  const auto column = static_cast<std::size_t>(hundred - first->cells.begin());
  const std::size_t size = diagonal_length({first, file.end()}, column);
  if (size < 2) return false;
  for (Row& row : std::span(first, size)) {
    for (std::size_t k = column; k < std::min(row.cells.size(), column + size); ++k) {
      if (is_number(row.cells[k]) && !contains(row.cells[k], '%')) row.cells[k] += '%';
    }
  }
  return true;
}

void refuse_history(std::span<const Row> rows, const std::string& name) {
  const auto is_dated = [](const Row& row) { return looks_like_date(row.cells[0]); };
  const auto dated = std::count_if(rows.begin(), rows.end(), is_dated);
  // Futures are labelled by date too, but then nearly every row has its 1.
  const auto with_one =
      std::count_if(rows.begin(), rows.end(), [&](const Row& row) { return is_dated(row) && holds(row, 1); });
  if (dated < 2 || 2 * with_one > dated) return;
  throw InputError(name, fmt::format("seems to hold a history of prices or returns, with a row for each date "
                                     "from line {}; save the correlation matrix in a file of its own",
                                     std::find_if(rows.begin(), rows.end(), is_dated)->first_line));
}

void refuse_wrong_diagonal(const CorrelationTable& table) {
  std::map<std::string, std::size_t> columns;
  for (std::size_t k = 0; k < table.column_labels.size(); ++k) columns.emplace(table.column_labels[k], k);
  std::vector<double> diagonal;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const auto labelled = table.row_labels.empty() ? columns.end() : columns.find(table.row_labels[i]);
    const std::size_t k = table.row_labels.empty()    ? i
                          : labelled == columns.end() ? std::string::npos
                                                      : labelled->second;
    if (k < table.rows[i].size() && table.rows[i][k].value)
      diagonal.push_back(table.rows[i][k].value.value_or(1));
  }
  if (diagonal.empty() || std::any_of(diagonal.begin(), diagonal.end(),
                                      [](double entry) { return std::abs(entry - 1) <= diagonal_slack; }))
    return;
  const bool positive = std::all_of(diagonal.begin(), diagonal.end(), [](double entry) { return entry > 0; });
  throw InputError(table.source,
                   fmt::format("has {} on its diagonal, where correlations have 1, so {}", diagonal[0],
                               positive ? "it seems to hold covariances, or its labels are out of line"
                                        : "it holds something else, or its labels are out of line"));
}

}  // namespace wicker::tools
