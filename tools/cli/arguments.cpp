#include "tools/cli/arguments.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "pricing/trade/checked_trade.hpp"
#include "tools/input/book_reader.hpp"
#include "tools/input/text/decoder.hpp"
#include "tools/input/text/words.hpp"
#include "tools/input/trade/cells.hpp"
#include "tools/output/sink.hpp"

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

std::string flag_name(std::string_view field) {
  std::string name = "--" + std::string(field);
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

void add_to_group(Command& command, const std::string& group, std::vector<Argument> arguments) {
  for (Argument& argument : arguments) {
    argument.group = group;
    command.arguments.push_back(std::move(argument));
  }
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

void add_trade_arguments(Command& command, TradeSource& source) {
  command.arguments.push_back(
      positional("FILE", source.path, "JSON, JSON Lines or CSV; - is standard input"));
  for (const FieldInfo& field : trade_fields()) {
    const auto take = [&source, &field](const std::string& text) {
      if (trim(text).empty()) unnamed.refuse("needs a value");
      source.flags.push_back({std::string(field.name), flag_value(field.field, to_utf8(text))});
    };
    const bool is_list = field.shape == FieldShape::numbers || field.shape == FieldShape::words;
    const std::string value_name = is_list ? "LIST" : "VALUE";
    const std::string group = "Trade (a flag overrides the file)";
    command.arguments.push_back(
        {Argument::Kind::option, flag_name(field.name), value_name, std::string(field.help), take, group});
    // The empty group keeps the other spellings out of the help.
    std::string others = contains(field.name, '_') ? "--" + std::string(field.name) : "";
    for (const std::string_view synonym : split(field.synonyms, ' ')) {
      others.append(others.empty() ? "" : ",").append(flag_name(synonym));
    }
    command.arguments.push_back({Argument::Kind::option, others, value_name, "", take, ""});
  }
}

Trade read_one_trade(const TradeSource& source) {
  if (source.path.empty() && source.flags.empty())
    unnamed.refuse("give a trade, as a file or as flags; see --help");
  BookReader reader(source.path, source.flags);
  BookEntry entry = reader.next().value_or(BookEntry{});
  if (reader.next())
    throw InputError(reader.stream().name(), "holds a book, but this command takes one trade");
  if (!entry.error.empty()) throw InputError(entry.place, entry.error);
  for (const std::string& warning : {reader.warning(), entry.warning}) {
    if (!warning.empty()) print_message("warning: " + warning);
  }
  return std::move(entry.trade);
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

void add_grid_arguments(Command& command, Options& options) {
  add_to_group(command, "Solver",
               {option("--grid", "CELLS", options.grid, "One fixed grid, such as 128x8x8"),
                option("--steps", "N", options.steps, "Time steps on the fixed grid")});
}

void check_option_flags(const Options& options) {
  try {
    pricing::check_options(options);
  } catch (const InputError& error) {
    throw InputError(error.field() == "tolerance" ? "--tol" : flag_name(error.field()), error.cause());
  }
}

}  // namespace wicker::tools
