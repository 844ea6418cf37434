#include "tools/input/market/correlation_file.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <span>

#include "tools/input/market/correlation_forms.hpp"
#include "tools/input/syntax/table_reader.hpp"
#include "tools/input/text/number.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

constexpr std::size_t max_matrix_cells = 4'000'000;

CorrelationTable::Entry read_entry(std::string_view cell, const Row& row, std::size_t column) {
  if (is_missing(cell) && !cell.starts_with('#')) return {};  // #N/A is a look-up that failed.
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

/// A spreadsheet's error, such as #DIV/0!, is a broken number and no word.
bool is_word(std::string_view cell) {
  return !is_missing(cell) && !is_number(cell) && !cell.starts_with('#');
}

/// True for 0, 1, 2, for 1, 2, 3, and for no labels at all.
bool only_count(const std::vector<std::string>& labels) {
  const std::size_t origin = !labels.empty() && labels[0] == "0" ? 0 : 1;
  for (std::size_t k = 0; k < labels.size(); ++k) {
    if (labels[k] != std::to_string(origin + k)) return false;
  }
  return true;
}

std::size_t first_filled(const Row& row) {
  const auto filled = [](const std::string& cell) { return !cell.empty(); };
  return static_cast<std::size_t>(std::find_if(row.cells.begin(), row.cells.end(), filled) -
                                  row.cells.begin());
}

bool holds_correlation(const Row& row) {
  return std::any_of(row.cells.begin(), row.cells.end(), is_correlation);
}

/// A note, or the row of an asset that has no data: it neither starts a matrix nor ends one.
bool is_gap(const Row& row) {
  const auto counts = [](const std::string& cell) { return is_word(cell) || is_number(cell); };
  return !holds_correlation(row) && std::count_if(row.cells.begin(), row.cells.end(), counts) <= 1;
}

/// The rows of the matrix: the longest run of rows that hold correlations.
std::span<const Row> matrix_rows(std::span<const Row> file, const std::string& name) {
  std::span<const Row> longest;
  const Row* rival = nullptr;
  for (auto start = std::find_if(file.begin(), file.end(), holds_correlation); start != file.end();) {
    auto end = std::find_if(start, file.end(),
                            [](const Row& row) { return !holds_correlation(row) && !is_gap(row); });
    while (!holds_correlation(end[-1])) --end;
    if (end - start >= std::ssize(longest)) rival = end - start == std::ssize(longest) ? &*start : nullptr;
    if (end - start > std::ssize(longest)) longest = {start, end};
    start = std::find_if(end, file.end(), holds_correlation);
  }
  refuse_history(longest.empty() ? file : longest, name);
  if (longest.empty())
    throw InputError(name, "holds no correlation matrix: no row has a number between -1 and 1");
  if (rival != nullptr) {
    throw InputError(name, fmt::format("holds two matrices, at lines {} and {}; keep one",
                                       longest[0].first_line, rival->first_line));
  }
  return longest;
}

/// Labels that are whole numbers (0, 1, 2 from pandas, or stock codes) can pass for a row of the matrix. They
/// give themselves away by counting, or by standing again down the side below a corner that is no number.
bool starts_with_numeric_heading(std::span<const Row> rows) {
  const std::vector<std::string>& heading = rows.front().cells;
  const std::size_t count = rows.size() - 1;
  if (count < 2 || heading.size() < count) return false;
  const std::size_t start = heading.size() - count;
  const std::vector<std::string> labels(heading.begin() + std::ptrdiff_t(start), heading.end());
  bool repeated = start > 0;
  for (std::size_t k = 0; k < count; ++k) {
    repeated = repeated && labels[k] == rows[k + 1].cells[first_filled(rows[k + 1])] &&
               std::all_of(labels[k].begin(), labels[k].end(), is_digit);
  }
  return (start == 0 || !is_number(heading[start - 1])) && (repeated || only_count(labels));
}

std::vector<std::string> column_of(std::span<const Row> rows, std::size_t column) {
  std::vector<std::string> cells;
  for (const Row& row : rows) cells.push_back(column < row.cells.size() ? row.cells[column] : "");
  return cells;
}

bool shares_a_label(const std::vector<std::string>& a, const std::vector<std::string>& b) {
  std::vector<std::u32string> known(a.size());
  std::transform(a.begin(), a.end(), known.begin(), folded);
  std::sort(known.begin(), known.end());
  return std::any_of(b.begin(), b.end(), [&](const std::string& label) {
    return !label.empty() && std::binary_search(known.begin(), known.end(), folded(label));
  });
}

/// Where the parts of the matrix are.
struct MatrixLayout {
  std::span<const Row> rows;
  std::vector<std::size_t> columns{};  ///< Of the numbers.
  std::vector<std::string> row_labels{};
  std::vector<std::string> column_labels{};
};

/// Sorts the columns into numbers and labels. Of several columns of words, the heading picks the labels.
void find_row_labels(MatrixLayout& layout, const Row* above) {
  std::size_t left = std::string::npos;
  std::size_t right = 0;
  for (const Row& row : layout.rows) {
    left = std::min(left, first_filled(row));
    right = std::max(right, row.cells.size());
  }
  if ((right - left) * layout.rows.size() > 2 * max_matrix_cells) right = left;
  bool settled = false;
  for (std::size_t k = left; k < right; ++k) {
    std::vector<std::string> cells = column_of(layout.rows, k);
    const auto words = std::count_if(cells.begin(), cells.end(), is_word);
    // One column too many for a square is labels, even if they are numbers.
    const bool spare = k == left && right - left > cells.size() &&
                       std::none_of(cells.begin(), cells.end(), std::mem_fn(&std::string::empty)) &&
                       (only_count(cells) || !std::all_of(cells.begin(), cells.end(), is_correlation));
    if (2 * words <= std::ssize(cells) && !spare) {
      layout.columns.push_back(k);
      continue;
    }
    const bool in_heading = above != nullptr && shares_a_label(cells, above->cells);
    if (!settled && (in_heading || only_count(layout.row_labels))) layout.row_labels = std::move(cells);
    settled = settled || in_heading;
  }
}

/// A heading spans the matrix, and a title does not.
void find_column_labels(MatrixLayout& layout, const Row& above) {
  const std::size_t count = layout.columns.size();
  if (count == 0 || above.cells.size() - first_filled(above) < count) return;
  // Without labels down the side, nothing shows which of too many words belong to the columns.
  if (layout.row_labels.empty() && above.cells.size() > layout.columns.back() + 1) return;
  // R writes no corner cell, which puts every label one column to the left of its numbers.
  const std::size_t shift =
      layout.columns.back() + 1 - std::min(layout.columns.back() + 1, above.cells.size());
  if (shift > std::min<std::size_t>(1, layout.columns.front())) return;
  for (const std::size_t k : layout.columns) layout.column_labels.push_back(above.cells[k - shift]);
}

/// The heading, or null. With several levels of labels, pandas writes the names of the levels in a row that
/// stops short of the numbers, and a level that all assets share in a row of one word.
const Row* row_above(std::span<const Row> file, std::span<const Row> matrix) {
  std::size_t left = std::string::npos;
  for (const Row& row : matrix) {
    const auto first = std::find_if(row.cells.begin(), row.cells.end(), is_correlation);
    if (first != row.cells.end()) left = std::min(left, static_cast<std::size_t>(first - row.cells.begin()));
  }
  const auto is_passed = [&](const Row& row) {
    const auto is_last = [&](const std::string& cell) { return cell == row.cells.back(); };
    const bool one_word = row.cells.size() > left + 1 &&
                          std::all_of(row.cells.begin() + std::ptrdiff_t(left), row.cells.end(), is_last);
    return is_gap(row) || (&row != file.data() && (row.cells.size() <= left || one_word));
  };
  const Row* above = matrix.data();
  while (above != file.data() && is_passed(above[-1])) --above;
  return above == file.data() ? nullptr : above - 1;
}

/// NumPy writes its heading as a comment. The mark is no label, unless it stands in a corner of its own.
void strip_comment_marks(std::vector<Row>& file) {
  std::size_t width = 0;
  for (const Row& row : file) {
    if (holds_correlation(row)) width = std::max(width, row.cells.size());
  }
  for (Row& row : file) {
    std::string& first = row.cells[0];
    if (!first.starts_with('#') || holds_correlation(row)) continue;
    if (first == "#" && row.cells.size() > std::max<std::size_t>(width, 1)) {
      row.cells.erase(row.cells.begin());
    } else if (first.starts_with("# ") ||
               (row.cells.size() == width && first.size() > 1 && is_word(row.cells.back()))) {
      first = std::string(trim(std::string_view(first).substr(1)));
    }
  }
}

MatrixLayout find_layout(std::span<const Row> file, const std::string& name) {
  MatrixLayout layout{matrix_rows(file, name)};
  if (starts_with_numeric_heading(layout.rows)) layout.rows = layout.rows.subspan(1);
  const Row* above = row_above(file, layout.rows);
  find_row_labels(layout, above);
  if (above != nullptr) find_column_labels(layout, *above);
  return layout;
}

/// Labels on one side serve for both, and so do the words on one side when the other only counts.
void complete_labels(CorrelationTable& table) {
  auto& rows = table.row_labels;
  auto& columns = table.column_labels;
  if (only_count(rows)) rows.clear();
  if (only_count(columns)) columns.clear();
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
  std::vector<Row> file = read_rows(stream, is_number, max_matrix_cells);
  if (std::optional<CorrelationTable> pairs = table_of_pairs(file, stream.name())) return *pairs;
  const bool in_percent = mark_percent_points(file);
  strip_comment_marks(file);
  const MatrixLayout layout = find_layout(file, stream.name());
  CorrelationTable table{stream.name(), layout.row_labels, layout.column_labels};
  for (const Row& row : layout.rows) {
    auto& entries = table.rows.emplace_back();
    for (const std::size_t k : layout.columns) {
      if (k < row.cells.size()) entries.push_back(read_entry(row.cells[k], row, k));
    }
  }
  complete_labels(table);
  refuse_wrong_diagonal(table);
  if (in_percent) table.assumption = stream.name() + " has 100 on its diagonal, so it is read as percentages";
  for (const Row& row : file) {
    if (!table.row_labels.empty()) break;
    std::copy_if(row.cells.begin(), row.cells.end(), std::back_inserter(table.unplaced_words), is_word);
  }
  return table;
}

}  // namespace wicker::tools
