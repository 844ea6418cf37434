// The discretisation of <wicker/multigrid.hpp> as sparse matrices, built from Kronecker products (bin Zubair,
// Oosterlee and Wienands 2006, eq. 3.7 to 3.13 and 4.2). Code that includes this header needs Eigen 3.4.
#pragma once

#include <vector>

#include <Eigen/SparseCore>

#include <wicker/multigrid.hpp>

namespace wicker::multigrid {

/// A of A u = b, with the unknowns in the order of Solution::values.
[[nodiscard]] Eigen::SparseMatrix<double> operator_matrix(const BoundaryValueProblem& problem);

/// b of A u = b: the source, and what the boundary data add to it.
[[nodiscard]] Eigen::VectorXd right_hand_side(const BoundaryValueProblem& problem);

/// From the problem's grid to the one whose mesh widths are larger by `factors`: 1, 2 or 4 per axis.
[[nodiscard]] Eigen::SparseMatrix<double> restriction_matrix(const BoundaryValueProblem& problem,
                                                             const std::vector<int>& factors,
                                                             Restriction kind = Restriction::full_weighting);

/// From that coarser grid to the problem's.
[[nodiscard]] Eigen::SparseMatrix<double> interpolation_matrix(const BoundaryValueProblem& problem,
                                                               const std::vector<int>& factors,
                                                               Interpolation kind = Interpolation::linear);

}  // namespace wicker::multigrid
