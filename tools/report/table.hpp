#pragma once

#include <string>
#include <vector>

namespace wicker::tools::report {

enum class Align { left, right };

struct Column {
  std::string heading;
  Align align = Align::right;
};

/// How a row stands out on a page.
enum class Tone { plain, notice, alarm };

struct Row {
  std::vector<std::string> cells;  ///< One per column.
  Tone tone = Tone::plain;
};

struct Table {
  std::vector<Column> columns;
  std::vector<Row> rows{};
};

/// Aligned columns, for a terminal.
[[nodiscard]] std::string to_text(const Table& table);
[[nodiscard]] std::string to_html(const Table& table);

}  // namespace wicker::tools::report
