// The layout of data/omega_table.csv, shared by its generator and its lookup.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include <wicker/fourier.hpp>

namespace wicker::fourier {

/// The weakest coarsened axis's share of all the coarsened ones: 1 / n for n equal axes.
inline constexpr std::array table_weakest{1.0 / 20, 1.0 / 12, 1.0 / 8, 1.0 / 6, 1.0 / 5,
                                          1.0 / 4,  1.0 / 3,  1.0 / 2, 1.0};
/// The coarsened axes' share of all axes.
inline constexpr std::array table_coarsened{0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0};
/// The identity term's share of the diagonal: the columns.
inline constexpr std::array table_identity{0.0, 0.01, 0.04, 0.09, 0.16, 0.25, 0.36, 0.49, 0.64, 0.81, 1.0};

struct TableRow {
  int order = 2;
  int factor = 2;
  int sweeps = 2;
  int axes = 1;
  double coarsened_share = 1;
  std::array<double, table_identity.size()> omega{};
};

/// Rows run over order, factor 2 and 4, sweeps, axes and share. One row per order for factor 1 follows.
inline constexpr std::size_t coarsening_rows = 8 * table_weakest.size() * table_coarsened.size();

constexpr std::size_t row_index(int order, int factor, int sweeps, std::size_t weakest_node,
                                std::size_t coarsened_node) {
  if (factor == 1) return coarsening_rows + (order == 4 ? 1 : 0);
  const std::size_t block = (order == 4 ? 4U : 0U) + (factor == 4 ? 2U : 0U) + (sweeps > 1 ? 1U : 0U);
  return (block * table_weakest.size() + weakest_node) * table_coarsened.size() + coarsened_node;
}

/// The rows in order, with omega left 0.
[[nodiscard]] std::vector<TableRow> table_keys();

/// The problem whose optimal omega stands in a column of a row. The last column, the identity alone, has
/// none.
[[nodiscard]] SmoothingProblem table_problem(const TableRow& row, std::size_t column);

/// Runs the analysis for every entry, and returns the text of data/omega_table.csv.
[[nodiscard]] std::string generate_omega_table();

}  // namespace wicker::fourier
