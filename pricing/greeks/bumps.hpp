// The few Greeks that the adjoint cannot see, which take further prices of changed trades.
#pragma once

#include <wicker/pricing.hpp>

#include "pricing/model/model.hpp"

namespace wicker::pricing {

class GridSolver;
class Run;

/// Those of the wanted Greeks that the adjoint gives. With early exercise, a shift of a vol curve changes the
/// diffusion as well as the reward, and so does a correlation once the curves differ in shape.
[[nodiscard]] GreekSet adjoint_greeks(const Model& model, GreekSet wanted);

/// Adds the other wanted Greeks by differences, and completes gamma and the correlation Greek in the
/// directions in which a singular covariance does not move. Warns of what it could not resolve.
void complete_greeks(const GridSolver& solver, Run& run, Result& result);

}  // namespace wicker::pricing
