#pragma once

#include "multigrid/cycle/pass.hpp"

namespace wicker::multigrid {

/// Runs the steps of a pass close behind each other through a large grid of two or more axes, so that each
/// finds its data in the cache. The result does not depend on the number of threads.
double run_wavefront(Level& level, const Pass& pass, Workspace& workspace);

}  // namespace wicker::multigrid
