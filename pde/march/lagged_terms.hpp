#pragma once

#include <vector>

#include "pde/events/stage.hpp"
#include "pde/march/diffusion.hpp"

namespace wicker::pde {

/// The terms of the equation that the multigrid does not know: the mixed derivatives that arise while the
/// covariance turns, and a drift. They go to the right-hand side, and are renewed before every cycle.
class LaggedTerms {
 public:
  LaggedTerms(Stage& stage, const Diffusion& diffusion, bool transposed);

  /// Call after the diffusion's own. It may change the stage's view.
  void set_step(const TimeStep& step);
  [[nodiscard]] bool any() const { return !drift_.empty() || diffusion_.has_cross_terms(); }
  /// out += the terms, applied to v.
  void add(const Field& v, Field& out);

 private:
  void add_drift(const Field& v, Field& out) const;
  void add_transposed_drift(const Field& v, Field& out);
  void add_derivative(int axis, double weight, const Field& in, Field& out) const;

  Stage& stage_;
  const Diffusion& diffusion_;
  bool transposed_;
  std::vector<multigrid::BandMatrix> derivatives_;
  Field diagonals_;  ///< Of the derivative along axis 0.
  Fields drift_;
  Field inner_;
};

}  // namespace wicker::pde
