#include "tools/input/syntax/table_reader.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <wicker/error.hpp>

#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

constexpr std::size_t max_cells_per_row = 100'000;
constexpr std::size_t max_lines_per_cell = 1000;

}  // namespace

bool TableReader::at_delimiter() { return look() == delimiter_ || (delimiter_ == ' ' && look() == '\t'); }

bool TableReader::at_cell_end() { return at_delimiter() || look() == '\n' || look() == TextStream::end; }

void TableReader::skip_padding() {
  while (length_ <= max_record_bytes && (look() == ' ' || (look() == '\t' && delimiter_ != '\t'))) ++length_;
}

std::string TableReader::read_quoted(Row& row) {
  std::string cell;
  std::size_t lines = 0;
  for (++length_; length_ <= max_record_bytes; ++length_) {
    const int c = look();
    if (c == TextStream::end || (c == '\n' && ++lines > max_lines_per_cell)) {
      row.fault = "a quote is opened but never closed";
      break;
    }
    if (c == '"') {
      ++length_;
      if (look() != '"') break;
    }
    cell += static_cast<char>(c);
  }
  if (delimiter_ != ' ') skip_padding();
  if (row.fault.empty() && !at_cell_end()) {
    row.fault = lines > 0 ? "a quote is opened but never closed" : "text follows the closing quote of a cell";
  }
  return cell;
}

std::string TableReader::read_cell(Row& row) {
  skip_padding();
  if (look() == '=' && stream_.peek(length_ + 1) == '"') ++length_;  // ="007" keeps text as text in Excel.
  if (look() == '"') return read_quoted(row);
  std::string cell;
  for (; length_ <= max_record_bytes && !at_cell_end(); ++length_) cell += static_cast<char>(look());
  return cell;
}

void TableReader::read_row(Row& row) {
  for (length_ = 0;; ++length_) {
    row.cells.emplace_back(trim(read_cell(row)));
    if (length_ > max_record_bytes) row.fault = "the row is larger than the limit of 16 MiB";
    if (row.cells.size() > max_cells_per_row) row.fault = "the row has more than the limit of 100000 cells";
    if (!row.fault.empty() || !at_delimiter()) return;
  }
}

std::optional<Row> TableReader::next() {
  if (std::exchange(line_given_up_, false)) {
    while (stream_.peek() != TextStream::end && stream_.get() != '\n') continue;
  }
  while (stream_.peek() != TextStream::end) {
    Row row;
    row.first_line = row.last_line = stream_.line();
    read_row(row);
    if (!row.fault.empty()) {
      row.cells.pop_back();
      line_given_up_ = true;
      return row;
    }
    for (; length_ > 0; --length_) stream_.get();
    row.last_line = stream_.line();
    stream_.get();
    if (std::any_of(row.cells.begin(), row.cells.end(),
                    [](const std::string& cell) { return !cell.empty(); })) {
      return row;
    }
  }
  return std::nullopt;
}

Delimiter choose_delimiter(const std::string& sample, std::string_view candidates,
                           const std::function<bool(std::string_view)>& is_expected) {
  Delimiter best;
  for (const char candidate : candidates) {
    TextStream stream = TextStream::from_bytes(sample);
    TableReader reader(stream, candidate);
    std::size_t score = 0;
    while (const std::optional<Row> row = reader.next()) {
      score += static_cast<std::size_t>(std::count_if(row->cells.begin(), row->cells.end(), is_expected));
    }
    if (score > best.score) best = {candidate, score};
  }
  return best;
}

std::vector<Row> read_rows(TextStream& stream, const std::function<bool(std::string_view)>& is_expected,
                           std::size_t max_cells) {
  constexpr std::size_t sample_bytes = 1 << 16;
  constexpr std::size_t max_rows = 40'000;
  std::string sample;
  while (sample.size() < sample_bytes && stream.peek(sample.size()) != TextStream::end) {
    sample += static_cast<char>(stream.peek(sample.size()));
  }
  TableReader reader(stream, choose_delimiter(sample, "\t;,| ", is_expected).character);
  std::vector<Row> rows;
  std::size_t cells = 0;
  std::size_t bytes = 0;
  while (std::optional<Row> row = reader.next()) {
    cells += row->cells.size();
    for (const std::string& cell : row->cells) bytes += cell.size();
    if (cells > max_cells || bytes > 4 * max_record_bytes || rows.size() > max_rows) {
      throw InputError(
          stream.name(),
          fmt::format("is larger than the limit for such a file: {} cells, or {} rows", max_cells, max_rows));
    }
    if (!row->fault.empty())
      throw InputError(stream.name(), fmt::format("line {}: {}", row->first_line, row->fault));
    while (row->cells.back().empty()) row->cells.pop_back();
    rows.push_back(std::move(*row));
  }
  return rows;
}

}  // namespace wicker::tools
