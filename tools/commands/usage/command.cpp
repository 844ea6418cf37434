#include "tools/commands/commands.hpp"
#include "tools/commands/usage/outline.hpp"
#include "tools/output/sink.hpp"

namespace wicker::tools {

Command usage_command(const Command& program) {
  const auto printer = [&program](const char* name, const char* summary, auto write) {
    return Command{.name = name, .summary = summary, .run = [&program, write] {
                     print(write(outline_of(program)));
                     return ExitStatus::success;
                   }};
  };
  return {.name = "usage",
          .summary = "Print this program's man page, or its completion for bash",
          .examples = "Examples:\n  wicker usage man | man -l -\n  source <(wicker usage bash)",
          .subcommands = {
              printer("man", "Print the man page", man_page),
              printer("bash", "Print the script that completes commands and options", completion_script)}};
}

}  // namespace wicker::tools
