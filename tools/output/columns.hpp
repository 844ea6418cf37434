#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace wicker::tools {

/// The columns of a terminal that printable text takes.
[[nodiscard]] std::size_t display_width(std::string_view text);

/// One line of a table whose widths are known. `alignment` has an 'l' or an 'r' for each column, and its last
/// letter holds for the columns after it. Cells are made printable.
[[nodiscard]] std::string aligned_row(const std::vector<std::string>& cells,
                                      const std::vector<std::size_t>& widths, std::string_view alignment);

/// A whole table, each line after `indent`.
[[nodiscard]] std::string aligned_table(const std::vector<std::vector<std::string>>& rows,
                                        std::string_view alignment = "lr", std::string_view indent = "");

}  // namespace wicker::tools
