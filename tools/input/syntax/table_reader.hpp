#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/input/syntax/record.hpp"
#include "tools/input/text/text_stream.hpp"

namespace wicker::tools {

struct Row : Record {
  std::vector<std::string> cells;  ///< Unquoted and trimmed.
};

/// The one table reader: delimited text as in RFC 4180, a row at a time. A space as the delimiter stands for
/// any run of blanks. Empty rows are skipped, and a row with a broken quote costs only its first line.
class TableReader {
 public:
  TableReader(TextStream& stream, char delimiter) : stream_(stream), delimiter_(delimiter) {}

  [[nodiscard]] std::optional<Row> next();

 private:
  // A row is read by looking ahead, so that a faulty one can be given up at the end of its first line.
  [[nodiscard]] int look() { return stream_.peek(length_); }
  [[nodiscard]] bool at_delimiter();
  [[nodiscard]] bool at_cell_end();
  void skip_padding();
  std::string read_quoted(Row& row);
  std::string read_cell(Row& row);
  void read_row(Row& row);

  TextStream& stream_;
  char delimiter_;
  std::size_t length_ = 0;  ///< Of the row so far.
  bool line_given_up_ = false;
};

struct Delimiter {
  char character = ',';
  std::size_t score = 0;
};

/// The delimiter under which most cells of `sample` are what the caller expects, and how many are.
[[nodiscard]] Delimiter choose_delimiter(const std::string& sample, std::string_view candidates,
                                         const std::function<bool(std::string_view)>& is_expected);

/// A whole table, with whichever delimiter fits best, and without the empty cells that end a row. Throws
/// InputError for a broken row, and beyond `max_cells`.
[[nodiscard]] std::vector<Row> read_rows(TextStream& stream,
                                         const std::function<bool(std::string_view)>& is_expected,
                                         std::size_t max_cells);

}  // namespace wicker::tools
