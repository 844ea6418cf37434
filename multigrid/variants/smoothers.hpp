// The smoothers beside red-black, written point by point.
#pragma once

#include <functional>

#include <wicker/multigrid.hpp>

#include "multigrid/cycle/level.hpp"

namespace wicker::multigrid {

/// One sweep of the options' smoother; empty for red-black, which the vector kernels run.
[[nodiscard]] std::function<void(Level&)> sweep_of(const SolverOptions& options);

/// The relaxation parameter that the options' smoother takes on a level when the user names none.
[[nodiscard]] double default_omega(const SolverOptions& options, const Level& level);

}  // namespace wicker::multigrid
