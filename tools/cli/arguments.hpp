// The pieces that subcommands declare their arguments with. Each writes to a target, which must outlive the
// Command.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <wicker/pricing.hpp>

#include "tools/cli/command.hpp"
#include "tools/input/input_options.hpp"
#include "tools/input/value.hpp"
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

[[nodiscard]] Argument flag(std::string names, bool& target, std::string help);
[[nodiscard]] Argument positional(std::string name, std::string& target, std::string help);

/// --greeks, alone or with a list.
[[nodiscard]] Argument greeks_flag(GreekSet& greeks);

/// Adds the arguments under one heading of the help.
void add_to_group(Command& command, const std::string& group, std::vector<Argument> arguments);

/// --json and --csv.
void add_format_arguments(Command& command, Format& format);

/// A file of trades, flags, or both.
struct TradeSource {
  std::string path;  ///< "-" for standard input; empty for none.
  Value::Object flags;
  InputOptions input;
};

/// The positional FILE, a flag for every field of a trade, --column, --date-order, --join-rows and --market.
void add_trade_arguments(Command& command, TradeSource& source);

/// Throws InputError when the source is empty, holds a book, or its trade cannot be read, and when `report`,
/// the path of --report, is one of its files.
[[nodiscard]] Trade read_one_trade(const TradeSource& source, const std::string& report = "");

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
