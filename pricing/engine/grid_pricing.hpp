#pragma once

#include "pricing/engine/run.hpp"

namespace wicker::pricing {

/// Combines grids, or follows the one path of a trade in which nothing is random, and reports.
[[nodiscard]] Result price_on_grids(const GridSolver& solver, Run& run, const Hooks& hooks);

}  // namespace wicker::pricing
