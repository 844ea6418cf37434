#include <algorithm>

#include <fmt/format.h>

#include "tools/commands/usage/outline.hpp"

namespace wicker::tools {
namespace {

// Where this offers nothing, bash completes the name of a file.
constexpr std::string_view completion_function = R"(
_wicker() {
  local path=wicker word commands options current=${COMP_WORDS[COMP_CWORD]}
  _wicker_words "$path"
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if [[ " $commands " == *" $word "* ]]; then
      path+=" $word"
      _wicker_words "$path"
    fi
  done
  [[ $current == -* ]] || options=
  mapfile -t COMPREPLY < <(compgen -W "$commands $options" -- "$current")
}
complete -o default -F _wicker wicker
)";

}  // namespace

std::string completion_script(const std::vector<OutlineEntry>& outline) {
  std::string script = "# Completion of wicker for bash.\n_wicker_words() {\n  case $1 in\n";
  for (const OutlineEntry& entry : outline) {
    std::string commands;
    for (const Command& subcommand : entry.command->subcommands) commands.append(" ").append(subcommand.name);
    std::string options = &entry == &outline.front() ? "--help --version" : "--help";
    for (const Argument* argument : entry.arguments) {
      if (argument->kind != Argument::Kind::positional) options.append(" ").append(argument->names);
    }
    std::replace(options.begin(), options.end(), ',', ' ');
    script += fmt::format("    '{}') commands='{}' options='{}' ;;\n", entry.path, commands, options);
  }
  return script.append("  esac\n}\n").append(completion_function);
}

}  // namespace wicker::tools
