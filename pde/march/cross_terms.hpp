#pragma once

#include <span>
#include <vector>

#include "multigrid/grid/field.hpp"
#include "pde/grid.hpp"

namespace wicker::pde {

/// The mixed derivatives, sum over k < l of Q_kl d2/dx_k dx_l, which arise while the covariance Q turns. The
/// multigrid knows only Q's diagonal, so they go to the right-hand side and are renewed before every cycle.
class CrossTerms {
 public:
  CrossTerms(const Grid& grid, bool transposed);

  /// Adds the terms, applied to v, to rhs, in place of those that it added last.
  void renew(std::span<const double> covariance, const multigrid::Field& v, multigrid::Field& rhs);
  /// Takes them out of rhs again.
  void remove(multigrid::Field& rhs);

 private:
  void add_derivative(int axis, double scale, const multigrid::Field& in, multigrid::Field& out) const;

  const multigrid::Layout& layout_;
  std::vector<multigrid::BandMatrix> derivatives_;
  multigrid::Field terms_;
  multigrid::Field inner_;
};

}  // namespace wicker::pde
