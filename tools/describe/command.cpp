#include "tools/cli/commands.hpp"
#include "tools/describe/outline.hpp"
#include "tools/output/sink.hpp"

namespace wicker::tools {

Command describe_command(const Command& program) {
  const auto printer = [&program](const char* name, const char* summary, auto write) {
    return Command{.name = name, .summary = summary, .run = [&program, write] {
                     print(write(outline_of(program)));
                     return ExitStatus::success;
                   }};
  };
  return {.name = "describe",
          .summary = "Print this program's man page, or its completion for bash",
          .examples = "Examples:\n  wicker describe man | man -l -\n  source <(wicker describe bash)",
          .subcommands = {
              printer("man", "Print the man page", man_page),
              printer("bash", "Print the script that completes commands and options", completion_script)}};
}

}  // namespace wicker::tools
