// What Cycle::automatic chooses for each level.
#pragma once

#include <span>

#include "multigrid/cycle/level.hpp"

namespace wicker::multigrid {

/// Visits a coarser grid twice where that costs little and saves cycles.
void choose_visits(std::span<Level> levels, bool obstacle);

/// Replaces the omega of red-black on the levels where another makes a faster cycle.
void choose_omegas(std::span<Level> levels);

}  // namespace wicker::multigrid
