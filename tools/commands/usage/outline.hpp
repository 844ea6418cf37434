// A program's commands as a flat list, with the arguments that its help shows.
#pragma once

#include <string>
#include <vector>

#include "tools/cli/command.hpp"

namespace wicker::tools {

struct OutlineEntry {
  std::string path;  ///< Such as "wicker lfa table".
  const Command* command = nullptr;
  std::vector<const Argument*> arguments{};  ///< Group by group.
};

/// Each command comes before its subcommands, so the program is first.
[[nodiscard]] std::vector<OutlineEntry> outline_of(const Command& program);

/// In the man(7) macros.
[[nodiscard]] std::string man_page(const std::vector<OutlineEntry>& outline);

/// A script for bash.
[[nodiscard]] std::string completion_script(const std::vector<OutlineEntry>& outline);

}  // namespace wicker::tools
