#include "tools/cli/arguments.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "pricing/trade/checked_trade.hpp"
#include "tools/input/text/number.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

constexpr Field unnamed("");

template <class Entry>
void parse_list(std::string text, std::vector<Entry>& target) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == 'x' || c == 'X'; }, ',');
  target.clear();
  for (const std::string_view entry : split(text, ',')) parse_into(std::string(entry), target.emplace_back());
}

/// The member for a name, or null.
bool* greek_named(std::string_view name, GreekSet& greeks) {
  const std::string word = keyword(name);
  return word == "delta"         ? &greeks.delta
         : word == "gamma"       ? &greeks.gamma
         : word == "vega"        ? &greeks.vega
         : word == "correlation" ? &greeks.correlation
         : word == "rho"         ? &greeks.rho
         : word == "dividendrho" ? &greeks.dividend_rho
         : word == "theta"       ? &greeks.theta
                                 : nullptr;
}

GreekSet parse_greeks(const std::string& text) {
  if (text == "true" || keyword(text) == "all") return GreekSet::all();
  GreekSet greeks;
  for (const std::string_view name : split(text, ',')) {
    bool* wanted = greek_named(name, greeks);
    if (wanted == nullptr)
      unnamed.refuse("{} is not one of delta, gamma, vega, correlation, rho, dividend_rho, theta",
                     in_quotes(name));
    *wanted = true;
  }
  return greeks;
}

Method parse_method(const std::string& text) {
  if (keyword(text) == "grid") return Method::grid;
  if (keyword(text) != "simulation") unnamed.refuse("must be grid or simulation, but is {}", in_quotes(text));
  return Method::simulation;
}

}  // namespace

void parse_into(const std::string& text, std::string& target) { target = text; }

void parse_into(const std::string& text, double& target) {
  target = read_number(text, DecimalMark::likely_point, unnamed);
}

void parse_into(const std::string& text, int& target) {
  const double number = read_number(text, DecimalMark::likely_point, unnamed);
  if (number != std::trunc(number)) unnamed.refuse("{} is not a whole number", in_quotes(text));
  if (std::abs(number) > std::numeric_limits<int>::max()) unnamed.refuse("{} is too large", in_quotes(text));
  target = static_cast<int>(number);
}

void parse_into(const std::string& text, std::vector<double>& target) { parse_list(text, target); }

void parse_into(const std::string& text, std::vector<int>& target) { parse_list(text, target); }

std::size_t parse_bytes(const std::string& text) {
  const std::size_t unit_start = text.find_last_of("0123456789") + 1;
  const std::string unit = keyword(text.substr(unit_start));
  const std::string number = text.substr(0, unit_start);
  const std::size_t power = unit.empty() ? 0 : std::string_view("kmgt").find(unit.front()) + 1;
  const std::string suffix = unit.substr(power == 0 ? 0 : 1);
  if (!is_number(number) || !(suffix.empty() || suffix == "b" || (power > 0 && suffix == "ib"))) {
    unnamed.refuse("{} is not a size, such as 4GiB or 500MB", in_quotes(text));
  }
  const double bytes = read_number(number, DecimalMark::likely_point, unnamed) *
                       std::pow(suffix == "b" ? 1000.0 : 1024.0, static_cast<double>(power));
  if (bytes < 1) unnamed.refuse("must be positive, but is {}", text);
  return static_cast<std::size_t>(std::min(bytes, 0x1p62));
}

std::string flag_name(std::string_view field) {
  std::string name = "--" + std::string(field);
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

Argument flag(std::string names, bool& target, std::string help) {
  return {Argument::Kind::flag, std::move(names), "", std::move(help), [&target](const std::string& text) {
            if (text != "true") unnamed.refuse("takes no value");
            target = true;
          }};
}

Argument positional(std::string name, std::string& target, std::string help) {
  Argument argument = option(std::move(name), "", target, std::move(help));
  argument.kind = Argument::Kind::positional;
  return argument;
}

Argument greeks_flag(GreekSet& greeks) {
  Argument argument{Argument::Kind::flag, "--greeks", "", "All the Greeks, or some: --greeks delta,vega",
                    [&greeks](const std::string& text) { greeks = parse_greeks(text); }};
  argument.is_value = [](const std::string& word) {
    GreekSet any;
    return !word.starts_with('-') &&
           (keyword(word) == "all" || greek_named(split(word, ',').front(), any) != nullptr);
  };
  return argument;
}

void add_to_group(Command& command, const std::string& group, std::vector<Argument> arguments) {
  for (Argument& argument : arguments) {
    argument.group = group;
    command.arguments.push_back(std::move(argument));
  }
}

void add_format_arguments(Command& command, Format& format) {
  const auto choose = [&format](Format chosen) {
    return [&format, chosen](const std::string& text) {
      if (text != "true") unnamed.refuse("takes no value");
      if (format != Format::table) unnamed.refuse("give --json or --csv, not both");
      format = chosen;
    };
  };
  add_to_group(command, "Output",
               {{Argument::Kind::flag, "--json", "", "Print JSON, one object a line", choose(Format::json)},
                {Argument::Kind::flag, "--csv", "", "Print CSV", choose(Format::csv)}});
}

void add_solver_arguments(Command& command, Options& options) {
  add_to_group(command, "Solver",
               {option("--threads", "N", options.threads, "Default: every core. Prices do not depend on it"),
                option("--max-seconds", "SECONDS", options.max_seconds, "For each trade (default 60)"),
                {Argument::Kind::option, "--max-memory", "SIZE", "For all grids at once (default 4GiB)",
                 [&options](const std::string& text) { options.max_memory = parse_bytes(text); }},
                option("--order", "2|4", options.order, "Of the differences in space (default 4)"),
                flag("--repair-correlation", options.repair_correlation,
                     "Replace an indefinite matrix by the nearest valid one")});
}

void add_method_argument(Command& command, Options& options) {
  add_to_group(command, "Solver",
               {{Argument::Kind::option, "--method", "grid|simulation",
                 "Default: the grid, and simulation for what no grid can take",
                 [&options](const std::string& text) { options.method = parse_method(text); }}});
}

void add_grid_arguments(Command& command, Options& options) {
  add_to_group(command, "Solver",
               {option("--grid", "CELLS", options.grid, "One fixed grid, such as 128x8x8"),
                option("--steps", "N", options.steps, "Time steps on the fixed grid")});
}

InputError as_flag_error(const InputError& error) {
  return {error.field().empty()          ? ""
          : error.field() == "tolerance" ? "--tol"
                                         : flag_name(error.field()),
          error.cause()};
}

void check_option_flags(const Options& options) {
  try {
    pricing::check_options(options);
  } catch (const InputError& error) {
    throw as_flag_error(error);
  }
}

}  // namespace wicker::tools
