#include "tools/commands/validate/figure.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "tools/input/syntax/table_reader.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools::validate {

std::string_view name_of(Verdict verdict) {
  constexpr std::array names{"agrees", "erratum", "not reproduced", "DISAGREES", "skipped"};
  return names.at(static_cast<std::size_t>(verdict));
}

Verdict Figure::verdict() const {
  if (failed) return Verdict::disagrees;
  if (!computed) return Verdict::skipped;
  // Written so that NaN disagrees. An erratum excuses only the value that it documents.
  const auto near = [&](double value) { return std::abs(*computed - value) <= tolerance * (1 + 1e-12); };
  if (!near(recomputed ? *recomputed : std::stod(printed))) return Verdict::disagrees;
  if (!recomputed) return Verdict::agrees;
  return note.starts_with(name_of(Verdict::not_reproduced)) ? Verdict::not_reproduced : Verdict::erratum;
}

int Section::count(Verdict verdict) const {
  return static_cast<int>(std::ranges::count(figures, verdict, &Figure::verdict));
}

std::vector<int> PrintedRow::integers(const std::string& column, char separator) const {
  std::vector<int> values;
  for (const std::string_view piece : split(text(column), separator))
    values.push_back(std::stoi(std::string(piece)));
  return values;
}

std::vector<PrintedRow> printed_rows(std::string_view csv, const std::string& table) {
  TextStream stream = TextStream::from_bytes(std::string(csv));
  TableReader reader(stream, ',');
  std::vector<std::string> columns;
  std::vector<PrintedRow> rows;
  while (const std::optional<Row> row = reader.next()) {
    if (columns.empty()) {
      columns = row->cells;
      continue;
    }
    std::map<std::string, std::string> cells;
    for (std::size_t k = 0; k < columns.size(); ++k) cells[columns[k]] = row->cells.at(k);
    if (table.empty() || cells.at("table") == table) rows.emplace_back(std::move(cells));
  }
  return rows;
}

std::vector<Figure> recompute(const std::vector<PrintedRow>& rows,
                              const std::function<std::string(const PrintedRow&)>& describe,
                              const std::function<Measures(const PrintedRow&)>& compute) {
  std::vector<Figure> figures;
  Measures measures;
  for (const PrintedRow& row : rows) {
    Figure figure{describe(row), row.text("measure"), row.text("printed"), std::stod(row.text("tolerance"))};
    if (figures.empty() || figures.back().setting != figure.setting) measures = compute(row);
    figure.failed = !measures.contains(figure.measure);
    if (!figure.failed) figure.computed = measures.at(figure.measure);
    if (!row.text("recomputed").empty()) figure.recomputed = std::stod(row.text("recomputed"));
    figure.note = figure.failed ? "unknown measure" : row.text("erratum");
    figures.push_back(std::move(figure));
  }
  return figures;
}

}  // namespace wicker::tools::validate
