// A subcommand is declared as plain data, so that only command_line.cpp has to compile CLI11.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tools/book/exit_status.hpp"

namespace wicker::tools {

struct Argument {
  enum class Kind {
    option,      ///< --name VALUE
    flag,        ///< --name, for which `take` gets "true", or --name=VALUE
    positional,  ///< May be left out.
  };

  Kind kind = Kind::option;
  std::string names;  ///< Such as "--output,-o".
  std::string value_name;
  std::string help;
  /// Called with the text, if the argument is given. An InputError from it is reported under the first name.
  std::function<void(const std::string&)> take;
  std::string group = "Options";
  bool repeats = false;  ///< `take` is called for each time that it is given.
  /// For a flag: whether the next word is its value, as in --greeks delta, and no argument of its own.
  std::function<bool(const std::string&)> is_value{};
};

struct Command {
  std::string name;
  std::string summary;
  std::string examples{};  ///< Closes the help.
  std::vector<Argument> arguments{};
  std::vector<Command> subcommands{};
  /// Runs after every `take`. What those write to must live as long, so share it with this function. An
  /// InputError ends the program with bad_input, and any other exception with failure. Empty for a command
  /// that needs a subcommand.
  std::function<ExitStatus()> run{};
};

/// Parses the command line, runs the command that it names, reports any exception, and gives the exit status.
[[nodiscard]] int run_program(const Command& program, int argc, const char* const* argv);

}  // namespace wicker::tools
