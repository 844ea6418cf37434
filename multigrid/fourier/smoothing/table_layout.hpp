// The layout of data/omega_table.csv, shared by its generator and its lookup.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include <wicker/fourier.hpp>

namespace wicker::fourier {

/// The coarsened axes' strength over the weakest one's: their number, when they are equally strong.
inline constexpr std::array table_axes{1, 2, 3, 4, 5, 6, 8, 12, 20};
/// The coarsened axes' share of the strength runs over 1/8, 2/8, ..., 1.
inline constexpr std::size_t table_shares = 8;
/// The square root of the identity share runs over 0, 0.1, ..., 1; omega is nearly linear in it.
inline constexpr std::size_t table_columns = 11;

struct TableRow {
  int order = 2;
  int factor = 2;
  int sweeps = 2;
  int axes = 1;
  double coarsened_share = 1;
  std::array<double, table_columns> omega{};
};

/// Rows run over order, factor 2 and 4, sweeps, axes and share. One row per order for factor 1 follows.
inline constexpr std::size_t coarsening_rows = 8 * table_axes.size() * table_shares;

constexpr std::size_t row_index(int order, int factor, int sweeps, std::size_t axes_node,
                                std::size_t share_node) {
  if (factor == 1) return coarsening_rows + (order == 4 ? 1 : 0);
  const std::size_t block = (order == 4 ? 4U : 0U) + (factor == 4 ? 2U : 0U) + (sweeps > 1 ? 1U : 0U);
  return (block * table_axes.size() + axes_node) * table_shares + share_node;
}

/// The rows in order, with omega left 0.
[[nodiscard]] std::vector<TableRow> table_keys();

/// The problem whose optimal omega stands in a column of a row. The last column, the identity alone, has
/// none.
[[nodiscard]] SmoothingProblem table_problem(const TableRow& row, std::size_t column);

/// Runs the analysis for every entry, and returns the text of data/omega_table.csv.
[[nodiscard]] std::string generate_omega_table();

}  // namespace wicker::fourier
