#include "tools/input/trade/trade_parser.hpp"

#include <algorithm>
#include <type_traits>

#include "pricing/trade/limits.hpp"
#include "tools/input/fields/choices.hpp"
#include "tools/input/market/correlation_value.hpp"
#include "tools/input/market/surface_value.hpp"
#include "tools/input/text/words.hpp"
#include "tools/input/trade/cells.hpp"
#include "tools/input/trade/market_fields.hpp"

namespace wicker::tools {
namespace {

template <class Choice>
std::optional<Choice> find_choice(std::string_view text) {
  const std::string word = keyword(text);
  for (const auto& spelling : spellings_of(Choice{})) {
    if (spelling.word == word) return spelling.choice;
  }
  return std::nullopt;
}

bool is_in_scope(Scope scope, const Trade& trade) {
  switch (scope) {
    case Scope::several_assets:
      return trade.spots.size() > 1;
    case Scope::barrier:
      return trade.lower_barrier || trade.upper_barrier;
    case Scope::note:
      return trade.type == OptionType::note;
    case Scope::any:
    case Scope::totals:
      break;
  }
  return true;
}

/// Reads one field into a trade that holds the fields before it. There is a `read` for each type of member.
class FieldParser {
 public:
  FieldParser(const GivenFields& all, const FieldReader& reader, Trade& trade, MarketFiles& files,
              std::vector<std::string>& warnings)
      : all_(all),
        info_(*reader.key.field),
        reader_(reader),
        trade_(trade),
        files_(files),
        warnings_(warnings) {}

  void parse() {
    std::visit([&](auto member) { read(all_[info_].value(), Field(info_.name), trade_.*member); },
               info_.member);
  }

 private:
  static void read(const Value& value, const Field& field, std::string& target) {
    target = read_text(value, field);
  }
  void read(const Value& value, const Field& field, double& target) const {
    target = reader_.number(value, field);
  }
  void read(const Value& value, const Field& field, Dividends& target) const {
    target = reader_.dividends(value, field);
  }
  void read(const Value& /*value*/, const Field& /*field*/, Date& target) const {
    target = reader_.clock->today().value_or(Date());
  }

  static void read(const Value& value, const Field& field, bool& target) {
    const std::optional<bool> truth = truth_of(value);
    if (!truth) field.refuse("must be true or false, but is {}", in_quotes(read_text(value, field)));
    target = *truth;
  }

  template <class Choice, std::enable_if_t<std::is_enum_v<Choice>, int> = 0>
  static void read(const Value& value, const Field& field, Choice& target) {
    const std::string text = read_text(value, field);
    const std::optional<Choice> choice = find_choice<Choice>(text);
    if (!choice) field.refuse("must be {}, but is {}", one_of(usual_words<Choice>()), in_quotes(text));
    target = *choice;
  }

  void read(const Value& value, const Field& field, Time& target) const {
    target = &target == &trade_.maturity ? reader_.clock->maturity(value, field, reader_.key.time_unit)
                                         : reader_.time(value, field);
  }

  void read(const Value& value, const Field& field, Monitoring& target) const {
    const std::string_view text = value.text() != nullptr ? trim(*value.text()) : "";
    if (const std::optional<Monitoring::Rule> rule = find_choice<Monitoring::Rule>(text)) {
      target = *rule;
    } else if (value.text() != nullptr && std::none_of(text.begin(), text.end(), is_digit)) {
      field.refuse("must be a list of times, {}, but is {}", one_of(words_of(info_)), in_quotes(text));
    } else {
      target = reader_.times(value, field);
    }
  }

  void read(const Value& value, const Field& field, Curve& target) {
    if (info_.unit != Unit::vol) {
      target = reader_.curve(value, field);
    } else if (value.text() != nullptr && is_path(*value.text())) {
      const SurfaceFile& file = files_.surface(path_of(trim(*value.text())), field.text());
      assume(field, file.assumption);
      target = read_vols({{&info_}, DecimalMark::point, reader_.clock}, file.quotes, field);
    } else {
      target = read_vols(reader_, value, field);
    }
  }

  void read(const Value& value, const Field& field, Correlation& target) {
    if (trade_.spots.empty()) return;
    target = read_correlation(reader_, value, field, trade_,
                              [&](const std::string& path) -> const CorrelationTable& {
                                const CorrelationTable& table = files_.correlations(path_of(path));
                                assume(field, table.assumption);
                                return table;
                              });
  }

  template <class Entry>
  void read(const Value& value, const Field& field, std::optional<Entry>& target) {
    // A term that a trade lacks is often marked "no", as in a column headed "digital". A barrier cannot lack
    // its monitoring.
    const bool may_lack = info_.scope != Scope::barrier || !is_in_scope(Scope::barrier, trade_);
    if (may_lack && truth_of(value) == false && value.number() == nullptr &&
        (value.text() == nullptr || !is_number(*value.text())))
      return;
    read(value, field, target.emplace());
  }

  void read(const Value& value, const Field& field, std::vector<std::string>& target) const {
    target = read_names(value, trade_.spots.size() > 1, field);
  }

  template <class Entry, std::enable_if_t<!std::is_same_v<Entry, std::string>, int> = 0>
  void read(const Value& value, const Field& field, std::vector<Entry>& target) {
    const Value::List entries = list_of(value, field);
    const bool one_for_all = value.list() == nullptr && entries.size() == 1;
    target.resize(entries.size());
    for (std::size_t k = 0; k < entries.size(); ++k) {
      if (!info_.null_entries || !is_null_entry(entries[k]))
        read(entries[k], one_for_all ? field : field[k], target[k]);
    }
  }

  /// The length of a list with an entry for each asset or date; 0 for any other.
  [[nodiscard]] std::size_t full_length() const {
    return info_.count == Count::per_asset  ? trade_.spots.size()
           : info_.count == Count::per_date ? trade_.observation_times.size()
                                            : 0;
  }

  /// The entries of a list of the right length, or the one value for all.
  [[nodiscard]] Value::List list_of(const Value& value, const Field& field) const {
    Value::List entries = is_spaced_number(value) ? Value::List{value} : entries_of(value, field);
    for (Value& entry : entries) {  // A numbered column or a joined row may hold a curve.
      if (entry.text() != nullptr && entry.text()->starts_with('{'))
        entry = read_bracketed(*entry.text(), field);
    }
    const std::size_t length = full_length();
    if (info_.null_entries && value.text() != nullptr && ends_with_separator(*value.text()) &&
        entries.size() + 1 == length) {
      entries.emplace_back();
    }
    if (value.list() == nullptr && entries.size() == 1) {
      refuse_hidden_list(entries[0], field);
    } else if (length > 0 && entries.size() != length && (!entries.empty() || is_original(info_))) {
      field.refuse("has {} {}, but {} has {}", entries.size(), entries.size() == 1 ? "entry" : "entries",
                   info_.count == Count::per_asset ? "spots" : "observation_times", length);
    }
    return entries;
  }

  /// "1 250" is two entries, unless the strike shows that this trade groups its thousands with spaces.
  [[nodiscard]] bool is_spaced_number(const Value& value) const {
    const auto is_spaced = [](const std::string* text) {
      return text != nullptr && list_entries(*text).size() > 1 && is_number(*text);
    };
    const Given& strike = all_["strike"];
    return strike.is_set() && is_spaced(strike.value().text()) && is_spaced(value.text());
  }

  /// "100,100" is one number, but was perhaps meant as two.
  void refuse_hidden_list(const Value& entry, const Field& field) const {
    const std::string* text = entry.text();
    const bool commas_may_separate =
        reader_.mark == DecimalMark::point || reader_.mark == DecimalMark::likely_point;
    if (text == nullptr || !commas_may_separate || !contains(*text, ',') || !is_number(*text)) return;
    const bool fits = info_.count == Count::each_asset
                          ? all_["correlation"].is_set()
                          : full_length() == 0 || split(*text, ',').size() == full_length();
    if (fits)
      field.refuse("{} is ambiguous: it could be one number or a list; separate a list with |",
                   in_quotes(*text));
  }

  [[nodiscard]] std::string path_of(std::string_view text) const {
    return files_.resolve(std::string(text), all_[info_].origin == Origin::flag);
  }

  void assume(const Field& field, const std::string& assumption) {
    if (!assumption.empty()) warnings_.push_back(field.text() + ": " + assumption);
  }

  const GivenFields& all_;
  const FieldInfo& info_;
  FieldReader reader_;
  Trade& trade_;
  MarketFiles& files_;
  std::vector<std::string>& warnings_;
};

}  // namespace

Trade parse_trade(GivenFields& given, DecimalMark mark, const DateEvidence& dates, MarketFiles& files,
                  const MarketFile* market, std::vector<std::string>& warnings) {
  TimeReader clock(dates, warnings);
  if (const Given& today = given["valuation_date"]; today.is_set()) {
    clock.set_today(today.value(), Field("valuation_date"));
  } else if (market != nullptr && market->today) {
    clock.set_today(*market->today);
  }
  Trade trade;
  for (const FieldInfo& field : trade_fields()) {
    if (trade.spots.size() > pricing::max_assets)
      break;  // Nothing else is worth reading, or reporting first.
    if (market != nullptr && field.name == "names" && trade.spots.empty()) {
      take_assets(given[field], *market, trade);
      continue;
    }
    Given& entry = given[field];
    if (!entry.is_set() && entry.twin == nullptr) continue;
    const bool doubtful = entry.origin == Origin::doubtful_column;
    if (doubtful && !is_in_scope(field.scope, trade)) {
      warnings.push_back(fmt::format("ignoring the column {}, which does not apply to this trade",
                                     in_quotes(entry.member->key)));
      entry = {};
      continue;
    }
    try {
      if (doubtful) entry.unpack();
      const FieldReader reader{entry.key, entry.origin == Origin::flag ? DecimalMark::likely_point : mark,
                               &clock};
      FieldParser(given, reader, trade, files, warnings).parse();
    } catch (const InputError& error) {
      if (!doubtful || field.scope != Scope::totals) throw;
      warnings.push_back(fmt::format("{}, so it is ignored", error.what()));
    }
  }
  return market != nullptr ? completed_from(*market, std::move(trade), warnings) : trade;
}

}  // namespace wicker::tools
