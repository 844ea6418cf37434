#pragma once

#include <functional>
#include <optional>
#include <vector>

#include <wicker/fourier.hpp>

#include "multigrid/fourier/periodic/periodic_grid.hpp"

namespace wicker::fourier {

/// A relaxation scheme, described twice: to the analysis, and as a program.
struct Scheme {
  Stencil stencil;  ///< The operator A.
  Process sweep;    ///< What a sweep does to the error.
  /// One sweep on A u = 0.
  std::function<void(const PeriodicGrid&, PeriodicGrid::Field& u)> run;
};

/// One sweep of each method, in the order given.
[[nodiscard]] Scheme product_scheme(const Stencil& stencil, const std::vector<Relaxation>& methods);

[[nodiscard]] Scheme composite_scheme(const OperatorFactor& first, const OperatorFactor& second);

struct TwoGridCycle {
  int sweeps = 1;  ///< Before and after the correction together; the split leaves the spectrum unchanged.
  Transfer transfer = Transfer::linear;
  std::optional<Stencil> coarse{};  ///< Galerkin's R A P when empty.
};
[[nodiscard]] Process two_grid(const Scheme& scheme, const TwoGridCycle& cycle);

/// The smoothing factor per sweep and the two-grid factor per cycle, as observed on a grid whose side is a
/// multiple of the period. Lexicographic order has a seam there, which the analysis does not see.
[[nodiscard]] double observed_smoothing(const Scheme& scheme, int sweeps, const PeriodicGrid& grid);
[[nodiscard]] double observed_two_grid(const Scheme& scheme, const TwoGridCycle& cycle,
                                       const PeriodicGrid& grid);

}  // namespace wicker::fourier
