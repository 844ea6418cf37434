#include "tools/commands/usage/outline.hpp"

#include <set>

namespace wicker::tools {
namespace {

void add_to_outline(const Command& command, const std::string& path, std::vector<OutlineEntry>& outline) {
  OutlineEntry entry{path, &command};
  std::set<std::string> groups_done{""};  // The empty group is hidden.
  for (const Argument& first : command.arguments) {
    if (!groups_done.insert(first.group).second) continue;
    for (const Argument& argument : command.arguments) {
      if (argument.group == first.group) entry.arguments.push_back(&argument);
    }
  }
  outline.push_back(std::move(entry));
  for (const Command& subcommand : command.subcommands)
    add_to_outline(subcommand, path + ' ' + subcommand.name, outline);
}

}  // namespace

std::vector<OutlineEntry> outline_of(const Command& program) {
  std::vector<OutlineEntry> outline;
  add_to_outline(program, program.name, outline);
  return outline;
}

}  // namespace wicker::tools
