#include <algorithm>
#include <exception>
#include <new>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <wicker/error.hpp>

#include "tools/cli/command.hpp"
#include "tools/input/text/words.hpp"
#include "tools/output/interrupt.hpp"
#include "tools/output/sink.hpp"

namespace wicker::tools {
namespace {

std::string first_name(const Argument& argument) {
  return argument.names.substr(0, argument.names.find(','));
}

void declare(const Command& command, CLI::App& app) {
  app.allow_extras();  // They are reported here, with a suggestion.
  app.footer(command.examples);
  app.require_subcommand(0, 1);
  for (const Argument& argument : command.arguments) {
    CLI::Option* option = argument.kind == Argument::Kind::flag
                              ? app.add_flag(argument.names, argument.help)
                              : app.add_option(argument.names, CLI::callback_t(), argument.help);
    option->type_name(argument.value_name)->group(argument.group);
  }
  for (const Command& subcommand : command.subcommands) {
    declare(subcommand, *app.add_subcommand(subcommand.name, subcommand.summary));
  }
}

[[noreturn]] void refuse_extra(const Command& command, const std::string& extra, const std::string& usage) {
  const bool is_option = extra.starts_with("--");
  std::vector<std::string> known;
  for (const Command& subcommand : command.subcommands) known.push_back(subcommand.name);
  for (const Argument& argument : command.arguments) {
    if (is_option && argument.kind != Argument::Kind::positional) known.push_back(first_name(argument));
  }
  if (known.empty()) {
    throw InputError("", "unexpected argument " + in_quotes(extra) +
                             "; write a list with commas, as in 100,96, " + "and see " + usage + " --help");
  }
  const std::string word = keyword(extra.substr(0, extra.find('=')));
  const auto nearest = std::min_element(known.begin(), known.end(), [&](const auto& a, const auto& b) {
    return edit_distance(word, keyword(a)) < edit_distance(word, keyword(b));
  });
  const bool worth_naming =
      is_near(word, keyword(*nearest)) || (word.size() > 2 && keyword(*nearest).starts_with(word));
  throw InputError("", (is_option ? "unknown option " : "unknown command ") + in_quotes(extra) +
                           (worth_naming ? "; the nearest known one is " + *nearest : "") + "; see " + usage +
                           " --help");
}

bool takes_as_value(const Command& command, const std::string& name, const std::string& next) {
  const auto by_flag = [&](const Argument& argument) {
    const std::vector<std::string_view> names = split(argument.names, ',');
    return argument.is_value && std::find(names.begin(), names.end(), name) != names.end() &&
           argument.is_value(next);
  };
  return std::any_of(command.arguments.begin(), command.arguments.end(), by_flag) ||
         std::any_of(command.subcommands.begin(), command.subcommands.end(),
                     [&](const Command& subcommand) { return takes_as_value(subcommand, name, next); });
}

bool is_left_open(const std::string& word) {
  return word.starts_with("--") && word.find('=') == word.size() - 1;
}

/// The words of the command line with "--greeks delta" as "--greeks=delta", last first as CLI11 wants them.
std::vector<std::string> words_to_parse(const Command& program, int argc, const char* const* argv) {
  std::vector<std::string> words;
  for (int k = 1; k < argc; ++k) {
    // CLI11 would take the next option for the value of --output=, as an unset shell variable leaves it.
    if (!words.empty() && is_left_open(words.back()) && std::string_view(argv[k]).starts_with("--"))
      throw InputError(words.back().substr(0, words.back().size() - 1), "needs a value");
    if (!words.empty() && words.back().starts_with("--") && takes_as_value(program, words.back(), argv[k])) {
      words.back().append("=").append(argv[k]);
    } else {
      words.emplace_back(argv[k]);
    }
  }
  std::reverse(words.begin(), words.end());
  return words;
}

void hand_over(const Argument& argument, const CLI::App& app) {
  const std::string name = first_name(argument);
  const std::vector<std::string>& given = app.get_option(name)->results();
  if (given.empty()) return;
  if (!argument.repeats && given.front() != given.back()) throw InputError(name, "is given twice");
  try {
    for (auto text = argument.repeats ? given.begin() : given.end() - 1; text != given.end(); ++text)
      argument.take(*text);
  } catch (const InputError& error) {
    throw InputError(name, error.cause());
  }
}

ExitStatus dispatch(const Command& command, const CLI::App& app, const std::string& usage) {
  for (const std::string& extra : app.remaining()) {
    if (extra != "--") refuse_extra(command, extra, usage);
  }
  for (const Argument& argument : command.arguments) hand_over(argument, app);
  for (const Command& subcommand : command.subcommands) {
    const CLI::App& chosen = *app.get_subcommand(subcommand.name);
    if (chosen.parsed()) return dispatch(subcommand, chosen, usage + ' ' + subcommand.name);
  }
  if (command.run) return command.run();
  print_to_error_stream(app.help());
  return ExitStatus::bad_input;
}

ExitStatus parse_and_run(const Command& program, int argc, const char* const* argv) {
  CLI::App app(program.summary, program.name);
  app.set_version_flag("--version", "wicker " WICKER_VERSION, "Print the version and exit");
  app.get_formatter()->column_width(32);
  app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  declare(program, app);
  try {
    app.parse(words_to_parse(program, argc, argv));
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    return ExitStatus::success;
  } catch (const CLI::CallForVersion& version) {
    print(std::string(version.what()) + '\n');
    return ExitStatus::success;
  } catch (const CLI::ParseError& error) {
    throw InputError("", error.what());
  }
  return dispatch(program, app, program.name);
}

}  // namespace

int run_program(const Command& program, int argc, const char* const* argv) {
  handle_interrupts();
  try {
    return static_cast<int>(parse_and_run(program, argc, argv));
  } catch (const InputError& error) {
    print_message(error.what());
    return static_cast<int>(ExitStatus::bad_input);
  } catch (const std::bad_alloc&) {
    print_message("out of memory");
  } catch (const std::exception& error) {
    print_message(error.what());
  }
  return static_cast<int>(ExitStatus::failure);
}

}  // namespace wicker::tools
