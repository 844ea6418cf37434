#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "multigrid/cycle/parallel.hpp"
#include "multigrid/fourier/smoothing/table_layout.hpp"

namespace wicker::fourier {

std::vector<TableRow> table_keys() {
  std::vector<TableRow> rows(coarsening_rows + 2);
  for (const int order : {2, 4}) {
    for (const int factor : {2, 4}) {
      for (const int sweeps : {1, 2}) {
        for (std::size_t i = 0; i < table_weakest.size(); ++i) {
          const auto axes = static_cast<int>(std::lround(1 / table_weakest[i]));
          for (std::size_t j = 0; j < table_coarsened.size(); ++j) {
            rows[row_index(order, factor, sweeps, i, j)] = {order, factor, sweeps, axes, table_coarsened[j]};
          }
        }
      }
    }
    rows[row_index(order, 1, 1, 0, 0)] = {order, 1, 1, 3, 1};
  }
  return rows;
}

SmoothingProblem table_problem(const TableRow& row, std::size_t column) {
  const auto coarsened = static_cast<std::size_t>(row.axes);
  const double strength = row.coarsened_share / row.axes;
  SmoothingProblem problem{.coefficients = std::vector(coarsened, strength),
                           .coarsening = std::vector(coarsened, row.factor),
                           .order = row.order,
                           .sweeps = row.sweeps};

  // The other axes are weaker than the coarsened ones. Their number matters only at order 4, and little.
  const double rest = 1 - row.coarsened_share;
  const int others = std::min(static_cast<int>(std::ceil(2 * rest / strength)), 5);
  for (int i = 0; i < others; ++i) {
    problem.coefficients.push_back(rest / others);
    problem.coarsening.push_back(1);
  }

  // With neither an identity term nor a coarser grid nothing converges, so that column repeats the next.
  const double identity = table_identity[row.factor == 1 && column == 0 ? 1 : column];
  problem.sigma = 2 * identity / (1 - identity);
  return problem;
}

std::string generate_omega_table() {
  std::vector<TableRow> rows = table_keys();
  multigrid::run_jobs(rows.size(), 0, [&](std::size_t job, int /*thread*/) {
    TableRow& row = rows[job];
    row.omega.back() = 1;
    for (std::size_t column = 0; column + 1 < table_identity.size(); ++column) {
      row.omega[column] = optimal_smoothing(table_problem(row, column)).omega_opt;
    }
  });

  std::string text = "order,factor,sweeps,coarsened_axes,coarsened_share";
  for (const double share : table_identity) text += fmt::format(",identity_{:.2f}", share);
  for (const TableRow& row : rows) {
    text += fmt::format("\n{},{},{},{},{}", row.order, row.factor, row.sweeps, row.axes, row.coarsened_share);
    for (const double omega : row.omega) text += fmt::format(",{:.4f}", omega);
  }
  return text + '\n';
}

}  // namespace wicker::fourier
