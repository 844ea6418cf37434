// The one table of a trade's fields. The readers, the flags, the wire format, the checkpoints, the JSON
// Schema and the Python stub all follow it.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <wicker/trade.hpp>

namespace wicker::tools {

template <class... Types>
using MemberOfTrade = std::variant<Types Trade::*...>;

/// The type of the member decides how a field is read, sent and described.
using TradeMember =
    MemberOfTrade<std::string, std::vector<std::string>, bool, Payoff, std::optional<OptionType>, Exercise,
                  std::optional<Knock>, double, std::optional<double>, std::vector<double>,
                  std::vector<std::optional<double>>, Time, std::optional<Time>, std::vector<Time>,
                  std::optional<Date>, Curve, std::vector<Curve>, std::vector<Dividends>,
                  std::optional<Monitoring>, Correlation>;

/// How many entries a field has.
enum class Count {
  one,
  list,
  each_asset,  ///< Exactly one for each asset.
  per_asset,   ///< That, or one for all.
  per_date,    ///< One for each observation, or one for all.
};

/// What a field's numbers measure.
enum class Unit {
  none,
  price,
  level,  ///< Of the underlying U, so a percentage makes sense only where U is near 1.
  vol,
  yield,  ///< A share of the price, and never an amount of money.
  correlation,
};

/// The trades that a field bears on. On any other, a column of that name is taken for the desk's own.
enum class Scope {
  any,
  several_assets,
  barrier,
  note,
  totals,  ///< No price depends on it.
};

struct FieldInfo {
  std::string_view name;
  TradeMember member;
  std::string_view help;
  Count count = Count::one;
  Unit unit = Unit::none;
  Scope scope = Scope::any;
  bool required = false;
  bool null_entries = false;
  std::string_view synonyms{};     ///< Separated by spaces.
  std::string_view short_names{};  ///< Likewise. They have other meanings too, so any synonym wins over them.

  [[nodiscard]] constexpr bool is_of_assets() const {
    return count == Count::each_asset || count == Count::per_asset;
  }
};

/// In the order of the members of Trade.
[[nodiscard]] std::span<const FieldInfo> trade_fields();

/// The field with exactly this name. Throws std::logic_error if there is none.
[[nodiscard]] const FieldInfo& field_named(std::string_view name);

/// Whether release 1.0.0 had the field. Its books and checkpoints know no others.
[[nodiscard]] bool is_original(const FieldInfo& field);

/// What one entry of a field is.
enum class Form { text, choice, truth, number, time, date, curve, dividends, monitoring, correlation };
[[nodiscard]] Form form_of(const FieldInfo& field);

/// Whether its text may hold numbers, which then show the decimal mark.
[[nodiscard]] bool is_numeric(const FieldInfo& field);

/// The usual words of a field of the form `choice` or `monitoring`.
[[nodiscard]] std::vector<std::string_view> words_of(const FieldInfo& field);

}  // namespace wicker::tools
