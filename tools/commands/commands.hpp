// The subcommands. Each has a folder, a function here and a line in main.cpp. Its command.cpp declares the
// arguments, which fill one request, and runs that request; the work and its presentation are in other files.
#pragma once

#include "tools/book/workforce.hpp"
#include "tools/cli/command.hpp"

namespace wicker::tools {

[[nodiscard]] Command price_command(Workforce& workforce);
[[nodiscard]] Command risk_command(Workforce& workforce);
[[nodiscard]] Command implied_command();
[[nodiscard]] Command converge_command();
[[nodiscard]] Command validate_command();
[[nodiscard]] Command solve_command();
[[nodiscard]] Command lfa_command();
/// `program` must outlive it.
[[nodiscard]] Command usage_command(const Command& program);

}  // namespace wicker::tools
