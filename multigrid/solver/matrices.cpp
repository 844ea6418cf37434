#include <Eigen/SparseLU>
#include <unsupported/Eigen/KroneckerProduct>

#include <wicker/multigrid_matrices.hpp>

#include "multigrid/solver/checks.hpp"
#include "multigrid/solver/right_hand_side.hpp"
#include "multigrid/variants/general_transfer.hpp"

namespace wicker::multigrid {
namespace {

using detail::CompressedColumns;
using Sparse = Eigen::SparseMatrix<double>;
using Triplets = std::vector<Eigen::Triplet<double>>;

Sparse from_triplets(int rows, int columns, const Triplets& triplets) {
  Sparse matrix(rows, columns);
  matrix.setFromTriplets(triplets.begin(), triplets.end());
  return matrix;
}

Sparse sparse_identity(Eigen::Index size) {
  Sparse matrix(size, size);
  matrix.setIdentity();
  return matrix;
}

Sparse kronecker(const Sparse& slow, const Sparse& fast) { return Eigen::kroneckerProduct(slow, fast); }

Sparse to_sparse(const BandMatrix& band) {
  Triplets triplets;
  for (int row = 0; row < band.size(); ++row) {
    for (int offset = -band.reach(); offset <= band.reach(); ++offset) {
      if (band(row, offset) != 0) triplets.emplace_back(row, row + offset, band(row, offset));
    }
  }
  return from_triplets(band.size(), band.size(), triplets);
}

Sparse to_sparse(const AxisMap& map) {
  Triplets triplets;
  for (int row = 0; row < map.rows(); ++row) {
    for (const auto [column, weight] : map.row(row)) triplets.emplace_back(row, column, weight);
  }
  return from_triplets(map.rows(), map.columns(), triplets);
}

Sparse to_sparse(const KroneckerMean& mean) {
  Sparse sum;
  for (const std::vector<AxisMap>& maps : mean.products) {
    Sparse product = sparse_identity(1);
    for (const AxisMap& map : maps) product = kronecker(to_sparse(map), product);
    if (sum.size() == 0) sum.resize(product.rows(), product.cols());
    sum += product / static_cast<double>(mean.products.size());
  }
  return sum;
}

/// Eigen counts the entries of a matrix in an int.
Mesh checked_mesh(const BoundaryValueProblem& problem, double entries_per_row) {
  check_problem(problem);
  Mesh mesh(problem.axes, problem.order);
  if (entries_per_row * static_cast<double>(mesh.layout().unknowns()) > 2e9) {
    throw InputError("axes", "have too many unknowns for a sparse matrix");
  }
  return mesh;
}

std::vector<Axis> coarsened_axes(std::vector<Axis> axes, const std::vector<int>& factors) {
  if (factors.size() != axes.size()) throw InputError("factors", "needs one entry per axis");
  for (std::size_t k = 0; k < axes.size(); ++k) {
    if (factors[k] == 1) continue;
    if ((factors[k] != 2 && factors[k] != 4) || !axes[k].can_coarsen(factors[k])) {
      throw InputError("factors[" + std::to_string(k) + "]",
                       "must be 1, 2 or 4, divide the axis's cells and leave at least two");
    }
    axes[k] = axes[k].coarsened(factors[k], axes[k].order);
  }
  return axes;
}

double dimension_of(const BoundaryValueProblem& problem) { return static_cast<double>(problem.axes.size()); }

// Each further axis turns A into I (x) A + L (x) I.
Sparse assembled_operator(const BoundaryValueProblem& problem) {
  const Mesh mesh = checked_mesh(problem, problem.order * dimension_of(problem) + 1);
  Sparse matrix = problem.sigma * sparse_identity(1);
  for (const Axis& axis : mesh.axes()) {
    const Sparse along = -axis.coefficient * to_sparse(derivative_matrix(axis, 2));
    matrix =
        kronecker(sparse_identity(along.rows()), matrix) + kronecker(along, sparse_identity(matrix.rows()));
  }
  return matrix;
}

CompressedColumns to_columns(Sparse matrix) {
  matrix.makeCompressed();
  const Eigen::Index entries = matrix.nonZeros();
  return {.height = static_cast<int>(matrix.rows()),
          .starts = {matrix.outerIndexPtr(), matrix.outerIndexPtr() + matrix.cols() + 1},
          .rows = {matrix.innerIndexPtr(), matrix.innerIndexPtr() + entries},
          .values = {matrix.valuePtr(), matrix.valuePtr() + entries}};
}

}  // namespace

CompressedColumns detail::operator_columns(const BoundaryValueProblem& problem) {
  return to_columns(assembled_operator(problem));
}

std::vector<double> detail::right_hand_side_values(const BoundaryValueProblem& problem) {
  const Mesh mesh = checked_mesh(problem, 1);
  Field rhs(mesh.layout().doubles());
  load_right_hand_side(problem, mesh, rhs);
  return mesh.unload(rhs);
}

CompressedColumns detail::restriction_columns(const BoundaryValueProblem& problem,
                                              const std::vector<int>& factors, Restriction kind) {
  const Mesh mesh = checked_mesh(problem, std::pow(2, dimension_of(problem)));
  return to_columns(to_sparse(restriction_between(mesh.axes(), coarsened_axes(mesh.axes(), factors), kind)));
}

CompressedColumns detail::interpolation_columns(const BoundaryValueProblem& problem,
                                                const std::vector<int>& factors, Interpolation kind) {
  const Mesh mesh = checked_mesh(problem, std::pow(degree_of(kind) + 1, dimension_of(problem)));
  return to_columns(
      to_sparse(interpolation_between(coarsened_axes(mesh.axes(), factors), mesh.axes(), degree_of(kind))));
}

std::vector<double> solve_directly(const BoundaryValueProblem& problem) {
  if (problem.obstacle) throw InputError("obstacle", "is beyond the direct solve");
  Sparse matrix = assembled_operator(problem);
  const Mesh mesh(problem.axes, problem.order);
  Field field(mesh.layout().doubles());
  load_right_hand_side(problem, mesh, field);
  const bool singular = is_singular(problem);
  if (singular) {
    make_compatible(mesh, field, true);
    matrix.coeffRef(0, 0) *= 2;  // Picks, of all solutions, the one that is 0 in the corner.
  }
  std::vector<double> values = mesh.unload(field);
  auto mapped = Eigen::VectorXd::Map(values.data(), std::ssize(values));
  const Eigen::SparseLU<Sparse> lu(matrix);
  if (lu.info() != Eigen::Success)
    throw InputError("axes", "defeat the LU decomposition: " + lu.lastErrorMessage());
  mapped = lu.solve(mapped).eval();
  if (singular) {
    mesh.load(values, "solution", -largest_magnitude, field);
    mapped.array() -= mesh.mean(field);
  }
  return values;
}

}  // namespace wicker::multigrid
