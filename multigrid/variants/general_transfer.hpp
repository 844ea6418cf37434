// Transfers between uniform grids as Kronecker products of small matrices. They serve what the vector kernels
// do not: Neumann ends, grids that are not nested, and other restrictions and interpolations.
#pragma once

#include <span>
#include <vector>

#include <wicker/multigrid.hpp>

#include "multigrid/grid/layout.hpp"

namespace wicker::multigrid {

/// A sparse matrix that acts along one axis.
class AxisMap {
 public:
  struct Entry {
    int column;
    double weight;
  };

  explicit AxisMap(int columns) : columns_(columns) {}

  void add_row(std::span<const Entry> entries);
  [[nodiscard]] int rows() const { return static_cast<int>(starts_.size()) - 1; }
  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] std::span<const Entry> row(int i) const {
    return std::span(entries_).subspan(starts_[i], starts_[i + 1] - starts_[i]);
  }

 private:
  int columns_;
  std::vector<std::size_t> starts_{0};
  std::vector<Entry> entries_;
};

/// What a grid function is at a Dirichlet end: 0 for a correction, and not known for a source.
enum class EndValues { zero, unknown };

/// Lagrange interpolation from the unknowns of one axis to those of another, through the degree + 1 nearest
/// nodes.
[[nodiscard]] AxisMap interpolation_map(const Axis& from, const Axis& to, int degree,
                                        EndValues ends = EndValues::zero);

/// The trapezoid rule's weights for the mean over an axis, one per unknown.
[[nodiscard]] std::vector<double> mean_weights(const Axis& axis);

/// The mean of some Kronecker products, each given by one map per axis.
struct KroneckerMean {
  std::vector<std::vector<AxisMap>> products;
};

[[nodiscard]] KroneckerMean restriction_between(std::span<const Axis> fine, std::span<const Axis> coarse,
                                                Restriction kind);
[[nodiscard]] KroneckerMean interpolation_between(std::span<const Axis> from, std::span<const Axis> to,
                                                  int degree, EndValues ends = EndValues::zero);
[[nodiscard]] inline int degree_of(Interpolation kind) { return static_cast<int>(kind) + 1; }

struct MappedFields {
  const Layout& from;
  const Layout& to;
  const double* in;
  double* out;
  double scale = 1;
  const double* bound = nullptr;  ///< If given, only values above it change.
};

/// out += scale x map in, on some lines of `out`. The workspace holds one line of `in`.
void add_mapped(const KroneckerMean& map, const MappedFields& fields, LineRange lines, double* workspace);

struct GeneralTransfer {
  KroneckerMean restriction;
  KroneckerMean interpolation;
};

}  // namespace wicker::multigrid
