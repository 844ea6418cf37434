#include "tools/input/trade/correlation_file.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "tools/input/syntax/table_reader.hpp"
#include "tools/input/text/number.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

constexpr std::size_t max_matrix_cells = 4'000'000;

/// The ways in which a cell of the unused triangle is left blank.
bool is_placeholder(std::string_view cell) {
  const std::string word = keyword(cell);
  return word.empty() || word == "." || word == "na" || word == "n/a" || word == "nan" || word == "null" ||
         word == "\u2013" || word == "\u2014";
}

CorrelationTable::Entry read_entry(std::string_view cell, const Row& row, std::size_t column) {
  if (is_placeholder(cell)) return {};
  try {
    return {read_number(cell, DecimalMark::either, Field(""))};
  } catch (const InputError& error) {
    return {std::nullopt, fmt::format("line {}, column {}: {}", row.first_line, column + 1, error.cause())};
  }
}

bool is_correlation(std::string_view cell) {
  constexpr double slack = 1e-3;
  return is_number(cell) && std::abs(read_entry(cell, {}, 0).value.value_or(2)) <= 1 + slack;
}

bool is_word(std::string_view cell) { return !is_placeholder(cell) && !is_number(cell); }

std::vector<Row> read_rows(TextStream& stream) {
  constexpr std::size_t sample_bytes = 1 << 16;
  std::string sample;
  while (sample.size() < sample_bytes && stream.peek(sample.size()) != TextStream::end) {
    sample += static_cast<char>(stream.peek(sample.size()));
  }
  TableReader reader(stream, choose_delimiter(sample, "\t;,| ", is_number).character);
  std::vector<Row> rows;
  std::size_t cells = 0;
  std::size_t bytes = 0;
  while (std::optional<Row> row = reader.next()) {
    cells += row->cells.size();
    for (const std::string& cell : row->cells) bytes += cell.size();
    if (cells > max_matrix_cells || bytes > 4 * max_record_bytes || rows.size() > max_matrix_cells / 100) {
      throw InputError(stream.name(), "is larger than the limit for a correlation file, about 2000 assets");
    }
    if (!row->fault.empty())
      throw InputError(stream.name(), fmt::format("line {}: {}", row->first_line, row->fault));
    while (row->cells.back().empty()) row->cells.pop_back();
    rows.push_back(std::move(*row));
  }
  return rows;
}

std::size_t first_filled(const Row& row) {
  const auto filled = [](const std::string& cell) { return !cell.empty(); };
  return static_cast<std::size_t>(std::find_if(row.cells.begin(), row.cells.end(), filled) -
                                  row.cells.begin());
}

/// A row of the matrix holds a correlation. Labels that are numbers (0, 1, 2 from pandas, or Tokyo's stock
/// codes) can look like one, so a heading is also known by labels that stand again down the side.
bool holds_correlation(const Row& row) {
  return std::any_of(row.cells.begin(), row.cells.end(), is_correlation);
}

bool is_numeric_heading(std::span<const Row> rows) {
  const std::vector<std::string>& heading = rows.front().cells;
  const std::size_t count = rows.size() - 1;
  if (count < 2 || heading.size() < count) return false;
  bool repeated = true;
  bool counting = true;
  const std::size_t start = heading.size() - count;
  const std::size_t origin = heading[start] == "0" ? 0 : 1;
  for (std::size_t k = 0; k < count; ++k) {
    repeated = repeated && heading[start + k] == rows[k + 1].cells[first_filled(rows[k + 1])];
    counting = counting && heading[start + k] == std::to_string(origin + k);
  }
  // A bare symmetric matrix repeats its first row down the side too, but it starts with a 1.
  const bool has_corner = start > 0 && !is_number(heading[start - 1]);
  return (repeated && has_corner) || (counting && (start == 0 || has_corner));
}

/// The rows of the matrix: the longest run of rows that hold correlations.
std::span<const Row> matrix_rows(std::span<const Row> rows) {
  std::span<const Row> longest;
  for (auto start = rows.begin(); start != rows.end();) {
    start = std::find_if(start, rows.end(), holds_correlation);
    const auto end = std::find_if_not(start, rows.end(), holds_correlation);
    if (end - start > std::ssize(longest)) longest = {start, end};
    start = end;
  }
  return longest;
}

/// Where the parts of the matrix are.
struct MatrixLayout {
  std::span<const Row> rows;
  const Row* heading = nullptr;
  std::size_t first_column = 0;  ///< Of the numbers.
  bool has_row_labels = false;
};

MatrixLayout find_layout(std::span<const Row> file, std::span<const Row> rows) {
  MatrixLayout layout{rows};
  if (is_numeric_heading(rows)) layout.rows = rows.subspan(1);
  // A title may hold a number too ("Page 1"); the heading or the matrix is wider than it or starts with 1.
  std::size_t left = std::string::npos;
  for (const Row& row : layout.rows) left = std::min(left, first_filled(row));
  const auto all_rows = [&](const auto& test) {
    return std::all_of(layout.rows.begin(), layout.rows.end(),
                       [&](const Row& row) { return test(row.cells[left]); });
  };
  std::size_t width = 0;
  for (const Row& row : layout.rows) width = std::max(width, row.cells.size() - left);
  const bool numeric_labels = layout.rows.data() != file.data() && width == layout.rows.size() + 1 &&
                              all_rows([](const std::string& cell) { return !cell.empty(); });
  const auto words = std::count_if(layout.rows.begin(), layout.rows.end(),
                                   [&](const Row& row) { return is_word(row.cells[left]); });
  layout.has_row_labels =
      2 * words > std::ssize(layout.rows) || numeric_labels ||
      (words > 0 && is_word(layout.rows.front().cells[left]) && width > layout.rows.size());
  layout.first_column = left + (layout.has_row_labels ? 1 : 0);

  if (layout.rows.data() != file.data()) {
    const Row& above = *(layout.rows.data() - 1);
    const std::size_t filled = above.cells.size() - first_filled(above);
    const std::size_t columns = left + width - layout.first_column;
    // A title is one cell, or a few; a heading spans the matrix.
    if (filled >= columns && (filled > 1 || layout.rows.size() == 1)) layout.heading = &above;
  }
  return layout;
}

std::vector<std::string> heading_labels(const MatrixLayout& layout, std::size_t columns) {
  if (layout.heading == nullptr) return {};
  const std::vector<std::string>& cells = layout.heading->cells;
  // R writes no corner cell, which puts every label one column to the left of its numbers.
  const std::size_t first = std::min(layout.first_column, cells.size() - columns);
  return {cells.begin() + std::ptrdiff_t(first), cells.end()};
}

bool shares_a_label(const std::vector<std::string>& a, const std::vector<std::string>& b) {
  std::vector<std::u32string> known(a.size());
  std::transform(a.begin(), a.end(), known.begin(), folded);
  std::sort(known.begin(), known.end());
  return std::any_of(b.begin(), b.end(), [&](const std::string& label) {
    return std::binary_search(known.begin(), known.end(), folded(label));
  });
}

/// Labels on one side serve for both, and so do the words on one side when the other only counts.
void complete_labels(CorrelationTable& table) {
  auto& rows = table.row_labels;
  auto& columns = table.column_labels;
  const auto counts = [](const std::vector<std::string>& labels) {
    const std::size_t origin = !labels.empty() && labels[0] == "0" ? 0 : 1;
    for (std::size_t k = 0; k < labels.size(); ++k) {
      if (labels[k] != std::to_string(origin + k)) return false;
    }
    return true;
  };
  if (counts(rows)) rows.clear();
  if (counts(columns)) columns.clear();
  if (!rows.empty() && !columns.empty()) {
    if (shares_a_label(rows, columns)) return;
    throw InputError(table.source,
                     fmt::format("the labels of its rows ({}, ...) are not those of its columns ({}, ...)",
                                 in_quotes(rows[0]), in_quotes(columns[0])));
  }
  if (rows.empty() && !columns.empty() && columns.size() != table.rows.size()) {
    throw InputError(table.source, fmt::format("has {} labels in its heading, but {} rows below it",
                                               columns.size(), table.rows.size()));
  }
  (rows.empty() ? rows : columns) = rows.empty() ? columns : rows;
}

}  // namespace

CorrelationTable read_correlation_file(TextStream& stream) {
  const std::vector<Row> file = read_rows(stream);
  const std::span<const Row> rows = matrix_rows(file);
  if (rows.empty()) {
    throw InputError(stream.name(), "holds no correlation matrix: no row has a number between -1 and 1");
  }
  const MatrixLayout layout = find_layout(file, rows);
  CorrelationTable table;
  table.source = stream.name();
  std::size_t columns = 0;
  for (const Row& row : layout.rows) {
    if (layout.has_row_labels) table.row_labels.push_back(row.cells[layout.first_column - 1]);
    auto& entries = table.rows.emplace_back();
    for (std::size_t k = layout.first_column; k < row.cells.size(); ++k) {
      entries.push_back(read_entry(row.cells[k], row, k));
    }
    columns = std::max(columns, entries.size());
  }
  table.column_labels = heading_labels(layout, columns);
  complete_labels(table);
  return table;
}

}  // namespace wicker::tools
