#include "tools/input/trade/cells.hpp"

#include <algorithm>
#include <optional>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tools/input/syntax/json.hpp"
#include "tools/input/text/date.hpp"
#include "tools/input/text/number.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

using Entries = std::vector<std::string_view>;

/// A separator that closes the list adds no entry.
Entries entries_between(std::string_view text, char separator) {
  Entries entries = split(text, separator);
  if (entries.size() > 1 && entries.back().empty()) entries.pop_back();
  return entries;
}

std::optional<Entries> explicit_entries(std::string_view text) {
  for (const char separator : {'|', ';'}) {
    if (contains(text, separator)) return entries_between(text, separator);
  }
  return std::nullopt;
}

/// Split at blanks, but "20 % 30 %" has two entries, and so has "100, 96".
Entries blank_entries(std::string_view text) {
  Entries entries;
  for (std::string_view piece : split(text, ' ')) {
    if (piece.ends_with(',')) piece.remove_suffix(1);
    if ((piece == "%" || piece == "€") && !entries.empty()) {
      entries.back() = {entries.back().data(), piece.data() + piece.size()};
    } else if (!piece.empty()) {
      entries.push_back(piece);
    }
  }
  return entries;
}

std::string_view without_quotes(std::string_view text) {
  const bool quoted = text.size() >= 2 && text.front() == text.back() && contains("'\"", text.front());
  return quoted ? text.substr(1, text.size() - 2) : text;
}

}  // namespace

Entries list_entries(std::string_view text) {
  if (std::optional<Entries> entries = explicit_entries(text)) return *entries;
  if (looks_like_date(text)) return {trim(text)};
  if (is_path(text)) return entries_between(text, ',');
  Entries entries = blank_entries(text);
  return entries.size() == 1 && !is_number(entries[0]) ? entries_between(text, ',') : entries;
}

Entries name_entries(std::string_view text) {
  return explicit_entries(text).value_or(entries_between(text, contains(text, ',') ? ',' : ' '));
}

Entries comma_entries(std::string_view text) {
  const bool by_commas = contains(text, ',') && !explicit_entries(text) && !looks_like_date(text);
  return by_commas ? entries_between(text, ',') : list_entries(text);
}

Value::List to_list(const Entries& entries, const Field& field) {
  if (entries.size() >= max_values_per_trade) {
    field.refuse("has more than the limit of {} values", max_values_per_trade);
  }
  Value::List list;
  list.reserve(entries.size());
  for (const std::string_view entry : entries) list.push_back({std::string(entry)});
  return list;
}

bool ends_with_separator(std::string_view text) {
  text = trim(text);
  return !text.empty() && contains("|;,", text.back());
}

bool is_path(std::string_view text) {
  text = trim(text);
  const std::size_t point = text.rfind('.');
  const std::string_view ending = point == std::string_view::npos ? "" : text.substr(point + 1);
  return text.starts_with('/') ||
         (ending.size() >= 3 && std::all_of(ending.begin(), ending.end(), is_letter));
}

bool is_bracketed(std::string_view text) {
  text = trim(text);
  return text.starts_with('{') || (text.starts_with('[') && text.ends_with(']'));
}

Value read_bracketed(std::string_view text, const Field& field) {
  text = trim(text);
  ParsedJson parsed = parse_json(text);
  if (parsed.fault.empty()) return std::move(parsed.value);
  if (text.find_first_of("[{", 1) == std::string_view::npos && text.starts_with('[')) {
    Entries entries = name_entries(text.substr(1, text.size() - 2));
    std::transform(entries.begin(), entries.end(), entries.begin(), without_quotes);
    return {to_list(entries, field)};
  }
  std::string requoted(text);
  std::replace(requoted.begin(), requoted.end(), '\'', '"');
  ParsedJson python = parse_json(requoted);
  if (!python.fault.empty()) field.refuse("{}", parsed.fault);
  return std::move(python.value);
}

Value flag_value(const FieldInfo& field, std::string_view text) {
  const bool is_list = field.count != Count::one || form_of(field) == Form::monitoring;
  if (is_list && is_numeric(field) && !is_bracketed(text)) {
    const Entries entries = comma_entries(text);
    // The reader decides whether a closing separator stands before a null entry.
    if (field.null_entries && ends_with_separator(text)) return {fmt::format("{}|", fmt::join(entries, "|"))};
    if (entries.size() > 1) return {to_list(entries, Field(field.name))};
  }
  return {std::string(text)};
}

}  // namespace wicker::tools
