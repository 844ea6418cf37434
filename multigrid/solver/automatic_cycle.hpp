// What Cycle::automatic chooses for each level.
#pragma once

#include <span>

#include "multigrid/cycle/level.hpp"

namespace wicker::multigrid {

/// Visits a coarser grid twice where that costs little and saves cycles.
void choose_visits(std::span<Level> levels, bool obstacle);

/// The omega of red-black for a level that a coarser one follows.
[[nodiscard]] double automatic_omega(const Level& level);

}  // namespace wicker::multigrid
