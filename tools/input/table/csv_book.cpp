#include "tools/input/table/csv_book.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

/// More rows than this with one id are no basket.
constexpr std::size_t max_joined_rows = 1000;

bool is_filled(const std::string& cell) { return !cell.empty(); }

const std::string& cell_of(const Row& row, std::size_t column) {
  static const std::string empty;
  return column < row.cells.size() ? row.cells[column] : empty;
}

/// The next line, which stays in the stream. A line break between quotes does not end a heading.
std::string peek_line(TextStream& stream) {
  constexpr std::size_t longest_heading = 1 << 16;
  std::string line;
  bool quoted = false;
  for (int c = stream.peek(); c != TextStream::end && (c != '\n' || quoted) && line.size() < longest_heading;
       c = stream.peek(line.size())) {
    quoted = quoted != (c == '"');
    line += static_cast<char>(c);
  }
  return quoted ? line.substr(0, line.find('\n')) : line;
}

/// A title may name a field or two as well, as "Q1" and "Rate,5%,Quantity,100" do.
bool is_heading_line(const std::string& line, const Delimiter& delimiter, bool one_column) {
  if (one_column) {
    const std::optional<FieldKey> key = find_field(line);
    return delimiter.score > 0 && !(key ? key->is_short : std::any_of(line.begin(), line.end(), is_digit));
  }
  const auto is_value = [](std::string_view cell) { return is_number(cell) || looks_like_date(cell); };
  return delimiter.score > 2 ||
         (delimiter.score == 2 && choose_delimiter(line, {&delimiter.character, 1}, is_value).score < 2);
}

/// The cells of numbered columns, up to the last that is filled, since baskets differ in size. Where entries
/// may be null, a cell that is left out must not make the others one value for all.
Value numbered_entries(const FieldColumns& given, const Row& row, std::size_t assets) {
  Value::List entries;
  for (const std::size_t column : given.columns) entries.push_back({cell_of(row, column)});
  const auto is_absent = [&](const Value& entry) {
    return form_of(*given.field) == Form::text ? entry.text()->empty() : is_missing(*entry.text());
  };
  if (std::all_of(entries.begin(), entries.end(), is_absent)) return {};
  const std::size_t least = !given.field->null_entries               ? 0
                            : given.field->count == Count::per_asset ? assets
                                                                     : entries.size();
  while (entries.size() > least && is_absent(entries.back())) entries.pop_back();
  return {std::move(entries)};
}

/// One entry from each row for a field of the assets. For any other field, the rows must agree.
Value joined_entries(const FieldColumns& given, const std::vector<Row>& rows, std::string& fault) {
  Value::List entries;
  std::string shared;
  const bool of_assets = given.field->is_of_assets();
  for (const Row& row : rows) {
    const std::string& cell = cell_of(row, given.columns[0]);
    entries.push_back({cell});
    if (cell.empty() || (is_missing(cell) && form_of(*given.field) != Form::text)) continue;
    if (!of_assets && !shared.empty() && cell != shared && fault.empty()) {
      fault = fmt::format("{}: the rows of the trade differ, with {} and {}", given.field->name,
                          in_quotes(shared), in_quotes(cell));
    }
    shared = cell;
  }
  return of_assets && !shared.empty() ? Value{std::move(entries)} : Value{shared};
}

}  // namespace

CsvBook::CsvBook(TextStream& stream, const InputOptions& options)
    : delimiter_(find_heading(stream, options)), rows_(stream, delimiter_) {
  std::optional<Row> titles = rows_.next();
  if (!titles || !titles->fault.empty()) {
    throw InputError(stream.name(), "the heading cannot be read: " + (titles ? titles->fault : ""));
  }
  titles_ = std::move(titles->cells);
  try {
    heading_ = read_heading(titles_, options.columns);
  } catch (const InputError& error) {
    throw InputError(stream.name(), error.cause());
  }
  if (options.join_rows || options.names_are_assets || options.market) {
    for (FieldColumns& given : heading_.fields) given.only_if_listed = false;
  }
  if (options.join_rows) {
    for (FieldColumns& given : heading_.fields) {
      if (given.numbered)
        throw InputError(stream.name(), "has numbered columns, so --join-rows cannot add assets");
      if (given.field->name == "id") joining_column_ = given.columns[0];
    }
    if (!joining_column_) throw InputError(stream.name(), "has no column of ids, by which --join-rows joins");
  }
  warn_of_ignored_columns();
}

void CsvBook::warn(const std::string& text) { warning_ += (warning_.empty() ? "" : "; ") + text; }

char CsvBook::find_heading(TextStream& stream, const InputOptions& options) {
  constexpr std::size_t max_title_lines = 100;
  const auto is_heading = [&](std::string_view cell) { return is_field_heading(cell, options.columns); };
  for (std::size_t titles = 0; titles < max_title_lines && stream.peek() != TextStream::end;) {
    if (stream.peek() == '\n') {
      stream.get();
      continue;
    }
    const std::string line = peek_line(stream);
    const Delimiter delimiter = choose_delimiter(line, ",;\t", is_heading);
    const bool one_column = line.find_first_of(",;\t") == std::string::npos;
    if (is_heading_line(line, delimiter, one_column)) return one_column ? '\t' : delimiter.character;
    if (delimiter.score > 0 && !one_column)
      warn(fmt::format("line {} is above the heading, and is ignored", stream.line()));
    if (!trim(line).empty()) ++titles;
    for (std::size_t k = 0; k <= line.size(); ++k) stream.get();
  }
  throw InputError(stream.name(),
                   "is neither JSON nor a table with a heading of field names, such as "
                   "id,type,strike,spots,vols,rate,maturity; --column HEADING=FIELD reads other headings");
}

void CsvBook::warn_of_ignored_columns() {
  std::vector<std::string> ignored;
  for (const std::size_t k : heading_.ignored) {
    if (is_filled(titles_[k])) ignored.push_back(in_quotes(titles_[k]));
  }
  for (const FieldColumns& given : heading_.fields) {
    if (given.only_if_listed) ignored.push_back(in_quotes(given.key) + " (unless it lists assets with |)");
  }
  if (ignored.empty()) return;
  warn(fmt::format("ignoring columns that are not trade fields: {}; --column HEADING=FIELD reads one",
                   fmt::join(ignored, ", ")));
}

std::optional<Row> CsvBook::next_row() {
  if (ahead_) return std::exchange(ahead_, std::nullopt);
  const auto is_comment = [&](const Row& row) {
    return !row.cells.empty() && row.cells[0].starts_with('#') && titles_.size() > 1 &&
           std::none_of(row.cells.begin() + 1, row.cells.end(), is_filled);
  };
  std::optional<Row> row = rows_.next();
  while (row && row->fault.empty() && (row->cells == titles_ || is_comment(*row))) row = rows_.next();
  return row;
}

/// The rows of one trade. Joined rows repeat the id, or leave it empty as merged cells do.
std::vector<Row> CsvBook::next_rows() {
  std::vector<Row> rows;
  while (std::optional<Row> row = next_row()) {
    if (!joining_column_) return {std::move(*row)};
    const std::string& id = cell_of(*row, *joining_column_);
    if (!rows.empty() &&
        ((is_filled(id) && id != cell_of(rows[0], *joining_column_)) || rows.size() == max_joined_rows)) {
      ahead_ = std::move(row);
      break;
    }
    rows.push_back(std::move(*row));
  }
  return rows;
}

void CsvBook::check_row(const Row& row, TradeRecord& record) const {
  const std::vector<std::string>& cells = row.cells;
  if (record.fault.empty()) record.fault = row.fault;
  // The heading may end with empty cells, as a row may.
  const auto named =
      static_cast<std::size_t>(titles_.rend() - std::find_if(titles_.rbegin(), titles_.rend(), is_filled));
  if (record.fault.empty() && cells.size() > named &&
      std::any_of(cells.begin() + std::ptrdiff_t(named), cells.end(), is_filled)) {
    record.fault =
        fmt::format("the row has {} cells, but the heading has {}; put quotes round a cell that holds {}",
                    cells.size(), named, delimiter_ == '\t' ? "a tab" : in_quotes({&delimiter_, 1}));
  }
  std::size_t first_lost = named;
  for (const FieldColumns& given : heading_.fields) {
    if (!given.numbered && given.columns[0] >= cells.size())
      first_lost = std::min(first_lost, given.columns[0]);
  }
  if (first_lost < named)
    record.warnings.push_back(
        fmt::format("the row ends before the column {}", in_quotes(titles_[first_lost])));
  for (const std::size_t k : heading_.ignored) {
    // R and pandas number the rows in a first column without a heading.
    if (k == 0 || k >= named || is_filled(titles_[k]) || !is_filled(cell_of(row, k))) continue;
    record.warnings.push_back(fmt::format("ignoring column {}, which has no heading", k + 1));
  }
  for (const std::size_t k : heading_.misspelt) {
    if (!is_missing(cell_of(row, k))) record.hints.misspelt.push_back(titles_[k]);
  }
}

void CsvBook::add_field(const FieldColumns& given, const std::vector<Row>& rows, TradeRecord& record) {
  const FieldInfo& field = *given.field;
  auto& members = std::get<Value::Object>(record.fields.data);
  const auto is_spots = [](const Member& member) {
    return member.value.list() != nullptr;
  };  // The first list.
  const auto spots = std::find_if(members.begin(), members.end(), is_spots);
  Value value = given.numbered    ? numbered_entries(given, rows[0],
                                                  spots == members.end() ? given.columns.size()
                                                                            : spots->value.list()->size())
                   : rows.size() > 1 ? joined_entries(given, rows, record.fault)
                                  : Value{cell_of(rows[0], given.columns[0])};
  if (const std::string* text = value.text()) {
    if (given.only_if_listed && !contains(*text, '|')) return;
    if (is_filled(*text) && form_of(field) != Form::text && is_missing(*text)) {
      // A default would change the price, and the value may be a look-up that failed.
      if (text->starts_with('#') || field.scope == Scope::totals ||
          (field.scope == Scope::any && !field.required)) {
        record.warnings.push_back(fmt::format("{}: {} is read as not given", field.name, in_quotes(*text)));
      }
      return;
    }
  }
  if (is_numeric(field) && !given.doubtful) {
    for_each_text(value, [&](const std::string& cell) {
      if (!contains(cell, delimiter_)) evidence_.add(cell);
    });
  }
  (given.doubtful ? record.hints.doubtful : members).push_back({given.key, std::move(value)});
}

std::optional<TradeRecord> CsvBook::next() {
  const std::vector<Row> rows = next_rows();
  if (rows.empty()) return std::nullopt;
  TradeRecord record;
  record.first_line = rows.front().first_line;
  record.last_line = rows.back().last_line;
  record.fields = {Value::Object()};
  for (const Row& row : rows) check_row(row, record);
  for (const FieldColumns& given : heading_.fields) add_field(given, rows, record);
  // Semicolons and tabs are what spreadsheets write where the comma is the decimal mark.
  record.hints.mark = evidence_.mark(delimiter_ == ',' ? DecimalMark::likely_point : DecimalMark::unknown);
  return record;
}

}  // namespace wicker::tools
