// What a grid's own solution tells of the errors at the boundary of the stopping region, which sits on nodes.
#pragma once

#include <functional>

#include "multigrid/cycle/level.hpp"
#include "pde/grid.hpp"
#include "pde/time_grid.hpp"

namespace wicker::pde {

/// The part of GridOutcome::roughness that a step with an obstacle adds. With several kinked axes it is 0, as
/// the boundary then runs obliquely through the lattice, and the errors average out along it.
[[nodiscard]] double step_roughness(const Problem& problem, const Grid& grid, const multigrid::Level& level,
                                    const TimeStep& step);

/// GridOutcome::unresolved for stopping at a time. `excess(offset)` is u - g, and at most 0 where stopping is
/// best.
[[nodiscard]] double unresolved_boundary(const Problem& problem, const Grid& grid, double time,
                                         const std::function<double(std::ptrdiff_t)>& excess);

}  // namespace wicker::pde
