// From the key of a JSON object, or the heading of a column, to a field.
#pragma once

#include <optional>
#include <string_view>

#include "tools/input/fields/fields.hpp"

namespace wicker::tools {

struct FieldKey {
  const FieldInfo* field = nullptr;
  bool in_percent = false;  ///< The key gave the unit, as in "Vol (%)".
  char time_unit = 0;       ///< 'd', 'w' or 'm', as in "Maturity (days)".
  bool is_short = false;    ///< The key could well mean something else.
};

/// The field that a key stands for, in any letter case and with any word separators.
[[nodiscard]] std::optional<FieldKey> find_field(std::string_view key);

/// The field of which the key is so near a spelling that it is unlikely to be a word of its own, or null.
[[nodiscard]] const FieldInfo* misspelt_field(std::string_view key);

/// A field that is near enough to be worth suggesting, or null.
[[nodiscard]] const FieldInfo* suggested_field(std::string_view key);

}  // namespace wicker::tools
