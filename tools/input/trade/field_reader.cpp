#include "tools/input/trade/field_reader.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>

#include "tools/input/text/date.hpp"
#include "tools/input/text/words.hpp"
#include "tools/input/trade/cells.hpp"

namespace wicker::tools {
namespace {

[[noreturn]] void refuse_kind(const Value& value, std::string_view wanted, const Field& field) {
  constexpr std::array<std::string_view, 6> kinds{"null", "true or false", "a number",
                                                  "text", "a list",        "an object"};
  field.refuse("must be {}, not {}", wanted, kinds[value.data.index()]);
}

/// The two members of a curve or of a labelled matrix.
std::array<const Value*, 2> two_members(const Value::Object& object,
                                        const std::array<std::string_view, 2>& keys, const Field& field) {
  std::array<const Value*, 2> found{};
  for (const Member& member : object) {
    const std::string key = keyword(member.key);
    const std::size_t k = key == keys[0] || (keys[0] == "times" && key == "dates") ? 0 : 1;
    if (k == 1 && key != keys[1]) {
      field.refuse("unknown key {}; the keys are \"{}\" and \"{}\"", in_quotes(member.key), keys[0], keys[1]);
    }
    if (found[k] != nullptr) field.member(keys[k]).refuse("is given twice");
    found[k] = &member.value;
  }
  for (std::size_t k = 0; k < keys.size(); ++k) {
    if (found[k] == nullptr) field.member(keys[k]).refuse("is required");
  }
  return found;
}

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

}  // namespace

std::string read_text(const Value& value, const Field& field) {
  if (const double* number = value.number()) return fmt::format("{}", *number);
  if (value.text() == nullptr) refuse_kind(value, "text", field);
  return *value.text();
}

Value::List entries_of(const Value& value, const Field& field) {
  if (const Value::List* list = value.list()) return *list;
  if (const std::string* text = value.text()) return to_list(list_entries(*text), field);
  return {value};
}

double FieldReader::number(const Value& value, const Field& field) const {
  if (const double* number = value.number()) return in_percent ? *number / 100 : *number;
  if (value.text() == nullptr) refuse_kind(value, "a number", field);
  const std::string_view text = trim(*value.text());
  if (text.size() >= 3 && text[0] == '0' && is_digit(text[1]) && is_digit(text[2]) &&
      (text.size() == 3 || !is_digit(text[3]))) {
    field.refuse("{} looks like the end of a number with a thousands separator; separate a list with |",
                 in_quotes(text));
  }
  return read_number(in_percent && !contains(text, '%') ? std::string(text) + '%' : text, mark, field);
}

Time FieldReader::time(const Value& value, const Field& field) const {
  constexpr double first_compact_date = 19000101;
  if (const double* years = value.number(); years != nullptr && !(*years >= first_compact_date))
    return *years;
  if (value.number() == nullptr && value.text() == nullptr) refuse_kind(value, "years or a date", field);
  const std::string text = read_text(value, field);
  if (looks_like_date(text)) return read_date(text, field);
  if (!is_number(text))
    field.refuse("{} is neither a number of years nor a date (YYYY-MM-DD)", in_quotes(text));
  return read_number(text, DecimalMark::either, field);
}

Curve FieldReader::curve(const Value& value, const Field& field) const {
  if (value.list() != nullptr)
    refuse_kind(value, R"(a number or a curve {"times": [...], "values": [...]})", field);
  if (value.object() == nullptr) return number(value, field);
  const auto [times, values] = two_members(*value.object(), {"times", "values"}, field);
  Curve result(
      read_each(entries_of(*times, field), field.member("times"), std::bind_front(&FieldReader::time, this)),
      read_each(entries_of(*values, field), field.member("values"),
                std::bind_front(&FieldReader::number, this)));
  if (result.times.empty()) field.member("times").refuse("needs at least one pillar");
  return result;
}

std::vector<std::vector<double>> FieldReader::matrix(const Value::List& rows, const Field& field) const {
  return read_each(rows, field, [&](const Value& row, const Field& row_field) {
    if (row.list() == nullptr) refuse_kind(row, "a row of the matrix", row_field);
    return read_each(*row.list(), row_field, std::bind_front(&FieldReader::number, this));
  });
}

CorrelationTable FieldReader::labelled_matrix(const Value::Object& object, const Field& field) const {
  CorrelationTable table;
  if (!object.empty() && object.front().value.object() != nullptr) {
    table = table_of_objects(*this, object, field);
  } else {
    const auto [names, rows] = two_members(object, {"names", "matrix"}, field);
    if (names->list() == nullptr) refuse_kind(*names, "a list", field.member("names"));
    if (rows->list() == nullptr) refuse_kind(*rows, "a list of rows", field.member("matrix"));
    table.row_labels = table.column_labels = read_each(*names->list(), field.member("names"), read_text);
    const std::size_t size = table.row_labels.size();
    table.rows =
        read_each(*rows->list(), field.member("matrix"), [&](const Value& row, const Field& row_field) {
          if (row.list() == nullptr) refuse_kind(row, "a row of the matrix", row_field);
          if (row.list()->size() > size)
            row_field.refuse("has {} entries, but {} names", row.list()->size(), size);
          return read_each(*row.list(), row_field, std::bind_front(table_entry, *this));
        });
    if (table.rows.size() != size)
      field.refuse("the matrix has {} rows, but {} names", table.rows.size(), size);
  }
  table.source = "the labelled matrix";
  return table;
}

}  // namespace wicker::tools
