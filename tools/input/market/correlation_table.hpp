#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace wicker::tools {

/// A diagonal entry that is further than this from 1 shows a matrix of another kind, and not round-off.
inline constexpr double diagonal_slack = 1e-3;

/// A correlation matrix as its owner keeps it: perhaps labelled, larger than the basket, or one triangle.
struct CorrelationTable {
  struct Entry {
    std::optional<double> value{};
    std::string fault{};  ///< Why the cell is not a number. It matters only if the basket needs the cell.
  };

  std::string source{};                      ///< As messages call it.
  std::vector<std::string> row_labels{};     ///< Both are empty, or neither.
  std::vector<std::string> column_labels{};  ///< In any order.
  std::vector<std::vector<Entry>> rows{};    ///< A row may stop short.
  /// The words in a file in which no labels were found. If the trade's names are among them, there are some.
  std::vector<std::string> unplaced_words{};
  std::string assumption{};  ///< How the file was read, if that is worth a warning.
};

/// The matrix of `assets` assets. A labelled table is looked up by `names`; where the trade has none, it must
/// be of the basket's size, and `names` become its labels. Throws InputError for a missing name or pair.
[[nodiscard]] std::vector<std::vector<double>> pick_correlation(const CorrelationTable& table,
                                                                std::size_t assets,
                                                                std::vector<std::string>& names);

}  // namespace wicker::tools
