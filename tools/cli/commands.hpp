// The subcommands. Each is one file that defines its function, and one line in main.cpp.
#pragma once

#include "tools/book/workforce.hpp"
#include "tools/cli/command.hpp"

namespace wicker::tools {

[[nodiscard]] Command price_command(Workforce& workforce);
[[nodiscard]] Command converge_command();
[[nodiscard]] Command validate_command();
[[nodiscard]] Command solve_command();
[[nodiscard]] Command lfa_command();
/// `program` must outlive it.
[[nodiscard]] Command usage_command(const Command& program);

}  // namespace wicker::tools
