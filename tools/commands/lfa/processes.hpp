// The analyses of general processes: wicker lfa multicolour, two-grid and composite.
#pragma once

#include "tools/cli/command.hpp"

namespace wicker::tools::lfa {

[[nodiscard]] Command multicolour_command();
[[nodiscard]] Command two_grid_command();
[[nodiscard]] Command composite_command();

}  // namespace wicker::tools::lfa
