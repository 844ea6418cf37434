#include "tools/input/market/correlation_value.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "tools/input/text/words.hpp"
#include "tools/input/trade/cells.hpp"

namespace wicker::tools {
namespace {

/// Null, and the NaN that pandas has for it, leave the entry out.
CorrelationTable::Entry table_entry(const FieldReader& reader, const Value& value, const Field& field) {
  if (value.is_null() || (value.number() != nullptr && std::isnan(*value.number()))) return {};
  return {reader.number(value, field)};
}

CorrelationTable table_of_objects(const FieldReader& reader, const Value::Object& rows, const Field& field) {
  constexpr std::size_t max_labels = 2000;
  CorrelationTable table;
  std::map<std::string, std::size_t> columns;
  for (const Member& row : rows) {
    const Field row_field = field.member(row.key);
    if (row.value.object() == nullptr) refuse_kind(row.value, "an object of correlations by name", row_field);
    table.row_labels.push_back(row.key);
    auto& entries = table.rows.emplace_back();
    for (const Member& cell : *row.value.object()) {
      const auto [column, is_new] = columns.emplace(cell.key, columns.size());
      if (is_new) table.column_labels.push_back(cell.key);
      if (std::max(columns.size(), rows.size()) > max_labels)
        field.refuse("has more than {} labels", max_labels);
      entries.resize(std::max(entries.size(), column->second + 1));
      if (entries[column->second].value) row_field.member(cell.key).refuse("is given twice");
      entries[column->second] = table_entry(reader, cell.value, row_field.member(cell.key));
    }
  }
  return table;
}

std::vector<std::vector<double>> read_matrix(const FieldReader& reader, const Value::List& rows,
                                             const Field& field) {
  return read_each(rows, field, [&](const Value& row, const Field& row_field) {
    if (row.list() == nullptr) refuse_kind(row, "a row of the matrix", row_field);
    return read_each(*row.list(), row_field, std::bind_front(&FieldReader::number, reader));
  });
}

CorrelationTable labelled_matrix(const FieldReader& reader, const Value::Object& object, const Field& field) {
  CorrelationTable table;
  if (!object.empty() && object.front().value.object() != nullptr) {
    table = table_of_objects(reader, object, field);
  } else {
    const Members members(object, {"names", "matrix"}, field);
    const Value* names = &members.required("names");
    const Value* rows = &members.required("matrix");
    if (names->list() == nullptr) refuse_kind(*names, "a list", field.member("names"));
    if (rows->list() == nullptr) refuse_kind(*rows, "a list of rows", field.member("matrix"));
    table.row_labels = table.column_labels = read_each(*names->list(), field.member("names"), read_text);
    const std::size_t size = table.row_labels.size();
    table.rows =
        read_each(*rows->list(), field.member("matrix"), [&](const Value& row, const Field& row_field) {
          if (row.list() == nullptr) refuse_kind(row, "a row of the matrix", row_field);
          if (row.list()->size() > size)
            row_field.refuse("has {} entries, but {} names", row.list()->size(), size);
          return read_each(*row.list(), row_field, std::bind_front(table_entry, reader));
        });
    if (table.rows.size() != size)
      field.refuse("the matrix has {} rows, but {} names", table.rows.size(), size);
  }
  table.source = "the labelled matrix";
  return table;
}

/// A matrix in one cell: rows separated by semicolons, or all of its entries in one list.
Value::List typed_matrix(std::string_view text, std::size_t assets, const Field& field) {
  Value::List rows;
  if (contains(text, ';')) {
    for (const std::string_view row : split(text, ';')) {
      const std::vector<std::string_view> entries = list_entries(row);
      if (!row.empty())
        rows.push_back({to_list(entries.size() == assets ? entries : comma_entries(row), field)});
      if (rows.size() > assets) break;
    }
    return rows;
  }
  const Value::List entries = to_list(list_entries(text), field);
  if (entries.size() != assets * assets) {
    field.refuse("has {} entries, but needs one for all pairs, or the whole matrix of {} row by row",
                 entries.size(), assets * assets);
  }
  for (auto row = entries.begin(); row != entries.end(); row += std::ptrdiff_t(assets)) {
    rows.push_back({Value::List(row, row + std::ptrdiff_t(assets))});
  }
  return rows;
}

}  // namespace

CorrelationTable read_correlation_table(const FieldReader& reader, const Value& value, const Field& field) {
  if (const Value::Object* labelled = value.object()) return labelled_matrix(reader, *labelled, field);
  if (value.list() == nullptr) refuse_kind(value, "a number, a matrix or the path of a file", field);
  return {.source = "the matrix",
          .rows = read_each(*value.list(), field, [&](const Value& row, const Field& row_field) {
            if (row.list() == nullptr) refuse_kind(row, "a row of the matrix", row_field);
            return read_each(*row.list(), row_field, std::bind_front(table_entry, reader));
          })};
}

Correlation read_correlation(FieldReader reader, const Value& value, const Field& field, Trade& trade,
                             const CorrelationFileReader& read_file) {
  reader.mark = DecimalMark::either;
  const std::size_t assets = trade.spots.size();
  if (const Value::List* rows = value.list()) return read_matrix(reader, *rows, field);
  if (const Value::Object* labelled = value.object()) {
    return pick_correlation(labelled_matrix(reader, *labelled, field), assets, trade.names);
  }
  const std::string_view text = value.text() != nullptr ? trim(*value.text()) : "";
  if (text.empty() || text == "-" || is_number(text)) return reader.number(value, field);
  if (text.find_first_not_of("0123456789.,;|+-eE% \t\n") == std::string_view::npos) {
    return read_matrix(reader, typed_matrix(text, assets, field), field);
  }
  return pick_correlation(read_file(std::string(text)), assets, trade.names);
}

}  // namespace wicker::tools
