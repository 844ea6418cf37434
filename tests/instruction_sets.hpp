#pragma once

#include <vector>

#include "multigrid/kernels/dispatch.hpp"

namespace wicker {

/// All that the machine has.
inline std::vector<multigrid::InstructionSet> instruction_sets() {
  std::vector<multigrid::InstructionSet> sets;
  for (int set = 0; set <= static_cast<int>(multigrid::best_instruction_set()); ++set) {
    sets.push_back(static_cast<multigrid::InstructionSet>(set));
  }
  return sets;
}

}  // namespace wicker
