#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace wicker::pricing {

/// Linear least squares in which each residual depends on at most `band` consecutive unknowns.
class NormalEquations {
 public:
  NormalEquations(std::size_t unknowns, std::size_t band);

  /// Adds weight x (residual + gradient . step)^2, where `gradient` starts at the unknown `first`.
  void add(std::size_t first, std::span<const double> gradient, double residual, double weight);

  struct Solution {
    std::vector<double> step;
    double decrease = 0;  ///< Of the sum of squares.
  };

  /// By Cholesky's method, in place. What the residuals leave open is not moved.
  [[nodiscard]] Solution solve() &&;

  /// The trace of (this matrix)^-1 x (that of `part`): how many of the unknowns the residuals in `part`
  /// decide.
  [[nodiscard]] double degrees_of_freedom(const NormalEquations& part) &&;

 private:
  /// Replaces the matrix by U, where it was U^T U.
  void factorise();
  [[nodiscard]] std::size_t width(std::size_t i) const { return std::min(band_, right_.size() - i); }
  /// Row i of the upper triangle, from the diagonal on.
  [[nodiscard]] double* row(std::size_t i) { return &matrix_[i * band_]; }

  std::size_t band_;
  std::vector<double> matrix_;
  std::vector<double> right_;
};

}  // namespace wicker::pricing
