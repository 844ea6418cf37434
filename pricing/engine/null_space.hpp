#pragma once

#include "pricing/engine/run.hpp"

namespace wicker::pricing {

/// Completes gamma and the correlation Greek in the directions in which a singular covariance does not move,
/// by one more run on a nearby trade of full rank. Warns of what it could not resolve.
void probe_null_space(const GridSolver& solver, Run& run, Result& result);

}  // namespace wicker::pricing
