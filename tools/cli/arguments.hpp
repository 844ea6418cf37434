// The pieces that subcommands declare their arguments with. Each writes to a target, which must outlive the
// Command.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <wicker/pricing.hpp>

#include "tools/cli/command.hpp"
#include "tools/output/format.hpp"

namespace wicker::tools {

// Each throws InputError. A list is separated by commas, or by x as in 128x8x8.
void parse_into(const std::string& text, std::string& target);
void parse_into(const std::string& text, double& target);
void parse_into(const std::string& text, int& target);
void parse_into(const std::string& text, std::vector<double>& target);
void parse_into(const std::string& text, std::vector<int>& target);

template <class Target>
void parse_into(const std::string& text, std::optional<Target>& target) {
  parse_into(text, target.emplace());
}

/// Such as 4GiB, 500MB or 2G.
[[nodiscard]] std::size_t parse_bytes(const std::string& text);

template <class Target>
[[nodiscard]] Argument option(std::string names, std::string value_name, Target& target, std::string help) {
  return {Argument::Kind::option, std::move(names), std::move(value_name), std::move(help),
          [&target](const std::string& text) { parse_into(text, target); }};
}

/// Such as --exercise-times for exercise_times.
[[nodiscard]] std::string flag_name(std::string_view field);

[[nodiscard]] Argument flag(std::string names, bool& target, std::string help);
[[nodiscard]] Argument positional(std::string name, std::string& target, std::string help);

/// --greeks, alone or with a list.
[[nodiscard]] Argument greeks_flag(GreekSet& greeks);

/// Adds the arguments under one heading of the help.
void add_to_group(Command& command, const std::string& group, std::vector<Argument> arguments);

/// --json and --csv.
void add_format_arguments(Command& command, Format& format);

/// --threads, --max-seconds, --max-memory, --order and --repair-correlation.
void add_solver_arguments(Command& command, Options& options);

/// --method.
void add_method_argument(Command& command, Options& options);

/// --grid and --steps.
void add_grid_arguments(Command& command, Options& options);

/// The same error, under the name of the field's flag.
[[nodiscard]] InputError as_flag_error(const InputError& error);

/// Throws InputError, naming the flag, for options that wicker::price would refuse.
void check_option_flags(const Options& options);

}  // namespace wicker::tools
