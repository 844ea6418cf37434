#include "tools/input/trade/trade_reader.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <utility>

#include "pricing/trade/limits.hpp"
#include "tools/input/text/date.hpp"
#include "tools/input/text/words.hpp"
#include "tools/input/trade/cells.hpp"
#include "tools/input/trade/correlation_file.hpp"
#include "tools/input/trade/field_reader.hpp"
#include "tools/input/trade/fields.hpp"

namespace wicker::tools {
namespace {

template <class Choice>
struct Spelling {
  std::string_view word;
  Choice choice;
};

constexpr auto payoff_words = std::to_array<Spelling<Payoff>>({{"basket", Payoff::basket},
                                                               {"spread", Payoff::basket},
                                                               {"arithmetic", Payoff::basket},
                                                               {"geometric", Payoff::geometric},
                                                               {"max", Payoff::max},
                                                               {"maximum", Payoff::max},
                                                               {"bestof", Payoff::max},
                                                               {"min", Payoff::min},
                                                               {"minimum", Payoff::min},
                                                               {"worstof", Payoff::min}});
constexpr auto type_words = std::to_array<Spelling<OptionType>>(
    {{"call", OptionType::call}, {"c", OptionType::call}, {"put", OptionType::put}, {"p", OptionType::put}});
constexpr auto exercise_words = std::to_array<Spelling<Exercise>>({{"european", Exercise::european},
                                                                   {"american", Exercise::american},
                                                                   {"bermudan", Exercise::bermudan},
                                                                   {"bermuda", Exercise::bermudan}});

template <class Choice, std::size_t Count>
Choice read_choice(const Value& value, const std::array<Spelling<Choice>, Count>& spellings,
                   std::string_view choices, const Field& field) {
  const std::string text = read_text(value, field);
  const std::string word = keyword(text);
  for (const auto& spelling : spellings) {
    if (spelling.word == word) return spelling.choice;
  }
  field.refuse("must be {}, but is {}", choices, in_quotes(text));
}

/// What a trade says about one field.
struct Given {
  const Member* member = nullptr;
  bool in_percent = false;
  bool from_override = false;
  Value unpacked{};  ///< The structure that a text in brackets spells.

  [[nodiscard]] const Value& value() const { return unpacked.is_null() ? member->value : unpacked; }
  [[nodiscard]] bool is_set() const {
    if (member == nullptr || value().is_null()) return false;
    return value().text() == nullptr || !trim(*value().text()).empty();
  }
};

class GivenFields {
 public:
  void add(const Value::Object& members, bool from_override) {
    for (const Member& member : members) {
      const std::optional<FieldKey> key = find_field(member.key);
      if (!key) {
        throw InputError("", fmt::format("unknown field {}; the nearest known one is \"{}\"",
                                         in_quotes(member.key), info(nearest_field(member.key).field).name));
      }
      const Field field(info(key->field).name);
      Given& given = fields_[static_cast<std::size_t>(key->field)];
      if (given.member != nullptr && given.from_override && !from_override) continue;
      if (given.member != nullptr) {
        field.refuse("is given twice, as {} and as {}", in_quotes(given.member->key), in_quotes(member.key));
      }
      given = {&member, key->in_percent, from_override};
      const std::string* text = member.value.text();
      if (text != nullptr && info(key->field).shape != FieldShape::word && is_bracketed(*text)) {
        given.unpacked = read_bracketed(*text, field);
      }
    }
  }

  [[nodiscard]] const Given& operator[](TradeField field) const {
    return fields_[static_cast<std::size_t>(field)];
  }

 private:
  std::array<Given, trade_field_count> fields_;
};

void gather_evidence(const Value& value, bool is_list, DecimalEvidence& evidence) {
  if (const std::string* text = value.text()) {
    const std::vector<std::string_view> entries = is_list ? list_entries(*text) : std::vector{trim(*text)};
    // A lone 100,96 in a list's place may be two entries, so it proves nothing.
    if (is_list && entries.size() == 1 && contains(*text, ',')) return;
    for (const std::string_view entry : entries) evidence.add(entry);
  } else if (const Value::List* list = value.list()) {
    for (const Value& entry : *list) gather_evidence(entry, false, evidence);
  }
}

/// Reads the fields of one trade.
class TradeParser {
 public:
  TradeParser(const GivenFields& given, DecimalMark presumed) : given_(given) {
    DecimalEvidence evidence;
    for (const FieldInfo& field : trade_fields()) {
      const bool numeric = field.shape == FieldShape::number || field.shape == FieldShape::numbers;
      if (numeric && given[field.field].is_set() && !given[field.field].from_override) {
        gather_evidence(given[field.field].value(), field.shape == FieldShape::numbers, evidence);
      }
    }
    mark_ = evidence.mark(presumed);
  }

  /// Calls `use(reader, value, field)` if the trade sets the field.
  template <class Use>
  void with(TradeField which, Use use) const {
    const Given& given = given_[which];
    if (!given.is_set()) return;
    use(FieldReader{given.from_override ? DecimalMark::likely_point : mark_, given.in_percent}, given.value(),
        Field(info(which).name));
  }

  template <class Target, class Read>
  void one(TradeField which, Target& target, Read read) const {
    with(which, [&](const FieldReader& reader, const Value& value, const Field& field) {
      target = std::invoke(read, reader, value, field);
    });
  }

  /// A list that must have `assets` entries, or one value for all; with no `assets`, any list.
  template <class Entry, class Read>
  void list(TradeField which, std::vector<Entry>& target, Read read, std::size_t assets = 0) const {
    with(which, [&](const FieldReader& reader, const Value& value, const Field& field) {
      const Value::List entries = is_spaced_number(value) ? Value::List{value} : entries_of(value, field);
      if (value.list() == nullptr && entries.size() == 1) {
        refuse_hidden_list(which, entries[0], assets, field);
        target = {std::invoke(read, reader, entries[0], field)};
        return;
      }
      if (assets > 0 && entries.size() != assets) {
        field.refuse("has {} {}, but spots has {}", entries.size(), entries.size() == 1 ? "entry" : "entries",
                     assets);
      }
      target = read_each(entries, field, std::bind_front(read, reader));
    });
  }

 private:
  /// "1 250" is two entries, unless the strike shows that this trade groups its thousands with spaces.
  [[nodiscard]] bool is_spaced_number(const Value& value) const {
    const auto is_spaced = [](const std::string* text) {
      return text != nullptr && list_entries(*text).size() > 1 && is_number(*text);
    };
    const Given& strike = given_[TradeField::strike];
    return strike.is_set() && is_spaced(strike.value().text()) && is_spaced(value.text());
  }

  /// "100,100" is one number, but was perhaps meant as two.
  void refuse_hidden_list(TradeField which, const Value& entry, std::size_t assets,
                          const Field& field) const {
    const std::string* text = entry.text();
    const bool commas_may_separate = mark_ == DecimalMark::point || mark_ == DecimalMark::likely_point;
    if (text == nullptr || !commas_may_separate || !contains(*text, ',') || !is_number(*text)) return;
    const bool fits = which == TradeField::spots ? given_[TradeField::correlation].is_set()
                                                 : assets == 0 || split(*text, ',').size() == assets;
    if (fits)
      field.refuse("{} is ambiguous: it could be one number or a list; separate a list with |",
                   in_quotes(*text));
  }

  const GivenFields& given_;
  DecimalMark mark_;
};

void read_contract(const TradeParser& parser, Trade& trade) {
  using enum TradeField;
  const auto choice = [](const auto& spellings, std::string_view choices) {
    return [&spellings, choices](const FieldReader&, const Value& value, const Field& field) {
      return read_choice(value, spellings, choices, field);
    };
  };
  parser.one(id, trade.id, [](const FieldReader&, const Value& value, const Field& field) {
    return read_text(value, field);
  });
  parser.one(payoff, trade.payoff, choice(payoff_words, "basket, geometric, max or min"));
  parser.one(type, trade.type, choice(type_words, "call or put"));
  parser.one(exercise, trade.exercise, choice(exercise_words, "european, american or bermudan"));
  parser.one(strike, trade.strike, &FieldReader::number);
  parser.one(maturity, trade.maturity, &FieldReader::time);
  parser.one(exercise_start, trade.exercise_start, &FieldReader::time);
  parser.list(exercise_times, trade.exercise_times, &FieldReader::time);
  parser.one(valuation_date, trade.valuation_date,
             [](const FieldReader&, const Value& value, const Field& field) {
               return read_date(read_text(value, field), field);
             });
}

void read_assets(const TradeParser& parser, Trade& trade) {
  using enum TradeField;
  parser.list(spots, trade.spots, &FieldReader::number);
  const std::size_t assets = trade.spots.size();
  if (assets > pricing::max_assets) return;  // Nothing else is worth reading, or reporting first.
  parser.one(names, trade.names, [&](const FieldReader&, const Value& value, const Field& field) {
    const std::string* text = value.text();
    const Value::List entries = value.list() != nullptr         ? *value.list()
                                : text != nullptr && assets > 1 ? to_list(name_entries(*text), field)
                                                                : Value::List{value};
    return read_each(entries, field, [](const Value& name, const Field& at) {
      return std::string(trim(read_text(name, at)));
    });
  });
  parser.list(weights, trade.weights, &FieldReader::number, assets);
  parser.list(vols, trade.vols, &FieldReader::curve, assets);
  parser.list(dividends, trade.dividends, &FieldReader::curve, assets);
  parser.one(rate, trade.rate, &FieldReader::curve);
  parser.list(fx_vols, trade.fx_vols, &FieldReader::number, assets);
  parser.list(fx_correlations, trade.fx_correlations, &FieldReader::number, assets);
  parser.list(foreign_rates, trade.foreign_rates, &FieldReader::curve, assets);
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

TradeReader::TradeReader(std::string folder, Value::Object overrides, Opener open)
    : folder_(std::move(folder)), overrides_(std::move(overrides)), open_(std::move(open)) {}

const CorrelationTable& TradeReader::correlation_file(const std::string& path, bool from_override) {
  constexpr std::size_t files_kept = 16;
  const bool as_given = from_override || folder_.empty() || path.starts_with('/');
  std::string full = as_given ? path : folder_ + '/' + path;
  if (!from_override)
    std::replace(full.end() - std::ssize(path), full.end(), '\\', '/');  // Saved on Windows.
  if (const auto kept = files_.find(full); kept != files_.end()) return kept->second;
  if (files_.size() == files_kept) files_.clear();
  try {
    TextStream stream = open_(full);
    return files_.emplace(full, read_correlation_file(stream)).first->second;
  } catch (const InputError& error) {
    throw InputError("correlation", error.what());
  }
}

Trade TradeReader::read(const Value& fields, DecimalMark presumed) {
  if (fields.object() == nullptr)
    throw InputError("", R"(a trade must be an object, such as {"spots": [100], ...})");
  GivenFields given;
  given.add(overrides_, true);
  given.add(*fields.object(), false);
  const TradeParser parser(given, presumed);
  Trade trade;
  read_contract(parser, trade);
  read_assets(parser, trade);
  const std::size_t assets = trade.spots.size();
  if (assets == 0 || assets > pricing::max_assets) return trade;

  parser.with(TradeField::correlation, [&](FieldReader reader, const Value& value, const Field& field) {
    reader.mark = DecimalMark::either;
    const std::string_view text = value.text() != nullptr ? trim(*value.text()) : "";
    if (const Value::List* rows = value.list()) {
      trade.correlation = reader.matrix(*rows, field);
    } else if (const Value::Object* labelled = value.object()) {
      trade.correlation = pick_correlation(reader.labelled_matrix(*labelled, field), assets, trade.names);
    } else if (text.empty() || text == "-" || is_number(text)) {
      trade.correlation = reader.number(value, field);
    } else if (text.find_first_not_of("0123456789.,;|+-eE% \t\n") == std::string_view::npos) {
      trade.correlation = reader.matrix(typed_matrix(text, assets, field), field);
    } else {
      const auto& table = correlation_file(std::string(text), given[TradeField::correlation].from_override);
      trade.correlation = pick_correlation(table, assets, trade.names);
    }
  });
  return trade;
}

std::string TradeReader::id_of(const Value& fields) const {
  for (const Value::Object* members : {&overrides_, fields.object()}) {
    if (members == nullptr) continue;
    for (const Member& member : *members) {
      const std::optional<FieldKey> key = find_field(member.key);
      const bool is_text = member.value.text() != nullptr || member.value.number() != nullptr;
      if (key && key->field == TradeField::id && is_text) return read_text(member.value, Field("id"));
    }
  }
  return "";
}

}  // namespace wicker::tools
