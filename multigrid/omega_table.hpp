#pragma once

namespace wicker::multigrid {

/// What the relaxation parameter of a level depends on. An axis's strength is c_i = eps_i / h_i^2, and the
/// identity term counts as sigma / 2, so that the shares below are shares of the second-order diagonal.
struct LevelShape {
  int order = 2;   ///< 2 or 4.
  int factor = 2;  ///< The coarsening that follows: 2 or 4, or 1 when the smoother alone must converge.
  int sweeps = 2;  ///< Smoothing sweeps per cycle: 1 or 2; more count as 2.
  /// The weakest coarsened axis's share of the sum of all c_i: 1/d for an isotropic grid.
  double weakest_share = 1;
  /// The share of the identity term in the diagonal: sigma / (sigma + 2 sum c_i).
  /// With factor 1 it is all that counts, and the smallest eigenvalue of a small grid may be added to sigma.
  double identity_share = 0;
  /// The share of all the coarsened axes together in the sum of all c_i: 1 for full coarsening.
  double coarsened_share = 1;
};

/// The optimal omega of red-black Jacobi, interpolated in the table that Fourier analysis precomputed.
[[nodiscard]] double tabulated_omega(const LevelShape& shape);

}  // namespace wicker::multigrid
