#include "tools/report/table.hpp"

#include <fmt/format.h>

#include "tools/output/columns.hpp"
#include "tools/report/markup.hpp"

namespace wicker::tools::report {
namespace {

Row headings_of(const Table& table) {
  Row row;
  for (const Column& column : table.columns) row.cells.push_back(column.heading);
  return row;
}

std::string html_row(const Table& table, const Row& row, std::string_view tag) {
  std::string html = "<tr>";
  if (row.tone != Tone::plain)
    html = fmt::format("<tr class='{}'>", row.tone == Tone::alarm ? "alarm" : "notice");
  for (std::size_t k = 0; k < row.cells.size(); ++k) {
    html +=
        fmt::format("<{0}{1}>{2}</{0}>", tag, table.columns.at(k).align == Align::left ? " class='left'" : "",
                    escaped(row.cells[k]));
  }
  return html + "</tr>\n";
}

}  // namespace

std::string to_text(const Table& table) {
  std::vector<std::vector<std::string>> rows{headings_of(table).cells};
  for (const Row& row : table.rows) rows.push_back(row.cells);
  std::string alignment;
  for (const Column& column : table.columns) alignment += column.align == Align::left ? 'l' : 'r';
  return aligned_table(rows, alignment);
}

std::string to_html(const Table& table) {
  std::string html = "<div class='scroll'><table>\n<thead>" + html_row(table, headings_of(table), "th") +
                     "</thead><tbody>\n";
  for (const Row& row : table.rows) html += html_row(table, row, "td");
  return html + "</tbody></table></div>\n";
}

}  // namespace wicker::tools::report
