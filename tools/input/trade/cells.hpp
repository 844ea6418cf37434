// Lists and structures that are typed into one cell, one flag or one JSON string.
#pragma once

#include <string_view>
#include <vector>

#include "pricing/trade/field.hpp"
#include "tools/input/fields/fields.hpp"
#include "tools/input/value.hpp"

namespace wicker::tools {

/// The entries of a list of numbers or dates, separated by | or ; or else by blanks, or by commas where they
/// cannot belong to a number.
[[nodiscard]] std::vector<std::string_view> list_entries(std::string_view text);

/// The entries of a list of names, separated by | or ; or else by commas, or else by blanks.
[[nodiscard]] std::vector<std::string_view> name_entries(std::string_view text);

/// The entries of a list of numbers in which every comma separates, unless | or ; does.
[[nodiscard]] std::vector<std::string_view> comma_entries(std::string_view text);

[[nodiscard]] Value::List to_list(const std::vector<std::string_view>& entries, const pricing::Field& field);

/// Whether the text ends with a separator, which may stand before a null entry.
[[nodiscard]] bool ends_with_separator(std::string_view text);

/// Whether the text ends as the name of a file does, with a point and letters, or starts from the root.
[[nodiscard]] bool is_path(std::string_view text);

/// Whether the text is written in brackets: JSON, or a list as Python prints it.
[[nodiscard]] bool is_bracketed(std::string_view text);
[[nodiscard]] Value read_bracketed(std::string_view text, const pricing::Field& field);

/// The value of a trade's flag, where commas separate the entries of a list.
[[nodiscard]] Value flag_value(const FieldInfo& field, std::string_view text);

}  // namespace wicker::tools
