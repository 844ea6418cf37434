// Which field each column of a book holds.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tools/input/fields/keys.hpp"
#include "tools/input/input_options.hpp"

namespace wicker::tools {

/// The columns that give one field.
struct FieldColumns {
  const FieldInfo* field = nullptr;
  std::string key{};                   ///< As the trade's reader gets it, with any unit.
  std::vector<std::size_t> columns{};  ///< One, or if they are numbered, one for each entry.
  bool numbered = false;
  bool doubtful = false;        ///< It counts only within the field's scope.
  bool only_if_listed = false;  ///< "Name" and "Ticker" are often of the trade, and not of its assets.
};

struct Heading {
  std::vector<FieldColumns> fields;
  std::vector<std::size_t> ignored;   ///< The desk's own columns, but for those that a rule drops.
  std::vector<std::size_t> misspelt;  ///< Those of them that are near a field which release 1.0.0 lacks.
};

/// Reads "HEADING=FIELD" or "HEADING=ignore". Throws InputError.
[[nodiscard]] ColumnRule read_column_rule(std::string_view text);

/// The last rule for a heading, or null.
[[nodiscard]] const ColumnRule* rule_for(std::string_view heading, const std::vector<ColumnRule>& rules);

/// Whether the cell names a field, perhaps with a number or by a rule.
[[nodiscard]] bool is_field_heading(std::string_view cell, const std::vector<ColumnRule>& rules);

/// Of the columns that could give a field, a rule wins over a name, and a name over a short one. Throws
/// InputError, without the file's name, for a column that is doubled or misspelt and for a rule without one.
[[nodiscard]] Heading read_heading(const std::vector<std::string>& cells,
                                   const std::vector<ColumnRule>& rules);

}  // namespace wicker::tools
