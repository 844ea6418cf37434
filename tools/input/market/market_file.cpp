#include "tools/input/market/market_file.hpp"

#include <algorithm>

#include <fmt/ranges.h>

#include "tools/input/book_reader.hpp"
#include "tools/input/market/correlation_value.hpp"
#include "tools/input/market/market_layout.hpp"
#include "tools/input/syntax/json.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

template <class Entry, class Target>
void take_only(const std::vector<Entry>& list, Target& target) {
  if (!list.empty()) target = list[0];
}

/// "vols[0].atm: ..." is about the one asset there is.
std::string without_first_index(std::string text) {
  const std::size_t start = text.find_first_of("[: ");
  return start != std::string::npos && text.compare(start, 3, "[0]") == 0 ? text.erase(start, 3) : text;
}

/// Each asset is read as a trade on it alone, so a market takes all that a trade does.
MarketFile::Listing listing_of(MarketLayout::Asset given, const Value& today, TradeReader& reader) {
  TradeRecord& record = given.record;
  MarketFile::Listing listing{{.name = given.name}, record.fault, record.warnings};
  std::get<Value::Object>(record.fields.data).push_back({"valuation_date", today});
  try {
    const Trade trade = reader.read(record.fields, listing.warnings, record.hints);
    MarketAsset& asset = listing.asset;
    take_only(trade.spots, asset.spot);
    take_only(trade.vols, asset.vol);
    take_only(trade.dividends, asset.dividend);
    take_only(trade.cash_dividends, asset.cash_dividends);
    take_only(trade.proportional_dividends, asset.proportional_dividends);
    take_only(trade.fx_vols, asset.fx_vol);
    take_only(trade.fx_correlations, asset.fx_correlation);
    take_only(trade.foreign_rates, asset.foreign_rate);
  } catch (const InputError& error) {
    if (listing.fault.empty()) listing.fault = without_first_index(error.what());
  }
  std::erase_if(listing.warnings, [](const std::string& text) { return text.starts_with("valuation_date"); });
  for (std::string& text : listing.warnings) text = without_first_index(text);
  return listing;
}

void set_correlation(const Member& member, MarketLayout& layout, MarketFiles files, MarketFile& market) {
  const Field field("correlation");
  const FieldReader reader{find_field(member.key).value_or(FieldKey{}), DecimalMark::either, nullptr};
  const Value& value = member.value;
  if (value.number() != nullptr || (value.text() != nullptr && is_number(*value.text()))) {
    market.shared.correlation = reader.number(value, field);
    return;
  }
  CorrelationTable table = value.text() != nullptr
                               ? files.correlations(files.resolve(std::string(trim(*value.text())), false))
                               : read_correlation_table(reader, value, field);
  if (!table.assumption.empty()) layout.warnings.push_back("correlation: " + table.assumption);
  if (table.row_labels.empty()) {
    std::vector<std::string> names(layout.assets.size());
    std::transform(layout.assets.begin(), layout.assets.end(), names.begin(),
                   [](const auto& asset) { return asset.name; });
    const auto is_too_wide = [&](const auto& row) { return row.size() > names.size(); };
    if (names.empty() || table.rows.size() != names.size() ||
        std::any_of(table.rows.begin(), table.rows.end(), is_too_wide))
      field.refuse("has no labels, so it needs a row and a column for each of the {} assets", names.size());
    for (const std::string& word : table.unplaced_words) {
      if (market.find(word) != nullptr)
        field.refuse("{} mentions {}, but its labels do not line up with the matrix", table.source,
                     in_quotes(word));
    }
    table.row_labels = table.column_labels = names;
  }
  market.correlations = std::move(table);
}

MarketFile market_of(MarketLayout layout, const std::string& folder, const DateEvidence& dates,
                     const Opener& open) {
  MarketFile market;
  const Opener noting = [&](const std::string& path) {
    market.paths.push_back(path);
    return open(path);
  };
  TradeReader reader(folder, {}, noting);
  reader.dates() = dates;
  // Without spots, the reader passes over the correlation.
  const Trade shared = reader.read({layout.shared}, layout.warnings, {.mark = layout.mark});
  market.shared = {shared.valuation_date, shared.rate};
  const auto shared_member = [&](std::string_view name) {
    return std::find_if(layout.shared.begin(), layout.shared.end(), [&](const Member& member) {
      return find_field(member.key).value_or(FieldKey{}).field == &field_named(name);
    });
  };
  Value today;
  if (const auto stated = shared_member("valuation_date"); stated != layout.shared.end()) {
    std::vector<std::string> said_already;
    TimeReader clock(reader.dates(), said_already);
    today = stated->value;
    clock.set_today(today, Field("valuation_date"));
    market.today = clock.now();
  }

  for (const MarketLayout::Asset& asset : layout.assets) {
    std::vector<MarketFile::Listing>& alike = market.listings[folded(asset.name)];
    const auto twin = std::find_if(alike.begin(), alike.end(),
                                   [&](const auto& other) { return other.asset.name == asset.name; });
    if (twin == alike.end()) {
      alike.push_back(listing_of(asset, today, reader));
    } else {
      twin->fault = "is listed twice";
    }
  }
  if (const auto correlation = shared_member("correlation"); correlation != layout.shared.end())
    set_correlation(*correlation, layout, {folder, noting}, market);
  if (!layout.warnings.empty())
    market.warning = fmt::format("the market: {}", fmt::join(layout.warnings, "; "));
  return market;
}

/// A comment may come before the JSON, and a table has no brace at the start of a line.
bool holds_json(std::string_view text) {
  for (const std::string_view line : split(text, '\n')) {
    if (!line.empty() && !line.starts_with('#'))
      return line.starts_with('{') || line.starts_with("//") || line.starts_with("/*") ||
             line.starts_with("[{") || line == "[";
  }
  return false;
}

MarketLayout layout_of_text(const std::string& text) {
  TextStream stream = TextStream::from_bytes(text);
  if (!holds_json(text)) return layout_of_table(stream);
  JsonSplitter splitter(stream);
  const JsonRecord record = splitter.next().value_or(JsonRecord{});
  const ParsedJson parsed = record.fault.empty() ? parse_json(record.text) : ParsedJson{{}, record.fault};
  if (!parsed.fault.empty()) throw InputError("", parsed.fault);
  if (splitter.next()) throw InputError("", R"(must be one object, such as {"rate": 0.03, "assets": {...}})");
  return layout_of_json(parsed.value);
}

}  // namespace

MarketFile read_market_file(const std::string& path, DateOrder order, const Opener& open) {
  TextStream stream = open(path);
  std::string text;
  for (int c = stream.get(); c != TextStream::end; c = stream.get()) {
    if (text.size() == max_record_bytes)
      throw InputError(stream.name(), "is larger than the limit of 16 MiB");
    text += static_cast<char>(c);
  }
  DateEvidence dates(order);
  dates.add(text);
  try {
    MarketFile market = market_of(layout_of_text(text), folder_of(path), dates, open);
    market.paths.push_back(path);
    return market;
  } catch (const InputError& error) {
    throw InputError(stream.name(), error.what());
  }
}

MarketFile read_market(const Value& value, const Opener& open) {
  return market_of(layout_of_json(value), "", {}, open);
}

}  // namespace wicker::tools
