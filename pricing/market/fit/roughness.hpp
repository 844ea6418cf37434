// The penalty of the fit. It is on the logarithm of the local vol, so arbitrage makes it infinite.
#pragma once

#include "pricing/market/fit/normal_equations.hpp"
#include "pricing/market/local_vol/spline_shape.hpp"

namespace wicker::pricing {

/// The unknowns that one of its residuals may span.
inline constexpr std::size_t roughness_band = 5 * spline_degree;

/// `smoothing` times the mean square of ln s's curvature in strike and its slope in time, plus a charge for
/// extreme s. Adds the linearised residuals to `equations`, unless that is null.
double roughness(const SplineShape& shape, double smoothing, NormalEquations* equations);

/// Whether butterflies and calendar spreads are positive, on a mesh of all strikes and times that is finer
/// than the penalty's.
[[nodiscard]] bool is_free_of_arbitrage(const SplineShape& shape);

}  // namespace wicker::pricing
