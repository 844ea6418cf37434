// The fields of a trade: their names, synonyms and shapes.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace wicker::tools {

enum class TradeField : std::size_t {
  id,
  payoff,
  type,
  strike,
  spots,
  names,
  weights,
  vols,
  dividends,
  rate,
  correlation,
  maturity,
  valuation_date,
  exercise,
  exercise_times,
  exercise_start,
  fx_vols,
  fx_correlations,
  foreign_rates,
};
inline constexpr std::size_t trade_field_count = static_cast<std::size_t>(TradeField::foreign_rates) + 1;

enum class FieldShape { word, words, number, numbers };

struct FieldInfo {
  TradeField field;
  std::string_view name;
  FieldShape shape;
  std::string_view synonyms;  ///< Separated by spaces.
  std::string_view help;
};

/// In the order of TradeField.
[[nodiscard]] std::span<const FieldInfo> trade_fields();
[[nodiscard]] const FieldInfo& info(TradeField field);

struct FieldKey {
  TradeField field;
  bool in_percent = false;  ///< The key gave the unit, as in "Vol (%)".
};

/// The field that a key or a column heading stands for, in any letter case and with any word separators.
[[nodiscard]] std::optional<FieldKey> find_field(std::string_view key);

struct NearField {
  TradeField field;
  bool is_misspelling = false;  ///< So near that the key is unlikely to be a word of its own.
};
[[nodiscard]] NearField nearest_field(std::string_view key);

}  // namespace wicker::tools
