#include "tools/output/columns.hpp"

#include <algorithm>

#include "tools/input/text/words.hpp"
#include "tools/output/escape.hpp"

namespace wicker::tools {

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const CodePoint c = first_code_point(text);
    width += terminal_columns(c.value);
    text.remove_prefix(std::max<std::size_t>(c.bytes, 1));
  }
  return width;
}

std::string aligned_row(const std::vector<std::string>& cells, const std::vector<std::size_t>& widths,
                        std::string_view alignment) {
  std::string line;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const std::string cell = printable(cells[k]);
    const std::size_t width = k < widths.size() ? widths[k] : 0;
    const std::string padding(width - std::min(width, display_width(cell)), ' ');
    const bool left = alignment[std::min(k, alignment.size() - 1)] == 'l';
    line.append(k == 0 ? "" : "  ").append(left ? cell : padding).append(left ? padding : cell);
  }
  line.resize(line.find_last_not_of(' ') + 1);
  return line + '\n';
}

std::string aligned_table(const std::vector<std::vector<std::string>>& rows, std::string_view alignment,
                          std::string_view indent) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t k = 0; k < row.size(); ++k)
      widths[k] = std::max(widths[k], display_width(printable(row[k])));
  }
  std::string text;
  for (const auto& row : rows) text.append(indent).append(aligned_row(row, widths, alignment));
  return text;
}

}  // namespace wicker::tools
