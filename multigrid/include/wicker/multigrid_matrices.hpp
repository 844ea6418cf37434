// The discretisation of <wicker/multigrid.hpp> as sparse matrices, built from Kronecker products (bin Zubair,
// Oosterlee and Wienands 2006, eq. 3.7 to 3.13 and 4.2). Code that includes this header needs Eigen.
#pragma once

#include <vector>

#include <Eigen/SparseCore>

#include <wicker/multigrid.hpp>

namespace wicker::multigrid {

// Eigen allocates in a way that depends on the compiler's flags, so its objects are made here, in the
// caller's code, and only plain data come from the library.
namespace detail {

struct CompressedColumns {
  int height = 0;
  std::vector<int> starts;  ///< Of each column's entries, and then their end.
  std::vector<int> rows;
  std::vector<double> values;
};

CompressedColumns operator_columns(const BoundaryValueProblem& problem);
std::vector<double> right_hand_side_values(const BoundaryValueProblem& problem);
CompressedColumns restriction_columns(const BoundaryValueProblem& problem, const std::vector<int>& factors,
                                      Restriction kind);
CompressedColumns interpolation_columns(const BoundaryValueProblem& problem, const std::vector<int>& factors,
                                        Interpolation kind);

inline Eigen::SparseMatrix<double> to_matrix(const CompressedColumns& columns) {
  return Eigen::Map<const Eigen::SparseMatrix<double>>(columns.height, std::ssize(columns.starts) - 1,
                                                       std::ssize(columns.values), columns.starts.data(),
                                                       columns.rows.data(), columns.values.data());
}

}  // namespace detail

/// A of A u = b, with the unknowns in the order of Solution::values.
[[nodiscard]] inline Eigen::SparseMatrix<double> operator_matrix(const BoundaryValueProblem& problem) {
  return detail::to_matrix(detail::operator_columns(problem));
}

/// b of A u = b: the source, and what the boundary data add to it.
[[nodiscard]] inline Eigen::VectorXd right_hand_side(const BoundaryValueProblem& problem) {
  const std::vector<double> values = detail::right_hand_side_values(problem);
  return Eigen::VectorXd::Map(values.data(), std::ssize(values));
}

/// From the problem's grid to the one whose mesh widths are larger by `factors`: 1, 2 or 4 per axis.
[[nodiscard]] inline Eigen::SparseMatrix<double> restriction_matrix(
    const BoundaryValueProblem& problem, const std::vector<int>& factors,
    Restriction kind = Restriction::full_weighting) {
  return detail::to_matrix(detail::restriction_columns(problem, factors, kind));
}

/// From that coarser grid to the problem's.
[[nodiscard]] inline Eigen::SparseMatrix<double> interpolation_matrix(
    const BoundaryValueProblem& problem, const std::vector<int>& factors,
    Interpolation kind = Interpolation::linear) {
  return detail::to_matrix(detail::interpolation_columns(problem, factors, kind));
}

}  // namespace wicker::multigrid
