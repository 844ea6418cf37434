#include "tools/input/trade/trade_reader.hpp"

#include <utility>

#include "tools/input/text/words.hpp"
#include "tools/input/trade/cells.hpp"
#include "tools/input/trade/trade_parser.hpp"
#include "tools/input/trade/wording.hpp"

namespace wicker::tools {
namespace {

/// Beside a plain option such a column is the desk's own. A note or a barrier would lose one of its terms.
void refuse_misspelt(const std::vector<std::string>& headings, const Trade& trade) {
  if (headings.empty() || (trade.type != OptionType::note && !trade.knock)) return;
  throw InputError(
      "",
      fmt::format("the column {} looks like the field \"{}\"; correct it, or say what it is with --column",
                  in_quotes(headings[0]), misspelt_field(headings[0])->name));
}

/// A text, and whatever could be an entry of it.
std::vector<std::string> possible_paths(const std::string& text) {
  std::vector<std::string> paths{std::string(trim(text))};
  for (const std::string_view entry : list_entries(text)) paths.emplace_back(entry);
  if (!is_bracketed(text)) return paths;
  for (const char quote : {'"', '\''}) {
    for (const std::string_view entry : split(text, quote)) paths.emplace_back(entry);
  }
  for (const std::string_view entry : name_entries(trim(text).substr(1, trim(text).size() - 2)))
    paths.emplace_back(entry);
  return paths;
}

}  // namespace

TradeReader::TradeReader(std::string folder, Value::Object overrides, Opener open)
    : overrides_(std::move(overrides)), files_(std::move(folder), std::move(open)) {}

Trade TradeReader::read(const Value& fields, std::vector<std::string>& warnings, const TableHints& hints) {
  if (fields.object() == nullptr)
    throw InputError("", R"(a trade must be an object, such as {"spots": [100], ...})");
  GivenFields given;
  given.add(overrides_, Origin::flag);
  given.add(hints.overrides, Origin::flag);
  given.add(*fields.object(), Origin::file);
  given.add(hints.doubtful, Origin::doubtful_column);
  for (const FieldInfo& field : trade_fields()) {
    if (!given[field].is_set() || form_of(field) == Form::text) continue;
    for_each_text(given[field].value(), [&](const std::string& text) { dates_.add(text); });
  }
  const DecimalMark mark = given.decimal_mark(hints.mark);
  if (Given& quantity = given[field_named("quantity")];
      is_summed_ && quantity.origin == Origin::doubtful_column) {
    quantity.origin = Origin::file;
    quantity.unpack();
  }
  Trade trade = parse_trade(given, mark, dates_, files_, market_.get(), warnings);
  refuse_misspelt(hints.misspelt, trade);
  set_spread_weights(given, trade, warnings);
  check_percent_levels(given, trade, warnings);
  surfaces_.share(trade.vols);
  return trade;
}

Trade TradeReader::read(const Value& fields) {
  std::vector<std::string> warnings;
  return read(fields, warnings);
}

std::string TradeReader::id_of(const Value& fields) const {
  for (const Value::Object* members : {&overrides_, fields.object()}) {
    if (members == nullptr) continue;
    for (const Member& member : *members) {
      const std::optional<FieldKey> key = find_field(member.key);
      const bool is_text = member.value.text() != nullptr || member.value.number() != nullptr;
      if (key && key->field->name == "id" && is_text) return read_text(member.value, Field("id"));
    }
  }
  return "";
}

std::vector<std::string> TradeReader::files_of(const TradeRecord& record) const {
  std::vector<std::string> files;
  for (const Value::Object* members : {&overrides_, record.fields.object(), &record.hints.doubtful}) {
    if (members == nullptr) continue;
    for (const Member& member : *members) {
      const std::optional<FieldKey> key = find_field(member.key);
      if (key && key->field->unit != Unit::vol && key->field->unit != Unit::correlation) continue;
      for_each_text(member.value, [&](const std::string& text) {
        for (const std::string& path : possible_paths(text)) {
          if (!path.empty() && !is_number(path))
            files.push_back(files_.resolve(path, members == &overrides_));
        }
      });
    }
  }
  return files;
}

}  // namespace wicker::tools
