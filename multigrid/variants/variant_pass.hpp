#pragma once

#include "multigrid/cycle/pass.hpp"

namespace wicker::multigrid {

/// A pass on a level that has its own smoother or transfers. The vector kernels do the steps that are left.
double run_variant_pass(Level& level, const Pass& pass, Workspace& workspace);

}  // namespace wicker::multigrid
