#include "tools/input/csv_book.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "tools/input/text/words.hpp"
#include "tools/input/trade/cells.hpp"
#include "tools/input/trade/fields.hpp"

namespace wicker::tools {
namespace {

bool is_field_name(std::string_view cell) { return find_field(cell).has_value(); }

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

/// The field that an unknown column was probably meant to be, given the fields that have columns.
std::optional<TradeField> intended_field(const std::string& column,
                                         const std::map<TradeField, std::string>& present) {
  if (const NearField near = nearest_field(column); near.is_misspelling) return near.field;
  // "Asset weights" is no slip of the finger, but leaving it out would price with the default in silence.
  using enum TradeField;
  for (const TradeField field : {payoff, weights, dividends, exercise}) {
    std::string_view stem = info(field).name;
    if (stem.ends_with('s')) stem.remove_suffix(1);
    if (!present.contains(field) && keyword(column).find(stem) != std::string::npos) return field;
  }
  return std::nullopt;
}

}  // namespace

CsvBook::CsvBook(TextStream& stream)
    : name_(stream.name()), delimiter_(find_heading(stream)), rows_(stream, delimiter_) {
  std::optional<Row> heading = rows_.next();
  if (!heading || !heading->fault.empty()) {
    throw InputError(name_, "the heading cannot be read: " + (heading ? heading->fault : ""));
  }
  heading_ = std::move(heading->cells);
  classify_columns();
}

void CsvBook::warn(const std::string& text) { warning_ += (warning_.empty() ? name_ + ": " : "; ") + text; }

char CsvBook::find_heading(TextStream& stream) {
  constexpr std::size_t max_title_lines = 100;
  for (std::size_t titles = 0; titles < max_title_lines && stream.peek() != TextStream::end;) {
    if (stream.peek() == '\n') {
      stream.get();
      continue;
    }
    const std::string line = peek_line(stream);
    const Delimiter delimiter = choose_delimiter(line, ",;\t", is_field_name);
    const bool one_column = line.find_first_of(",;\t") == std::string::npos;
    if (delimiter.score >= (one_column ? 1 : 2)) return one_column ? '\t' : delimiter.character;
    if (delimiter.score > 0) warn(fmt::format("line {} is above the heading, and is ignored", stream.line()));
    if (!trim(line).empty()) ++titles;
    for (std::size_t k = 0; k <= line.size(); ++k) stream.get();
  }
  throw InputError(name_,
                   "is neither JSON nor a table with a heading of field names, such as "
                   "id,type,strike,spots,vols,rate,maturity");
}

void CsvBook::classify_columns() {
  std::map<TradeField, std::string> present;
  for (const std::string& column : heading_) {
    const std::optional<FieldKey> key = find_field(column);
    if (!key || keyword(column) == "name" ||
        keyword(column) == "ticker") {  // Often of the trade, not its assets.
      columns_.push_back(key ? Column::names_if_listed : Column::ignored);
      continue;
    }
    const FieldInfo& field = info(key->field);
    if (const auto [other, is_new] = present.emplace(key->field, column); !is_new) {
      throw InputError(name_, fmt::format("{} is given twice, in the columns {} and {}", field.name,
                                          in_quotes(other->second), in_quotes(column)));
    }
    const bool numeric = field.shape == FieldShape::number || field.shape == FieldShape::numbers;
    columns_.push_back(numeric ? Column::numeric : Column::text);
  }
  std::vector<std::string> ignored;
  for (std::size_t k = 0; k < heading_.size(); ++k) {
    if (columns_[k] == Column::names_if_listed && present.contains(TradeField::names))
      columns_[k] = Column::ignored;
    if (columns_[k] == Column::ignored && !is_field_name(heading_[k])) {
      if (const std::optional<TradeField> meant = intended_field(heading_[k], present)) {
        throw InputError(name_,
                         fmt::format("the column {} looks like the field \"{}\"; correct it, or rename it",
                                     in_quotes(heading_[k]), info(*meant).name));
      }
    }
    if (columns_[k] == Column::ignored && !heading_[k].empty()) ignored.push_back(in_quotes(heading_[k]));
    if (columns_[k] == Column::names_if_listed)
      ignored.push_back(in_quotes(heading_[k]) + " (unless it lists assets with |)");
  }
  if (!ignored.empty())
    warn(fmt::format("ignoring columns that are not trade fields: {}", fmt::join(ignored, ", ")));
}

std::optional<TradeRecord> CsvBook::next() {
  const auto filled = [](const std::string& cell) { return !cell.empty(); };
  std::optional<Row> row;
  const auto is_comment = [&] {
    return !row->cells.empty() && row->cells[0].starts_with('#') && heading_.size() > 1 &&
           std::none_of(row->cells.begin() + 1, row->cells.end(), filled);
  };
  do {
    row = rows_.next();
  } while (row && row->fault.empty() && (row->cells == heading_ || is_comment()));
  if (!row) return std::nullopt;

  TradeRecord record;
  static_cast<Record&>(record) = *row;
  std::vector<std::string>& cells = row->cells;
  // The heading may end with empty cells, as a row may.
  const auto named =
      static_cast<std::size_t>(heading_.rend() - std::find_if(heading_.rbegin(), heading_.rend(), filled));
  if (record.fault.empty() && cells.size() > named &&
      std::any_of(cells.begin() + std::ptrdiff_t(named), cells.end(), filled)) {
    record.fault =
        fmt::format("the row has {} cells, but the heading has {}; put quotes round a cell that holds {}",
                    cells.size(), named, delimiter_ == '\t' ? "a tab" : in_quotes({&delimiter_, 1}));
  }
  Value::Object fields;
  for (std::size_t k = 0; k < named; ++k) {
    if (columns_[k] == Column::ignored) continue;
    if (k >= cells.size()) {
      record.warning = fmt::format("the row ends before the column {}", in_quotes(heading_[k]));
      break;
    }
    if (columns_[k] == Column::names_if_listed && !contains(cells[k], '|')) continue;
    if (columns_[k] == Column::numeric && !contains(cells[k], delimiter_)) evidence_.add(cells[k]);
    fields.push_back({heading_[k], {std::move(cells[k])}});
  }
  record.fields = {std::move(fields)};
  // Semicolons and tabs are what spreadsheets write where the comma is the decimal mark.
  record.mark = evidence_.mark(delimiter_ == ',' ? DecimalMark::likely_point : DecimalMark::unknown);
  return record;
}

}  // namespace wicker::tools
