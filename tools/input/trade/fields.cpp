#include "tools/input/trade/fields.hpp"

#include <array>
#include <map>
#include <string>

#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

using enum TradeField;
using enum FieldShape;

constexpr std::array<FieldInfo, trade_field_count> field_table{{
    {id, "id", word, "trade_id", "Text that is echoed in the result"},
    {payoff, "payoff", word, "payoff_type", "basket (default), geometric, max or min"},
    {type, "type", word, "option_type call_put put_call", "call or put"},
    {strike, "strike", number, "strike_price exercise_price", "May be zero or negative"},
    {spots, "spots", numbers, "spot spot_price spot_prices", "One price per asset, such as 100,96"},
    {names, "names", words, "name ticker tickers", "One label per asset"},
    {weights, "weights", numbers, "weight", "One for all, or one per asset (default 1/d; 1 for max and min)"},
    {vols, "vols", numbers, "vol volatility volatilities sigma", "One for all, or one per asset: 0.2 or 20%"},
    {dividends, "dividends", numbers, "dividend div divs div_yield dividend_yield dividend_yields",
     "Continuous yields: one for all, or one per asset (default 0)"},
    {rate, "rate", number, "rates interest_rate risk_free_rate", "Continuously compounded"},
    {correlation, "correlation", number, "corr correl correlations correlation_matrix",
     "One for all pairs, a matrix such as '1,0.5;0.5,1', or a CSV file"},
    {maturity, "maturity", number, "expiry expiration expiry_date expiration_date maturity_date",
     "Years, or a date such as 2027-06-18"},
    {valuation_date, "valuation_date", word, "pricing_date evaluation_date as_of as_of_date",
     "Today, when any time is a date"},
    {exercise, "exercise", word, "exercise_style exercise_type style",
     "european (default), american or bermudan"},
    {exercise_times, "exercise_times", numbers, "exercise_dates", "Bermudan: years or dates"},
    {exercise_start, "exercise_start", number, "", "American: the first time at which exercise is allowed"},
    {fx_vols, "fx_vols", numbers, "fx_vol fx_volatility", "Quanto: the vol of each asset's exchange rate"},
    {fx_correlations, "fx_correlations", numbers, "fx_correlation fx_corr",
     "Quanto: each asset's correlation with its exchange rate"},
    {foreign_rates, "foreign_rates", numbers, "foreign_rate", "Quanto: the rate of each asset's currency"},
}};

const std::map<std::string, TradeField>& field_spellings() {
  static const auto spellings = [] {
    std::map<std::string, TradeField> all;
    for (const FieldInfo& entry : field_table) {
      all.emplace(keyword(entry.name), entry.field);
      for (const std::string_view synonym : split(entry.synonyms, ' '))
        all.emplace(keyword(synonym), entry.field);
    }
    return all;
  }();
  return spellings;
}

struct BareKey {
  std::string word;
  bool in_percent = false;
};

/// "Vol (%)" is vol, "Maturity (years)" is maturity, and "Call/Put" is callput.
BareKey without_unit(std::string_view key) {
  std::string bare = keyword(key);
  std::erase_if(bare, [](char c) { return contains("()[]/.:", c); });
  const bool in_percent = bare.ends_with('%');
  for (const std::string_view unit : {"in%", "%", "inyears", "years"}) {
    if (bare.ends_with(unit)) return {bare.substr(0, bare.size() - unit.size()), in_percent};
  }
  return {bare, false};
}

}  // namespace

std::span<const FieldInfo> trade_fields() { return field_table; }

const FieldInfo& info(TradeField field) { return field_table[static_cast<std::size_t>(field)]; }

std::optional<FieldKey> find_field(std::string_view key) {
  const BareKey bare = without_unit(key);
  const auto found = field_spellings().find(bare.word);
  if (found == field_spellings().end()) return std::nullopt;
  return FieldKey{found->second, bare.in_percent};
}

NearField nearest_field(std::string_view key) {
  const std::string bare = without_unit(key).word;
  NearField nearest{id};
  std::size_t least = std::string::npos;
  for (const auto& [spelling, field] : field_spellings()) {
    const std::size_t distance = edit_distance(bare, spelling);
    // Short words are near one another by chance: date and rate, bid and id, trader and trade_id.
    const bool is_synonym = spelling != keyword(info(field).name);
    const std::size_t allowed = spelling.size() >= (is_synonym ? 10 : 7) ? 2 : spelling.size() >= 4 ? 1 : 0;
    const bool slip = distance <= allowed && (spelling.size() > 5 || bare.starts_with(spelling.front()));
    if (slip == nearest.is_misspelling ? distance < least : slip) {
      nearest = {field, slip};
      least = distance;
    }
  }
  return nearest;
}

}  // namespace wicker::tools
