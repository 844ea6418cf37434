#include "tools/input/market/market_layout.hpp"

#include <algorithm>
#include <set>

#include <fmt/ranges.h>

#include "tools/input/table/csv_book.hpp"
#include "tools/input/text/words.hpp"
#include "tools/input/trade/field_reader.hpp"

namespace wicker::tools {
namespace {

enum class MarketRole { name, of_asset, shared, none };

MarketRole role_of(std::string_view key) {
  const std::optional<FieldKey> found = find_field(key);
  if (!found) return MarketRole::none;
  const FieldInfo& field = *found->field;
  if (field.name == "names") return MarketRole::name;
  if (field.name == "valuation_date" || field.name == "rate" || field.name == "correlation")
    return MarketRole::shared;
  const bool is_term = field.name == "weights" || field.name == "initial_spots";
  return !is_term && field.is_of_assets() ? MarketRole::of_asset : MarketRole::none;
}

bool is_left_empty(const Value& value) {
  return value.is_null() || (value.text() != nullptr && trim(*value.text()).empty());
}

/// A list of one entry, so that a cell such as "1 250" is never taken for two.
void add_asset_field(const Member& member, Value::Object& fields) {
  if (!is_left_empty(member.value)) fields.push_back({member.key, {Value::List{member.value}}});
}

MarketLayout::Asset asset_of_json(std::string name, const Value& value, const Field& field) {
  if (value.object() == nullptr) refuse_kind(value, R"(an object, such as {"spot": 100, "vol": 0.2})", field);
  Value::Object fields;
  TradeRecord record;
  for (const Member& member : *value.object()) {
    const MarketRole role = role_of(member.key);
    if (role == MarketRole::of_asset) {
      if (member.value.number() == nullptr || !is_null_entry(member.value)) add_asset_field(member, fields);
    } else if (role != MarketRole::name) {
      record.fault = fmt::format(
          "unknown key {}; an asset has spot, vol, dividend, cash_dividends, proportional_dividends, "
          "fx_vol, fx_correlation and foreign_rate",
          in_quotes(member.key));
    } else if (name.empty()) {
      name = read_text(member.value, field.member("name"));
    }
  }
  if (trim(name).empty()) field.refuse("has no name");
  record.fields = {std::move(fields)};
  return {std::string(trim(name)), std::move(record)};
}

/// The rows that fill such a column must agree.
void add_shared_cell(const Member& cell, Value::Object& shared) {
  if (is_left_empty(cell.value)) return;
  const auto earlier = std::find_if(shared.begin(), shared.end(),
                                    [&](const Member& member) { return member.key == cell.key; });
  const Field field(cell.key);
  if (earlier == shared.end()) {
    shared.push_back(cell);
  } else if (read_text(earlier->value, field) != read_text(cell.value, field)) {
    field.refuse("holds for the whole market, but the rows differ, with {} and {}",
                 in_quotes(read_text(earlier->value, field)), in_quotes(read_text(cell.value, field)));
  }
}

/// What a table's reader says, up to the remedy that it offers, which is for books.
std::string without_remedy(const std::string& text) {
  const std::size_t flag = text.rfind("--column");
  return flag == std::string::npos ? text : text.substr(0, text.rfind("; ", flag));
}

CsvBook table_of_assets(TextStream& stream) try {
  return {stream, {.names_are_assets = true}};
} catch (const InputError& error) {
  const std::string& cause = error.cause();
  if (cause.starts_with("is neither JSON"))
    Field("").refuse("is neither JSON nor a table with a heading such as name,spot,vol,dividend");
  if (without_remedy(cause) == cause) throw;
  Field("").refuse("{}; rename it or drop it", without_remedy(cause));
}

}  // namespace

MarketLayout layout_of_json(const Value& value) {
  if (value.object() == nullptr)
    refuse_kind(value, R"(an object, such as {"rate": 0.03, "assets": {...}})", Field(""));
  const Field field("assets");
  MarketLayout layout;
  for (const Member& member : *value.object()) {
    if (role_of(member.key) == MarketRole::shared) {
      if (!is_left_empty(member.value)) layout.shared.push_back(member);
    } else if (keyword(member.key) != "assets") {
      Field("").refuse("unknown key {}; a market has valuation_date, rate, correlation and assets",
                       in_quotes(member.key));
    } else if (const Value::Object* by_name = member.value.object()) {
      for (const Member& asset : *by_name)
        layout.assets.push_back(asset_of_json(asset.key, asset.value, field.member(asset.key)));
    } else if (const Value::List* list = member.value.list()) {
      for (std::size_t k = 0; k < list->size(); ++k)
        layout.assets.push_back(asset_of_json("", (*list)[k], field[k]));
    } else {
      refuse_kind(member.value, "an object of assets by name", field);
    }
  }
  return layout;
}

MarketLayout layout_of_table(TextStream& stream) {
  CsvBook table = table_of_assets(stream);
  MarketLayout layout;
  std::set<std::string> unused;
  while (std::optional<TradeRecord> record = table.next()) {
    Value::Object cells = std::get<Value::Object>(record->fields.data);
    for (Member& cell : std::exchange(record->hints.doubtful, {})) unused.insert(in_quotes(cell.key));
    std::optional<std::string> name;
    Value::Object fields;
    for (const Member& cell : cells) {
      const MarketRole role = role_of(cell.key);
      if (role == MarketRole::name) name = trim(read_text(cell.value, Field("name")));
      if (role == MarketRole::of_asset) add_asset_field(cell, fields);
      if (role == MarketRole::shared && record->fault.empty()) add_shared_cell(cell, layout.shared);
      if (role == MarketRole::none) unused.insert(in_quotes(cell.key));
    }
    if (!name)
      Field("").refuse(
          "has no column headed name; a table has one asset a row, under name,spot,vol,dividend");
    if (name->empty()) {
      layout.warnings.push_back(fmt::format("line {} has no name, and is ignored", record->first_line));
      continue;
    }
    layout.mark = record->hints.mark;
    record->fields = {std::move(fields)};
    layout.assets.push_back({*name, std::move(*record)});
  }
  if (layout.assets.empty()) Field("").refuse("holds no assets");

  if (!table.warning().empty()) layout.warnings.push_back(without_remedy(table.warning()));
  if (!unused.empty())
    layout.warnings.push_back(
        fmt::format("ignoring columns that are no part of a market: {}", fmt::join(unused, ", ")));
  return layout;
}

}  // namespace wicker::tools
